//! Maps the lines of a file to the clauses at which the program can stop.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rexx_analysis::navigation::breakpoint_locations;
use rexx_error::{Source, Span};

use crate::setup::Setup;

pub struct SourceMap {
    pub source: Arc<Source>,
    /// The path by which the program knows the file.
    pub path: PathBuf,
    /// The canonical path, which is the key for the file's breakpoints.
    pub real_path: PathBuf,
    clauses: Vec<Span>,
}

impl SourceMap {
    pub fn of(source: Arc<Source>, path: &Path, setup: &Setup) -> SourceMap {
        let files = setup.files(Some(path.to_owned()));
        let parse = || setup.context(&files).parse(&source);
        let clauses = rexx_parser::with_room(|| breakpoint_locations(&parse().program));
        let real_path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        SourceMap { source, path: path.to_owned(), real_path, clauses }
    }

    pub fn read(path: &Path, setup: &Setup) -> Result<SourceMap, String> {
        let bytes = std::fs::read(path).map_err(|failure| rexx_streams::reason(&failure))?;
        let source = rexx_parser::load("", bytes, setup.dialect);
        Ok(SourceMap::of(source.map_err(|fault| fault.to_string())?, path, setup))
    }

    pub fn has(&self, clause: Span) -> bool {
        self.clauses.binary_search_by_key(&clause.start, |known| known.start).is_ok()
    }

    /// The line on which to stop for a breakpoint on `line`: that of the clause which runs through
    /// it, or else of the next.
    pub fn line_for(&self, line: usize) -> Option<usize> {
        let line_of = |offset: u32| self.source.line_number(offset);
        let next = self.clauses.partition_point(|clause| line_of(clause.start) < line);
        let on_it = self.clauses.get(next).filter(|clause| line_of(clause.start) == line);
        let through_it = self.clauses[..next].last().filter(|clause| line_of(clause.end) >= line);
        on_it.or(through_it).or(self.clauses.get(next)).map(|clause| line_of(clause.start))
    }
}
