//! The formatter. It indents by two spaces and trims the ends of lines. It changes nothing else,
//! because a blank between tokens is an operator, and because SIGL and SOURCELINE make line numbers
//! part of a program's meaning.

mod levels;
mod lines;

use rexx_error::{Error, Result, Source, Span};
use rexx_parser::{Dialect, Parsed, Saved};

use crate::context::AnalysisContext;
use levels::Levels;
use lines::{LineStart, SourceLine, column};

const INDENT: usize = 2;

/// The source text, formatted. It has the same lines, with the same ends.
///
/// # Errors
///
/// The program's first syntax error, since its blocks are then only a guess.
pub fn format(saved: &Saved, context: &AnalysisContext) -> Result<Vec<u8>> {
    rexx_parser::with_room(|| {
        let parsed = context.parse(&saved.source);
        parsed.errors.first().cloned().map_or_else(|| Ok(laid_out(saved, &parsed)), Err)
    })
}

/// The bytes of the formatted file, with the encoding, mark, records and sequence numbers that it
/// was saved with.
///
/// # Errors
///
/// As for [`format`]; and error 3 if those bytes would not load as the formatted text.
pub fn format_file(saved: &Saved, context: &AnalysisContext) -> Result<Vec<u8>> {
    let text = format(saved, context)?;
    saved.bytes_for(&text).filter(|bytes| loads_as(bytes, &text, context.dialect)).ok_or_else(
        || {
            Error::unlisted(
                3,
                format!(
                    "{} cannot be formatted in the form in which it is saved",
                    saved.source.name()
                ),
            )
        },
    )
}

/// Checks that `bytes` load as `text`. They might not: for example, a line that has moved to end in
/// column 80 could seem to have a sequence number.
fn loads_as(bytes: &[u8], text: &[u8], dialect: Dialect) -> bool {
    fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
        text.split(|byte| matches!(byte, b'\n' | b'\r')).map(<[u8]>::trim_ascii_end)
    }
    rexx_parser::load("", bytes.to_vec(), dialect)
        .is_ok_and(|loaded| lines(loaded.text()).eq(lines(text)))
}

fn laid_out(saved: &Saved, parsed: &Parsed) -> Vec<u8> {
    let source = &*saved.source;
    let lines = lines::of(source, &parsed.lexemes);
    let levels = Levels::of(source, &parsed.program, &lines);
    let mut layout = Formatter {
        source,
        width: saved.width(),
        head: (0, 0),
        remark: None,
        text: Vec::with_capacity(source.text().len()),
    };
    for (index, line) in lines.iter().enumerate() {
        layout.line(line, levels.level(index), levels.is_kept(index));
        let next = lines.get(index + 1).map_or(source.text().len(), |next| next.range.start);
        layout.text.extend_from_slice(&source.text()[line.range.end..next]);
    }
    layout.text
}

struct Formatter<'a> {
    source: &'a Source,
    /// The most columns that a line may take.
    width: Option<usize>,
    /// The old and new indentation of the line on which the current clause began.
    head: (usize, usize),
    /// The old and new column of the comment that ends the line above, if it is beside code.
    remark: Option<(usize, usize)>,
    text: Vec<u8>,
}

impl Formatter<'_> {
    /// Adds a line without its end. `level` is its depth, unless it continues a clause.
    fn line(&mut self, line: &SourceLine, level: Option<usize>, is_kept: bool) {
        let (text, begins) = (self.source.text(), self.text.len());
        let old_column = |offset: usize| column(&text[line.range.start..offset]);
        let (old, above) = (old_column(line.content.start), self.remark.take());
        let (mut new, mut remark) =
            (old, line.remark.map(|remark| begins + remark.start as usize - line.range.start));
        match line.start {
            _ if is_kept => self.text.extend_from_slice(&text[line.range.clone()]),
            LineStart::Fixed => self.text.extend_from_slice(&text[line.range.clone()]),
            LineStart::Empty => {}
            LineStart::Comment | LineStart::Code(_) => {
                let room = self
                    .width
                    .map_or(usize::MAX, |width| width.saturating_sub(line.least_width(text)));
                // A comment directly under a trailing comment continues it, and so moves with it.
                let under = above.filter(|&(column, moved)| {
                    line.start == LineStart::Comment && column == old && moved <= room
                });
                new = match (under, level) {
                    (Some((_, moved)), _) => moved,
                    (None, Some(level)) => level * INDENT,
                    (None, None) if old > self.head.0 => self.head.1 + old - self.head.0,
                    (None, None) => self.head.1 + INDENT,
                }
                .min(room);
                self.remark = under;
                remark = self.indented(
                    line,
                    new,
                    line.remark.map(|remark| old_column(remark.start as usize)),
                );
            }
        }
        if let (Some(old_start), Some(new_start)) = (line.remark, remark) {
            self.remark =
                Some((old_column(old_start.start as usize), column(&self.text[begins..new_start])));
        }
        if level.is_some() && line.start != LineStart::Comment {
            self.head = (old, new);
        }
    }

    /// Adds a line at this indentation, and returns the new offset of its trailing comment. A
    /// comment that was set apart from the code, or that spans several lines, keeps its column if
    /// it can.
    fn indented(
        &mut self,
        line: &SourceLine,
        indentation: usize,
        remark_column: Option<usize>,
    ) -> Option<usize> {
        let (text, begins) = (self.source.text(), self.text.len());
        self.text.resize(begins + indentation, b' ');
        let has_moved = self.text[begins..] != text[line.range.start..line.content.start];
        let (Some(remark), Some(wanted)) = (line.remark, remark_column) else {
            self.text.extend_from_slice(&text[line.content.clone()]);
            return None;
        };
        let gap = line.gap(text, remark);
        self.text.extend_from_slice(&text[line.content.start..gap.start as usize]);
        if has_moved && line.is_aligned(text, remark) {
            let last = self.width.map_or(usize::MAX, |width| {
                width.saturating_sub(column(&text[remark.start as usize..line.content.end]))
            });
            let blanks = wanted.min(last).saturating_sub(column(&self.text[begins..])).max(1);
            self.text.resize(self.text.len() + blanks, b' ');
        } else {
            self.text.extend_from_slice(&text[gap.range()]);
        }
        let start = self.text.len();
        self.text.extend_from_slice(&text[Span { end: line.content.end as u32, ..remark }.range()]);
        Some(start)
    }
}
