//! The formatter's work, as edits to the lines that it changes.

use rexx_analysis::Diagnostic;
use rexx_error::{Error, Source, Span};
use serde_json::json;

use super::document::Analysis;
use super::positions::LineIndex;
use super::protocol::{ErrorCode, RequestResult};

/// Returns the edits that format a document. `text` is the document as the client has it, with any
/// byte order mark and sequence numbers.
pub fn edits(text: &LineIndex, analysis: &Analysis) -> RequestResult {
    let refusal = |fault: Error| {
        let line = fault.location().map_or(1, |location| location.line());
        let message = Diagnostic::error(&fault).message;
        ErrorCode::RequestFailed.with_message(format!("Line {line} cannot be formatted: {message}"))
    };
    let formatted = rexx_analysis::format_file(&analysis.saved, &analysis.context());
    let (old, new) = (text.source(), Source::new("", formatted.map_err(refusal)?));
    let edit = |replaced: std::ops::Range<usize>, with: &[u8]| {
        let range = text.range(Span::new(replaced.start, replaced.end));
        (old.text()[replaced] != *with)
            .then(|| json!({ "range": range, "newText": String::from_utf8_lossy(with) }))
    };
    if old.line_count() != new.line_count() {
        return Ok(edit(0..old.text().len(), new.text()).into_iter().collect());
    }
    let line = |line: usize| edit(old.line_range(line), &new.text()[new.line_range(line)]);
    Ok((1..=old.line_count()).filter_map(line).collect())
}
