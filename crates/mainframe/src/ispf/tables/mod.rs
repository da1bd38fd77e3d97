//! The ISPF table services. This file has those that work on a whole table.

mod open_tables;
mod rows;
mod searches;
mod sequence;
mod statistics;
mod table;

use std::path::PathBuf;

use rexx_runtime::RunningProgram;

use self::open_tables::{
    NEGATIVE_ANSWER, NOT_OPEN, OpenTables, input_library, listed, load, padded_number, table,
};
use self::table::{DialogTable, TOP};
use super::service::{Service, named};
use super::{libraries, pools};
use crate::failure::{CommandResult, fail};
use crate::files::{check_name, disk};
use crate::operands::Keywords;
use crate::variables::{set, set_result};

const REPLACED: i32 = 4;
const IN_USE: i32 = 12;

pub(super) const SERVICES: &[(&str, Service)] = &[
    ("TBADD", rows::add),
    ("TBBOTTOM", rows::bottom),
    ("TBCLOSE", |program, operands| save(program, operands, true)),
    ("TBCREATE", create),
    ("TBDELETE", rows::delete),
    ("TBEND", end),
    ("TBERASE", erase),
    ("TBEXIST", rows::exist),
    ("TBGET", rows::get),
    ("TBMOD", rows::modify),
    ("TBOPEN", open),
    ("TBPUT", rows::put),
    ("TBQUERY", query),
    ("TBSARG", searches::argument),
    ("TBSAVE", |program, operands| save(program, operands, false)),
    ("TBSCAN", searches::scan),
    ("TBSKIP", rows::skip),
    ("TBSORT", searches::sort),
    ("TBSTATS", statistics::statistics),
    ("TBTOP", rows::top),
    ("TBVCLEAR", clear_variables),
];

fn output_member(
    program: &mut dyn RunningProgram,
    keywords: &Keywords,
    member: &str,
) -> CommandResult<PathBuf> {
    let folders =
        libraries::allocated(program, &keywords.word("LIBRARY").unwrap_or("ISPTABL".into()))?;
    libraries::member_in(program, &folders[0], member)
}

/// Runs TBCREATE, which makes an empty open table. It replaces an existing one only with REPLACE.
fn create(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    let (name, keywords) = named(operands, "KEYS= NAMES= WRITE NOWRITE REPLACE LIBRARY= SHARE")?;
    let mut table = DialogTable::new(
        pools::names(keywords.list("KEYS"))?,
        pools::names(keywords.list("NAMES"))?,
    );
    table.is_permanent = keywords.choice("WRITE NOWRITE") != Some("NOWRITE");
    table.is_shared = keywords.has("SHARE");
    let folders = libraries::folders(program, &input_library(&keywords))?;
    let exists = program.state().part::<OpenTables>().0.contains_key(&name)
        || table.is_permanent && libraries::search(program, &folders, &name)?.is_some();
    if exists && !keywords.has("REPLACE") {
        return Ok(NEGATIVE_ANSWER);
    }
    program.state().part::<OpenTables>().0.insert(name, table);
    Ok(if exists { REPLACED } else { 0 })
}

/// Runs TBOPEN, which reads a stored table into memory.
fn open(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    let (name, keywords) = named(operands, "WRITE NOWRITE LIBRARY= SHARE")?;
    if program.state().part::<OpenTables>().0.contains_key(&name) {
        return fail(IN_USE, format!("the table {name} is open already"));
    }
    let is_permanent = keywords.choice("WRITE NOWRITE") != Some("NOWRITE");
    if !load(program, &name, &input_library(&keywords), is_permanent)? {
        return Ok(NEGATIVE_ANSWER);
    }
    table(program, &name)?.is_shared = keywords.has("SHARE");
    Ok(0)
}

/// Reads each row of a table and calls `visit`, until that returns false. With `scan`, which is
/// pairs of names and conditions or else is empty for TBSARG's search, only matching rows are read.
/// A table that is not open is opened meanwhile. Returns whether the table exists.
pub(super) fn each_row(
    program: &mut dyn RunningProgram,
    name: &str,
    scan: Option<&[&str]>,
    mut visit: impl FnMut(&mut dyn RunningProgram) -> CommandResult<bool>,
) -> CommandResult<bool> {
    let was_open = program.state().part::<OpenTables>().0.contains_key(name);
    if !was_open
        && (libraries::folders(program, "ISPTLIB")?.is_empty()
            || !load(program, name, "ISPTLIB", false)?)
    {
        return Ok(false);
    }
    table(program, name)?.current = TOP;
    let mut walk = || -> CommandResult {
        let search = scan.map(|pairs| searches::of_pairs(program, name, pairs)).transpose()?;
        let (search, keywords) = (search.unwrap_or_default(), Keywords::read(&[], "")?);
        loop {
            let table = table(program, name)?;
            table.current = table.scan(&search);
            if rows::fetch(program, name, &keywords)? != 0 || !visit(program)? {
                return Ok(());
            }
        }
    };
    let done = walk();
    table(program, name)?.current = TOP;
    if !was_open {
        program.state().part::<OpenTables>().0.remove(name);
    }
    done.map(|()| true)
}

/// Runs TBSAVE or, if `closes`, TBCLOSE. Both store a table that is open for writing.
fn save(program: &mut dyn RunningProgram, operands: &[&str], closes: bool) -> CommandResult<i32> {
    let (name, keywords) = named(operands, "NEWCOPY REPLCOPY NAME= PAD= LIBRARY=")?;
    if table(program, &name)?.is_permanent {
        let member = check_name(keywords.get("NAME").unwrap_or(&name), "table")?;
        let path = output_member(program, &keywords, &member)?;
        let rows: Vec<_> = table(program, &name)?.stored().collect();
        crate::files::rows::write(program.streams(), &path, rows)?;
    } else if !closes {
        return fail(NOT_OPEN, format!("the table {name} is not open for writing"));
    }
    if closes {
        program.state().part::<OpenTables>().0.remove(&name);
    }
    Ok(0)
}

/// Runs TBEND, which closes a table without saving it.
fn end(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    let (name, _) = named(operands, "")?;
    table(program, &name)?;
    program.state().part::<OpenTables>().0.remove(&name);
    Ok(0)
}

/// Runs TBERASE, which deletes a stored table from the output library.
fn erase(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    let (name, keywords) = named(operands, "LIBRARY=")?;
    if table(program, &name).is_ok_and(|table| table.is_permanent) {
        return fail(IN_USE, format!("the table {name} is open"));
    }
    let path = output_member(program, &keywords, &name)?;
    disk::permit(program.streams())?;
    Ok(if path.is_file() { disk::remove(&path).map(|()| 0)? } else { NEGATIVE_ANSWER })
}

/// Runs TBQUERY, which reports a table's columns, its size, its current row and its sort order.
fn query(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    let (name, keywords) =
        named(operands, "KEYS= NAMES= ROWNUM= KEYNUM= NAMENUM= POSITION= SORTFLDS=")?;
    let table = table(program, &name)?;
    let (keys, names) = table.columns.split_at(table.keys);
    let answers = [
        ("KEYS", listed(keys)),
        ("NAMES", listed(names)),
        ("ROWNUM", padded_number(table.rows().len())),
        ("KEYNUM", padded_number(keys.len())),
        ("NAMENUM", padded_number(names.len())),
        ("POSITION", padded_number(table.current)),
        ("SORTFLDS", table.sort_fields().collect::<Vec<_>>().join(",")),
    ];
    answers
        .into_iter()
        .try_for_each(|(keyword, value)| set_result(program, &keywords, keyword, value))
        .map(|()| 0)
}

/// Runs TBVCLEAR, which sets the variable of each column to the empty string.
fn clear_variables(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    let columns = table(program, &named(operands, "")?.0)?.columns.clone();
    columns.into_iter().try_for_each(|column| set(program, column, "")).map(|()| 0)
}
