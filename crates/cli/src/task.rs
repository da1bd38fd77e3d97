//! The work that the command line asks the interpreter to run.

use std::ffi::OsString;

use crate::script::Script;

/// The code to run.
pub(crate) enum Task {
    /// A script, with these arguments.
    Script(Script, Vec<OsString>),
    /// Code for each line of some files.
    Lines(LineTask),
    /// The REPL on a terminal, or else the program on standard input.
    Unnamed,
}

/// The code given by `--begin`, `-n` and `--end`, each of which may be repeated, and the files to
/// read.
#[derive(Default)]
pub(crate) struct LineTask {
    pub begin: Vec<OsString>,
    pub each: Vec<OsString>,
    pub end: Vec<OsString>,
    pub files: Vec<OsString>,
}
