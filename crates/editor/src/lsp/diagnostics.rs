//! Errors and warnings, and their quick fixes.

use rexx_analysis::{Diagnostic, Fix};
use serde_json::{Value, json};

use super::capabilities::{APPLY_FIX, FixForm, QUICK_FIX};
use super::document::Analysis;
use super::protocol::{CodeActionParameters, RequestResult, parameters};

/// The most diagnostics that are published for one file. More would slow the editor down without
/// helping, as when the file is not Rexx at all.
const MAX_DIAGNOSTICS: usize = 1000;

// The protocol's numbers for the severities.
const SEVERITY_ERROR: u8 = 1;
const SEVERITY_WARNING: u8 = 2;

pub fn all(analysis: &Analysis) -> Value {
    let (errors, warnings): (Vec<_>, Vec<_>) =
        analysis.diagnostics().iter().partition(|diagnostic| diagnostic.is_error());
    errors
        .into_iter()
        .chain(warnings)
        .take(MAX_DIAGNOSTICS)
        .map(|one| shown(analysis, one))
        .collect()
}

fn shown(analysis: &Analysis, diagnostic: &Diagnostic) -> Value {
    let hint = diagnostic.hint.as_ref().map(|hint| format!("\nhelp: {hint}")).unwrap_or_default();
    json!({
        "range": analysis.lines.range(diagnostic.span),
        "severity": if diagnostic.is_error() { SEVERITY_ERROR } else { SEVERITY_WARNING },
        "code": diagnostic.code(),
        "source": "rexx",
        "message": format!("{}{hint}", diagnostic.message),
    })
}

/// The fixes for the diagnostics on the lines of a range.
pub fn fixes(analysis: &Analysis, request: &Value) -> RequestResult {
    let CodeActionParameters { range, context } = parameters(request)?;
    // The empty kind is the root of the hierarchy of kinds, and so includes quick fixes.
    let includes_fixes = |kind: &String| kind.is_empty() || kind == QUICK_FIX;
    if context.only.is_some_and(|kinds| !kinds.iter().any(includes_fixes)) {
        return Ok(json!([]));
    }
    let near_action = |diagnostic: &Diagnostic| {
        let [first, last] =
            [diagnostic.span.start, diagnostic.span.end].map(|at| analysis.lines.line(at));
        let is_near = first <= range.end.line && range.start.line <= last;
        action(analysis, diagnostic, diagnostic.fix.as_ref().filter(|_| is_near)?)
    };
    Ok(analysis.diagnostics().iter().filter_map(near_action).collect())
}

/// Returns a fix in the form that the client takes, if it takes any.
fn action(analysis: &Analysis, diagnostic: &Diagnostic, fix: &Fix) -> Option<Value> {
    let edit = analysis.workspace_edit(&fix.edits);
    match analysis.client.fix_form {
        FixForm::Literal => {
            let mut action = json!({
                "title": fix.title,
                "kind": QUICK_FIX,
                "diagnostics": [shown(analysis, diagnostic)],
                "edit": edit,
            });
            if analysis.client.takes_preferred_fixes {
                action["isPreferred"] = fix.is_certain.into();
            }
            Some(action)
        }
        FixForm::Command => {
            Some(json!({ "title": fix.title, "command": APPLY_FIX, "arguments": [edit] }))
        }
        FixForm::Unsupported => None,
    }
}
