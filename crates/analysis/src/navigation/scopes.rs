//! Which parts of a program share a variable.
//!
//! Rexx has no lexical scope: a routine without PROCEDURE sees the variables of whoever called it.
//! So the text is cut into sections at its labels, and a variable is followed along every way that
//! control may take from one to another. Where that is in doubt, the variable is taken to be shared.

use std::ops::Range;

use rexx_parser::ast::Name;

pub(super) type SectionId = usize;

/// The clauses from some labels to the next, or a junction that has no text.
#[derive(Debug, Default)]
struct CodeSection {
    /// The first section of its main program or `::ROUTINE`.
    body: SectionId,
    /// What its PROCEDURE exposes, if it starts with one.
    exposed: Option<Vec<Name>>,
    entrances: Vec<Edge>,
    exits: Vec<Edge>,
}

/// A call, a SIGNAL or running on, as one of its ends sees it.
#[derive(Clone, Copy, Debug)]
struct Edge {
    other: SectionId,
    /// The section whose PROCEDURE it passes.
    procedure: Option<SectionId>,
}

#[derive(Debug, Default)]
pub(super) struct SectionGraph {
    sections: Vec<CodeSection>,
    /// Where each that has text starts, in order.
    starts: Vec<(u32, SectionId)>,
}

impl SectionGraph {
    /// A new section of `body`, or the first of a new one. A junction has no `start`.
    pub fn add(&mut self, body: Option<SectionId>, start: Option<u32>) -> SectionId {
        let id = self.sections.len();
        self.sections.push(CodeSection { body: body.unwrap_or(id), ..CodeSection::default() });
        self.starts.extend(start.map(|start| (start, id)));
        id
    }

    /// Notes that a section starts with a PROCEDURE, which exposes these names.
    pub fn make_procedure(&mut self, section: SectionId, exposed: Vec<Name>) {
        self.sections[section].exposed = Some(exposed);
    }

    pub fn is_procedure(&self, section: SectionId) -> bool {
        self.sections[section].exposed.is_some()
    }

    pub fn exposes(&self, section: SectionId, name: &[u8]) -> bool {
        self.sections[section].exposed.iter().flatten().any(|exposed| **exposed == *name)
    }

    /// Notes that control may go to the top of a section, or else to a label in one of its blocks.
    pub fn connect(&mut self, from: SectionId, to: SectionId, at_top: bool) {
        let procedure = (at_top && self.is_procedure(to)).then_some(to);
        self.sections[from].exits.push(Edge { other: to, procedure });
        self.sections[to].entrances.push(Edge { other: from, procedure });
    }

    /// The sections from which control may come to this one.
    pub fn callers(&self, section: SectionId) -> impl Iterator<Item = SectionId> {
        self.sections[section].entrances.iter().map(|way| way.other)
    }

    pub fn all(&self) -> Range<SectionId> {
        0..self.sections.len()
    }

    /// For each section, whether it is one of `some`.
    pub fn marked(&self, some: impl IntoIterator<Item = SectionId>) -> Vec<bool> {
        let mut marks = vec![false; self.sections.len()];
        some.into_iter().for_each(|section| marks[section] = true);
        marks
    }

    pub fn at(&self, offset: u32) -> SectionId {
        let after = self.starts.partition_point(|&(start, _)| start <= offset);
        self.starts[..after].last().map_or(0, |&(_, section)| section)
    }

    pub fn share_body(&self, one: SectionId, another: SectionId) -> bool {
        self.sections[one].body == self.sections[another].body
    }

    /// For each section, whether it sees the same variable as `origins` do.
    ///
    /// A variable is seen in all that a section calls, and in a section that `uses` it, it is the
    /// variable of every caller. A routine that two others call, and that does not use it, does
    /// not make theirs the same.
    pub fn view(
        &self,
        origins: &[SectionId],
        uses: impl Fn(SectionId) -> bool,
        exposes: impl Fn(SectionId) -> bool,
    ) -> Vec<bool> {
        let passes = |way: &&Edge| way.procedure.is_none_or(&exposes);
        let (mut sees, mut has_climbed) = (self.marked([]), self.marked([]));
        let mut waiting: Vec<(SectionId, bool)> = origins.iter().map(|&id| (id, true)).collect();
        while let Some((id, climbs)) = waiting.pop() {
            let CodeSection { entrances, exits, .. } = &self.sections[id];
            if !std::mem::replace(&mut sees[id], true) {
                waiting.extend(exits.iter().filter(passes).map(|way| (way.other, uses(way.other))));
            }
            if climbs && !std::mem::replace(&mut has_climbed[id], true) {
                waiting.extend(entrances.iter().filter(passes).map(|way| (way.other, true)));
            }
        }
        sees
    }
}
