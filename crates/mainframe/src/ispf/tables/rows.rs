//! The table services on one row.

use rexx_runtime::RunningProgram;

use super::open_tables::{NEGATIVE_ANSWER, listed, padded_number, table};
use super::table::{Row, TOP, UNASSIGNED_ID};
use crate::failure::{CommandResult, invalid};
use crate::ispf::pools;
use crate::ispf::service::named;
use crate::operands::Keywords;
use crate::variables::{set, set_result};

pub(super) const READING: &str = "SAVENAME= ROWID= NOREAD POSITION=";
const WRITING: &str = "SAVE= ORDER MULT=";

fn values(program: &mut dyn RunningProgram, names: &[String]) -> CommandResult<Vec<Vec<u8>>> {
    names.iter().map(|name| pools::value(program, name)).collect()
}

/// Makes a row from the present values of the column variables and of those that SAVE lists.
/// With ORDER, it fails if the row cannot be sorted.
fn new_row(
    program: &mut dyn RunningProgram,
    name: &str,
    keywords: &Keywords,
) -> CommandResult<Row> {
    let (columns, saved) =
        (table(program, name)?.columns.clone(), pools::names(keywords.list("SAVE"))?);
    let extensions = values(program, &saved)?;
    let row = Row {
        id: UNASSIGNED_ID,
        values: values(program, &columns)?,
        extensions: saved.into_iter().zip(extensions).collect(),
    };
    if keywords.has("ORDER") {
        table(program, name)?.check_sortable(&row)?;
    }
    Ok(row)
}

/// In a table with keys, makes current the row that the key variables name, or else the top.
/// Returns whether there is a current row.
fn find_by_keys(program: &mut dyn RunningProgram, name: &str) -> CommandResult<bool> {
    let keys = table(program, name).map(|table| table.columns[..table.keys].to_vec())?;
    let (keys, table) = (values(program, &keys)?, table(program, name)?);
    if !keys.is_empty() {
        table.current = table.place_of(&keys);
    }
    Ok(table.current != TOP)
}

/// Sets the variables from the current row, and returns the return code.
pub(super) fn fetch(
    program: &mut dyn RunningProgram,
    name: &str,
    keywords: &Keywords,
) -> CommandResult<i32> {
    let table = table(program, name)?;
    let (row, columns, position) =
        (table.current_row().cloned(), table.columns.clone(), table.current);
    set_result(program, keywords, "POSITION", padded_number(position))?;
    let Some(row) = row else { return Ok(NEGATIVE_ANSWER) };
    set_result(program, keywords, "ROWID", padded_number(row.id))?;
    set_result(program, keywords, "SAVENAME", listed(row.extensions.iter().map(|(name, _)| name)))?;
    if !keywords.has("NOREAD") {
        let mut variables = columns.into_iter().zip(row.values).chain(row.extensions);
        variables.try_for_each(|(name, value)| set(program, name, value))?;
    }
    Ok(0)
}

/// Runs TBADD, which adds a row unless the table already has one with the same keys.
pub(super) fn add(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    let (name, keywords) = named(operands, WRITING)?;
    let (row, table) = (new_row(program, &name, &keywords)?, table(program, &name)?);
    if table.keys > 0 && table.place_of(&row.values[..table.keys]) != TOP {
        table.current = TOP;
        return Ok(NEGATIVE_ANSWER);
    }
    Ok(table.add(row, keywords.has("ORDER")).map(|()| 0)?)
}

/// Runs TBMOD, which replaces the row that has the same keys, or adds a row if there is none.
pub(super) fn modify(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    let (name, keywords) = named(operands, WRITING)?;
    let (row, table) = (new_row(program, &name, &keywords)?, table(program, &name)?);
    let keeps_order = keywords.has("ORDER");
    if table.keys == 0 {
        return Ok(table.add(row, keeps_order).map(|()| 0)?);
    }
    table.current = table.place_of(&row.values[..table.keys]);
    if table.current != TOP {
        return Ok(table.replace(row, keeps_order).map(|()| 0)?);
    }
    table.current = table.rows().len();
    Ok(table.add(row, keeps_order).map(|()| NEGATIVE_ANSWER)?)
}

/// Runs TBPUT, which replaces the current row if its keys match the key variables.
pub(super) fn put(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    let (name, keywords) = named(operands, WRITING)?;
    let (row, table) = (new_row(program, &name, &keywords)?, table(program, &name)?);
    if table.current_row().is_none_or(|old| !old.values.starts_with(&row.values[..table.keys])) {
        table.current = TOP;
        return Ok(NEGATIVE_ANSWER);
    }
    Ok(table.replace(row, keywords.has("ORDER")).map(|()| 0)?)
}

/// Runs TBGET, which reads the row that the key variables name, or the current row if there are no
/// keys.
pub(super) fn get(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    let (name, keywords) = named(operands, READING)?;
    find_by_keys(program, &name)?;
    fetch(program, &name, &keywords)
}

/// Runs TBEXIST, which tests for the row that the key variables name, and makes it current.
pub(super) fn exist(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    let (name, _) = named(operands, "")?;
    let unkeyed = table(program, &name)?;
    if unkeyed.keys == 0 {
        unkeyed.current = TOP;
    }
    Ok(if find_by_keys(program, &name)? { 0 } else { NEGATIVE_ANSWER })
}

/// Runs TBDELETE, which deletes the row that the key variables name, or the current row if there
/// are no keys.
pub(super) fn delete(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    let (name, _) = named(operands, "")?;
    if !find_by_keys(program, &name)? {
        return Ok(NEGATIVE_ANSWER);
    }
    table(program, &name)?.remove();
    Ok(0)
}

/// Runs TBTOP, which moves to the position before the first row.
pub(super) fn top(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    table(program, &named(operands, "")?.0)?.current = TOP;
    Ok(0)
}

/// Runs TBBOTTOM, which moves to the last row and reads it.
pub(super) fn bottom(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    let (name, keywords) = named(operands, READING)?;
    let table = table(program, &name)?;
    table.current = table.rows().len();
    fetch(program, &name, &keywords)
}

/// Runs TBSKIP, which moves by NUMBER rows from the current row or from ROW, and reads the row
/// there.
pub(super) fn skip(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    let (name, keywords) = named(operands, &format!("NUMBER= ROW= {READING}"))?;
    let (id, table) =
        (keywords.number("ROW")?.filter(|&id| id != UNASSIGNED_ID), table(program, &name)?);
    let Ok(step) = keywords.get("NUMBER").map_or(Ok(isize::from(id.is_none())), str::parse) else {
        return invalid("NUMBER needs a whole number");
    };
    let by_id = |id| table.rows().iter().position(|row| row.id == id).map(|index| index + 1);
    let place =
        id.map_or(Some(table.current), by_id).and_then(|start| start.checked_add_signed(step));
    table.current = place.filter(|&place| place <= table.rows().len()).unwrap_or(TOP);
    fetch(program, &name, &keywords)
}
