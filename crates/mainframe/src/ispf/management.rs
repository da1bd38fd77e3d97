//! The library management services: records and members, through a data ID.

use std::collections::BTreeMap;
use std::path::PathBuf;

use rexx_error::memory::list;
use rexx_runtime::RunningProgram;
use rexx_value::{Str, View};

use super::service::Service;
use super::{data_sets, libraries};
use crate::failure::{CommandResult, fail, invalid, unsupported};
use crate::files::{
    Allocations, DataSet, OpenFile, OpenFileKey, OpenFiles, RecordFile, RecordReader, RecordWriter,
    check_name, disk, fits,
};
use crate::operands::Keywords;
use crate::variables;
use crate::variables::set_result;

const EXISTS: i32 = 4;
const EMPTY_LIST: i32 = 4;
/// The return code when a data set, member or record is missing, or the data set is already in the
/// state that is asked for.
const NEGATIVE_ANSWER: i32 = 8;
const NO_ID: i32 = 10;
const WRONG_STATE: i32 = 12;
const NO_RECORDS: i32 = 14;

pub(super) const SERVICES: &[(&str, Service)] = &[
    ("LMCLOSE", close),
    ("LMFREE", free),
    ("LMGET", get),
    ("LMINIT", init),
    ("LMMADD", |program, operands| store(program, operands, false)),
    ("LMMDEL", delete),
    ("LMMFIND", find),
    ("LMMLIST", list),
    ("LMMREN", rename),
    ("LMMREP", |program, operands| store(program, operands, true)),
    ("LMOPEN", open),
    ("LMPUT", put),
];

#[derive(Default)]
enum OpenMode {
    #[default]
    Closed,
    /// Open for input. A library has no reader until LMMFIND finds a member.
    Reading(Option<Box<RecordReader>>),
    /// Open for output. A library collects the records of its next member here; a sequential data
    /// set writes to an open file instead.
    Writing(Vec<Str>),
}

/// The data set that LMINIT has associated with a data ID, and how it is open.
struct DataId {
    target: RecordFile,
    state: OpenMode,
    /// The members that LMMLIST has still to give, last first.
    unlisted: Option<Vec<String>>,
}

impl DataId {
    fn library(&self) -> Option<&[PathBuf]> {
        Some(self.target.paths()).filter(|paths| paths.first().is_some_and(|first| first.is_dir()))
    }
}

#[derive(Default)]
pub(super) struct DataIds {
    by_id: BTreeMap<String, DataId>,
    made: usize,
}

/// Parses a service's keywords, and returns them with the value of DATAID.
fn request(operands: &[&str], known: &str) -> CommandResult<(Keywords, String)> {
    let keywords = Keywords::read(operands, &format!("DATAID= {known}"))?;
    let id = keywords.required("DATAID")?.to_ascii_uppercase();
    match keywords
        .word("MODE")
        .filter(|mode| mode != "INVAR")
        .or(keywords.word("STATS").filter(|stats| stats != "NO"))
    {
        Some(other) => unsupported(format!("a MODE or STATS of {other}")),
        None => Ok((keywords, id)),
    }
}

/// Returns the file that a data ID stands for.
pub(super) fn target(program: &mut dyn RunningProgram, id: &str) -> CommandResult<RecordFile> {
    Ok(handle(program, &id.to_ascii_uppercase())?.target.clone())
}

fn handle<'a>(program: &'a mut dyn RunningProgram, id: &str) -> CommandResult<&'a mut DataId> {
    let handle = program.state().part::<DataIds>().by_id.get_mut(id);
    handle.map_or_else(|| fail(NO_ID, format!("the data ID {id} was not created by LMINIT")), Ok)
}

/// Returns the folders of a library, and fails unless it is open in the given direction.
fn open_library(
    program: &mut dyn RunningProgram,
    id: &str,
    for_output: bool,
) -> CommandResult<Vec<PathBuf>> {
    let handle = handle(program, id)?;
    match (handle.library(), &handle.state, for_output) {
        (Some(folders), OpenMode::Reading(_), false)
        | (Some(folders), OpenMode::Writing(_), true) => Ok(folders.to_vec()),
        _ => fail(
            WRONG_STATE,
            format!(
                "it needs a library that is open for {}",
                if for_output { "output" } else { "input" }
            ),
        ),
    }
}

fn organization(handle: &DataId) -> &'static str {
    if handle.library().is_some() { "PO" } else { "PS" }
}

/// Runs LMINIT, which makes a data ID for a data set or a DD name.
fn init(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    let (keywords, _) =
        request(operands, "DATASET= DDNAME= PROJECT= GROUP1|GROUP= TYPE= ENQ= ORG= VOLUME=")?;
    let target = match keywords.word("DDNAME") {
        Some(name) => Allocations::target(program, &name)?,
        None => data_sets::named(program, &keywords, "GROUP1")?.target(program).ok(),
    };
    let Some(target) = target else {
        return fail(NEGATIVE_ANSWER, "the data set is not in the catalog, or not allocated");
    };
    let handle = DataId { target, state: OpenMode::Closed, unlisted: None };
    set_result(program, &keywords, "ORG", organization(&handle))?;
    let handles = program.state().part::<DataIds>();
    handles.made += 1;
    let id = format!("ISR{:05}", handles.made);
    handles.by_id.insert(id.clone(), handle);
    set_result(program, &keywords, "DATAID", id).map(|()| 0)
}

/// Runs LMOPEN, which opens the data set of a data ID for input or output.
fn open(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    let (keywords, id) = request(operands, "OPTION= LRECL= RECFM= ORG=")?;
    let opened = handle(program, &id)?;
    if !matches!(opened.state, OpenMode::Closed) {
        return fail(NEGATIVE_ANSWER, "the data set is open already");
    }
    let (target, organization) = (opened.target.clone(), organization(opened));
    let state = match (keywords.word("OPTION").as_deref(), organization) {
        (None | Some("INPUT"), "PO") => OpenMode::Reading(None),
        (None | Some("INPUT"), _) => {
            OpenMode::Reading(Some(RecordReader::open(program.streams(), &target)?.into()))
        }
        (Some("OUTPUT"), "PO") => OpenMode::Writing(Vec::new()),
        (Some("OUTPUT"), _) => {
            let mut file = OpenFile::new(target.clone());
            file.writer(program.streams())?;
            program.state().part::<OpenFiles>().put(OpenFileKey::Allocated(id.clone()), file);
            OpenMode::Writing(Vec::new())
        }
        (Some(other), _) => return invalid(format!("OPTION is INPUT or OUTPUT, not {other}")),
    };
    handle(program, &id)?.state = state;
    let (format, length, _) = target.layout.described();
    set_result(program, &keywords, "LRECL", format!("{length:08}"))?;
    set_result(program, &keywords, "RECFM", format)?;
    set_result(program, &keywords, "ORG", organization).map(|()| 0)
}

/// Runs LMCLOSE, which closes the data set of a data ID.
fn close(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    let (_, id) = request(operands, "")?;
    let was_closed = matches!(std::mem::take(&mut handle(program, &id)?.state), OpenMode::Closed);
    program
        .state()
        .part::<OpenFiles>()
        .close(&OpenFileKey::Allocated(id))
        .map(|()| if was_closed { NEGATIVE_ANSWER } else { 0 })
}

/// Runs LMFREE, which closes the data set and discards its data ID.
fn free(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    close(program, operands)?;
    program.state().part::<DataIds>().by_id.remove(&request(operands, "")?.1);
    Ok(0)
}

/// Runs LMGET, which reads the next record into a variable.
fn get(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    let (keywords, id) = request(operands, "MODE= DATALOC= DATALEN= MAXLEN=")?;
    let (most, default) =
        (keywords.number("MAXLEN")?.unwrap_or(usize::MAX), program.default_type());
    let taken = if let OpenMode::Reading(reader) = &mut handle(program, &id)?.state {
        reader.take()
    } else {
        None
    };
    let Some(mut reader) = taken else { return fail(WRONG_STATE, "nothing is open for input") };
    let record = reader.next(program.streams(), default);
    handle(program, &id)?.state = OpenMode::Reading(Some(reader));
    let Some(record) = record? else { return Ok(NEGATIVE_ANSWER) };
    let (bytes, length) = record.part(0, most);
    variables::set(program, keywords.required("DATALOC")?, bytes)?;
    set_result(program, &keywords, "DATALEN", length.to_string()).map(|()| 0)
}

/// Runs LMPUT, which writes a record. For a library, the record is held until LMMADD or LMMREP.
fn put(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    let (keywords, id) = request(operands, "MODE= DATALOC= DATALEN= NOBSCAN")?;
    let record = variables::get(program, keywords.required("DATALOC")?)?
        .unwrap_or(Str::empty(program.default_type()));
    let record = record.slice(record.span(0, keywords.number("DATALEN")?.unwrap_or(usize::MAX)))?;
    let key = OpenFileKey::Allocated(id.clone());
    if let Some(mut file) = program.state().part::<OpenFiles>().take(&key) {
        let written = file.write(program.streams(), record);
        program.state().part::<OpenFiles>().put(key, file);
        return written.map(|_| 0);
    }
    let handle = handle(program, &id)?;
    let is_library = handle.library().is_some();
    match &mut handle.state {
        OpenMode::Writing(records) if is_library => Ok(list::push(records, record).map(|()| 0)?),
        _ => fail(WRONG_STATE, "nothing is open for output"),
    }
}

/// Returns the path of the member that a request names, in the first folder of an output library.
fn output_member(
    program: &mut dyn RunningProgram,
    keywords: &Keywords,
    id: &str,
) -> CommandResult<PathBuf> {
    let folders = open_library(program, id, true)?;
    libraries::member_in(program, &folders[0], &check_name(keywords.required("MEMBER")?, "member")?)
}

/// Runs LMMADD or, if `replaces`, LMMREP. Both store the records from LMPUT as a member.
fn store(
    program: &mut dyn RunningProgram,
    operands: &[&str],
    replaces: bool,
) -> CommandResult<i32> {
    let (keywords, id) = request(operands, "MEMBER= STATS= NOENQ")?;
    let (path, handle) = (output_member(program, &keywords, &id)?, handle(program, &id)?);
    let exists = path.exists();
    let records = match &mut handle.state {
        _ if exists && !replaces => return Ok(EXISTS),
        OpenMode::Writing(records) if !records.is_empty() => std::mem::take(records),
        _ => return fail(NO_RECORDS, "no record has been written for the member"),
    };
    let target = RecordFile { layout: handle.target.layout.clone(), ..RecordFile::file(path) };
    RecordWriter::all(program.streams(), &target, records)
        .map(|_| if replaces && !exists { NEGATIVE_ANSWER } else { 0 })
}

/// Runs LMMDEL, which deletes a member.
fn delete(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    let (keywords, id) = request(operands, "MEMBER= NOENQ")?;
    let path = output_member(program, &keywords, &id)?;
    disk::permit(program.streams())?;
    Ok(if path.is_file() { disk::remove(&path).map(|()| 0)? } else { NEGATIVE_ANSWER })
}

/// Runs LMMREN, which renames a member unless the new name is in use.
fn rename(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    let (keywords, id) = request(operands, "MEMBER= NEWNAME= NOENQ")?;
    let (from, folders) =
        (output_member(program, &keywords, &id)?, open_library(program, &id, true)?);
    let name = check_name(keywords.required("NEWNAME")?, "member")?;
    match libraries::member_in(program, &folders[0], &name)? {
        _ if !from.is_file() => Ok(NEGATIVE_ANSWER),
        to if to.exists() => Ok(EXISTS),
        to => disk::rename(program.streams(), &from, &to).map(|()| 0),
    }
}

/// Runs LMMFIND, which finds a member and opens it for LMGET.
fn find(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    let (keywords, id) = request(operands, "MEMBER= STATS=")?;
    let (folders, member) =
        (open_library(program, &id, false)?, check_name(keywords.required("MEMBER")?, "member")?);
    let Some(path) = libraries::search(program, &folders, &member)? else {
        return Ok(NEGATIVE_ANSWER);
    };
    let target = RecordFile {
        layout: handle(program, &id)?.target.layout.clone(),
        ..RecordFile::file(path)
    };
    let reader = RecordReader::open(program.streams(), &target)?;
    handle(program, &id)?.state = OpenMode::Reading(Some(reader.into()));
    Ok(0)
}

/// Runs LMMLIST, which gives the name of the next member at each call, or with OPTION(FREE)
/// discards the list.
fn list(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    let (keywords, id) = request(operands, "OPTION= MEMBER= STATS= PATTERN=")?;
    match keywords.word("OPTION").as_deref() {
        None | Some("LIST") => {}
        Some("FREE") => {
            return Ok(handle(program, &id)?.unlisted.take().map_or(NEGATIVE_ANSWER, |_| 0));
        }
        Some(other) => return unsupported(format!("OPTION({other})")),
    }
    let folders = open_library(program, &id, false)?;
    if handle(program, &id)?.unlisted.is_none() {
        // The list starts at the member that the variable names.
        let start =
            super::pools::value(program, &keywords.required("MEMBER")?.to_ascii_uppercase())?;
        let pattern =
            keywords.word("PATTERN").filter(|pattern| !pattern.is_empty()).unwrap_or("*".into());
        let mut members: Vec<String> =
            folders.iter().flat_map(|folder| DataSet::members(folder)).collect();
        members.retain(|member| fits(member, &pattern) && member.as_bytes() >= &start[..]);
        members.sort_by(|left, right| right.cmp(left));
        members.dedup();
        if members.is_empty() {
            return Ok(EMPTY_LIST);
        }
        handle(program, &id)?.unlisted = Some(members);
    }
    let Some(member) = handle(program, &id)?.unlisted.as_mut().and_then(Vec::pop) else {
        return Ok(NEGATIVE_ANSWER);
    };
    set_result(program, &keywords, "MEMBER", format!("{member:<8}")).map(|()| 0)
}
