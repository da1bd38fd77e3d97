//! The table services. Those on a whole table are here.

mod open_tables;
mod rows;
mod searches;
mod statistics;
mod table;

use std::path::PathBuf;

use rexx_runtime::RunningProgram;

use self::open_tables::{NO, NOT_OPEN, OpenTables, figure, input_library, listed, load, table};
use self::table::Table;
use super::service::{Service, give, named};
use super::{libraries, pools};
use crate::failure::{Done, fail};
use crate::files::{check_name, disk};
use crate::operands::Keywords;
use crate::variables::set;

pub(super) use self::rows::skip_to_next;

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
) -> Done<PathBuf> {
    let folders =
        libraries::allocated(program, &keywords.word("LIBRARY").unwrap_or("ISPTABL".into()))?;
    libraries::member_in(program, &folders[0], member)
}

fn create(program: &mut dyn RunningProgram, operands: &[&str]) -> Done<i32> {
    let (name, keywords) = named(operands, "KEYS= NAMES= WRITE NOWRITE REPLACE LIBRARY= SHARE")?;
    let mut table =
        Table::new(pools::names(keywords.list("KEYS"))?, pools::names(keywords.list("NAMES"))?);
    table.is_lasting = keywords.choice("WRITE NOWRITE") != Some("NOWRITE");
    table.is_shared = keywords.has("SHARE");
    let folders = libraries::folders(program, &input_library(&keywords))?;
    let exists = program.state().part::<OpenTables>().0.contains_key(&name)
        || table.is_lasting && libraries::search(program, &folders, &name)?.is_some();
    if exists && !keywords.has("REPLACE") {
        return Ok(NO);
    }
    program.state().part::<OpenTables>().0.insert(name, table);
    Ok(if exists { REPLACED } else { 0 })
}

fn open(program: &mut dyn RunningProgram, operands: &[&str]) -> Done<i32> {
    let (name, keywords) = named(operands, "WRITE NOWRITE LIBRARY= SHARE")?;
    if program.state().part::<OpenTables>().0.contains_key(&name) {
        return fail(IN_USE, format!("the table {name} is open already"));
    }
    let is_lasting = keywords.choice("WRITE NOWRITE") != Some("NOWRITE");
    if !load(program, &name, &input_library(&keywords), is_lasting)? {
        return Ok(NO);
    }
    table(program, &name)?.is_shared = keywords.has("SHARE");
    Ok(0)
}

/// Does some work with a table, which is opened for that if it is not open. Tells whether it exists.
pub(super) fn with_open(
    program: &mut dyn RunningProgram,
    name: &str,
    work: impl FnOnce(&mut dyn RunningProgram) -> Done,
) -> Done<bool> {
    let was_open = program.state().part::<OpenTables>().0.contains_key(name);
    if !was_open
        && (libraries::folders(program, "ISPTLIB")?.is_empty()
            || !load(program, name, "ISPTLIB", false)?)
    {
        return Ok(false);
    }
    table(program, name)?.current = 0;
    let done = work(program);
    if !was_open {
        program.state().part::<OpenTables>().0.remove(name);
    }
    done.map(|()| true)
}

fn save(program: &mut dyn RunningProgram, operands: &[&str], closes: bool) -> Done<i32> {
    let (name, keywords) = named(operands, "NEWCOPY REPLCOPY NAME= PAD= LIBRARY=")?;
    if table(program, &name)?.is_lasting {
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

fn end(program: &mut dyn RunningProgram, operands: &[&str]) -> Done<i32> {
    let (name, _) = named(operands, "")?;
    table(program, &name)?;
    program.state().part::<OpenTables>().0.remove(&name);
    Ok(0)
}

fn erase(program: &mut dyn RunningProgram, operands: &[&str]) -> Done<i32> {
    let (name, keywords) = named(operands, "LIBRARY=")?;
    if table(program, &name).is_ok_and(|table| table.is_lasting) {
        return fail(IN_USE, format!("the table {name} is open"));
    }
    let path = output_member(program, &keywords, &name)?;
    disk::permit(program.streams())?;
    Ok(if path.is_file() { disk::remove(&path).map(|()| 0)? } else { NO })
}

fn query(program: &mut dyn RunningProgram, operands: &[&str]) -> Done<i32> {
    let (name, keywords) = named(operands, "KEYS= NAMES= ROWNUM= KEYNUM= NAMENUM= POSITION=")?;
    let table = table(program, &name)?;
    let (keys, names) = table.columns.split_at(table.keys);
    let answers = [
        ("KEYS", listed(keys)),
        ("NAMES", listed(names)),
        ("ROWNUM", figure(table.rows().len())),
        ("KEYNUM", figure(keys.len())),
        ("NAMENUM", figure(names.len())),
        ("POSITION", figure(table.current)),
    ];
    answers
        .into_iter()
        .try_for_each(|(keyword, value)| give(program, &keywords, keyword, value))
        .map(|()| 0)
}

fn clear_variables(program: &mut dyn RunningProgram, operands: &[&str]) -> Done<i32> {
    let columns = table(program, &named(operands, "")?.0)?.columns.clone();
    columns.into_iter().try_for_each(|column| set(program, column, "")).map(|()| 0)
}
