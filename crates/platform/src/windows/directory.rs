//! A current directory, which Windows knows by its name.

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};

use windows_sys::Win32::Foundation::ERROR_DIRECTORY;

use super::{NAMES, system_error};
use crate::real_path;

/// A directory that a program has made its current one.
#[derive(Debug)]
pub struct Directory(PathBuf);

impl Directory {
    /// Opens a directory, and fails unless this user may enter it.
    pub fn enter(path: &Path) -> io::Result<Directory> {
        if !path.metadata()?.is_dir() {
            return Err(system_error(ERROR_DIRECTORY));
        }
        real_path(path).or_else(|_| std::path::absolute(path)).map(Directory)
    }

    /// A path to the directory for use in system calls. It is not meant to be shown to the user.
    pub fn way_in(&self) -> PathBuf {
        self.name()
    }

    /// Its absolute path.
    pub fn name(&self) -> PathBuf {
        self.0.clone()
    }
}

/// The name of the environment variable that records a drive's current directory, such as `=C:`.
pub fn directory_variable(directory: &Path) -> Option<OsString> {
    let path = directory.as_os_str().as_encoded_bytes();
    (NAMES.drive_length(path) > 0)
        .then(|| format!("={}:", char::from(path[0].to_ascii_uppercase())).into())
}
