//! Errors and warnings, and their quick fixes.

use rexx_analysis::Diagnostic;
use serde_json::{Value, json};

use super::document::Analysis;
use super::protocol::{RangeParameters, RequestResult, parameters};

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
    let range = parameters::<RangeParameters>(request)?.range;
    let action = |diagnostic: &Diagnostic| {
        let [first, last] =
            [diagnostic.span.start, diagnostic.span.end].map(|at| analysis.lines.line(at));
        let is_near = first <= range.end.line && range.start.line <= last;
        diagnostic.fix.as_ref().filter(|_| is_near).map(|fix| {
            json!({
                "title": fix.title,
                "kind": "quickfix",
                "diagnostics": [shown(analysis, diagnostic)],
                "isPreferred": fix.is_certain,
                "edit": analysis.workspace_edit(&fix.edits),
            })
        })
    };
    Ok(analysis.diagnostics().iter().filter_map(action).collect())
}
