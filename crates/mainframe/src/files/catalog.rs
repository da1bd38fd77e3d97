//! The directory that holds the data sets and the CMS files.

use std::path::{Path, PathBuf};

use rexx_streams::{Process, Streams, os};

use super::disk;
use crate::failure::{Done, Failure};

pub struct Catalog {
    pub root: PathBuf,
}

impl Catalog {
    /// The directory that `REXX_DATASETS` names, or else the current one.
    pub fn new(streams: &Streams) -> Catalog {
        streams.flush_files();
        Catalog::of(&streams.process)
    }

    pub fn of(process: &Process) -> Catalog {
        Catalog { root: process.qualified(&Catalog::name(process)) }
    }

    /// The directory's name as it was given.
    pub fn name(process: &Process) -> Vec<u8> {
        process.variable(b"REXX_DATASETS").filter(|name| !name.is_empty()).unwrap_or(b".".into())
    }

    /// The path of what `directory` has by this name, in any case; or of what it would have.
    /// Neither the name nor a link may lead out of the catalog.
    pub fn entry(&self, directory: &Path, name: &str) -> Done<PathBuf> {
        if !os::NAMES.is_plain_name(name.as_bytes()) {
            return Err(Failure::System(format!("{name} cannot be a file's name on this system")));
        }
        let path = find(directory, name).unwrap_or_else(|| directory.join(name));
        self.confine(&path, name).map(|()| path)
    }

    /// Refuses a link that does not end in the catalog.
    pub fn confine(&self, path: &Path, name: &str) -> Done {
        if path.is_symlink() && !os::real_path(path).is_ok_and(|end| end.starts_with(&self.root)) {
            let why = format!("{name} is a link to no file in {}", self.root.display());
            return Err(Failure::System(why));
        }
        Ok(())
    }
}

/// What a directory has by this name, in any case.
pub fn find(directory: &Path, name: &str) -> Option<PathBuf> {
    let usual = [name.to_owned(), name.to_ascii_uppercase(), name.to_ascii_lowercase()];
    let mixed = || disk::names_in(directory).into_iter().find(|any| any.eq_ignore_ascii_case(name));
    let exists = |name: &String| directory.join(name).symlink_metadata().is_ok();
    usual.into_iter().find(exists).or_else(mixed).map(|name| directory.join(name))
}
