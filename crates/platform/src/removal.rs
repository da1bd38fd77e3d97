//! The option and the failure of removing a directory tree.

use std::io;
use std::path::PathBuf;

/// What removing a tree does with a directory whose permissions forbid emptying it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LockedDirectories {
    /// The removal fails, as `rm -rf` does.
    Fail,
    /// The permissions are changed. Changing them can follow a link that has just replaced the
    /// directory, so this is only for a tree that other users cannot write to.
    Unlock,
}

/// Why a tree could not be removed.
#[derive(Debug)]
pub struct RemovalFailure {
    /// The file or directory at which the removal stopped.
    pub path: PathBuf,
    /// The system's reason. A request to halt gives [`io::ErrorKind::Interrupted`].
    pub cause: io::Error,
}
