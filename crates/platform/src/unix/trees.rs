//! Removing a directory tree, while other processes may be changing it.
//!
//! Every step names one entry relative to an open directory, and no directory is opened through a
//! symbolic link. So swapping a directory for a link cannot lead the walk out of the tree.
//!
//! Only the directory being emptied is held open, and the walk does not recurse, so a tree may have
//! any depth. The way back up is `..`, which must be the directory that the walk came from. The
//! standard library's `remove_dir_all` needs a descriptor and a stack frame for each level.

use std::ffi::{OsStr, OsString};
use std::io;
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::path::Path;

use rexx_error::Interrupt;
use rustix::fs::{AtFlags, CWD, Dir, Mode, OFlags, Stat, chmodat, fstat, openat, unlinkat};
use rustix::io::Errno;

use crate::{LockedDirectories, RemovalFailure, with_more_descriptors};

/// A directory that the walk is inside.
struct Level {
    /// Its name in the directory above. For the top of the tree, this is its whole path.
    name: OsString,
    status: Stat,
    /// The entries that are still to be removed.
    pending: Vec<OsString>,
}

/// The position of a removal in its tree.
struct Walk {
    levels: Vec<Level>,
    /// The directory of the last level, or `None` outside the tree.
    open: Option<OwnedFd>,
    locked: LockedDirectories,
}

/// Removes a file, a link, or a directory with all that is in it. It is no failure if there is
/// nothing at `path`, which must end with a name, and not with a separator or a dot.
pub fn remove_tree(
    path: &Path,
    locked: LockedDirectories,
    interrupt: &Interrupt,
) -> Result<(), RemovalFailure> {
    let mut walk = Walk { levels: Vec::new(), open: None, locked };
    let mut name = path.as_os_str().to_owned();
    let mut outcome = walk.remove_or_enter(&name);
    while outcome.is_ok()
        && let Some(level) = walk.levels.last_mut()
    {
        if let Some(entry) = level.pending.pop() {
            name = entry;
            outcome = match interrupt.is_requested() {
                true => Err(io::ErrorKind::Interrupted.into()),
                false => walk.remove_or_enter(&name),
            };
        } else if let Some(emptied) = walk.levels.pop() {
            name = emptied.name;
            outcome = walk.go_up().and_then(|()| Ok(walk.remove(&name)?));
        }
    }
    let names = walk.levels.iter().map(|level| &level.name).chain([&name]);
    outcome.map_err(|cause| RemovalFailure { path: names.collect(), cause })
}

impl Walk {
    fn directory(&self) -> BorrowedFd<'_> {
        self.open.as_ref().map_or(CWD, AsFd::as_fd)
    }

    /// Removes an entry that is anything but a directory with entries of its own.
    fn remove(&self, name: &OsStr) -> Result<(), Errno> {
        let unlink = |flags| match unlinkat(self.directory(), name, flags) {
            Err(Errno::NOENT) => Ok(()),
            outcome => outcome,
        };
        unlink(AtFlags::empty()).or_else(|_| match unlink(AtFlags::REMOVEDIR) {
            // It is no directory after all, and this gives the true reason if it must stay.
            Err(Errno::NOTDIR) => unlink(AtFlags::empty()),
            outcome => outcome,
        })
    }

    /// Removes an entry, or makes it the last level if it is a directory that must be emptied.
    fn remove_or_enter(&mut self, name: &OsStr) -> io::Result<()> {
        if self.remove(name).is_ok() {
            return Ok(());
        }
        let directory = match self.open_for_emptying(name) {
            Ok(directory) => directory,
            Err(failure) if failure.kind() == io::ErrorKind::PermissionDenied => {
                return Err(failure);
            }
            // It is not a directory, or has just been replaced by something else.
            Err(_) => return Ok(self.remove(name)?),
        };
        let mut pending = Vec::new();
        for entry in with_more_descriptors(|| Ok(Dir::read_from(&directory)?))? {
            let entry = super::name(entry?.file_name().to_bytes());
            if entry != "." && entry != ".." {
                pending.try_reserve(1)?;
                pending.push(entry);
            }
        }
        self.levels.try_reserve(1)?;
        self.levels.push(Level { name: name.to_owned(), status: fstat(&directory)?, pending });
        self.open = Some(directory);
        Ok(())
    }

    fn open_for_emptying(&self, name: &OsStr) -> io::Result<OwnedFd> {
        if self.locked == LockedDirectories::Fail {
            return self.open_directory(name);
        }
        // If the permissions cannot be changed, the next step fails and says why.
        let directory = self.open_directory(name).or_else(|failure| {
            if failure.kind() == io::ErrorKind::PermissionDenied {
                let _ = chmodat(self.directory(), name, Mode::RWXU, AtFlags::empty());
            }
            self.open_directory(name)
        })?;
        let _ = rustix::fs::fchmod(&directory, Mode::RWXU);
        Ok(directory)
    }

    fn open_directory(&self, name: &OsStr) -> io::Result<OwnedFd> {
        let flags = OFlags::RDONLY | OFlags::DIRECTORY | OFlags::NOFOLLOW | OFlags::CLOEXEC;
        with_more_descriptors(|| Ok(openat(self.directory(), name, flags, Mode::empty())?))
    }

    /// Opens the directory of the last level again, after the one below it has been emptied.
    fn go_up(&mut self) -> io::Result<()> {
        let Some(Level { status: expected, .. }) = self.levels.last() else {
            self.open = None;
            return Ok(());
        };
        let above = self.open_directory("..".as_ref())?;
        let found = fstat(&above)?;
        if (found.st_dev, found.st_ino) != (expected.st_dev, expected.st_ino) {
            return Err(io::Error::other("It was moved while it was being removed"));
        }
        self.open = Some(above);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    /// Makes `tree/inner/file` and `outside/file`, and a walk that has entered `tree`.
    fn entered_tree() -> (tempfile::TempDir, Walk) {
        let place = tempfile::tempdir().unwrap();
        for directory in ["tree/inner", "outside"] {
            fs::create_dir_all(place.path().join(directory)).unwrap();
            fs::write(place.path().join(directory).join("file"), "").unwrap();
        }
        let mut walk = Walk { levels: Vec::new(), open: None, locked: LockedDirectories::Fail };
        walk.remove_or_enter(place.path().join("tree").as_os_str()).unwrap();
        (place, walk)
    }

    #[test]
    fn a_directory_that_becomes_a_link_after_it_is_listed_is_not_entered() {
        let (place, mut walk) = entered_tree();
        let at = |name| place.path().join(name);
        fs::rename(at("tree/inner"), at("moved")).unwrap();
        std::os::unix::fs::symlink(at("outside"), at("tree/inner")).unwrap();
        assert!(walk.open_for_emptying("inner".as_ref()).is_err());
        walk.remove_or_enter("inner".as_ref()).unwrap();
        assert!(!at("tree/inner").is_symlink() && at("outside/file").exists());
    }

    #[test]
    fn a_directory_that_becomes_a_link_after_it_is_entered_does_not_lead_outside() {
        let (place, mut walk) = entered_tree();
        let at = |name| place.path().join(name);
        walk.remove_or_enter("inner".as_ref()).unwrap();
        fs::rename(at("tree/inner"), at("outside/moved")).unwrap();
        std::os::unix::fs::symlink(at("outside"), at("tree/inner")).unwrap();
        walk.remove_or_enter("file".as_ref()).unwrap();
        assert!(at("outside/file").exists());
        walk.levels.pop();
        assert!(walk.go_up().unwrap_err().to_string().contains("moved"));
    }
}
