//! Remembers the RECFM, LRECL and BLKSIZE of data sets, which an ordinary file cannot hold.
//!
//! A layout lasts for the run that gave it. If the catalog has a `.layouts` file, the layout is
//! also stored there for later runs.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rexx_runtime::RunningProgram;
use rexx_runtime::words::{split_word, upper};
use rexx_value::{Str, StringType};

use super::catalog::Catalog;
use super::record_layout::RecordLayout;
use super::records::{RecordFile, RecordReader, RecordWriter};
use crate::failure::{CommandFailure, CommandResult};
use crate::words::number;

/// The file of stored layouts. Each line is `name recfm lrecl [blksize]`, or starts with `*`.
const LIST: &str = ".layouts";

#[derive(Default)]
pub(crate) struct Layouts {
    /// The layouts of the data sets that this run has created.
    made: BTreeMap<PathBuf, RecordLayout>,
    /// The cached layouts of the paths in `DD_` variables, which EXECIO needs for every record.
    of_variables: BTreeMap<Vec<u8>, RecordLayout>,
}

/// Returns the `.layouts` file that covers `path`, if there is one, and the name used in it.
fn list_for(program: &mut dyn RunningProgram, path: &Path) -> Option<(PathBuf, String)> {
    let root = Catalog::new(program.streams()).root;
    let name = path.strip_prefix(&root).ok()?.iter().next()?.to_str()?.to_ascii_uppercase();
    Some((root.join(LIST), name)).filter(|(list, _)| list.is_file())
}

fn lines(program: &mut dyn RunningProgram, list: &Path) -> CommandResult<Vec<Str>> {
    RecordReader::all(program.streams(), list, StringType::Bytes)
        .map_err(|failure| failure.for_file(LIST))
}

fn is_about(line: &Str, name: &str) -> bool {
    split_word(line.bytes()).0.eq_ignore_ascii_case(name.as_bytes())
}

fn parsed(line: &str) -> Option<RecordLayout> {
    let words: Vec<&str> = line.split_ascii_whitespace().collect();
    let ([_, format, length] | [_, format, length, _]) = words[..] else { return None };
    let block = words.get(3).map(|block| number(block)).transpose().ok()?;
    RecordLayout::given(Some(format), Some(number(length).ok()?), block).ok()
}

/// Returns the layout of a data set, or of the library that a member is in.
pub fn of(program: &mut dyn RunningProgram, path: &Path) -> CommandResult<RecordLayout> {
    let made = &program.state().part::<Layouts>().made;
    if let Some(layout) = made.get(path).or_else(|| made.get(path.parent()?)) {
        return Ok(layout.clone());
    }
    let Some((list, name)) = list_for(program, path) else { return Ok(RecordLayout::default()) };
    let line = lines(program, &list)?.into_iter().find(|line| is_about(line, &name));
    line.map(|line| upper(line.bytes())).map_or(Ok(RecordLayout::default()), |line| {
        let fault = || CommandFailure::System(format!("\"{line}\" is not NAME RECFM LRECL"));
        parsed(&line).ok_or_else(|| fault().for_file(LIST))
    })
}

/// Returns the layout of the path in a `DD_` variable, and caches it.
pub(crate) fn of_variable(
    program: &mut dyn RunningProgram,
    value: &[u8],
) -> CommandResult<RecordLayout> {
    if let Some(layout) = program.state().part::<Layouts>().of_variables.get(value) {
        return Ok(layout.clone());
    }
    let path = program.streams().process.qualified(value);
    let layout = of(program, &path)?;
    program.state().part::<Layouts>().of_variables.insert(value.to_vec(), layout.clone());
    Ok(layout)
}

/// Notes a layout for this run alone.
pub fn set_for_run(program: &mut dyn RunningProgram, path: &Path, layout: RecordLayout) {
    let layouts = program.state().part::<Layouts>();
    layouts.of_variables.clear();
    layouts.made.insert(path.to_owned(), layout);
}

/// Records the layout of a new data set. The default layout removes the entry of a deleted one.
pub(crate) fn set(
    program: &mut dyn RunningProgram,
    path: &Path,
    layout: RecordLayout,
) -> CommandResult {
    set_for_run(program, path, layout.clone());
    let Some((list, name)) = list_for(program, path) else { return Ok(()) };
    let _lock = program.streams().lock_for_update(&list)?;
    let mut lines = lines(program, &list)?;
    lines.retain(|line| !is_about(line, &name));
    if layout.length.is_some() {
        let (_, length, block) = layout.described();
        let format = layout.format.unwrap_or("U".into());
        let line = format!("{name} {format} {length} {block}");
        lines.push(Str::new(line.as_bytes(), StringType::Bytes)?);
    }
    let written = RecordWriter::all(program.streams(), &RecordFile::file(list), lines);
    written.map(drop).map_err(|failure| failure.for_file(LIST))
}
