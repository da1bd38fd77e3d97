//! The index of the names in a program, and the queries that it answers.

use super::dynamic_references::DynamicReference;
use super::occurrence::{NameKind, Occurrence};
use super::outline::RoutineDefinition;
use super::scopes::SectionGraph;
use crate::walk::VariableUsage;

/// An index of every variable, label and routine name in a program.
#[derive(Debug, Default)]
pub struct NameIndex {
    /// The occurrences are sorted by position and do not overlap, so they can be binary-searched.
    pub(super) occurrences: Vec<Occurrence>,
    pub(super) headings: Vec<RoutineDefinition>,
    pub(super) sections: SectionGraph,
    pub(super) dynamic_references: Vec<DynamicReference>,
}

impl NameIndex {
    /// Returns every occurrence of a name, in source order.
    pub fn occurrences(&self) -> &[Occurrence] {
        &self.occurrences
    }

    /// Every `::ROUTINE`, and every label outside a block, in order.
    pub fn headings(&self) -> &[RoutineDefinition] {
        &self.headings
    }

    /// Returns the name that contains `offset` or ends at it.
    pub fn at(&self, offset: u32) -> Option<&Occurrence> {
        let after = self.occurrences.partition_point(|name| name.span.start <= offset);
        self.occurrences[..after].last().filter(|name| offset <= name.span.end)
    }

    /// Returns every occurrence that refers to the same thing as `wanted`, in source order.
    pub fn references(&self, wanted: &Occurrence) -> Vec<&Occurrence> {
        let in_reach = self.reach(wanted);
        self.with_same_name(wanted).filter(|other| in_reach[other.section]).collect()
    }

    /// Where a label or routine is defined, or a variable is first set.
    pub fn definition(&self, wanted: &Occurrence) -> Option<&Occurrence> {
        self.references(wanted).into_iter().find(|other| other.usage == VariableUsage::Set)
    }

    /// Returns the label or routine that a call of `name` at this offset reaches.
    pub fn heading(&self, name: &[u8], offset: u32) -> Option<&RoutineDefinition> {
        self.headings_in_view(offset)
            .filter(|heading| *heading.name == *name)
            .min_by_key(|heading| heading.meaning != NameKind::Label)
    }

    /// The labels and routines that a clause at this offset can call.
    pub fn headings_in_view(&self, offset: u32) -> impl Iterator<Item = &RoutineDefinition> {
        let here = self.sections.at(offset);
        self.headings.iter().filter(move |heading| {
            heading.meaning == NameKind::Routine || self.sections.share_body(heading.section, here)
        })
    }

    /// Returns the occurrences of the variables that are visible to a clause at this offset.
    pub fn variables_in_view(&self, offset: u32) -> impl Iterator<Item = &Occurrence> {
        let in_view = self.sections.view(&[self.sections.at(offset)], |_| false, |_| false);
        self.occurrences
            .iter()
            .filter(move |name| name.meaning == NameKind::Variable && in_view[name.section])
    }

    fn with_same_name<'a>(
        &'a self,
        wanted: &Occurrence,
    ) -> impl Iterator<Item = &'a Occurrence> + use<'a> {
        let (meaning, name) = (wanted.meaning, wanted.name.clone());
        self.occurrences.iter().filter(move |other| other.meaning == meaning && other.name == name)
    }

    /// For each section, whether the name of `wanted` means the same there.
    pub(super) fn reach(&self, wanted: &Occurrence) -> Vec<bool> {
        let sections = &self.sections;
        match wanted.meaning {
            NameKind::Variable => {
                let users = sections.marked(self.with_same_name(wanted).map(|name| name.section));
                let exposes = |section| sections.exposes(section, &wanted.name);
                sections.view(&[wanted.section], |section| users[section], exposes)
            }
            NameKind::Label => {
                sections.all().map(|other| sections.share_body(other, wanted.section)).collect()
            }
            _ => sections.marked(sections.all()),
        }
    }
}
