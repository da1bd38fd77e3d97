//! Measuring and cutting text by the columns that it takes on a terminal.

use unicode_width::UnicodeWidthStr;

use crate::segment::clusters;

/// The number of terminal columns that `text` takes.
pub fn width(text: &str) -> usize {
    // These join the cluster of a half-width kana, but a terminal gives them a column.
    let voicing_marks = text.matches(['\u{FF9E}', '\u{FF9F}']).count();
    text.width() + voicing_marks
}

/// The length in bytes of as many of these clusters as fit in `columns`.
fn fitting<'a>(clusters: impl Iterator<Item = &'a str>, columns: usize) -> usize {
    let mut used = 0;
    let fits = |cluster: &&str| {
        used += width(cluster);
        used <= columns
    };
    clusters.take_while(fits).map(str::len).sum()
}

/// The longest start of `text` that is whole clusters and takes at most `columns`.
pub fn head(text: &str, columns: usize) -> &str {
    &text[..fitting(clusters(text), columns)]
}

/// The longest end of `text` that is whole clusters and takes at most `columns`.
pub fn tail(text: &str, columns: usize) -> &str {
    &text[text.len() - fitting(clusters(text).rev(), columns)..]
}
