//! Wrapping text to a number of terminal columns.

use rexx_unicode::columns::{head, width};
use rexx_unicode::segment::clusters;

use crate::segment::line_pieces;

/// Calls `line` with each line of `text`, wrapped to `columns` and without its trailing blanks.
/// The text's own line ends are kept, and a word that is too long is cut between clusters.
pub fn wrap<E>(
    mut text: &str,
    columns: usize,
    mut line: impl FnMut(&str) -> Result<(), E>,
) -> Result<(), E> {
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

fn wrap_paragraph<E>(
    text: &str,
    columns: usize,
    line: &mut impl FnMut(&str) -> Result<(), E>,
) -> Result<(), E> {
    // The line so far is `start..end`, and takes `used` columns.
    let (mut start, mut end, mut used) = (0, 0, 0);
    for piece in line_pieces(text) {
        let mut word = without_trailing_blanks(piece);
        let mut needed = width(word);
        let blanks = &piece[word.len()..];
        if !word.is_empty() && used + needed > columns {
            let full = without_trailing_blanks(&text[start..end]);
            if !full.is_empty() {
                line(full)?;
            }
            (start, used) = (end, 0);
        }
        if needed > columns {
            while let Some(cut) = overflow(word, columns) {
                line(&word[..cut])?;
                (word, start) = (&word[cut..], start + cut);
            }
            needed = width(word);
        }
        (end, used) = (end + piece.len(), used + needed + width(blanks));
    }
    line(without_trailing_blanks(&text[start..]))
}

/// Where to cut a word that does not fit. A line has at least one cluster, however wide.
fn overflow(word: &str, columns: usize) -> Option<usize> {
    let cut = head(word, columns).len().max(clusters(word).next()?.len());
    (cut < word.len()).then_some(cut)
}
