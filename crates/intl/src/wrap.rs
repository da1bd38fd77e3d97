//! Wrapping text to a number of terminal columns.

use std::ops::Range;

use rexx_error::{Result, memory};
use rexx_unicode::columns::{visible_head, width};
use rexx_unicode::escapes;
use rexx_unicode::segment::clusters;

use crate::segment::line_pieces;

/// Calls `line` with each line of `text`, wrapped to `columns` and without its trailing blanks.
/// The text's own line ends are kept, and a word that is too long is cut between clusters.
pub fn wrap(
    mut text: &str,
    columns: usize,
    mut line: impl FnMut(&str) -> Result<()>,
) -> Result<()> {
    const LINE_ENDS: [char; 7] = ['\n', '\r', '\x0B', '\x0C', '\u{85}', '\u{2028}', '\u{2029}'];
    while !text.is_empty() {
        let (paragraph, rest) = text.split_once(LINE_ENDS).unwrap_or((text, ""));
        wrap_paragraph(paragraph, columns, &mut line)?;
        text = text[paragraph.len()..].strip_prefix("\r\n").unwrap_or(rest);
    }
    Ok(())
}

fn without_trailing_blanks(text: &str) -> &str {
    text.trim_end_matches([' ', '\t', '\u{3000}'])
}

/// Breaks the visible text into lines, and then puts the escape sequences back in their places.
fn wrap_paragraph(
    text: &str,
    columns: usize,
    line: &mut impl FnMut(&str) -> Result<()>,
) -> Result<()> {
    let (mut visible, mut sequences) = (memory::text::with_capacity(text.len())?, Vec::new());
    for (run, sequence) in escapes::split(text) {
        visible.push_str(run);
        memory::list::push(&mut sequences, (visible.len(), sequence))?;
    }
    let (mut sequences, mut restored) = (sequences.into_iter().peekable(), String::new());
    break_lines(&visible, columns, |Range { mut start, end }| {
        let kept_end = start + without_trailing_blanks(&visible[start..end]).len();
        restored.clear();
        while let Some((at, sequence)) = sequences.next_if(|it| it.0 < end || end == visible.len())
        {
            let at = at.clamp(start, kept_end);
            memory::text::append(&mut restored, &visible[start..at])?;
            memory::text::append(&mut restored, sequence)?;
            start = at;
        }
        memory::text::append(&mut restored, &visible[start..kept_end])?;
        line(&restored)
    })
}

/// Calls `line` with the range of each line of a paragraph, including its trailing blanks.
fn break_lines(
    text: &str,
    columns: usize,
    mut line: impl FnMut(Range<usize>) -> Result<()>,
) -> Result<()> {
    // The line so far is `start..end`, and takes `used` columns.
    let (mut start, mut end, mut used) = (0, 0, 0);
    for piece in line_pieces(text) {
        let mut word = without_trailing_blanks(piece);
        let mut needed = width(word);
        let blanks = &piece[word.len()..];
        if !word.is_empty() && used + needed > columns {
            if !without_trailing_blanks(&text[start..end]).is_empty() {
                line(start..end)?;
            }
            (start, used) = (end, 0);
        }
        if needed > columns {
            while let Some(cut) = overflow(word, columns) {
                line(start..start + cut)?;
                (word, start) = (&word[cut..], start + cut);
            }
            needed = width(word);
        }
        (end, used) = (end + piece.len(), used + needed + width(blanks));
    }
    line(start..text.len())
}

/// Where to cut a word that does not fit. A line has at least one cluster, however wide.
fn overflow(word: &str, columns: usize) -> Option<usize> {
    let cut = visible_head(word, columns).len().max(clusters(word).next()?.len());
    (cut < word.len()).then_some(cut)
}
