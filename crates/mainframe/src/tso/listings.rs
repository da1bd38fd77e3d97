//! LISTDS, LISTALC and LISTCAT. Execs parse these lines by column, so they are laid out as IBM's.

use rexx_runtime::RunningProgram;

use super::inquiry::VOLUME;
use crate::console::{display, message};
use crate::failure::{CommandResult, invalid};
use crate::files::{Allocations, Catalog, DataSet, FileLocation, layouts};
use crate::operands::{Keywords, list, split, unquoted};
use crate::session;

const NOT_FOUND: i32 = 8;
const NONE_LISTED: i32 = 4;

/// Runs LISTDS, which displays the attributes of data sets and, with MEMBERS, their members.
pub(super) fn listds(program: &mut dyn RunningProgram, operands: &[u8]) -> CommandResult<i32> {
    let operands = String::from_utf8_lossy(operands);
    let operands = split(&operands);
    let Some((names, rest)) = operands.split_first() else { return invalid("it needs a name") };
    let keywords = Keywords::read(rest, "Members")?;
    let (catalog, mut code) = (Catalog::new(program.streams()), 0);
    for name in list(names) {
        let data_set = DataSet::read(program, name)?;
        let path = data_set.whole_path(&catalog)?;
        if !data_set.path(&catalog)?.exists() {
            message(program, &format!("LISTDS: {data_set} is not in the catalog"))?;
            code = NOT_FOUND;
            continue;
        }
        let (format, length, block) = layouts::of(program, &path)?.described();
        let organization = if path.is_dir() { "PO" } else { "PS" };
        display(program, &data_set.name)?;
        display(program, "--RECFM-LRECL-BLKSIZE-DSORG")?;
        display(program, format!("  {format:<6}{length:<6}{block:<8}{organization}"))?;
        display(program, "--VOLUMES--")?;
        display(program, format!("  {VOLUME}"))?;
        if keywords.has("MEMBERS") && path.is_dir() {
            display(program, "--MEMBERS--")?;
            DataSet::members(&path)
                .iter()
                .try_for_each(|name| display(program, format!("  {name}")))?;
        }
    }
    Ok(code)
}

/// Runs LISTALC, which displays what is allocated and, with STATUS, its DD names and dispositions.
pub(super) fn listalc(program: &mut dyn RunningProgram, operands: &[u8]) -> CommandResult<i32> {
    let operands = String::from_utf8_lossy(operands);
    let has_status = Keywords::read(&split(&operands), "STatus SYsnames")?.has("STATUS");
    if has_status {
        display(program, "--DDNAME---DISP--")?;
    }
    for (mut name, allocation) in Allocations::all(program)? {
        let mut entries: Vec<String> =
            allocation.data_sets.iter().map(DataSet::to_string).collect();
        if entries.is_empty() {
            entries.extend(allocation.target.paths().iter().map(|path| path.display().to_string()));
        }
        if entries.is_empty() {
            let is_dummy = matches!(allocation.target.place, FileLocation::Files(_));
            let kind = if is_dummy { "NULLFILE" } else { "TERMFILE" };
            display(program, if has_status { format!("{kind}  {name}") } else { kind.into() })?;
        }
        let disposition = if allocation.to_delete.is_empty() { "KEEP" } else { "DELETE" };
        for entry in entries {
            display(program, entry)?;
            if has_status {
                display(program, format!("  {:<9}{disposition}", std::mem::take(&mut name)))?;
            }
        }
    }
    Ok(0)
}

/// Runs LISTCAT, which displays the named data sets, or all those under a level of qualifiers.
pub(super) fn listcat(program: &mut dyn RunningProgram, operands: &[u8]) -> CommandResult<i32> {
    let operands = String::from_utf8_lossy(operands);
    let keywords = Keywords::read(&split(&operands), "LEVel|LVL= ENTries= NAMe NONVSAM|NVSAM")?;
    let (catalog, mut names, mut code) = (Catalog::new(program.streams()), Vec::new(), 0);
    for entry in keywords.list("ENTRIES") {
        let data_set = DataSet::read(program, entry)?;
        match data_set.whole_path(&catalog)?.exists() {
            true => names.push(data_set.name),
            false => code = NONE_LISTED,
        }
    }
    if !keywords.has("ENTRIES") {
        let level = keywords.word("LEVEL").unwrap_or_else(|| session::prefix(program));
        names = DataSet::at_level(&catalog, &unquoted(&level));
    }
    for name in &names {
        display(program, format!("NONVSAM ------- {name}"))?;
        display(program, format!("     IN-CAT --- {VOLUME}"))?;
    }
    Ok(if names.is_empty() { NONE_LISTED } else { code })
}
