//! The services on whole data sets: lists of them, and LMERASE.

use std::collections::BTreeMap;

use rexx_runtime::RunningProgram;

use super::pools;
use super::service::Service;
use crate::failure::{CommandResult, fail, invalid, unsupported};
use crate::files::{Catalog, DataSet, RecordFile, RecordWriter, check_name};
use crate::operands::{Keywords, unquoted};
use crate::variables::{set_result, text};

const NONE_MATCH: i32 = 4;
/// The return code when the list has ended or the data set does not exist.
const NEGATIVE_ANSWER: i32 = 8;
const NO_ID: i32 = 10;

pub(super) const SERVICES: &[(&str, Service)] =
    &[("LMDFREE", free), ("LMDINIT", init), ("LMDLIST", list), ("LMERASE", erase)];

struct DataSetList {
    level: String,
    /// The names that LMDLIST has still to give, last first.
    unlisted: Option<Vec<String>>,
}

#[derive(Default)]
pub(super) struct DataSetLists {
    by_id: BTreeMap<String, DataSetList>,
    made: usize,
}

fn list_of<'a>(
    program: &'a mut dyn RunningProgram,
    keywords: &Keywords,
) -> CommandResult<&'a mut DataSetList> {
    let id = keywords.required("LISTID")?.to_ascii_uppercase();
    let list = program.state().part::<DataSetLists>().by_id.get_mut(&id);
    list.map_or_else(|| fail(NO_ID, format!("the list ID {id} was not created by LMDINIT")), Ok)
}

/// Runs LMDINIT, which makes a list ID for the data sets under a level of qualifiers.
fn init(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    let keywords = Keywords::read(operands, "LISTID= LEVEL=")?;
    keywords.required("LISTID")?;
    let level = unquoted(keywords.required("LEVEL")?).to_ascii_uppercase();
    let lists = program.state().part::<DataSetLists>();
    lists.made += 1;
    let id = format!("ISRL{:04}", lists.made);
    lists.by_id.insert(id.clone(), DataSetList { level, unlisted: None });
    set_result(program, &keywords, "LISTID", id).map(|()| 0)
}

/// Runs LMDFREE, which discards a list ID.
fn free(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    let keywords = Keywords::read(operands, "LISTID=")?;
    list_of(program, &keywords)?;
    program
        .state()
        .part::<DataSetLists>()
        .by_id
        .remove(&keywords.word("LISTID").unwrap_or_default());
    Ok(0)
}

/// Runs LMDLIST, which gives the next name of a list, saves the list, or starts it afresh.
fn list(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    let keywords = Keywords::read(operands, "LISTID= OPTION= DATASET= STATS= GROUP=")?;
    if let Some(stats) = keywords.word("STATS").filter(|stats| stats != "NO") {
        return unsupported(format!("STATS({stats})"));
    }
    match keywords.word("OPTION").as_deref() {
        None | Some("LIST") => next(program, &keywords),
        Some("FREE") => {
            Ok(list_of(program, &keywords)?.unlisted.take().map_or(NEGATIVE_ANSWER, |_| 0))
        }
        Some("SAVE") => save(program, &keywords),
        Some(other) => unsupported(format!("OPTION({other})")),
    }
}

fn matches(program: &mut dyn RunningProgram, keywords: &Keywords) -> CommandResult<Vec<String>> {
    let catalog = Catalog::new(program.streams());
    Ok(DataSet::at_level(&catalog, &list_of(program, keywords)?.level))
}

/// Stores the next name of a list in the variable that DATASET names.
fn next(program: &mut dyn RunningProgram, keywords: &Keywords) -> CommandResult<i32> {
    let variable = keywords.required("DATASET")?.to_ascii_uppercase();
    if list_of(program, keywords)?.unlisted.is_none() {
        // The list starts at the data set that the variable names.
        let (start, names) = (pools::value(program, &variable)?, matches(program, keywords)?);
        if names.is_empty() {
            return Ok(NONE_MATCH);
        }
        let later = names.into_iter().rev().filter(|name| name.as_bytes() >= &start[..]);
        list_of(program, keywords)?.unlisted = Some(later.collect());
    }
    let name = list_of(program, keywords)?.unlisted.as_mut().and_then(Vec::pop);
    name.map_or(Ok(NEGATIVE_ANSWER), |name| {
        set_result(program, keywords, "DATASET", name).map(|()| 0)
    })
}

/// Writes the names to `prefix.group.DATASETS`.
fn save(program: &mut dyn RunningProgram, keywords: &Keywords) -> CommandResult<i32> {
    let Some(group) = keywords.get("GROUP") else { return unsupported("SAVE without GROUP") };
    let output = DataSet::read(program, &format!("{}.DATASETS", check_name(group, "group")?))?;
    let names = matches(program, keywords)?;
    if names.is_empty() {
        return Ok(NONE_MATCH);
    }
    let records = names.iter().map(|name| text(program, name)).collect::<Result<Vec<_>, _>>()?;
    let target = RecordFile::file(output.path(&Catalog::new(program.streams()))?);
    RecordWriter::all(program.streams(), &target, records).map(|_| 0)
}

/// Runs LMERASE, which deletes a whole data set.
fn erase(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    let keywords = Keywords::read(operands, "DATASET= PROJECT= GROUP= TYPE= PURGE=")?;
    let data_set = named(program, &keywords, "GROUP")?;
    if data_set.member.is_some() {
        return invalid("it takes no member; LMMDEL deletes one");
    }
    match data_set.delete(program)? {
        true => Ok(0),
        false => fail(NEGATIVE_ANSWER, format!("the data set {data_set} is not in the catalog")),
    }
}

/// Returns the data set that DATASET names, or else the one that the project, group and type name.
pub(super) fn named(
    program: &mut dyn RunningProgram,
    keywords: &Keywords,
    group: &str,
) -> CommandResult<DataSet> {
    if let Some(name) = keywords.get("DATASET") {
        return DataSet::read(program, name);
    }
    let parts = ["PROJECT", group, "TYPE"].map(|part| keywords.required(part));
    DataSet::full(&parts.into_iter().collect::<CommandResult<Vec<_>>>()?.join("."))
}
