//! Which parts of a program share a variable.
//!
//! Rexx has no lexical scope: a routine without PROCEDURE sees the variables of whoever called it.
//! So the text is cut into sections at its labels, and a variable is followed along every way that
//! control may take from one to another. Where that is in doubt, the variable is assumed shared.

use std::ops::Range;

use rexx_parser::ast::Name;

pub(super) type SectionId = usize;

/// A node of the graph: the clauses from one group of labels to the next. A node with no text is a
/// junction, which connects many sections without an edge for each pair.
#[derive(Debug, Default)]
struct CodeSection {
    /// The first section of its main program or `::ROUTINE`.
    body: SectionId,
    /// What its PROCEDURE exposes, if it starts with one.
    exposed: Option<Vec<Name>>,
    entrances: Vec<Edge>,
    exits: Vec<Edge>,
}

/// A call, a SIGNAL or a fall-through, as seen from one of its two ends.
#[derive(Clone, Copy, Debug)]
struct Edge {
    other: SectionId,
    /// The section whose PROCEDURE instruction this edge passes through, if any.
    procedure: Option<SectionId>,
}

/// The control-flow graph of a program's sections.
#[derive(Debug, Default)]
pub(super) struct SectionGraph {
    sections: Vec<CodeSection>,
    /// The start offset of each section that has text, in ascending order.
    starts: Vec<(u32, SectionId)>,
}

impl SectionGraph {
    /// Adds a section to `body`, or starts a new body if that is `None`. A junction has no `start`.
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

    /// Adds an edge. `at_top` is false if it leads to a label inside one of the blocks of `to`, and
    /// so bypasses any PROCEDURE.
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

    /// Returns, for each section, whether it sees the same variable as `origins` do.
    ///
    /// A variable is visible in every section that is called from one that sees it. If such a
    /// section `uses` the variable, all of its callers share the variable too. A routine that does
    /// not use the variable does not link the variables of its callers.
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
