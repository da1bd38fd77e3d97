//! Renaming, which is refused wherever it might change what the program does.

use std::sync::Arc;

use rexx_error::{Source, Span, printable};
use rexx_parser::ast::Name;

use super::doubts::{Cause, Doubt};
use super::index::Index;
use super::occurrence::{Meaning, Occurrence};
use super::outline::Heading;
use crate::diagnostic::{Edit, Fix};
use crate::names::SPECIAL;
use crate::surroundings::Surroundings;
use crate::walk::Usage;

/// Why something cannot be renamed, as a sentence.
pub type Refusal = String;

/// The edits that call the variable, label or `::ROUTINE` at `offset` by another name.
pub fn rename(
    source: &Arc<Source>,
    surroundings: &Surroundings,
    offset: u32,
    new_name: &str,
) -> Result<Vec<Edit>, Refusal> {
    let read = |source: &Arc<Source>| {
        rexx_parser::with_room(|| {
            let parsed = surroundings.parse(source);
            let error = parsed.errors.first().and_then(|fault| fault.location());
            (
                Index::of(surroundings.registry, source, &parsed),
                error.map(|location| location.line()),
            )
        })
    };
    let (index, faulty_line) = read(source);
    if let Some(line) = faulty_line {
        return Err(format!("Line {line} has an error, so not every use can be found."));
    }
    let old = index.renamable(source, offset)?;
    let is_stem = old.meaning == Meaning::Variable && old.name.ends_with(b".");
    let written = new_name.strip_suffix('.').filter(|_| is_stem).unwrap_or(new_name);
    let new = rexx_parser::symbol_name(written.as_bytes())
        .filter(|name| !rexx_parser::is_constant(name))
        .filter(|name| old.meaning != Meaning::Variable || !name.contains(&b'.'))
        .map(|name| Name::from([&name[..], if is_stem { b"." } else { b"" }].concat()))
        .ok_or_else(|| format!("\"{new_name}\" cannot be such a name."))?;
    if new != old.name {
        index.check_is_free(source, old, &new)?;
    }
    let edit = |name: &Occurrence| match name.is_implied {
        true => (Span { start: name.span.end, ..name.span }, format!(" name {written}")),
        false => (name.span, written.to_owned()),
    };
    let fix = Fix::new("", index.references(old).into_iter().map(edit));
    // A name may be a keyword in one place, or a suffix after a string.
    let (renamed, faulty_line) = read(&Arc::new(Source::new("", fix.applied_to(source.text()))));
    let roles = |index: &Index| -> Vec<_> {
        index.occurrences.iter().map(|name| (name.meaning, name.usage)).collect()
    };
    if faulty_line.is_some() || roles(&renamed) != roles(&index) {
        return Err(format!("With the name {written}, some clause would be read differently."));
    }
    Ok(fix.edits)
}

impl Index {
    /// The name at `offset`, unless no new name for it would be safe.
    pub fn renamable(&self, source: &Source, offset: u32) -> Result<&Occurrence, Refusal> {
        let old = self.at(offset).ok_or("There is no name here.")?;
        let name = printable(&old.name);
        let is_public = |heading: &&Heading| heading.is_public && heading.name == old.name;
        let refusal = match old.meaning {
            Meaning::Builtin => Some(format!("{name} is a built-in function.")),
            Meaning::External | Meaning::Required => Some(format!("{name} is in another file.")),
            Meaning::Routine if self.headings.iter().any(|heading| is_public(&heading)) => {
                Some(format!("{name} is PUBLIC, so other files may call it."))
            }
            Meaning::Variable if SPECIAL.contains(&&old.name[..]) => {
                Some(format!("Rexx itself sets {name}."))
            }
            _ => self.hidden_use(source, old, &old.name),
        };
        let unset = || {
            let is_unset = old.meaning == Meaning::Variable && self.definition(old).is_none();
            is_unset.then(|| format!("No clause sets {name}, so its value may be its name."))
        };
        refusal.or_else(unset).map_or(Ok(old), Err)
    }

    /// How the program may use `name`, where `old` is in reach, without writing it as a symbol.
    fn hidden_use(&self, source: &Source, old: &Occurrence, name: &Name) -> Option<Refusal> {
        let (in_reach, is_variable) = (self.reach(old), old.meaning == Meaning::Variable);
        let reason = |Doubt { cause, span, section }: &Doubt| {
            let is_called = || self.sections.callers(*section).any(|caller| in_reach[caller]);
            let what = match cause {
                Cause::UnknownList if is_variable && (in_reach[*section] || is_called()) => {
                    "The list in parentheses"
                }
                _ if !in_reach[*section] => return None,
                Cause::Interpret => "INTERPRET",
                Cause::ComputedLabel if !is_variable => "The computed name",
                Cause::ComputedVariable(function) if is_variable => function,
                Cause::Text(named) if is_variable && named == name => "The string",
                _ => return None,
            };
            let (line, name) = (source.line_number(span.start), printable(name));
            Some(format!("{what} on line {line} may use {name} by its name."))
        };
        self.doubts.iter().find_map(reason)
    }

    /// Refuses a new name that would be confused with something that the program has.
    fn check_is_free(&self, source: &Source, old: &Occurrence, new: &Name) -> Result<(), Refusal> {
        let is_variable = old.meaning == Meaning::Variable;
        if is_variable && SPECIAL.contains(&&new[..]) {
            return Err(format!("Rexx itself sets {}.", printable(new)));
        }
        let is_rival = |other: &&Occurrence| {
            other.name == *new && (other.meaning == Meaning::Variable) == is_variable
        };
        let mut rivals = self.occurrences.iter().filter(is_rival);
        let in_reach = match is_variable {
            true => {
                let origins: Vec<_> =
                    self.references(old).iter().map(|name| name.section).collect();
                let exposes = |section| {
                    [&old.name, new].iter().any(|name| self.sections.exposes(section, name))
                };
                let users = self.sections.marked(origins.iter().copied());
                self.sections.view(&origins, |section| users[section], exposes)
            }
            false => self.reach(old),
        };
        if let Some(rival) = rivals.find(|rival| in_reach[rival.section]) {
            let verb = if rival.usage == Usage::Set && !is_variable { "defined" } else { "used" };
            let line = source.line_number(rival.span.start);
            return Err(format!("{} is already {verb} on line {line}.", printable(new)));
        }
        self.hidden_use(source, old, new).map_or(Ok(()), Err)
    }
}
