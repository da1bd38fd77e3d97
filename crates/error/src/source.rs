//! Program text and positions in it.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    /// The offset of the first byte.
    pub start: u32,
    /// The offset just past the last byte.
    pub end: u32,
}

impl Span {
    /// The span of these offsets.
    pub fn new(start: usize, end: usize) -> Span {
        Span { start: start as u32, end: end as u32 }
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end.max(self.start) }
    }

    /// The offsets, for indexing.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// The text of a program, an INTERPRET string or a REPL entry.
pub struct Source {
    name: Cow<'static, str>,
    text: Vec<u8>,
    /// The offset at which each line starts. It is computed on first use, because most INTERPRET
    /// strings are never asked for their lines.
    line_starts: OnceLock<Vec<u32>>,
    interpreted: bool,
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Source")
            .field("name", &self.name)
            .field("text", &String::from_utf8_lossy(&self.text))
            .field("interpreted", &self.interpreted)
            .finish_non_exhaustive()
    }
}

impl Source {
    /// A program. Its lines end with LF, CRLF or CR.
    pub fn new(name: impl Into<String>, text: Vec<u8>) -> Source {
        Source { name: name.into().into(), text, line_starts: OnceLock::new(), interpreted: false }
    }

    /// A string given to INTERPRET.
    pub fn interpreted(text: Vec<u8>) -> Source {
        Source { name: "<interpret>".into(), text, line_starts: OnceLock::new(), interpreted: true }
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let ends = memchr::memchr2_iter(b'\n', b'\r', &self.text)
                .filter(|&at| !self.text[at..].starts_with(b"\r\n"))
                .map(|at| at as u32 + 1);
            std::iter::once(0).chain(ends).collect()
        })
    }

    /// The name that messages show.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The whole text.
    pub fn text(&self) -> &[u8] {
        &self.text
    }

    /// Whether this is an INTERPRET string, whose lines are not lines of the program.
    pub fn is_interpreted(&self) -> bool {
        self.interpreted
    }

    /// The number of lines. A line end at the very end of the text does not start another line.
    pub fn line_count(&self) -> usize {
        self.line_starts().partition_point(|&start| (start as usize) < self.text.len())
    }

    /// The number, from 1, of the line that holds `offset`.
    pub fn line_number(&self, offset: u32) -> usize {
        self.line_starts().partition_point(|&start| start <= offset).min(self.line_count().max(1))
    }

    /// The offsets of a line, without its line end. `number` counts from 1 and must exist.
    pub fn line_range(&self, number: usize) -> Range<usize> {
        let start = self.line_starts()[number - 1] as usize;
        let end = self.line_starts().get(number).map_or(self.text.len(), |&next| next as usize);
        let line = &self.text[start..end];
        let line = line.strip_suffix(b"\n").unwrap_or(line);
        start..start + line.strip_suffix(b"\r").unwrap_or(line).len()
    }
}

/// A place in a source.
#[derive(Clone, Debug)]
pub struct Location {
    /// The text.
    pub source: Arc<Source>,
    /// The place.
    pub span: Span,
}

impl Location {
    /// The line number, from 1.
    pub fn line(&self) -> usize {
        self.source.line_number(self.span.start)
    }

    /// The column, from 1, in code points.
    pub fn column(&self) -> usize {
        let line = self.source.line_range(self.line());
        let end = (self.span.start as usize).clamp(line.start, line.end);
        String::from_utf8_lossy(&self.source.text()[line.start..end]).chars().count() + 1
    }
}
