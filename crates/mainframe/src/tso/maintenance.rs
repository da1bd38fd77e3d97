//! The TSO commands that delete, rename and copy data sets.

use rexx_runtime::RunningProgram;

use super::wildcards::expand;
use crate::console::message;
use crate::failure::{CommandResult, invalid};
use crate::files::{
    Allocations, Catalog, DataSet, RecordFile, RecordLayout, RecordReader, RecordWriter, disk,
    layouts,
};
use crate::operands::{Keywords, list, split};

const NOT_FOUND: i32 = 8;

/// Runs DELETE, which deletes the data sets or members that each name matches.
pub(super) fn delete(program: &mut dyn RunningProgram, operands: &[u8]) -> CommandResult<i32> {
    let operands = String::from_utf8_lossy(operands);
    let operands = split(&operands);
    let Some((names, rest)) = operands.split_first() else { return invalid("it needs a name") };
    Keywords::read(rest, "PURge|PRG NOPURge|NPRG SCRatch NONVSAM|NVSAM NOERASE")?;
    let names = list(names);
    let meant: Vec<_> =
        names.iter().map(|name| expand(program, name)).collect::<CommandResult<_>>()?;
    let mut code = 0;
    for (name, data_sets) in names.into_iter().zip(meant) {
        let mut is_found = false;
        for data_set in data_sets {
            is_found |= data_set.delete(program)?;
        }
        if !is_found {
            let name = DataSet::qualified(program, name).to_ascii_uppercase();
            message(program, &format!("DELETE: {name} is not found"))?;
            code = NOT_FOUND;
        }
    }
    Ok(code)
}

/// Runs RENAME, which renames a data set, or a member within its library.
pub(super) fn rename(program: &mut dyn RunningProgram, operands: &[u8]) -> CommandResult<i32> {
    let operands = String::from_utf8_lossy(operands);
    let [old, new, ref rest @ ..] = split(&operands)[..] else {
        return invalid("it needs two names");
    };
    Keywords::read(rest, "")?;
    let old = DataSet::read(program, old)?;
    let new = match new.starts_with('(') {
        true => DataSet::full(&format!("{}{new}", old.name))?,
        false => DataSet::read(program, new)?,
    };
    if old.member.is_some() != new.member.is_some() || old.member.is_some() && old.name != new.name
    {
        return invalid("a member can only be renamed within its library");
    }
    let catalog = Catalog::new(program.streams());
    let (from, to) = (old.path(&catalog)?, new.path(&catalog)?);
    let (layout, is_member) = (layouts::of(program, &from)?, old.member.is_some());
    let renamed = disk::rename(program.streams(), &from, &to);
    renamed.map_err(|failure| failure.for_file(if from.exists() { new } else { old }))?;
    if !is_member {
        layouts::set(program, &from, RecordLayout::default())?;
        layouts::set(program, &to, layout)?;
    }
    Ok(0)
}

/// Runs REPRO, which copies records from one data set or DD name to another.
pub(super) fn repro(program: &mut dyn RunningProgram, operands: &[u8]) -> CommandResult<i32> {
    const KNOWN: &str = "INFile|IFILE= INDataset|IDS= OUTFile|OFILE= OUTDataset|ODS= SKIP= COUNT=";
    let operands = String::from_utf8_lossy(operands);
    let keywords = Keywords::read(&split(&operands), KNOWN)?;
    let (skip, count) = (keywords.number("SKIP")?.unwrap_or(0), keywords.number("COUNT")?);
    let (from, to) = (end(program, &keywords, "IN")?, end(program, &keywords, "OUT")?);
    let default = program.default_type();
    let mut reader = RecordReader::open(program.streams(), &from)
        .map_err(|failure| failure.for_file("the input"))?;
    let mut writer = RecordWriter::open(program.streams(), &to)
        .map_err(|failure| failure.for_file("the output"))?;
    for number in 0..count.map_or(usize::MAX, |count| count.saturating_add(skip)) {
        program.interrupt().check()?;
        let Some(record) = reader.next(program.streams(), default)? else { break };
        if number >= skip && !writer.write(program.streams(), record)? {
            return invalid(format!("record {} is too long for the output", number + 1));
        }
    }
    writer.close().map(|()| 0)
}

/// Returns the file that REPRO reads or writes. `side` is IN or OUT, with which its keywords start.
fn end(
    program: &mut dyn RunningProgram,
    keywords: &Keywords,
    side: &str,
) -> CommandResult<RecordFile> {
    if let Some(name) = keywords.word(&format!("{side}FILE")) {
        let target = Allocations::target(program, &name)?;
        return target.map_or_else(|| invalid(format!("the file {name} is not allocated")), Ok);
    }
    let data_set = DataSet::read(program, keywords.required(&format!("{side}DATASET"))?)?;
    data_set.target(program)
}
