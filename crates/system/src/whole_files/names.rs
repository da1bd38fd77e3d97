//! The file that a function's first argument names, and the error for a failure on it.

use std::io;
use std::path::PathBuf;

use rexx_error::printable;
use rexx_runtime::files::{path, system_outcome};
use rexx_runtime::prelude::*;
use rexx_streams::{LONGEST_NAME, StreamFault, StreamResult, reason};

/// Returns the path that the first argument names. The null string is error 40, and so is a name
/// that would be cut short, since that could be another file's name.
pub(super) fn named_path(call: &mut Call) -> Result<PathBuf> {
    if !(1..LONGEST_NAME).contains(&call.arguments.bytes(0).len()) {
        return Err(call.must_be(0, "the name of a file"));
    }
    Ok(path(call, 0))
}

/// Makes error 48, with a message such as "cannot read notes.txt: Permission denied".
pub(super) fn cannot(action: &str, name: &[u8], cause: &io::Error) -> Error {
    error!(48, 1, format!("cannot {action} {}: {}", printable(name), reason(cause)))
}

/// Turns the system's failure on the first argument's file into error 48.
pub(super) fn or_cannot<T>(call: &mut Call, action: &str, outcome: StreamResult<T>) -> Result<T> {
    if let Err(StreamFault::ClosedPipe) = outcome {
        return Err(call.program.closed_pipe());
    }
    system_outcome(outcome)?
        .map_err(|cause| cannot(action, call.arguments.bytes(0), &cause).blaming(0))
}
