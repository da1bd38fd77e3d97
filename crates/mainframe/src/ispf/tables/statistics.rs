//! TBSTATS, with which an exec learns whether it must make a table, or open it.

use rexx_runtime::RunningProgram;

use super::open_tables::{OpenTables, input_library, load, padded_number, table};
use crate::failure::CommandResult;
use crate::ispf::libraries;
use crate::ispf::service::named;
use crate::variables::set_result;

/// Runs TBSTATS, which reports whether a table is stored, how it is open, and how many rows it has.
pub(super) fn statistics(
    program: &mut dyn RunningProgram,
    operands: &[&str],
) -> CommandResult<i32> {
    let (name, keywords) = named(operands, "STATUS1= STATUS2= STATUS3= ROWCURR= LIBRARY=")?;
    let library = input_library(&keywords);
    let folders = libraries::folders(program, &library)?;
    let is_stored = libraries::search(program, &folders, &name)?.is_some();
    let storage = match (is_stored, folders.is_empty()) {
        (true, _) => "1",
        (false, false) => "2",
        (false, true) => "3",
    };
    let open = table(program, &name).ok();
    let mut rows = open.as_ref().map(|table| table.rows().len());
    let opening = match open.map(|table| (table.is_shared, table.is_permanent)) {
        None => "1",
        Some((false, false)) => "2",
        Some((false, true)) => "3",
        Some((true, false)) => "4",
        Some((true, true)) => "5",
    };
    if rows.is_none() && is_stored && keywords.has("ROWCURR") {
        load(program, &name, &library, false)?;
        rows = program.state().part::<OpenTables>().0.remove(&name).map(|table| table.rows().len());
    }
    set_result(program, &keywords, "STATUS1", storage)?;
    set_result(program, &keywords, "STATUS2", opening)?;
    // The table is always available, because no other user can hold it.
    set_result(program, &keywords, "STATUS3", "1")?;
    set_result(program, &keywords, "ROWCURR", rows.map(padded_number).unwrap_or_default())
        .map(|()| 0)
}
