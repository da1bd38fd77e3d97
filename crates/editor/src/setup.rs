//! What the command line says about the programs that are checked, edited or debugged.

use std::path::PathBuf;

use rexx_analysis::{AnalysisContext, FileResolver};
use rexx_parser::Dialect;
use rexx_runtime::Registry;

/// How programs are meant to be run.
#[derive(Clone, Debug)]
pub struct Setup {
    /// The functions and command environments that they have.
    pub registry: &'static Registry,
    /// Whether every file is read as a `.rxu` file is.
    pub unicode: bool,
    /// How the files are written.
    pub dialect: Dialect,
    /// The NUMERIC DIGITS that they start with, unless that is the usual nine.
    pub digits: Option<u32>,
    /// The environment that they start in, unless that is the usual one.
    pub address: Option<String>,
    /// The environments whose commands a routine answers, and its file.
    pub stand_ins: Vec<(String, PathBuf)>,
}

impl Setup {
    /// The setup that no option has changed.
    pub fn new(registry: &'static Registry) -> Setup {
        Setup {
            registry,
            unicode: false,
            dialect: Dialect::default(),
            digits: None,
            address: None,
            stand_ins: Vec::new(),
        }
    }

    /// Returns a resolver for the program at the absolute `path`, which is `None` if the program is
    /// not in a file.
    pub fn files(&self, path: Option<PathBuf>) -> FileResolver {
        let stand_ins = self.stand_ins.iter().map(|(name, _)| name.clone().into_bytes()).collect();
        let first = self.address.clone().map(String::into_bytes);
        FileResolver::new(self.registry, path, self.dialect).with_environments(first, stand_ins)
    }

    /// Returns the context in which to analyse the program that [`files`](Setup::files) was made
    /// for.
    pub fn context<'a>(&self, files: &'a FileResolver) -> AnalysisContext<'a> {
        let has_more_digits = self.digits.is_some_and(|digits| digits > 9);
        AnalysisContext { has_more_digits, ..files.context(self.unicode) }
    }
}
