//! What each name in a program stands for, and where else it is written.
//!
//! An [`Index`] owns what it knows, so it outlives the tree. It can be made of any text.

mod collect;
mod doubts;
mod outline;
mod rename;
mod scopes;

use rexx_error::{Source, Span};
use rexx_parser::ast::Name;
use rexx_parser::{Lexeme, Parsed};
use rexx_runtime::Registry;

pub use outline::{Heading, blocks, stopping_places};
pub use rename::{Refusal, rename};

use crate::walk::{self, Usage};
use doubts::Doubt;
use scopes::{SectionId, Sections};

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// A simple variable or a stem.
    Variable,
    /// A label.
    Label,
    /// A `::ROUTINE` of this file.
    Routine,
    /// A built-in function, unless a file replaces it.
    Builtin,
    /// A routine that is not in this file.
    External,
    /// The file that a `::REQUIRES` names.
    Required,
}

/// One place where a name is written. Each part of a compound variable is one.
#[derive(Clone, Debug)]
pub struct Occurrence {
    /// The name. That of a stem has its period.
    pub name: Name,
    /// Its place, without a stem's period or a label's colon.
    pub span: Span,
    /// What it stands for.
    pub meaning: Meaning,
    /// What is done with it. A label or routine is set where it is defined.
    pub usage: Usage,
    /// Whether it is the condition of a trap, which is its label's name too.
    pub is_implied: bool,
    section: SectionId,
}

/// The names of a program.
#[derive(Debug, Default)]
pub struct Index {
    /// In order, and not overlapping.
    occurrences: Vec<Occurrence>,
    headings: Vec<Heading>,
    sections: Sections,
    doubts: Vec<Doubt>,
}

impl Index {
    /// The index of a parsed source. Like the tree, it needs [room](rexx_parser::with_room).
    pub fn of(registry: &Registry, source: &Source, parsed: &Parsed) -> Index {
        let mut index = Index::default();
        let routines = std::iter::once(None).chain(parsed.program.routines.iter().map(Some));
        for (body, routine) in walk::bodies(&parsed.program).zip(routines) {
            collect::add_body(&mut index, registry, source, parsed, body, routine);
        }
        index.occurrences.sort_by_key(|occurrence| occurrence.span.start);
        // The target of `+=` is in the tree twice.
        index.occurrences.dedup_by_key(|occurrence| occurrence.span.start);
        index
    }

    /// Every name, in order.
    pub fn occurrences(&self) -> &[Occurrence] {
        &self.occurrences
    }

    /// Every `::ROUTINE`, and every label outside a block, in order.
    pub fn headings(&self) -> &[Heading] {
        &self.headings
    }

    /// The name that an offset is in, or just after.
    pub fn at(&self, offset: u32) -> Option<&Occurrence> {
        let after = self.occurrences.partition_point(|name| name.span.start <= offset);
        self.occurrences[..after].last().filter(|name| offset <= name.span.end)
    }

    /// Every place that means the same as `wanted`, in order.
    pub fn references(&self, wanted: &Occurrence) -> Vec<&Occurrence> {
        let in_reach = self.reach(wanted);
        self.namesakes(wanted).filter(|other| in_reach[other.section]).collect()
    }

    /// Where a label or routine is defined, or a variable is first set.
    pub fn definition(&self, wanted: &Occurrence) -> Option<&Occurrence> {
        self.references(wanted).into_iter().find(|other| other.usage == Usage::Set)
    }

    /// The heading of the label or routine that a call of `name` at this offset reaches.
    pub fn heading(&self, name: &[u8], offset: u32) -> Option<&Heading> {
        self.headings_in_view(offset)
            .filter(|heading| *heading.name == *name)
            .min_by_key(|heading| heading.meaning != Meaning::Label)
    }

    /// The labels and routines that a clause at this offset can call.
    pub fn headings_in_view(&self, offset: u32) -> impl Iterator<Item = &Heading> {
        let here = self.sections.at(offset);
        self.headings.iter().filter(move |heading| {
            heading.meaning == Meaning::Routine || self.sections.share_body(heading.section, here)
        })
    }

    /// The variables that are written where a clause at this offset would see the same ones.
    pub fn variables_in_view(&self, offset: u32) -> impl Iterator<Item = &Occurrence> {
        let in_view = self.sections.view(&[self.sections.at(offset)], |_| false, |_| false);
        self.occurrences
            .iter()
            .filter(move |name| name.meaning == Meaning::Variable && in_view[name.section])
    }

    fn namesakes<'a>(
        &'a self,
        wanted: &Occurrence,
    ) -> impl Iterator<Item = &'a Occurrence> + use<'a> {
        let (meaning, name) = (wanted.meaning, wanted.name.clone());
        self.occurrences.iter().filter(move |other| other.meaning == meaning && other.name == name)
    }

    /// For each section, whether the name of `wanted` means the same there.
    fn reach(&self, wanted: &Occurrence) -> Vec<bool> {
        let sections = &self.sections;
        match wanted.meaning {
            Meaning::Variable => {
                let users = sections.marked(self.namesakes(wanted).map(|name| name.section));
                let exposes = |section| sections.exposes(section, &wanted.name);
                sections.view(&[wanted.section], |section| users[section], exposes)
            }
            Meaning::Label => {
                sections.all().map(|other| sections.share_body(other, wanted.section)).collect()
            }
            _ => sections.marked(sections.all()),
        }
    }
}

/// The lexemes that start in `span`.
fn lexemes_in(lexemes: &[Lexeme], span: Span) -> &[Lexeme] {
    let [start, end] = [span.start, span.end]
        .map(|offset| lexemes.partition_point(|lexeme| lexeme.span.start < offset));
    &lexemes[start..end]
}

/// A simple variable's name, or a compound variable's stem.
fn owner(name: &[u8]) -> &[u8] {
    rexx_parser::split_stem(name).map_or(name, |(stem, _)| stem)
}
