//! What the functions on files share: limiting a name, and reporting an outcome.

use std::io;

use rexx_runtime::prelude::*;
use rexx_streams::{LONGEST_NAME, os};

/// Cuts a file name to the greatest length that any system accepts, so that a huge argument is
/// never copied.
pub(super) fn file_name(name: &[u8]) -> &[u8] {
    &name[..name.len().min(LONGEST_NAME)]
}

/// The result of a function that gives 0 for success, or else the system's error number.
pub(super) fn status(call: &Call, outcome: io::Result<()>) -> Result<Value> {
    call.int(outcome.err().map_or(0, |failure| os::error_number(&failure)))
}
