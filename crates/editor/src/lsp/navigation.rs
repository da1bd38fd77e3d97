//! Definitions, references and renaming.

use std::collections::HashSet;
use std::path::PathBuf;

use rexx_analysis::navigation::{self, NameKind, Occurrence, RoutineDefinition};
use rexx_analysis::walk::VariableUsage;
use rexx_error::Span;
use rexx_runtime::{Function, OverriddenBy};
use serde_json::{Value, json};

use super::document::Analysis;
use super::protocol::{ErrorCode, RenameParameters, RequestResult, parameters};

// The protocol's numbers for the kinds of highlight.
const HIGHLIGHT_TEXT: u8 = 1;
const HIGHLIGHT_READ: u8 = 2;
const HIGHLIGHT_WRITE: u8 = 3;

/// The code that a call runs.
pub enum CallTarget<'a> {
    Builtin(&'static Function),
    /// A label or `::ROUTINE` of this file.
    Here(&'a RoutineDefinition),
    /// The `::ROUTINE` with this index among the headings of a required file.
    Required(Box<Analysis>, usize),
    File(PathBuf),
}

impl CallTarget<'_> {
    /// Returns the code that a name refers to, or `None` for a variable or an unknown routine.
    pub fn of<'a>(analysis: &'a Analysis, name: &Occurrence) -> Option<CallTarget<'a>> {
        let builtin = match name.meaning {
            NameKind::Variable => return None,
            NameKind::Label | NameKind::Routine => {
                let is_it = |heading: &&RoutineDefinition| {
                    heading.meaning == name.meaning && heading.name == name.name
                };
                return analysis
                    .index()
                    .headings_in_view(name.span.start)
                    .find(is_it)
                    .map(CallTarget::Here);
            }
            NameKind::Required => {
                return analysis.files.routine_file(&name.name, None).map(CallTarget::File);
            }
            NameKind::Builtin | NameKind::External => analysis.registry().function(&name.name),
        };
        let in_required_file = || {
            required_files(analysis).into_iter().find_map(|file| {
                let is_it = |one: &RoutineDefinition| {
                    one.is_public && one.name.eq_ignore_ascii_case(&name.name)
                };
                let index = file.index().headings().iter().position(is_it)?;
                Some(CallTarget::Required(Box::new(file), index))
            })
        };
        let may_be_replaced =
            builtin.is_none_or(|function| function.overridden_by != OverriddenBy::Nothing);
        (may_be_replaced.then(in_required_file).flatten())
            .or_else(|| analysis.files.routine_file(&name.name, builtin).map(CallTarget::File))
            .or(builtin.map(CallTarget::Builtin))
    }

    /// Returns the routine's definition and the file that holds it, if it is a label or
    /// `::ROUTINE`. `caller` is the file that calls it.
    pub fn heading<'a>(
        &'a self,
        caller: &'a Analysis,
    ) -> Option<(&'a Analysis, &'a RoutineDefinition)> {
        match self {
            CallTarget::Here(heading) => Some((caller, heading)),
            CallTarget::Required(file, index) => Some((file, &file.index().headings()[*index])),
            CallTarget::Builtin(_) | CallTarget::File(_) => None,
        }
    }
}

/// Returns the files that a program requires, directly or indirectly.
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

pub fn definition(analysis: &Analysis, request: &Value) -> RequestResult {
    let Some(name) = analysis.name_at(request)? else { return Ok(Value::Null) };
    if let Some(found) = analysis.index().definition(name) {
        return Ok(analysis.location(found.span));
    }
    let location = |routine: CallTarget| match &routine {
        CallTarget::File(path) => Some(analysis.of_file(path)?.location(Span::default())),
        _ => routine.heading(analysis).map(|(file, heading)| file.location(heading.span)),
    };
    Ok(CallTarget::of(analysis, name).and_then(location).unwrap_or_default())
}

fn uses<'a>(
    analysis: &'a Analysis,
    request: &Value,
) -> Result<Vec<&'a Occurrence>, super::protocol::ResponseError> {
    Ok(analysis.name_at(request)?.map(|name| analysis.index().references(name)).unwrap_or_default())
}

pub fn references(analysis: &Analysis, request: &Value) -> RequestResult {
    let mut found = uses(analysis, request)?;
    if request["context"]["includeDeclaration"] == false {
        found.retain(|name| name.meaning == NameKind::Variable || name.usage != VariableUsage::Set);
    }
    Ok(found.iter().map(|name| analysis.location(name.span)).collect())
}

pub fn highlights(analysis: &Analysis, request: &Value) -> RequestResult {
    let highlight = |name: &Occurrence| {
        let kind = match name.usage {
            VariableUsage::Named => HIGHLIGHT_TEXT,
            VariableUsage::Read => HIGHLIGHT_READ,
            VariableUsage::Set => HIGHLIGHT_WRITE,
        };
        json!({ "range": analysis.lines.range(name.span), "kind": kind })
    };
    Ok(uses(analysis, request)?.into_iter().map(highlight).collect())
}

pub fn prepare_rename(analysis: &Analysis, request: &Value) -> RequestResult {
    let name = analysis.index().renamable(&analysis.saved.source, analysis.cursor(request)?);
    let span = name.map_err(|refusal| ErrorCode::RequestFailed.with_message(refusal))?.span;
    Ok(json!(analysis.lines.range(span)))
}

pub fn rename(analysis: &Analysis, request: &Value) -> RequestResult {
    let (offset, name) =
        (analysis.cursor(request)?, parameters::<RenameParameters>(request)?.new_name);
    let refused = |refusal: String| ErrorCode::RequestFailed.with_message(refusal);
    let edits = navigation::rename(&analysis.saved.source, &analysis.context(), offset, &name)
        .map_err(refused)?;
    let moves_numbers = edits.iter().any(|edit| edit.text.len() != edit.span.range().len());
    if moves_numbers && analysis.saved.first_numbered_line().is_some() {
        return Err(refused("A name of another length would move the sequence numbers.".into()));
    }
    Ok(analysis.workspace_edit(&edits))
}
