//! The limit on open files, which on Windows is too high for a program to reach.

use std::fs::Metadata;
use std::io;

use crate::Handle;

/// Whether a handle is one of those that are kept free for other uses. None is.
pub fn uses_reserved_descriptor(_: &Handle) -> bool {
    false
}

/// Whether something could not be opened because too many files are open. It never is.
pub fn is_out_of_descriptors(_: &io::Error) -> bool {
    false
}

/// Whether a handle is known to be open on the file that `metadata` describes. Metadata does not
/// identify a file here, so no file is ever closed to be opened again.
pub fn is_open_on(_: &Handle, _: &Metadata) -> bool {
    false
}
