//! Grapheme clusters (UAX #29).

use unicode_segmentation::{GraphemeCursor, UnicodeSegmentation};

use crate::common_characters::never_combines;

/// Whether a cluster starts at offset `at`, given that one starts at offset 0.
pub fn starts_cluster(text: &str, at: usize) -> bool {
    let (Some(before), Some(after)) = (text[..at].chars().next_back(), text[at..].chars().next())
    else {
        return true;
    };
    breaks_between(before, after, text, at)
}

/// Calls `found` with the start of each cluster from offset `from` on, given that one starts at 0.
pub fn for_each_cluster_start(text: &str, from: usize, mut found: impl FnMut(usize)) {
    let mut cluster = 0;
    let mut before = text[..from].chars().next_back();
    for (offset, after) in text[from..].char_indices() {
        let at = from + offset;
        // Looking back no further than the cluster's start keeps a run of flags linear.
        if before.is_none_or(|before| breaks_between(before, after, &text[cluster..], at - cluster))
        {
            cluster = at;
            found(at);
        }
        before = Some(after);
    }
}

#[inline]
fn breaks_between(before: char, after: char, text: &str, at: usize) -> bool {
    if never_combines(before) && never_combines(after) {
        return (before, after) != ('\r', '\n');
    }
    // With the whole text in view the cursor never asks for more.
    GraphemeCursor::new(at, text.len(), true).is_boundary(text, 0).unwrap_or(true)
}

/// The clusters.
pub fn clusters(text: &str) -> impl DoubleEndedIterator<Item = &str> {
    text.graphemes(true)
}
