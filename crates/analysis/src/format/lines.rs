//! Classifies each line by whether and how the formatter may move it.

use std::ops::Range;

use rexx_error::{Source, Span};
use rexx_parser::{Lexeme, LexemeKind};

const TAB_STOP: usize = 8;

/// How a line starts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum LineStart {
    /// It has only blanks.
    Empty,
    /// It has only whole comments.
    Comment,
    /// Its first token is at this offset.
    Code(u32),
    /// Moving it would change a string or a comment, or spoil a comment's shape.
    Fixed,
}

/// The parts of one line, as offsets into the source.
pub(super) struct SourceLine {
    /// The whole line, without its line end.
    pub range: Range<usize>,
    /// The line without its leading and trailing blanks, except those inside a string or comment
    /// that spans several lines.
    pub content: Range<usize>,
    pub start: LineStart,
    /// The first of the comments that follow all its code.
    pub remark: Option<Span>,
}

impl SourceLine {
    /// Returns the blanks between the code and its trailing comment.
    pub fn gap(&self, text: &[u8], remark: Span) -> Span {
        let code = text[self.content.start..remark.start as usize].trim_ascii_end();
        Span::new(self.content.start + code.len(), remark.start as usize)
    }

    /// Whether the trailing comment seems to have been aligned in a column on purpose.
    pub fn is_aligned(&self, text: &[u8], remark: Span) -> bool {
        match &text[self.gap(text, remark).range()] {
            [] => false,
            b" " => remark.end as usize > self.range.end,
            _ => true,
        }
    }

    /// The columns that it needs with no indentation.
    pub fn least_width(&self, text: &[u8]) -> usize {
        let spare =
            self.remark.map_or(0, |remark| self.gap(text, remark).range().len().saturating_sub(1));
        characters(&text[self.content.clone()]).count() - spare
    }
}

/// Each character's first byte; or each byte, if the text is not UTF-8.
fn characters(text: &[u8]) -> impl Iterator<Item = u8> {
    let is_utf8 = str::from_utf8(text).is_ok();
    text.iter().copied().filter(move |byte| !is_utf8 || byte & 0xC0 != 0x80)
}

/// The column, from 0, that follows `text`.
pub(super) fn column(text: &[u8]) -> usize {
    characters(text).fold(0, |column, byte| {
        if byte == b'\t' { (column / TAB_STOP + 1) * TAB_STOP } else { column + 1 }
    })
}

pub(super) fn of(source: &Source, mut lexemes: &[Lexeme]) -> Vec<SourceLine> {
    let line = |number: usize| {
        let range = source.line_range(number);
        let passed =
            lexemes.iter().take_while(|lexeme| lexeme.span.end as usize <= range.start).count();
        lexemes = &lexemes[passed..];
        // An empty line inside a comment counts as holding that comment.
        let count =
            lexemes.iter().take_while(|lexeme| (lexeme.span.start as usize) < range.end).count();
        describe(source.text(), range, &lexemes[..count])
    };
    (1..=source.line_count()).map(line).collect()
}

/// The line at `range`, given the lexemes that are on it in whole or part.
fn describe(text: &[u8], range: Range<usize>, lexemes: &[Lexeme]) -> SourceLine {
    let has_page_break = text[range.clone()].iter().any(|byte| matches!(byte, 0x0B | 0x0C));
    let (Some(first), Some(last)) = (lexemes.first(), lexemes.last()) else {
        let start = if has_page_break { LineStart::Fixed } else { LineStart::Empty };
        return SourceLine { content: range.end..range.end, range, start, remark: None };
    };
    let is_code = |lexeme: &Lexeme| lexeme.kind != LexemeKind::Comment;
    let goes_on = last.span.end as usize > range.end;
    let end = range.start + text[range.clone()].trim_ascii_end().len();
    let content = range.start.max(first.span.start as usize)..if goes_on { range.end } else { end };
    let start = match lexemes.iter().find(|lexeme| is_code(lexeme)) {
        _ if (first.span.start as usize) < range.start || has_page_break => LineStart::Fixed,
        // At the very start of a file, this would be or become the line that names an interpreter.
        _ if range.start == 0 && text[content.start..].starts_with(b"#!") => LineStart::Fixed,
        None if goes_on => LineStart::Fixed,
        None => LineStart::Comment,
        Some(_) if goes_on && is_code(last) => LineStart::Fixed,
        Some(token) => LineStart::Code(token.span.start),
    };
    let remark = lexemes
        .iter()
        .rposition(is_code)
        .and_then(|last| lexemes.get(last + 1))
        .map(|remark| remark.span);
    SourceLine { range, content, start, remark }
}
