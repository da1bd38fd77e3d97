//! A file system, which each system's module knows how to list.

use std::path::PathBuf;

/// A mounted file system, or a drive.
#[derive(Clone, Debug)]
pub struct Mount {
    /// Its device, or a drive's label.
    pub device: PathBuf,
    /// Where it is mounted, or a drive's letter and colon.
    pub place: PathBuf,
    /// Its type, such as `ext4` or `NTFS`.
    pub kind: String,
}
