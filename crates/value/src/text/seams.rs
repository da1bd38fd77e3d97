//! Keeping TEXT in NFC where two pieces of it meet.

use rexx_unicode::combining_class;

/// Returns the offset in `text` before which appending `piece` changes nothing. Both must be in
/// NFC.
pub(super) fn seam_start(text: &str, piece: &str) -> usize {
    // A mark after one of its own class neither moves nor composes, however long the run is.
    let last_class = text.chars().next_back().map_or(0, combining_class);
    let mut leading = piece.chars().map(combining_class).take_while(|&class| class != 0);
    if last_class != 0 && leading.all(|class| class == last_class) {
        return text.len();
    }
    // The character that the last starter composes into may in turn compose with the previous
    // starter.
    let mut starters = text.char_indices().rev().filter(|&(_, c)| combining_class(c) == 0);
    starters.nth(1).map_or(0, |(offset, _)| offset)
}
