//! The work that the command line asks the interpreter to run.

use std::ffi::OsString;

use crate::fields::Separator;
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

/// The code given by `--begin`, by `-n` or `--print`, and by `--end`, each of which may be repeated;
/// the files to read; and how to treat them.
#[derive(Default)]
pub(crate) struct LineTask {
    pub begin: Vec<OsString>,
    pub each: Vec<OsString>,
    pub end: Vec<OsString>,
    pub files: Vec<OsString>,
    /// What divides a line into fields (`-F`).
    pub separator: Option<Separator>,
    /// Whether the files are read by CSV records, not by lines (`--csv`).
    pub is_csv: bool,
    /// Whether each file is replaced by the output for its lines (`--in-place`).
    pub is_in_place: bool,
}
