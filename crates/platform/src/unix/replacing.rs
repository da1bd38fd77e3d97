//! The system calls for replacing a file atomically, and for locking it during an update.

use std::fs::{self, File, TryLockError};
use std::io;
use std::os::unix::fs::{MetadataExt, OpenOptionsExt};
use std::path::Path;

use rustix::fs::{Access, AtFlags, CWD, OFlags};

use super::files::with_more_descriptors;

/// Makes a file that must not exist, to read and write. Only its owner can open a private one.
pub fn create_new(path: &Path, is_private: bool) -> io::Result<File> {
    let mut options = File::options();
    options.read(true).write(true).create_new(true).mode(if is_private { 0o600 } else { 0o666 });
    with_more_descriptors(|| options.open(path))
}

/// Fails, with the system's reason, unless this user may write to a file.
pub fn check_writable(path: &Path) -> io::Result<()> {
    Ok(rustix::fs::accessat(CWD, path, Access::WRITE_OK, AtFlags::empty())?)
}

/// Returns the number of hard links to a file.
pub fn link_count(path: &Path) -> io::Result<u64> {
    Ok(path.metadata()?.nlink())
}

/// A file's permissions, as `chmod` takes them.
pub fn mode_of(file: &fs::Metadata) -> u32 {
    file.mode() & 0o7777
}

/// Gives a file the owner, group, extended attributes and mode of another.
pub fn copy_metadata(from: &Path, to: &Path) -> io::Result<()> {
    let (old, new) = (from.metadata()?, to.metadata()?);
    if (old.uid(), old.gid()) != (new.uid(), new.gid()) {
        std::os::unix::fs::chown(to, Some(old.uid()), Some(old.gid()))?;
    }
    #[cfg(any(target_os = "linux", target_vendor = "apple"))]
    copy_extended_attributes(from, to)?;
    // The mode comes last, because a change of owner clears the set-user-ID bit.
    fs::set_permissions(to, old.permissions())
}

#[cfg(any(target_os = "linux", target_vendor = "apple"))]
fn copy_extended_attributes(from: &Path, to: &Path) -> io::Result<()> {
    use rustix::fs::{XattrFlags, getxattr, listxattr, removexattr, setxattr};
    use rustix::io::{Errno, Result};

    /// Linux's limit for a value, and for the list of names.
    const LARGEST: usize = 64 << 10;
    /// The attributes that vouch for the old content, and so are not copied. The system drops or
    /// renews them on any write.
    const TIED_TO_CONTENT: [&[u8]; 3] = [b"security.capability", b"security.evm", b"security.ima"];

    let mut buffer = vec![0; LARGEST];
    let mut attributes = |path: &Path| -> Result<Vec<(Vec<u8>, Vec<u8>)>> {
        let names = match listxattr(path, &mut buffer[..]) {
            Err(Errno::NOTSUP) => Vec::new(),
            length => buffer[..length?].to_vec(),
        };
        let names = names.split(|&byte| byte == 0);
        names
            .filter(|name| !name.is_empty() && !TIED_TO_CONTENT.contains(name))
            .map(|name| {
                let length = getxattr(path, name, &mut buffer[..])?;
                Ok((name.to_vec(), buffer[..length].to_vec()))
            })
            .collect()
    };
    let (wanted, present) = (attributes(from)?, attributes(to)?);
    // A new file may have inherited an access list from its directory.
    for (name, _) in present.iter().filter(|(name, _)| wanted.iter().all(|kept| kept.0 != *name)) {
        removexattr(to, &name[..])?;
    }
    for (name, value) in wanted.iter().filter(|attribute| !present.contains(attribute)) {
        setxattr(to, &name[..], value, XattrFlags::empty())?;
    }
    Ok(())
}

/// Opens what is locked while a file is updated: the file itself, or its directory until it
/// exists. So all users and all of the file's names share the lock, and it leaves nothing behind.
pub fn open_lock(path: &Path, directory: &Path) -> io::Result<File> {
    let open = |path: &Path, writes: bool| {
        let mut options = File::options();
        options.read(true).write(writes);
        options.custom_flags((OFlags::NONBLOCK | OFlags::NOCTTY).bits() as i32);
        with_more_descriptors(|| options.open(path))
    };
    match path.metadata() {
        // NFS locks only a file that is open for writing.
        Ok(file) if file.is_file() => open(path, true),
        Ok(_) => Err(io::ErrorKind::InvalidInput.into()),
        Err(_) => open(directory, false),
    }
}

/// Whether `lock` is still what [`open_lock`] would open.
pub fn is_current_lock(lock: &File, path: &Path, directory: &Path) -> bool {
    let identity = |file: io::Result<fs::Metadata>| file.ok().map(|file| (file.dev(), file.ino()));
    identity(lock.metadata()) == identity(path.metadata().or_else(|_| directory.metadata()))
}

/// Locks what [`open_lock`] opened until it is closed, without waiting. After a failure the caller
/// must close it, since it may hold a read lock that keeps others out.
///
/// This is a record lock, which Linux keeps apart from `flock` locks, so a program can run under
/// the `flock` command on the same file. A directory cannot be opened for writing, as a write lock
/// requires. So each contender takes a read lock, and wins only if it then finds no other lock.
#[cfg(target_os = "linux")]
pub fn try_lock(lock: &File) -> Result<(), TryLockError> {
    use super::c_library::{is_locked_by_another, take_read_lock};

    match take_read_lock(lock).and_then(|()| is_locked_by_another(lock)) {
        Ok(false) => Ok(()),
        Ok(true) => Err(TryLockError::WouldBlock),
        Err(failure) if failure.kind() == io::ErrorKind::WouldBlock => {
            Err(TryLockError::WouldBlock)
        }
        Err(failure) => Err(TryLockError::Error(failure)),
    }
}

/// Locks what [`open_lock`] opened until it is closed, without waiting. This uses `flock`, since
/// record locks conflict with it on these systems anyway.
#[cfg(not(target_os = "linux"))]
pub fn try_lock(lock: &File) -> Result<(), TryLockError> {
    lock.try_lock()
}
