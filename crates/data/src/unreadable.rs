//! The error for an input that cannot be read.

use rexx_runtime::prelude::*;
use rexx_streams::{StreamFault, reason};

/// The stream or file that the first argument names, for a message.
pub(crate) fn source_name(call: &Call) -> String {
    match call.arguments.bytes(0) {
        b"" if call.declared.name == "CSVIN" => "standard input".into(),
        name => format!("\"{}\"", rexx_error::printable(&name[..name.len().min(4096)])),
    }
}

/// The error for a file that cannot be read, which must not pass for an empty one.
#[cold]
pub(crate) fn unreadable(call: &Call, fault: StreamFault) -> Error {
    let why = match fault {
        StreamFault::Raised(error) => return error,
        StreamFault::System(failure) => reason(&failure),
        _ => "it is not ready".into(),
    };
    error!(48, 1, format!("{} cannot read {}: {why}", call.name(), source_name(call)))
}
