//! The directory that holds the data sets and the CMS files.

use std::path::{Path, PathBuf};

use rexx_streams::{Process, Streams, os};

use super::disk;
use crate::failure::{CommandFailure, CommandResult};

/// The directory in which data sets and CMS files are stored.
pub struct Catalog {
    pub(crate) root: PathBuf,
}

impl Catalog {
    /// Returns the catalog in the directory that `REXX_DATASETS` names, or else in the current one.
    pub fn new(streams: &Streams) -> Catalog {
        streams.flush_files();
        Catalog::of(&streams.process)
    }

    pub(crate) fn of(process: &Process) -> Catalog {
        Catalog { root: process.qualified(&Catalog::name(process)) }
    }

    /// Returns the directory's name as the user gave it.
    pub(crate) fn name(process: &Process) -> Vec<u8> {
        process.variable(b"REXX_DATASETS").filter(|name| !name.is_empty()).unwrap_or(b".".into())
    }

    /// Returns the path of `name` in `directory`, ignoring case, whether or not the file exists.
    /// Fails if the name or a symbolic link leads out of the catalog.
    pub(crate) fn entry(&self, directory: &Path, name: &str) -> CommandResult<PathBuf> {
        if !os::NAMES.is_plain_name(name.as_bytes()) {
            return Err(CommandFailure::System(format!(
                "{name} cannot be a file's name on this system"
            )));
        }
        let path = find(directory, name).unwrap_or_else(|| directory.join(name));
        self.confine(&path, name).map(|()| path)
    }

    /// Refuses a link that does not end in the catalog.
    pub(crate) fn confine(&self, path: &Path, name: &str) -> CommandResult {
        if path.is_symlink() && !os::real_path(path).is_ok_and(|end| end.starts_with(&self.root)) {
            let why =
                format!("{name} is a link that does not lead to a file in {}", self.root.display());
            return Err(CommandFailure::System(why));
        }
        Ok(())
    }
}

/// Returns the existing entry of `directory` that has this name, ignoring case.
pub(crate) fn find(directory: &Path, name: &str) -> Option<PathBuf> {
    let usual = [name.to_owned(), name.to_ascii_uppercase(), name.to_ascii_lowercase()];
    let mixed = || disk::names_in(directory).into_iter().find(|any| any.eq_ignore_ascii_case(name));
    let exists = |name: &String| directory.join(name).symlink_metadata().is_ok();
    usual.into_iter().find(exists).or_else(mixed).map(|name| directory.join(name))
}
