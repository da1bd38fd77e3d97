//! A current directory that is held open, so that it stays valid if it is renamed.

use std::ffi::OsString;
use std::io;
use std::os::fd::{AsRawFd, OwnedFd};
use std::path::{Path, PathBuf};

use rustix::fs::{Mode, OFlags};

use crate::with_more_descriptors;

/// The flags for opening a directory. One that may be entered but not listed can be opened only as
/// a path.
#[cfg(target_os = "linux")]
const AS_PLACE: OFlags = OFlags::PATH;
#[cfg(not(target_os = "linux"))]
const AS_PLACE: OFlags = OFlags::RDONLY;

/// A directory that a program has made its current one.
#[derive(Debug)]
pub struct Directory {
    descriptor: OwnedFd,
    /// The path by which the system reaches the descriptor, if it has such paths.
    link: Option<PathBuf>,
    first_name: PathBuf,
}

impl Directory {
    /// Opens a directory, and fails unless this user may enter it.
    pub fn enter(path: &Path) -> io::Result<Directory> {
        let flags = AS_PLACE | OFlags::DIRECTORY | OFlags::CLOEXEC;
        let descriptor =
            with_more_descriptors(|| Ok(rustix::fs::open(path, flags, Mode::empty())?))?;
        // Looking up `.` inside it shows that it may be entered.
        rustix::fs::statat(&descriptor, ".", rustix::fs::AtFlags::empty())?;
        let link = PathBuf::from(format!("/proc/self/fd/{}", descriptor.as_raw_fd()));
        let link = Some(link).filter(|link| is_at(&descriptor, link));
        let first_name =
            path.canonicalize().or_else(|failure| link.as_ref().ok_or(failure)?.read_link());
        Ok(Directory { descriptor, first_name: first_name.unwrap_or_else(|_| path.into()), link })
    }

    /// A path to the directory for use in system calls. It is not meant to be shown to the user.
    pub fn way_in(&self) -> PathBuf {
        self.link.clone().unwrap_or_else(|| self.name())
    }

    /// The directory's present absolute path, or its original path if it has been removed or cannot
    /// be traced.
    pub fn name(&self) -> PathBuf {
        #[cfg(target_vendor = "apple")]
        let found = rustix::fs::getpath(&self.descriptor)
            .ok()
            .map(|name| super::name(name.to_bytes()).into());
        #[cfg(not(target_vendor = "apple"))]
        let found = self.link.as_ref().and_then(|link| link.read_link().ok());
        found
            .filter(|name: &PathBuf| *name == self.first_name || is_at(&self.descriptor, name))
            .unwrap_or_else(|| self.first_name.clone())
    }
}

/// The name of the environment variable that records the current directory.
pub fn directory_variable(_: &Path) -> Option<OsString> {
    Some("PWD".into())
}

fn is_at(descriptor: &OwnedFd, path: &Path) -> bool {
    let identity = |status: rustix::fs::Stat| (status.st_dev, status.st_ino);
    let found = rustix::fs::stat(path).map(identity);
    found.is_ok() && found == rustix::fs::fstat(descriptor).map(identity)
}
