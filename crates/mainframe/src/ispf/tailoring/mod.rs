//! File tailoring: FTOPEN, FTINCL, FTCLOSE and FTERASE.

mod expansion;
mod functions;
mod line;
mod skeleton;

use std::path::PathBuf;

use rexx_error::memory::list;
use rexx_runtime::RunningProgram;
use rexx_value::Str;

use super::libraries;
use super::pools::Pools;
use super::service::named;
use crate::failure::{CommandResult, fail, invalid};
use crate::files::{Allocation, Allocations, RecordFile, RecordWriter, check_name, disk, layouts};
use crate::operands::Keywords;

const EXISTS: i32 = 4;
/// The return code when tailoring is already open (FTOPEN) or not open (FTCLOSE), or a member is
/// missing.
const NEGATIVE_ANSWER: i32 = 8;
const OVERFLOW: i32 = 16;

/// The DD name of the temporary file.
const TEMPORARY: &str = "ISPCTL1";

/// What has been tailored so far.
#[derive(Default)]
pub(super) struct TailoredOutput {
    records: Vec<Str>,
    is_temporary: bool,
    /// Whether a skeleton has failed, so that records are missing.
    is_incomplete: bool,
}

/// Runs FTOPEN, which starts file tailoring. With TEMP, the output will go to a temporary file.
pub(super) fn open(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    let is_temporary = Keywords::read(operands, "TEMP")?.has("TEMP");
    if program.state().part::<Option<TailoredOutput>>().is_some() {
        return Ok(NEGATIVE_ANSWER);
    }
    if is_temporary {
        allocate_temporary(program)?;
    }
    *program.state().part::<Option<TailoredOutput>>() =
        Some(TailoredOutput { is_temporary, ..TailoredOutput::default() });
    Ok(0)
}

/// Allocates the temporary output file. Execs allocate it again by the name in ZTEMPF, so it stays
/// in the catalog until the program ends.
fn allocate_temporary(program: &mut dyn RunningProgram) -> CommandResult {
    if program.state().part::<Allocations>().by_name.contains_key(TEMPORARY) {
        return Ok(());
    }
    let allocation = Allocation::scratch(program, false)?;
    let names = [("ZTEMPF", &allocation.data_sets[0].name[..]), ("ZTEMPN", TEMPORARY)];
    program
        .state()
        .part::<Pools>()
        .shared
        .extend(names.map(|(name, value)| (name.into(), value.into())));
    program.state().part::<Allocations>().by_name.insert(TEMPORARY.into(), allocation);
    Ok(())
}

/// Runs FTINCL, which adds a skeleton to the output, tailored unless NOFT is given.
pub(super) fn include(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    let (name, keywords) = named(operands, "NOFT")?;
    let expanded = expansion::expand(program, &name, !keywords.has("NOFT"));
    let output = program.state().part::<Option<TailoredOutput>>().get_or_insert_default();
    output.is_incomplete |= expanded.is_err();
    let Some(records) = expanded? else {
        return fail(NEGATIVE_ANSWER, format!("the skeleton {name} is not in ISPSLIB"));
    };
    Ok(records
        .into_iter()
        .try_for_each(|record| list::push(&mut output.records, record))
        .map(|()| 0)?)
}

fn output_library(
    program: &mut dyn RunningProgram,
    keywords: &Keywords,
) -> CommandResult<(String, PathBuf)> {
    let library = keywords.word("LIBRARY").unwrap_or("ISPFILE".into());
    libraries::allocated(program, &library).map(|mut folders| (library, folders.swap_remove(0)))
}

/// Runs FTCLOSE, which ends file tailoring and writes the output. Nothing is written if a skeleton
/// has failed or a record is too long.
pub(super) fn close(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    let keywords = Keywords::read(operands, "NAME= LIBRARY= NOREPL")?;
    let Some(TailoredOutput { records, is_temporary, is_incomplete }) =
        program.state().part::<Option<TailoredOutput>>().take()
    else {
        return Ok(NEGATIVE_ANSWER);
    };
    if is_incomplete {
        return invalid("a skeleton has failed, so nothing is written");
    }
    let (library, mut path) = match is_temporary {
        true => (TEMPORARY.into(), libraries::allocated(program, TEMPORARY)?.swap_remove(0)),
        false => output_library(program, &keywords)?,
    };
    let allocated = Allocations::target(program, &library)?
        .filter(|target| target.paths().first() == Some(&path));
    let (layout, appends) = match allocated {
        Some(target) => (target.layout, target.appends && !path.is_dir()),
        None => (layouts::of(program, &path)?, false),
    };
    if path.is_dir() {
        let Some(member) = keywords.get("NAME") else {
            return invalid(format!("{library} is a library, so NAME is needed"));
        };
        path = libraries::member_in(program, &path, &check_name(member, "member")?)?;
        if keywords.has("NOREPL") && path.exists() {
            return Ok(EXISTS);
        }
    }
    for record in &records {
        if !layout.fitted(record.clone())?.1 {
            return fail(OVERFLOW, format!("a record is too long for {library}"));
        }
    }
    RecordWriter::all(
        program.streams(),
        &RecordFile { layout, appends, ..RecordFile::file(path) },
        records,
    )
    .map(|_| 0)
}

/// Runs FTERASE, which deletes a member of the output library.
pub(super) fn erase(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    let (name, keywords) = named(operands, "LIBRARY=")?;
    let (_, folder) = output_library(program, &keywords)?;
    let path = libraries::member_in(program, &folder, &name)?;
    disk::permit(program.streams())?;
    Ok(if path.is_file() { disk::remove(&path).map(|()| 0)? } else { NEGATIVE_ANSWER })
}
