//! Adapts PARSE SOURCE and stream names for a program that starts in TSO or CMS.

use std::path::Path;

use rexx_runtime::RunningProgram;
use rexx_runtime::commands::start_environment;
use rexx_runtime::words::{split_word, upper};

use crate::command::Subsystem;
use crate::files::{DataSet, FileId};

/// Lets a program that starts in CMS name a stream by a file identifier, and makes its LINES return
/// a count.
pub(crate) fn adapt_streams(program: &mut dyn RunningProgram) {
    let is_cms = Subsystem::of_start(program) == Some(Subsystem::Cms);
    program.streams().process.set_alias(is_cms.then_some(FileId::path_of_stream));
    let mut options = program.streams().options();
    options.counts_lines |= is_cms;
    program.streams().set_options(options);
}

/// Converts the usual PARSE SOURCE string to the form of TSO or CMS, if the program started there.
/// Execs build file names from its words.
pub(crate) fn mainframe_parse_source(program: &mut dyn RunningProgram, usual: Vec<u8>) -> Vec<u8> {
    let Some(system) = Subsystem::of_start(program) else { return usual };
    let (how, path) = split_word(split_word(&usual).1);
    let (how, path) = (upper(how), upper(path).replace(' ', "_"));
    let path = Path::new(&path);
    let part = |part: Option<&std::ffi::OsStr>| part?.to_str().map(str::to_owned);
    let name = part(path.file_stem()).unwrap_or("?".into());
    if system == Subsystem::Cms {
        let kind = part(path.extension()).unwrap_or("EXEC".into());
        return format!("CMS {how} {name} {kind} * {name} CMS").into();
    }
    let folder = part(path.parent().and_then(Path::file_name));
    let is_library = |folder: &String| folder.contains('.') && DataSet::full(folder).is_ok();
    let library = folder.filter(is_library).unwrap_or("?".into());
    let start = upper(start_environment(program));
    format!("TSO {how} {name} ? {library} ? {start} ISPF ?").into()
}
