//! Helpers for wording a warning and building its fix.

use rexx_error::{Source, Span};

/// The most "did you mean" suggestions of one kind. Each compares a name with every other name,
/// which is slow in a large program.
pub(super) const MAX_SUGGESTIONS: usize = 30;

/// The text at `span`, safe to show.
pub(super) fn shown(source: &Source, span: Span) -> String {
    rexx_error::printable(&source.text()[span.range()])
}

/// `word` in lower case, unless `model` is written in capitals.
pub(super) fn cased_like(word: &str, model: &[u8]) -> String {
    if model.iter().any(u8::is_ascii_lowercase) { word.to_lowercase() } else { word.to_uppercase() }
}

/// The empty span at an offset.
pub(super) fn empty_span(offset: u32) -> Span {
    Span { start: offset, end: offset }
}

/// The line end that a source uses.
pub(super) fn line_end(source: &Source) -> &'static str {
    match source.text()[source.line_range(1).end..] {
        [b'\r', b'\n', ..] => "\r\n",
        [b'\r', ..] => "\r",
        _ => "\n",
    }
}
