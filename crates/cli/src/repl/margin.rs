//! The line editor has no prompt for the later lines of a block. So while one is being edited, each
//! starts with a margin of blanks, over which that prompt is drawn.

use super::prompts::PROMPT_FOR_MORE;

/// A line end, and the margin after it.
pub(crate) const BREAK: &str = "\n      ";

const _: () = assert!(BREAK.len() == 1 + PROMPT_FOR_MORE.len());

pub(crate) fn added(text: &str) -> String {
    text.replace('\n', BREAK)
}

/// Whether every line after the first has the margin. Pasted lines do not.
pub(crate) fn is_whole(buffer: &str) -> bool {
    buffer.matches('\n').count() == buffer.matches(BREAK).count()
}

pub(crate) fn removed(buffer: &str) -> String {
    if is_whole(buffer) { buffer.replace(BREAK, "\n") } else { buffer.to_owned() }
}
