//! Measuring and cutting text by the columns that it takes on a terminal. An
//! [escape sequence](escapes) takes none, and is never cut.

use unicode_width::UnicodeWidthStr;

use crate::escapes;
use crate::segment::clusters;

/// The number of terminal columns that `text` takes.
pub fn width(text: &str) -> usize {
    escapes::split(text).map(|(visible, _)| visible_width(visible)).sum()
}

fn visible_width(text: &str) -> usize {
    // These join the cluster of a half-width kana, but a terminal gives them a column.
    let voicing_marks = text.matches(['\u{FF9E}', '\u{FF9F}']).count();
    text.width() + voicing_marks
}

/// The length in bytes and the width of each cluster and each escape sequence.
fn units(text: &str) -> impl Iterator<Item = (usize, usize)> {
    escapes::split(text)
        .flat_map(|(visible, sequence)| visible_units(visible).chain([(sequence.len(), 0)]))
}

fn visible_units(text: &str) -> impl Iterator<Item = (usize, usize)> {
    clusters(text).map(|cluster| (cluster.len(), visible_width(cluster)))
}

/// The longest start of `text` that is whole clusters and takes at most `columns`.
pub fn head(text: &str, columns: usize) -> &str {
    &text[..fitting(units(text), columns)]
}

/// Like [`head`], for text that has no escape sequences. It reads no further than it keeps, so
/// cutting a long text into many lines takes linear time.
pub fn visible_head(text: &str, columns: usize) -> &str {
    &text[..fitting(visible_units(text), columns)]
}

/// The length in bytes of as many of these units as fit in `columns`.
fn fitting(units: impl Iterator<Item = (usize, usize)>, columns: usize) -> usize {
    let mut used = 0;
    let fits = |&(_, width): &(usize, usize)| {
        used += width;
        used <= columns
    };
    units.take_while(fits).map(|(length, _)| length).sum()
}

/// The longest end of `text` that is whole clusters and takes at most `columns`.
pub fn tail(text: &str, columns: usize) -> &str {
    // Escape sequences can be found only from the start.
    let (mut start, mut remaining) = (0, units(text).map(|(_, width)| width).sum::<usize>());
    for (length, width) in units(text) {
        if remaining <= columns {
            break;
        }
        (start, remaining) = (start + length, remaining - width);
    }
    &text[start..]
}
