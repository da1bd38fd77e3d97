//! Removing a directory tree, while other processes may be changing it.

use std::path::Path;
use std::{fs, io};

use rexx_error::Interrupt;

use crate::{LockedDirectories, RemovalFailure};

/// Removes a file, a link, or a directory with all that is in it. It is no failure if there is
/// nothing at `path`.
///
/// On Windows the standard library does not recurse, opens each entry relative to its directory's
/// handle, and follows no link or junction. It cannot be interrupted. The read-only attribute does
/// not lock a directory, so there is nothing to unlock.
pub fn remove_tree(path: &Path, _: LockedDirectories, _: &Interrupt) -> Result<(), RemovalFailure> {
    use std::os::windows::fs::FileTypeExt;

    let removed = path.symlink_metadata().and_then(|found| {
        let is_directory = found.is_dir() || found.file_type().is_symlink_dir();
        if is_directory { fs::remove_dir_all(path) } else { fs::remove_file(path) }
    });
    match removed {
        Err(cause) if cause.kind() != io::ErrorKind::NotFound => {
            Err(RemovalFailure { path: path.to_owned(), cause })
        }
        _ => Ok(()),
    }
}
