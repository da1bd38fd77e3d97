//! The reference entries of functions.
//!
//! Each family's declaration includes a Markdown file. Its text before the first `##` heading
//! introduces the family, and each `## NAME` section is the entry of one function. The manual's
//! pages, `help` in the REPL and hover in editors are all made from that text.

use crate::declaration::{Family, Function};

const HEADING: &str = "\n## ";

/// The description of one function, in Markdown.
#[derive(Clone, Copy, Debug, Default)]
pub struct ReferenceEntry(pub &'static str);

impl Family {
    /// The text that introduces the family.
    pub fn introduction(&self) -> &'static str {
        self.reference.split(HEADING).next().unwrap_or_default().trim()
    }

    /// The name and text of each entry, in order.
    pub fn entries(&self) -> impl Iterator<Item = (&'static str, ReferenceEntry)> + use<> {
        let sections = self.reference.split(HEADING).skip(1);
        sections
            .filter_map(|section| section.split_once('\n'))
            .map(|(name, text)| (name.trim(), ReferenceEntry(text.trim())))
    }

    /// The entry of one of the family's functions.
    pub fn entry(&self, function: &Function) -> Option<ReferenceEntry> {
        self.entries().find(|(name, _)| *name == function.name).map(|(_, entry)| entry)
    }
}

impl ReferenceEntry {
    /// The first sentence, on one line.
    pub fn summary(self) -> String {
        let paragraph = self.0.lines().take_while(|line| !line.is_empty());
        let mut summary = paragraph.collect::<Vec<_>>().join(" ");
        // A period inside a code span, as in `stem. `, does not end the sentence.
        let is_outside_code = |end: &usize| summary[..*end].matches('`').count().is_multiple_of(2);
        let end = summary.match_indices(". ").map(|(end, _)| end).find(is_outside_code);
        summary.truncate(end.map_or(summary.len(), |end| end + 1));
        summary
    }
}
