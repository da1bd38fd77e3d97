//! The TSO command ALLOCATE, which gives a DD name to data sets, a file, the terminal or a dummy
//! file.

use std::path::PathBuf;

use rexx_runtime::RunningProgram;
use rexx_streams::{Side, os};

use super::allocation::{
    DISPOSITIONS, DUPLICATE, IN_USE, NOT_CATALOGED, NameParser, allocated, deletes_path, release,
    without_reason,
};
use crate::failure::{CommandResult, fail, invalid, unsupported};
use crate::files::{
    Allocation, AllocationKind, Allocations, Catalog, DataSet, FileLocation, RecordFile,
    RecordLayout, check_name, disk, layouts,
};
use crate::operands::{Keywords, split, unquoted};

/// The operands of ALLOCATE. Those from SPACE on describe the disk, and have no effect here.
pub(super) const KEYWORDS: &str = "DAtaset|DSname= File|DDname= OLd SHr MOd NEw SYsout? DUmmy \
    REUse KEep DELete CATalog RECfm= LRecl= BLKsize= DSOrg= DIr= DSNType= LIKE= REFDD= INput \
    OUTPut PATH= PATHOpts= PATHMode= PATHDisp= FILEData= SPace= Tracks CYlinders BLOck? AVBlock= \
    AVGRec= UNit= VOlume= RELease ROund CONTIG BUFNo= STORClas= MGMTClas= UCount= MAXVol= EXPDT= \
    RETPD= EATTR= HOld NOHold SPIN=";

/// Runs ALLOCATE, which associates a DD name with a file, and creates the data set if it is new.
pub(super) fn command(program: &mut dyn RunningProgram, operands: &[u8]) -> CommandResult<i32> {
    let operands = String::from_utf8_lossy(operands);
    let operands = split(&operands);
    claim(program, &operands);
    let keywords = Keywords::read(&operands, KEYWORDS)?;
    if keywords.choice("FILE DATASET").is_none() {
        return invalid("it needs a FILE or a DATASET");
    }
    allocate(program, &keywords, DataSet::read).map(|_| 0).map_err(without_reason)
}

/// Reserves the DD name of a request before its other operands are checked, so that the name is not
/// taken as a path if the allocation fails.
pub(super) fn claim(program: &mut dyn RunningProgram, operands: &[&str]) {
    let name = |operand: &&str| Keywords::read(&[operand], "File|DDname=").ok()?.word("FILE");
    program.state().part::<Allocations>().claimed.extend(operands.iter().filter_map(name));
}

/// Carries out an allocation, and returns its DD name.
pub(super) fn allocate(
    program: &mut dyn RunningProgram,
    keywords: &Keywords,
    naming: NameParser,
) -> CommandResult<String> {
    let name = match keywords.get("FILE") {
        Some(name) => check_name(&unquoted(name), "DD")?,
        None => program.state().part::<Allocations>().unused_name(),
    };
    let layout = layout(program, keywords, naming)?;
    let is_library = is_library(program, keywords, naming)?;
    if program.state().part::<Allocations>().by_name.contains_key(&name) {
        if !keywords.has("REUSE") {
            return fail(
                IN_USE,
                format!("the file {name} is in use; specify REUSE to allocate it again"),
            );
        }
        release(program, &name)?;
    }
    let at = |place| Allocation::of(RecordFile::at(place));
    let mut allocation = match keywords.list("DATASET")[..] {
        _ if keywords.has("DUMMY") => at(FileLocation::Files(Vec::new())),
        _ if keywords.has("PATH") => unix_file(program, keywords)?,
        _ if keywords.has("SYSOUT") => at(FileLocation::Stream(Vec::new())),
        ["*"] => at(FileLocation::Stream(Vec::new())),
        ["'NULLFILE'" | "NULLFILE"] => at(FileLocation::Files(Vec::new())),
        [] if keywords.choice("OLD SHR").is_some() => return invalid("it needs a DATASET"),
        [] => temporary(program, keywords, &layout, is_library)?,
        [only] if only.trim_start_matches('\'').starts_with('&') => {
            temporary(program, keywords, &layout, is_library)?
        }
        ref names => {
            let names =
                names.iter().map(|name| naming(program, name)).collect::<CommandResult<_>>()?;
            data_sets(program, keywords, names, &layout, is_library)?
        }
    };
    let target = &mut allocation.target;
    target.layout = layout.or(target.layout.clone());
    target.appends |= keywords.choice(STATUSES) == Some("MOD");
    let side = |only| if only == "INPUT" { Side::Read } else { Side::Write };
    target.only = keywords.choice("INPUT OUTPUT").map(side).or(target.only);
    program.state().part::<Allocations>().by_name.insert(name.clone(), allocation);
    Ok(name)
}

const STATUSES: &str = "OLD SHR MOD NEW";

/// Returns the path of the data set that LIKE names, if that operand is given.
fn model(
    program: &mut dyn RunningProgram,
    keywords: &Keywords,
    naming: NameParser,
) -> CommandResult<Option<PathBuf>> {
    let Some(name) = keywords.get("LIKE") else { return Ok(None) };
    let model = naming(program, name)?;
    let path = model.whole_path(&Catalog::new(program.streams()))?;
    if path.exists() { Ok(Some(path)) } else { not_cataloged(&model) }
}

fn not_cataloged<T>(data_set: &DataSet) -> CommandResult<T> {
    fail(NOT_CATALOGED, format!("the data set {} is not in the catalog", data_set.name))
}

/// Returns the layout that the operands give, with the rest taken from REFDD or else from LIKE.
fn layout(
    program: &mut dyn RunningProgram,
    keywords: &Keywords,
    naming: NameParser,
) -> CommandResult<RecordLayout> {
    let format = keywords.has("RECFM").then(|| keywords.words("RECFM").concat());
    let given = RecordLayout::given(
        format.as_deref(),
        keywords.number("LRECL")?,
        keywords.number("BLKSIZE")?,
    )?;
    let model =
        model(program, keywords, naming)?.map(|path| layouts::of(program, &path)).transpose()?;
    let referred = keywords
        .word("REFDD")
        .map(|name| CommandResult::Ok(allocated(program, &name)?.target.layout));
    Ok(given.or(referred.transpose()?.or(model).unwrap_or_default()))
}

/// Returns whether the operands describe a partitioned data set.
fn is_library(
    program: &mut dyn RunningProgram,
    keywords: &Keywords,
    naming: NameParser,
) -> CommandResult<bool> {
    let by_type = match keywords.words("DSNTYPE").first().map(String::as_str) {
        Some("LIBRARY" | "PDS") => true,
        None | Some("BASIC" | "LARGE" | "EXTREQ" | "EXTPREF") => false,
        Some(other) => return unsupported(format!("DSNTYPE({other})")),
    };
    match keywords.word("DSORG").as_deref() {
        Some("PO" | "POU") => Ok(true),
        Some("PS" | "PSU") => Ok(false),
        Some(other) => unsupported(format!("DSORG({other})")),
        None => Ok(by_type
            || keywords.number("DIR")?.is_some_and(|blocks| blocks > 0)
            || model(program, keywords, naming)?.is_some_and(|path| path.is_dir())),
    }
}

/// Creates a temporary data set, which is deleted when it is freed. It is in the catalog only if
/// RTDSN asks for its name.
fn temporary(
    program: &mut dyn RunningProgram,
    keywords: &Keywords,
    layout: &RecordLayout,
    is_library: bool,
) -> CommandResult<Allocation> {
    if keywords.has("RTDSN") {
        let scratch = Allocation::scratch(program, is_library)?;
        layouts::set_for_run(program, &scratch.to_delete[0], layout.clone());
        return Ok(scratch);
    }
    let path = disk::create_temporary(program.streams(), is_library)?;
    Ok(Allocation { to_delete: vec![path.clone()], ..Allocation::of(RecordFile::file(path)) })
}

/// Allocates one data set or a concatenation, and creates a data set if its status calls for that.
fn data_sets(
    program: &mut dyn RunningProgram,
    keywords: &Keywords,
    data_sets: Vec<DataSet>,
    layout: &RecordLayout,
    is_library: bool,
) -> CommandResult<Allocation> {
    let implied =
        if keywords.choice("SPACE DIR LIKE BLOCK BLKSIZE AVBLOCK TRACKS CYLINDERS").is_some() {
            "NEW"
        } else {
            "OLD"
        };
    let status = keywords.choice(STATUSES).unwrap_or(implied);
    if data_sets.len() > 1 && matches!(status, "NEW" | "MOD") {
        return invalid("a concatenation must be OLD or SHR");
    }
    // TSO ignores the disposition of a list of data sets.
    let deletes = data_sets.len() == 1 && keywords.choice(DISPOSITIONS) == Some("DELETE");
    let catalog = Catalog::new(program.streams());
    let (mut paths, mut to_delete) = (Vec::new(), Vec::new());
    for data_set in &data_sets {
        let whole = data_set.whole_path(&catalog)?;
        let has_member = data_set.member.is_some();
        let is_new = match (whole.exists(), status) {
            (true, "NEW") => {
                return fail(DUPLICATE, format!("the data set {} exists", data_set.name));
            }
            (false, "OLD" | "SHR") => return not_cataloged(data_set),
            (exists, _) => !exists,
        };
        if deletes {
            if has_member && !is_new {
                return unsupported("DELETE with a member, which would delete its whole library,");
            }
            disk::permit(program.streams())?;
            to_delete.push(whole.clone());
        }
        if is_new {
            let made = disk::create(program.streams(), &whole, is_library || has_member);
            made.map_err(|failure| failure.for_file(&data_set.name))?;
            layouts::set(program, &whole, layout.clone())?;
        }
        paths.push(data_set.path(&catalog)?);
    }
    let layout = layouts::of(program, &paths[0])?;
    Ok(Allocation {
        target: RecordFile { layout, ..RecordFile::at(FileLocation::Files(paths)) },
        data_sets,
        to_delete,
        kind: if status == "SHR" { AllocationKind::Shared } else { AllocationKind::Other },
    })
}

/// Allocates the file that PATH names, as PATHOPTS, PATHMODE and PATHDISP direct.
fn unix_file(program: &mut dyn RunningProgram, keywords: &Keywords) -> CommandResult<Allocation> {
    let name = unquoted(keywords.required("PATH")?);
    let path = program.streams().process.qualified(name.as_bytes());
    if let Some(kind) = keywords.word("FILEDATA").filter(|kind| kind != "TEXT") {
        return unsupported(format!("FILEDATA({kind})"));
    }
    let (options, mode) = (keywords.words("PATHOPTS"), path_mode(keywords)?);
    const OPTIONS: &str = "ORDONLY OWRONLY ORDWR OAPPEND OCREAT OEXCL OTRUNC ONOCTTY";
    if let Some(other) =
        options.iter().find(|given| !OPTIONS.split(' ').any(|known| known == *given))
    {
        return unsupported(format!("PATHOPTS({other})"));
    }
    let has = |option: &str| options.iter().any(|given| given == option);
    let mut target = RecordFile { appends: has("OAPPEND"), ..RecordFile::file(path.clone()) };
    target.only = has("ORDONLY").then_some(Side::Read).or(has("OWRONLY").then_some(Side::Write));
    let is_deleted_on_free = deletes_path(keywords)? == Some(true);
    if is_deleted_on_free {
        disk::permit(program.streams())?;
    }
    program.streams().flush_files();
    if has("OCREAT") && (has("OEXCL") || !path.exists()) {
        disk::create(program.streams(), &path, false).map_err(|failure| failure.for_file(&name))?;
        mode.map_or(Ok(()), |mode| os::set_mode(&path, mode))?;
    } else if !path.exists() || path.is_dir() {
        return fail(NOT_CATALOGED, format!("there is no file {name}"));
    } else if has("OTRUNC") && has("OAPPEND") {
        target.appends = false;
    }
    let to_delete = is_deleted_on_free.then_some(path).into_iter().collect();
    Ok(Allocation { to_delete, kind: AllocationKind::Path, ..Allocation::of(target) })
}

/// Converts the names in PATHMODE, such as SIRUSR, to permission bits.
fn path_mode(keywords: &Keywords) -> CommandResult<Option<u32>> {
    let bits = |name: &String| {
        let (rights, who) =
            name.strip_prefix("SI")?.split_at_checked(if name.contains("RWX") { 3 } else { 1 })?;
        let rights =
            [("R", 4), ("W", 2), ("X", 1), ("RWX", 7)].iter().find(|(n, _)| *n == rights)?.1;
        let who =
            [["OTH", "O"], ["GRP", "G"], ["USR", "U"]].iter().position(|n| n.contains(&who))?;
        Some(rights << (3 * who))
    };
    keywords.words("PATHMODE").iter().try_fold(None, |mode, name| match bits(name) {
        Some(bits) => Ok(Some(mode.unwrap_or(0) | bits)),
        None => unsupported(format!("PATHMODE({name})")),
    })
}
