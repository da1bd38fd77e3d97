//! The SYSDSN and LISTDSI functions, which report whether a data set exists and what its attributes
//! are.

use std::path::PathBuf;

use rexx_error::Result;
use rexx_runtime::{RunningProgram, clock};
use rexx_streams::os;

use super::codes::CODES;
use crate::failure::{CommandFailure, CommandResult, fail};
use crate::files::{Allocations, Catalog, DataSet, RecordLayout, layouts};
use crate::operands::{Keywords, split};
use crate::variables::set;

/// The name of the one volume.
pub(super) const VOLUME: &str = "LOCAL";

/// The size of a track of a 3390, the unit in which sizes are reported.
const TRACK: u64 = 56_664;
/// The size of a page, the unit of a library's SYSUSEDPAGES.
const PAGE: u64 = 4096;

/// The result of LISTDSI when it fails.
const LISTDSI_FAILED: i32 = 16;

/// The reason codes of LISTDSI, which it stores in SYSREASON.
const BAD_OPERAND: i32 = 1;
const NOT_ALLOCATED: i32 = 2;
const NOT_A_DATA_SET: i32 = 3;
const NOT_CATALOGED: i32 = 5;

/// Carries out SYSDSN, which returns OK if a data set or member exists, and otherwise says why not.
pub(crate) fn sysdsn(program: &mut dyn RunningProgram, name: &[u8]) -> String {
    let written = String::from_utf8_lossy(name.trim_ascii());
    if written.is_empty() {
        return "MISSING DATASET NAME".into();
    }
    let Ok(data_set) = DataSet::read(program, &written) else {
        return format!("INVALID DATASET NAME, {}", written.to_ascii_uppercase());
    };
    let catalog = Catalog::new(program.streams());
    let answer = match (data_set.whole_path(&catalog), data_set.path(&catalog)) {
        (Err(_), _) | (_, Err(_)) => "PROTECTED DATASET",
        (Ok(whole), _) if !whole.exists() => "DATASET NOT FOUND",
        _ if data_set.member.is_none() => "OK",
        (Ok(whole), _) if !whole.is_dir() => "MEMBER SPECIFIED, BUT DATASET IS NOT PARTITIONED",
        (Ok(whole), _) if !os::permits(&whole, 'r') => "PROTECTED DATASET",
        (_, Ok(member)) if !member.is_file() => "MEMBER NOT FOUND",
        _ => "OK",
    };
    answer.into()
}

/// Carries out LISTDSI, which sets variables that describe a data set, and returns its function
/// code.
pub(crate) fn listdsi(program: &mut dyn RunningProgram, operands: &[u8]) -> Result<i32> {
    let (reason, message) = match describe(program, &String::from_utf8_lossy(operands)) {
        Ok(()) => (0, String::new()),
        Err(CommandFailure::Code(reason, message)) => (reason, message),
        Err(failure @ CommandFailure::Unsupported(_)) => {
            failure.report(program, "LISTDSI", CODES)?;
            (BAD_OPERAND, "an operand is not supported".into())
        }
        Err(failure) => (BAD_OPERAND, failure.explain(program, CODES)?.1),
    };
    let results = [
        ("SYSREASON", &format!("{reason:04}")),
        ("SYSMSGLVL1", &message),
        ("SYSMSGLVL2", &message),
    ];
    let stored = results.into_iter().try_for_each(|(name, value)| set(program, name, value));
    stored
        .map(|()| if reason == 0 { 0 } else { LISTDSI_FAILED })
        .or_else(|failure| failure.report(program, "LISTDSI", CODES))
}

/// Returns the name, path and layout of the data set to describe. If `is_file`, `name` is a DD
/// name.
fn subject(
    program: &mut dyn RunningProgram,
    name: &str,
    is_file: bool,
) -> CommandResult<(String, PathBuf, RecordLayout)> {
    let catalog = Catalog::new(program.streams());
    if !is_file {
        let data_set = DataSet::read(program, name)?;
        let path = data_set.whole_path(&catalog)?;
        let layout = layouts::of(program, &path)?;
        return Ok((data_set.name, path, layout));
    }
    let Some(allocation) = Allocations::find(program, &name.to_ascii_uppercase())? else {
        return fail(NOT_ALLOCATED, format!("the file {name} is not allocated"));
    };
    let layout = allocation.target.layout.clone();
    match (allocation.data_sets.first(), allocation.target.paths().first()) {
        (Some(data_set), _) => Ok((data_set.name.clone(), data_set.whole_path(&catalog)?, layout)),
        (_, Some(path)) => Ok((path.display().to_string(), path.clone(), layout)),
        _ => fail(NOT_A_DATA_SET, format!("the file {name} is not a data set")),
    }
}

/// Sets the variables for the attributes of the data set that LISTDSI's operands name.
fn describe(program: &mut dyn RunningProgram, operands: &str) -> CommandResult {
    const KNOWN: &str = "File DIRectory NODIRectory RECall NORECall SMSinfo NOSMSinfo MULTIvol \
        NOMULTIvol RACF NORACF PREalloc VOLume=";
    let operands = split(operands);
    let Some((name, rest)) = operands.split_first() else {
        return fail(BAD_OPERAND, "the name of a data set is missing");
    };
    let keywords = Keywords::read(rest, KNOWN)?;
    let (name, path, layout) = subject(program, name, keywords.has("FILE"))?;
    let Ok(metadata) = path.metadata() else {
        return fail(NOT_CATALOGED, format!("the data set {name} is not in the catalog"));
    };
    let (is_library, members) = (metadata.is_dir(), DataSet::members(&path));
    let size_of = |member: &String| Some(crate::files::find(&path, member)?.metadata().ok()?.len());
    let size = if is_library { members.iter().filter_map(size_of).sum() } else { metadata.len() };
    let ((format, length, block), used) = (layout.described(), size.div_ceil(TRACK));
    let changed = metadata.modified()?;
    let mut results = vec![
        ("SYSDSNAME", name),
        ("SYSVOLUME", VOLUME.into()),
        ("SYSVOLUMES", VOLUME.into()),
        ("SYSNUMVOLS", "1".into()),
        ("SYSUNIT", "3390".into()),
        ("SYSDSORG", if is_library { "PO" } else { "PS" }.into()),
        ("SYSRECFM", format),
        ("SYSLRECL", length.to_string()),
        ("SYSBLKSIZE", block.to_string()),
        ("SYSKEYLEN", "0".into()),
        ("SYSUNITS", "TRACK".into()),
        ("SYSUSED", used.to_string()),
        ("SYSALLOC", used.max(1).to_string()),
        ("SYSPRIMARY", used.max(1).to_string()),
        ("SYSSECONDS", "0".into()),
        ("SYSEXTENTS", "1".into()),
        ("SYSTRKSCYL", "15".into()),
        ("SYSBLKSTRK", (TRACK / block as u64).to_string()),
        ("SYSCREATE", clock::show(program, metadata.created().unwrap_or(changed), "%Y/%j")),
        ("SYSREFDATE", clock::show(program, metadata.accessed().unwrap_or(changed), "%Y/%j")),
        ("SYSEXDATE", "0".into()),
        ("SYSPASSWORD", "NONE".into()),
        ("SYSRACFA", "NONE".into()),
        ("SYSUSEDPAGES", if is_library { size.div_ceil(PAGE).to_string() } else { String::new() }),
        // Nothing here makes backups, so it has changed since the last.
        ("SYSUPDATED", "YES".into()),
        ("SYSEADSCB", "NO".into()),
        ("SYSEATTR", String::new()),
    ];
    let directory = is_library && keywords.has("DIRECTORY");
    let count = |count: String| if directory { count } else { String::new() };
    results.push(("SYSMEMBERS", count(members.len().to_string())));
    results.extend([("SYSADIRBLK", count("NO_LIM".into())), ("SYSUDIRBLK", count("N/A".into()))]);
    if keywords.has("SMSINFO") {
        results.push(("SYSDSSMS", if is_library { "DATA_LIBRARY" } else { "SEQ" }.into()));
        results.extend(
            ["SYSDATACLASS", "SYSSTORCLASS", "SYSMGMTCLASS"].map(|name| (name, String::new())),
        );
    }
    results.into_iter().try_for_each(|(name, value)| set(program, name, value))
}
