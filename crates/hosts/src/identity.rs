//! What a program that starts on the mainframe is told of itself.

use std::path::Path;

use crate::dispatch::Family;
use crate::files::{DataSet, FileId};
use crate::session;
use crate::words::{split_word, upper};
use rexx_runtime::RunningProgram;

/// Notes the environment that the program starts in. If that is CMS, so is COMMAND, a stream's name
/// can be a file identifier, and LINES counts.
pub fn start_in(program: &mut dyn RunningProgram, environment: &[u8]) {
    program.state().part::<crate::Hosts>().execs.start = environment.to_ascii_uppercase();
    let is_cms = system(program) == Some(Family::Cms);
    program.streams().process.set_alias(is_cms.then_some(FileId::path_of_stream));
    let mut options = program.streams().options();
    options.counts_lines |= is_cms;
    program.streams().set_options(options);
}

/// TSO's family or CMS's, if the program was started in one.
pub(crate) fn system(program: &mut dyn RunningProgram) -> Option<Family> {
    match Family::of(&program.state().part::<crate::Hosts>().execs.start, b"")? {
        Family::Tso | Family::Ispf => Some(Family::Tso),
        Family::Cms => Some(Family::Cms),
        Family::Shell(_) | Family::Stage => None,
    }
}

/// What USERID gives, if the program was started in TSO or CMS.
pub fn logged_on(program: &mut dyn RunningProgram) -> Option<String> {
    system(program).map(|_| session::user(program))
}

/// What PARSE SOURCE parses, given its usual form. Execs make file names of its words, so in TSO
/// and CMS it has theirs.
pub fn source_as_told(program: &mut dyn RunningProgram, usual: Vec<u8>) -> Vec<u8> {
    let Some(system) = system(program) else { return usual };
    let (how, path) = split_word(split_word(&usual).1);
    let (how, path) = (upper(how), upper(path).replace(' ', "_"));
    let path = Path::new(&path);
    let part = |part: Option<&std::ffi::OsStr>| part?.to_str().map(str::to_owned);
    let name = part(path.file_stem()).unwrap_or("?".into());
    if system == Family::Cms {
        let kind = part(path.extension()).unwrap_or("EXEC".into());
        let environment =
            if program.state().part::<crate::Hosts>().stage.is_some() { "?" } else { "CMS" };
        return format!("CMS {how} {name} {kind} * {name} {environment}").into();
    }
    let folder = part(path.parent().and_then(Path::file_name));
    let is_library = |folder: &String| folder.contains('.') && DataSet::full(folder).is_ok();
    let library = folder.filter(is_library).unwrap_or("?".into());
    let start = upper(&program.state().part::<crate::Hosts>().execs.start);
    format!("TSO {how} {name} ? {library} ? {start} ISPF ?").into()
}
