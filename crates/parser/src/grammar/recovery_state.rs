//! What the parser remembers while it recovers from errors. The rules are in `recovery`.

use std::collections::HashMap;

use rexx_error::{Error, Span};

use crate::ast::Name;

/// The state of a pass that continues after errors.
#[derive(Default)]
pub(crate) struct Recovery<'a> {
    pub(super) errors: Vec<Error>,
    /// Whether further errors are dropped, because they would only be consequences of one that has
    /// been recorded.
    pub(super) is_silenced: bool,
    /// The sorted offsets of the directives, and of the labels that the program refers to. This is
    /// `None` during the survey, when no faulty text is tolerated.
    pub(super) entries: Option<&'a [u32]>,
    /// What a survey has found so far.
    pub(super) found_entries: Vec<u32>,
    /// The routines and labels to which the valid clauses of the current body refer.
    pub(super) named: Vec<Name>,
    /// The error of each block that is known to be faulty, keyed by the index of its first token.
    /// Without this, free text that leaves many blocks open would be parsed to its end once for
    /// each of them.
    pub(super) broken_blocks: HashMap<usize, Error>,
}

impl<'a> Recovery<'a> {
    /// Makes the state for the survey, which is the pass that finds the entries.
    pub fn survey() -> Recovery<'a> {
        Recovery::default()
    }

    /// Makes the state for the pass after the survey.
    pub fn knowing(entries: &'a [u32]) -> Recovery<'a> {
        Recovery { entries: Some(entries), ..Recovery::default() }
    }

    /// Whether control may enter the text somewhere in `span`.
    pub(super) fn has_entry(&self, span: Span) -> bool {
        self.entries.is_none_or(|entries| {
            let next = entries.get(entries.partition_point(|&entry| entry < span.start));
            next.is_some_and(|&entry| entry < span.end)
        })
    }
}
