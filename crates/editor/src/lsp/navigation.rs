//! Definitions, references and renaming.

use std::collections::HashSet;
use std::path::PathBuf;

use rexx_analysis::navigation::{self, Heading, Meaning, Occurrence};
use rexx_analysis::walk::Usage;
use rexx_error::Span;
use rexx_runtime::{Function, OverriddenBy};
use serde_json::{Value, json};

use super::document::Analysis;
use super::protocol::{Answer, ErrorCode, Renaming, parameters};

/// The code that a call runs.
pub enum Routine<'a> {
    Builtin(&'static Function),
    /// A label or `::ROUTINE` of this file.
    Here(&'a Heading),
    /// The `::ROUTINE` with this index among the headings of a required file.
    Required(Box<Analysis>, usize),
    File(PathBuf),
}

impl Routine<'_> {
    /// What a name that is not a variable's leads to.
    pub fn of<'a>(analysis: &'a Analysis, name: &Occurrence) -> Option<Routine<'a>> {
        let builtin = match name.meaning {
            Meaning::Variable => return None,
            Meaning::Label | Meaning::Routine => {
                let is_it = |heading: &&Heading| {
                    heading.meaning == name.meaning && heading.name == name.name
                };
                return analysis
                    .index()
                    .headings_in_view(name.span.start)
                    .find(is_it)
                    .map(Routine::Here);
            }
            Meaning::Required => {
                return analysis.files.routine_file(&name.name, None).map(Routine::File);
            }
            Meaning::Builtin | Meaning::External => analysis.registry().function(&name.name),
        };
        let in_required_file = || {
            required_files(analysis).into_iter().find_map(|file| {
                let is_it =
                    |one: &Heading| one.is_public && one.name.eq_ignore_ascii_case(&name.name);
                let index = file.index().headings().iter().position(is_it)?;
                Some(Routine::Required(Box::new(file), index))
            })
        };
        let may_be_replaced =
            builtin.is_none_or(|function| function.overridden_by != OverriddenBy::Nothing);
        (may_be_replaced.then(in_required_file).flatten())
            .or_else(|| analysis.files.routine_file(&name.name, builtin).map(Routine::File))
            .or(builtin.map(Routine::Builtin))
    }

    /// Its heading and the file that has it, if it has one. `caller` is the file that calls it.
    pub fn heading<'a>(&'a self, caller: &'a Analysis) -> Option<(&'a Analysis, &'a Heading)> {
        match self {
            Routine::Here(heading) => Some((caller, heading)),
            Routine::Required(file, index) => Some((file, &file.index().headings()[*index])),
            Routine::Builtin(_) | Routine::File(_) => None,
        }
    }
}

/// The files that a program requires, and those that they do.
pub fn required_files(analysis: &Analysis) -> Vec<Analysis> {
    let mut seen: HashSet<_> = analysis.path.iter().flat_map(|path| path.canonicalize()).collect();
    let (mut files, mut next) = (Vec::new(), 0);
    while let Some(file) = std::iter::once(analysis).chain(&files).nth(next) {
        let names = file.parsed.program.requires.iter();
        let more: Vec<Analysis> = names
            .filter_map(|name| file.files.routine_file(&name.name, None))
            .filter(|path| path.canonicalize().is_ok_and(|real| seen.insert(real)))
            .filter_map(|path| analysis.of_file(&path))
            .collect();
        files.extend(more);
        next += 1;
    }
    files
}

pub fn definition(analysis: &Analysis, request: &Value) -> Answer {
    let Some(name) = analysis.name_at(request)? else { return Ok(Value::Null) };
    if let Some(found) = analysis.index().definition(name) {
        return Ok(analysis.location(found.span));
    }
    let location = |routine: Routine| match &routine {
        Routine::File(path) => Some(analysis.of_file(path)?.location(Span::default())),
        _ => routine.heading(analysis).map(|(file, heading)| file.location(heading.span)),
    };
    Ok(Routine::of(analysis, name).and_then(location).unwrap_or_default())
}

fn uses<'a>(
    analysis: &'a Analysis,
    request: &Value,
) -> Result<Vec<&'a Occurrence>, super::protocol::Failure> {
    Ok(analysis.name_at(request)?.map(|name| analysis.index().references(name)).unwrap_or_default())
}

pub fn references(analysis: &Analysis, request: &Value) -> Answer {
    let mut found = uses(analysis, request)?;
    if request["context"]["includeDeclaration"] == false {
        found.retain(|name| name.meaning == Meaning::Variable || name.usage != Usage::Set);
    }
    Ok(found.iter().map(|name| analysis.location(name.span)).collect())
}

pub fn highlights(analysis: &Analysis, request: &Value) -> Answer {
    let highlight = |name: &Occurrence| {
        let kind = match name.usage {
            Usage::Named => 1,
            Usage::Read => 2,
            Usage::Set => 3,
        };
        json!({ "range": analysis.lines.range(name.span), "kind": kind })
    };
    Ok(uses(analysis, request)?.into_iter().map(highlight).collect())
}

pub fn prepare_rename(analysis: &Analysis, request: &Value) -> Answer {
    let name = analysis.index().renamable(&analysis.saved.source, analysis.cursor(request)?);
    let span = name.map_err(|refusal| ErrorCode::RequestFailed.because(refusal))?.span;
    Ok(json!(analysis.lines.range(span)))
}

pub fn rename(analysis: &Analysis, request: &Value) -> Answer {
    let (offset, name) = (analysis.cursor(request)?, parameters::<Renaming>(request)?.new_name);
    let refused = |refusal: String| ErrorCode::RequestFailed.because(refusal);
    let edits = navigation::rename(&analysis.saved.source, &analysis.surroundings(), offset, &name)
        .map_err(refused)?;
    let moves_numbers = edits.iter().any(|edit| edit.text.len() != edit.span.range().len());
    if moves_numbers && analysis.saved.first_numbered_line().is_some() {
        return Err(refused("A name of another length would move the sequence numbers.".into()));
    }
    Ok(analysis.workspace_edit(&edits))
}
