//! The table services. Those on a whole table are here.

mod rows;
mod searches;
mod statistics;
mod table;

use std::path::PathBuf;

pub(super) use self::rows::skip_to_next;
pub(super) use self::table::Table;
use super::{Service, give, libraries, named, pools};
use crate::failure::{Done, fail};
use crate::files::{check_name, disk};
use crate::ispf::Dialog;
use crate::operands::Keywords;
use crate::variables::set;
use rexx_runtime::RunningProgram;

const REPLACED: i32 = 4;
/// There is no such table or row; or there is, and should not be.
const NO: i32 = 8;
const NOT_OPEN: i32 = 12;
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

fn table<'a>(program: &'a mut dyn RunningProgram, name: &str) -> Done<&'a mut Table> {
    let table = program.state().part::<Dialog>().tables.get_mut(name);
    table.map_or_else(|| fail(NOT_OPEN, format!("the table {name} is not open")), Ok)
}

fn input_library(keywords: &Keywords) -> String {
    keywords.word("LIBRARY").unwrap_or("ISPTLIB".into())
}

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
    let exists = program.state().part::<Dialog>().tables.contains_key(&name)
        || table.is_lasting && libraries::search(program, &folders, &name)?.is_some();
    if exists && !keywords.has("REPLACE") {
        return Ok(NO);
    }
    program.state().part::<Dialog>().tables.insert(name, table);
    Ok(if exists { REPLACED } else { 0 })
}

/// Opens a stored table, and tells whether there is one.
fn load(
    program: &mut dyn RunningProgram,
    name: &str,
    library: &str,
    is_lasting: bool,
) -> Done<bool> {
    let folders = libraries::allocated(program, library)?;
    let Some(path) = libraries::search(program, &folders, name)? else { return Ok(false) };
    let (mut table, order) = Table::restored(crate::files::rows::read(program.streams(), &path)?)?;
    table.order = searches::fields(
        &table,
        order.join(",").split(',').filter(|word| !word.is_empty()).collect(),
    )?;
    table.is_lasting = is_lasting;
    program.state().part::<Dialog>().tables.insert(name.into(), table);
    Ok(true)
}

fn open(program: &mut dyn RunningProgram, operands: &[&str]) -> Done<i32> {
    let (name, keywords) = named(operands, "WRITE NOWRITE LIBRARY= SHARE")?;
    if program.state().part::<Dialog>().tables.contains_key(&name) {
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
    let was_open = program.state().part::<Dialog>().tables.contains_key(name);
    if !was_open
        && (libraries::folders(program, "ISPTLIB")?.is_empty()
            || !load(program, name, "ISPTLIB", false)?)
    {
        return Ok(false);
    }
    table(program, name)?.current = 0;
    let done = work(program);
    if !was_open {
        program.state().part::<Dialog>().tables.remove(name);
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
        program.state().part::<Dialog>().tables.remove(&name);
    }
    Ok(0)
}

fn end(program: &mut dyn RunningProgram, operands: &[&str]) -> Done<i32> {
    let (name, _) = named(operands, "")?;
    table(program, &name)?;
    program.state().part::<Dialog>().tables.remove(&name);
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

/// A row's number as ISPF writes it.
fn figure(number: usize) -> String {
    format!("{number:08}")
}

/// Names as ISPF lists them.
fn listed<'a>(names: impl IntoIterator<Item = &'a String>) -> String {
    let names: Vec<&str> = names.into_iter().map(String::as_str).collect();
    if names.is_empty() { String::new() } else { format!("({})", names.join(" ")) }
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
