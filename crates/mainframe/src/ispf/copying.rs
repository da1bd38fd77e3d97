//! The LMCOPY service.

use std::path::PathBuf;

use rexx_error::memory::list;
use rexx_runtime::RunningProgram;

use super::{libraries, management};
use crate::failure::{CommandResult, fail};
use crate::files::{
    DataSet, FileLocation, RecordFile, RecordReader, RecordWriter, check_name, fits,
};
use crate::operands::Keywords;

const NOT_FOUND: i32 = 8;
/// The member exists, or the operands do not suit the data sets.
const REFUSED: i32 = 12;
const TRUNCATION: i32 = 16;

fn is_library(target: &RecordFile) -> bool {
    target.paths().first().is_some_and(|first| first.is_dir())
}

fn within(library: &RecordFile, member: PathBuf) -> RecordFile {
    RecordFile { place: FileLocation::Files(vec![member]), appends: false, ..library.clone() }
}

/// Lists the files to copy, each with its name if it is a member.
fn sources(
    program: &mut dyn RunningProgram,
    keywords: &Keywords,
) -> CommandResult<Vec<(Option<String>, RecordFile)>> {
    let from = management::target(program, keywords.required("FROMID")?)?;
    let pattern = match (is_library(&from), keywords.word("FROMMEM")) {
        (true, Some(pattern)) => pattern,
        (false, None) => return Ok(vec![(None, from)]),
        _ => return fail(REFUSED, "FROMMEM is required for a library, and not allowed otherwise"),
    };
    let mut names: Vec<String> =
        from.paths().iter().flat_map(|path| DataSet::members(path)).collect();
    names.retain(|name| fits(name, &pattern));
    names.sort();
    names.dedup();
    let mut sources = Vec::new();
    for name in names {
        let path = libraries::search(program, from.paths(), &name)?;
        sources.extend(path.map(|path| (Some(name), within(&from, path))));
    }
    if sources.is_empty() {
        fail(NOT_FOUND, format!("no member matches {pattern}"))
    } else {
        Ok(sources)
    }
}

/// Runs LMCOPY, which copies a sequential data set, or the members that match a pattern, from one
/// data ID to another.
pub(super) fn copy(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    let keywords = Keywords::read(operands, "FROMID= FROMMEM= TODATAID= TOMEM= REPLACE TRUNC")?;
    let to = management::target(program, keywords.required("TODATAID")?)?;
    let (sources, new_name) = (sources(program, &keywords)?, keywords.word("TOMEM"));
    if sources.len() > 1 && (new_name.is_some() || !is_library(&to)) {
        return fail(REFUSED, "several members can only be copied to a library, without TOMEM");
    }
    let mut result = Ok(0);
    for (name, from) in sources {
        let to = match (is_library(&to), &new_name, &name) {
            (false, None, _) => to.clone(),
            (true, Some(name), _) | (true, None, Some(name)) => {
                let path =
                    libraries::member_in(program, &to.paths()[0], &check_name(name, "member")?)?;
                if path.exists() && !keywords.has("REPLACE") {
                    result = fail(REFUSED, format!("the member {name} exists"));
                    continue;
                }
                within(&to, path)
            }
            _ => {
                return fail(REFUSED, "TOMEM is required for a library, and not allowed otherwise");
            }
        };
        transfer(program, &from, &to, keywords.has("TRUNC"))?;
    }
    result
}

/// Copies one file. All records are read first, so one that is too long leaves the output
/// unchanged.
fn transfer(
    program: &mut dyn RunningProgram,
    from: &RecordFile,
    to: &RecordFile,
    may_cut: bool,
) -> CommandResult {
    let (default, mut records) = (program.default_type(), Vec::new());
    let mut reader = RecordReader::open(program.streams(), from)?;
    while let Some(record) = reader.next(program.streams(), default)? {
        program.interrupt().check()?;
        if !may_cut && !to.layout.fitted(record.clone())?.1 {
            return fail(TRUNCATION, "a record is too long for the output, and TRUNC is not given");
        }
        list::push(&mut records, record)?;
    }
    RecordWriter::all(program.streams(), to, records).map(drop)
}
