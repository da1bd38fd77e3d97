//! The tables that are open, and the helpers that all table services share.

use std::collections::BTreeMap;

use rexx_runtime::RunningProgram;

use super::table::{DialogTable, fields};
use crate::failure::{CommandResult, fail};
use crate::ispf::libraries;
use crate::operands::Keywords;

/// The return code when a table or row is missing, or exists when it should not.
pub(super) const NEGATIVE_ANSWER: i32 = 8;
pub(super) const NOT_OPEN: i32 = 12;
/// The tables that are open, by name.
#[derive(Default)]
pub(super) struct OpenTables(pub BTreeMap<String, DialogTable>);

pub(super) fn table<'a>(
    program: &'a mut dyn RunningProgram,
    name: &str,
) -> CommandResult<&'a mut DialogTable> {
    let table = program.state().part::<OpenTables>().0.get_mut(name);
    table.map_or_else(|| fail(NOT_OPEN, format!("the table {name} is not open")), Ok)
}

pub(super) fn input_library(keywords: &Keywords) -> String {
    keywords.word("LIBRARY").unwrap_or("ISPTLIB".into())
}

/// Opens a stored table, and returns whether there is one.
pub(super) fn load(
    program: &mut dyn RunningProgram,
    name: &str,
    library: &str,
    is_permanent: bool,
) -> CommandResult<bool> {
    let folders = libraries::allocated(program, library)?;
    let Some(path) = libraries::search(program, &folders, name)? else { return Ok(false) };
    let (mut table, order) =
        DialogTable::restored(crate::files::rows::read(program.streams(), &path)?)?;
    table.order =
        fields(&table, order.join(",").split(',').filter(|word| !word.is_empty()).collect())?;
    table.is_permanent = is_permanent;
    program.state().part::<OpenTables>().0.insert(name.into(), table);
    Ok(true)
}

/// Formats a number in eight digits, as ISPF does.
pub(super) fn padded_number(number: usize) -> String {
    format!("{number:08}")
}

/// Formats names as a list in parentheses, or as an empty string if there are none.
pub(super) fn listed<'a>(names: impl IntoIterator<Item = &'a String>) -> String {
    let names: Vec<&str> = names.into_iter().map(String::as_str).collect();
    if names.is_empty() { String::new() } else { format!("({})", names.join(" ")) }
}
