//! Renaming, which is refused wherever it might change what the program does.

use std::sync::Arc;

use rexx_error::{Source, Span, printable};
use rexx_parser::ast::Name;

use super::dynamic_references::{DynamicReference, ReferenceCause};
use super::index::NameIndex;
use super::occurrence::{NameKind, Occurrence};
use super::outline::RoutineDefinition;
use crate::context::AnalysisContext;
use crate::diagnostic::{Edit, Fix};
use crate::names::SPECIAL_VARIABLES;
use crate::walk::VariableUsage;

/// Why something cannot be renamed, as a sentence.
pub type Refusal = String;

/// Returns the edits that rename the variable, label or `::ROUTINE` at `offset`.
pub fn rename(
    source: &Arc<Source>,
    context: &AnalysisContext,
    offset: u32,
    new_name: &str,
) -> Result<Vec<Edit>, Refusal> {
    let read = |source: &Arc<Source>| {
        rexx_parser::with_room(|| {
            let parsed = context.parse(source);
            let error = parsed.errors.first().and_then(|fault| fault.location());
            (
                NameIndex::of(context.registry, source, &parsed),
                error.map(|location| location.line()),
            )
        })
    };
    let (index, faulty_line) = read(source);
    if let Some(line) = faulty_line {
        return Err(format!("Line {line} has an error, so not every use can be found."));
    }
    let old = index.renamable(source, offset)?;
    let is_stem = old.meaning == NameKind::Variable && old.name.ends_with(b".");
    let written = new_name.strip_suffix('.').filter(|_| is_stem).unwrap_or(new_name);
    let new = rexx_parser::symbol_name(written.as_bytes())
        .filter(|name| !rexx_parser::is_constant(name))
        .filter(|name| old.meaning != NameKind::Variable || !name.contains(&b'.'))
        .map(|name| Name::from([&name[..], if is_stem { b"." } else { b"" }].concat()))
        .ok_or_else(|| format!("\"{new_name}\" is not a valid name here."))?;
    if new != old.name {
        index.check_is_free(source, old, &new)?;
    }
    let edit = |name: &Occurrence| match name.is_implied {
        true => (Span { start: name.span.end, ..name.span }, format!(" name {written}")),
        false => (name.span, written.to_owned()),
    };
    let fix = Fix::new("", index.references(old).into_iter().map(edit));
    // The new name could be read as a keyword, or as the suffix of a string. To detect that, parse
    // the result and check that every name keeps its role.
    let (renamed, faulty_line) = read(&Arc::new(Source::new("", fix.applied_to(source.text()))));
    let roles = |index: &NameIndex| -> Vec<_> {
        index.occurrences.iter().map(|name| (name.meaning, name.usage)).collect()
    };
    if faulty_line.is_some() || roles(&renamed) != roles(&index) {
        return Err(format!("With the name {written}, some clause would be read differently."));
    }
    Ok(fix.edits)
}

impl NameIndex {
    /// Returns the name at `offset`, or a refusal if it cannot safely be renamed at all.
    pub fn renamable(&self, source: &Source, offset: u32) -> Result<&Occurrence, Refusal> {
        let old = self.at(offset).ok_or("There is no name here.")?;
        let name = printable(&old.name);
        let is_public =
            |heading: &&RoutineDefinition| heading.is_public && heading.name == old.name;
        let refusal = match old.meaning {
            NameKind::Builtin => Some(format!("{name} is a built-in function.")),
            NameKind::External | NameKind::Required => Some(format!("{name} is in another file.")),
            NameKind::Routine if self.headings.iter().any(|heading| is_public(&heading)) => {
                Some(format!("{name} is PUBLIC, so other files may call it."))
            }
            NameKind::Variable if SPECIAL_VARIABLES.contains(&&old.name[..]) => {
                Some(format!("Rexx itself sets {name}."))
            }
            _ => self.hidden_use(source, old, &old.name),
        };
        let unset = || {
            let is_unset = old.meaning == NameKind::Variable && self.definition(old).is_none();
            is_unset.then(|| format!("No clause sets {name}, so its value may be its name."))
        };
        refusal.or_else(unset).map_or(Ok(old), Err)
    }

    /// Returns a refusal if a dynamic reference may use `name` anywhere that `old` is visible.
    fn hidden_use(&self, source: &Source, old: &Occurrence, name: &Name) -> Option<Refusal> {
        let (in_reach, is_variable) = (self.reach(old), old.meaning == NameKind::Variable);
        let reason = |DynamicReference { cause, span, section }: &DynamicReference| {
            let is_called = || self.sections.callers(*section).any(|caller| in_reach[caller]);
            let what = match cause {
                ReferenceCause::UnknownList
                    if is_variable && (in_reach[*section] || is_called()) =>
                {
                    "The list in parentheses"
                }
                _ if !in_reach[*section] => return None,
                ReferenceCause::Interpret => "INTERPRET",
                ReferenceCause::ComputedLabel if !is_variable => "The computed name",
                ReferenceCause::ComputedVariable(function) if is_variable => function,
                ReferenceCause::Text(named) if is_variable && named == name => "The string",
                _ => return None,
            };
            let (line, name) = (source.line_number(span.start), printable(name));
            Some(format!("{what} on line {line} may use {name} by its name."))
        };
        self.dynamic_references.iter().find_map(reason)
    }

    /// Refuses a new name that would be confused with something that the program has.
    fn check_is_free(&self, source: &Source, old: &Occurrence, new: &Name) -> Result<(), Refusal> {
        let is_variable = old.meaning == NameKind::Variable;
        if is_variable && SPECIAL_VARIABLES.contains(&&new[..]) {
            return Err(format!("Rexx itself sets {}.", printable(new)));
        }
        let is_rival = |other: &&Occurrence| {
            other.name == *new && (other.meaning == NameKind::Variable) == is_variable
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
            let verb =
                if rival.usage == VariableUsage::Set && !is_variable { "defined" } else { "used" };
            let line = source.line_number(rival.span.start);
            return Err(format!("{} is already {verb} on line {line}.", printable(new)));
        }
        self.hidden_use(source, old, new).map_or(Ok(()), Err)
    }
}
