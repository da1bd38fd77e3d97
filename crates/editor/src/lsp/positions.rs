//! Converts between byte offsets and the lines and columns that a client uses.

use std::cell::Cell;
use std::sync::Arc;

use rexx_error::{Source, Span};

use super::protocol::{Position, Range};

/// The code unit in which the client counts columns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum PositionEncoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl PositionEncoding {
    pub fn named(name: &str) -> Option<PositionEncoding> {
        [PositionEncoding::Utf8, PositionEncoding::Utf16, PositionEncoding::Utf32]
            .into_iter()
            .find(|unit| unit.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "utf-8",
            Self::Utf16 => "utf-16",
            Self::Utf32 => "utf-32",
        }
    }

    /// The columns that this byte of UTF-8 adds.
    fn of_byte(self, byte: u8) -> u32 {
        match (self, byte) {
            (PositionEncoding::Utf8, _) => 1,
            (_, 0x80..=0xBF) => 0,
            (PositionEncoding::Utf16, 0xF0..) => 2,
            _ => 1,
        }
    }

    pub fn count(self, text: &[u8]) -> u32 {
        text.iter().map(|&byte| self.of_byte(byte)).sum()
    }
}

/// Converts the offsets of one text to and from client positions.
pub struct LineIndex {
    source: Arc<Source>,
    unit: PositionEncoding,
    /// The columns of a byte order mark that the client has and the source has not.
    lead: u32,
    /// The most recent offset and its position. The next position on the same line is counted from
    /// there, so that a long line is not rescanned for each token.
    latest: Cell<(usize, Position)>,
}

impl LineIndex {
    pub fn new(source: Arc<Source>, unit: PositionEncoding, lead: u32) -> LineIndex {
        LineIndex {
            source,
            unit,
            lead,
            latest: Cell::new((0, Position { line: 0, character: lead })),
        }
    }

    pub fn source(&self) -> &Arc<Source> {
        &self.source
    }

    pub fn unit(&self) -> PositionEncoding {
        self.unit
    }

    /// Returns the line, counted from 0, that holds an offset. Unlike Rexx, a client counts an
    /// empty line after the last line end.
    pub fn line(&self, offset: u32) -> u32 {
        let text = self.source.text();
        let is_after_all = offset as usize >= text.len() && matches!(text, [.., b'\n' | b'\r']);
        self.source.line_number(offset) as u32 - u32::from(!is_after_all)
    }

    /// The offsets of a line, from 0, without its line end.
    pub fn line_range(&self, line: u32) -> std::ops::Range<usize> {
        let length = self.source.text().len();
        match (line as usize) < self.source.line_count() {
            true => self.source.line_range(line as usize + 1),
            false => length..length,
        }
    }

    pub fn position(&self, offset: u32) -> Position {
        let line = self.line(offset);
        let range = self.line_range(line);
        let offset = (offset as usize).clamp(range.start, range.end);
        let (from, column) = match self.latest.get() {
            (from, latest) if latest.line == line && from <= offset => (from, latest.character),
            _ => (range.start, if line == 0 { self.lead } else { 0 }),
        };
        let character = column + self.unit.count(&self.source.text()[from..offset]);
        self.latest.set((offset, Position { line, character }));
        Position { line, character }
    }

    pub fn range(&self, span: Span) -> Range {
        Range { start: self.position(span.start), end: self.position(span.end) }
    }

    /// The offset of a position. One inside a character, or past the end, is moved back.
    pub fn offset(&self, position: Position) -> u32 {
        let (text, range) = (self.source.text(), self.line_range(position.line));
        let mut column = if position.line == 0 { self.lead } else { 0 };
        let passed = range.clone().find(|&at| {
            column += self.unit.of_byte(text[at]);
            column > position.character
        });
        let start_of = |at: usize| (range.start..=at).rfind(|&at| text[at] & 0xC0 != 0x80);
        passed.and_then(start_of).unwrap_or(range.end) as u32
    }

    pub fn span(&self, range: Range) -> Span {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        Span { start: start.min(end), end: start.max(end) }
    }
}
