//! The system calls for replacing a file atomically, and for locking it during an update.

use std::fs::{File, Metadata, TryLockError};
use std::io;
use std::os::windows::fs::MetadataExt;
use std::path::Path;

use windows_sys::Win32::Storage::FileSystem::FILE_WRITE_DATA;

use super::files::{information, open_for, private_directory, set_attributes};
use crate::Attributes;

/// Makes a file that must not exist, to read and write. It has its directory's permissions.
pub fn create_new(path: &Path, _is_private: bool) -> io::Result<File> {
    File::create_new(path)
}

/// Fails, with the system's reason, unless this user may write to a file.
pub fn check_writable(path: &Path) -> io::Result<()> {
    open_for(path, FILE_WRITE_DATA).map(drop)
}

/// Returns the number of hard links to a file.
pub fn link_count(path: &Path) -> io::Result<u64> {
    Ok(information(path)?.nNumberOfLinks.into())
}

/// A file's permissions, as `chmod` takes them.
pub fn mode_of(file: &Metadata) -> u32 {
    if file.permissions().readonly() { 0o444 } else { 0o666 }
}

/// Gives a file the attributes of another. Its owner and access list stay as they are.
pub fn copy_metadata(from: &Path, to: &Path) -> io::Result<()> {
    set_attributes(to, Attributes(from.metadata()?.file_attributes()))
}

/// Opens what is locked while a file is updated. A lock on the file itself would stop it from
/// being read, so all of one user's updates share a file in that user's own directory.
pub fn open_lock(_path: &Path, _directory: &Path) -> io::Result<File> {
    let path = private_directory()?.join("updates");
    File::options().read(true).write(true).create(true).truncate(false).open(path)
}

/// Whether `lock` is still what [`open_lock`] would open, which here it always is.
pub fn is_current_lock(_lock: &File, _path: &Path, _directory: &Path) -> bool {
    true
}

/// Locks what [`open_lock`] opened until it is closed, without waiting.
pub fn try_lock(lock: &File) -> Result<(), TryLockError> {
    lock.try_lock()
}
