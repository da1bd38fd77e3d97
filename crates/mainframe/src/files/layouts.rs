//! The RECFM, LRECL and BLKSIZE of data sets, which their files cannot hold.
//!
//! They last for the run that gave them; or for good, if the catalog has a list of them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rexx_runtime::RunningProgram;
use rexx_runtime::words::{split_word, upper};
use rexx_value::{Str, StringType};

use super::catalog::Catalog;
use super::record_layout::Layout;
use super::records::{Reader, Target, Writer};
use crate::failure::{Done, Failure};
use crate::words::number;

/// Each of its lines is `name recfm lrecl [blksize]`, or starts with `*`.
const LIST: &str = ".layouts";

#[derive(Default)]
pub struct Layouts {
    /// Those of the data sets that this run has made.
    made: BTreeMap<PathBuf, Layout>,
    /// Those of the paths in `DD_` variables, which EXECIO needs for every record.
    of_variables: BTreeMap<Vec<u8>, Layout>,
}

/// The list, if there is one and a data set with this path would be in it; and the name there.
fn list_for(program: &mut dyn RunningProgram, path: &Path) -> Option<(PathBuf, String)> {
    let root = Catalog::new(program.streams()).root;
    let name = path.strip_prefix(&root).ok()?.iter().next()?.to_str()?.to_ascii_uppercase();
    Some((root.join(LIST), name)).filter(|(list, _)| list.is_file())
}

fn lines(program: &mut dyn RunningProgram, list: &Path) -> Done<Vec<Str>> {
    Reader::all(program.streams(), list, StringType::Bytes).map_err(|failure| failure.of(LIST))
}

fn is_about(line: &Str, name: &str) -> bool {
    split_word(line.bytes()).0.eq_ignore_ascii_case(name.as_bytes())
}

fn parsed(line: &str) -> Option<Layout> {
    let words: Vec<&str> = line.split_ascii_whitespace().collect();
    let ([_, format, length] | [_, format, length, _]) = words[..] else { return None };
    let block = words.get(3).map(|block| number(block)).transpose().ok()?;
    Layout::given(Some(format), Some(number(length).ok()?), block).ok()
}

/// The layout of a data set, or of the library that a member is in.
pub fn of(program: &mut dyn RunningProgram, path: &Path) -> Done<Layout> {
    let made = &program.state().part::<Layouts>().made;
    if let Some(layout) = made.get(path).or_else(|| made.get(path.parent()?)) {
        return Ok(layout.clone());
    }
    let Some((list, name)) = list_for(program, path) else { return Ok(Layout::default()) };
    let line = lines(program, &list)?.into_iter().find(|line| is_about(line, &name));
    line.map(|line| upper(line.bytes())).map_or(Ok(Layout::default()), |line| {
        let fault = || Failure::System(format!("\"{line}\" is not NAME RECFM LRECL"));
        parsed(&line).ok_or_else(|| fault().of(LIST))
    })
}

/// The same, for the value of a `DD_` variable.
pub fn of_variable(program: &mut dyn RunningProgram, value: &[u8]) -> Done<Layout> {
    if let Some(layout) = program.state().part::<Layouts>().of_variables.get(value) {
        return Ok(layout.clone());
    }
    let path = program.streams().process.qualified(value);
    let layout = of(program, &path)?;
    program.state().part::<Layouts>().of_variables.insert(value.to_vec(), layout.clone());
    Ok(layout)
}

/// Notes a layout for this run alone.
pub fn hold(program: &mut dyn RunningProgram, path: &Path, layout: Layout) {
    let layouts = program.state().part::<Layouts>();
    layouts.of_variables.clear();
    layouts.made.insert(path.to_owned(), layout);
}

/// Notes the layout of a data set that has been made. One that has gone has the default.
pub fn set(program: &mut dyn RunningProgram, path: &Path, layout: Layout) -> Done {
    hold(program, path, layout.clone());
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
    let written = Writer::all(program.streams(), &Target::file(list), lines);
    written.map(drop).map_err(|failure| failure.of(LIST))
}
