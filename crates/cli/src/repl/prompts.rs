//! The prompts of the REPL. They have the same width, so that the lines of a block line up.

/// The prompt for the first line of an entry.
pub(crate) const PROMPT: &str = "rexx> ";

/// The prompt for each later line.
pub(crate) const PROMPT_FOR_MORE: &str = "  ... ";
