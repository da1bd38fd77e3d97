//! CMS's file identifiers. Mode A is the catalog, and any other is its folder of that letter.

use std::fmt;
use std::path::PathBuf;

use rexx_streams::Process;

use super::catalog::Catalog;
use super::disk;
use super::pattern::fits;
use crate::failure::{CommandResult, fail};

const BAD_CHARACTER: i32 = 20;
const BAD_MODE: i32 = 24;
const NOT_FOUND: i32 = 28;
const NOT_ACCESSED: i32 = 36;

/// A CMS file's name, type and mode, in upper case. They may contain the wildcards `*` and `%`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileId {
    pub(crate) name: String,
    pub(crate) kind: String,
    pub(crate) mode: char,
}

fn is_part(part: &str, extra: &str) -> bool {
    let is_usual = |c: char| c.is_alphanumeric() || "$#@+-:_".contains(c) || extra.contains(c);
    !part.is_empty() && part.chars().all(is_usual)
}

impl FileId {
    /// Checks the three parts of an identifier and converts them to upper case.
    pub fn new(name: &str, kind: &str, mode: &str) -> CommandResult<FileId> {
        if let Some(bad) = [name, kind].into_iter().find(|part| !is_part(part, "*%")) {
            return fail(BAD_CHARACTER, format!("invalid character in the file identifier {bad}"));
        }
        let (&[letter @ (b'*' | b'A'..=b'Z')] | &[letter @ b'A'..=b'Z', b'0'..=b'6']) =
            mode.to_ascii_uppercase().as_bytes()
        else {
            return fail(BAD_MODE, format!("invalid filemode {mode}"));
        };
        let (name, kind) = (name.to_ascii_uppercase(), kind.to_ascii_uppercase());
        Ok(FileId { name, kind, mode: letter.into() })
    }

    /// Returns the file that a stream's name stands for, if the name is `name type [mode]`.
    pub(crate) fn path_of_stream(process: &Process, name: &[u8]) -> Option<PathBuf> {
        let id = match str::from_utf8(name).ok()?.split_ascii_whitespace().collect::<Vec<_>>()[..] {
            [name, kind] => FileId::new(name, kind, "*").ok()?,
            [name, kind, mode] => FileId::new(name, kind, mode).ok()?,
            _ => return None,
        };
        (name != Catalog::name(process)).then(|| id.path(&Catalog::of(process)).ok())?
    }

    pub(crate) fn is_pattern(&self) -> bool {
        self.name.contains(['*', '%']) || self.kind.contains(['*', '%'])
    }

    /// Formats the identifier in columns, as CMS lists it.
    pub(crate) fn listed(&self) -> String {
        format!("{:<8} {:<8} {}1", self.name, self.kind, self.mode)
    }

    fn disk(catalog: &Catalog, mode: char) -> CommandResult<PathBuf> {
        if mode == 'A' {
            return Ok(catalog.root.clone());
        }
        let folder = catalog.entry(&catalog.root, &mode.to_string())?;
        match folder.is_dir() {
            true => Ok(folder),
            false => fail(NOT_ACCESSED, format!("filemode {mode} is not accessed")),
        }
    }

    /// Returns the path of the file, whether or not it exists. Mode `*` means the first disk that
    /// has the file, or else A.
    pub(crate) fn path(&self, catalog: &Catalog) -> CommandResult<PathBuf> {
        if self.is_pattern() {
            return fail(BAD_CHARACTER, format!("invalid character in the file identifier {self}"));
        }
        if self.mode == '*' {
            let found = self.matches(catalog)?.into_iter().next();
            return found.unwrap_or_else(|| FileId { mode: 'A', ..self.clone() }).path(catalog);
        }
        let name = format!("{}.{}", self.name, self.kind).to_ascii_lowercase();
        catalog.entry(&FileId::disk(catalog, self.mode)?, &name)
    }

    /// Returns the files that match the identifier, sorted by mode and then by name.
    pub(crate) fn matches(&self, catalog: &Catalog) -> CommandResult<Vec<FileId>> {
        let mut modes = vec![self.mode];
        if self.mode == '*' {
            let names = disk::names_in(&catalog.root).into_iter();
            let letters = names.filter_map(|name| name.to_ascii_uppercase().parse().ok());
            let others = letters.filter(|mode| ('B'..='Z').contains(mode));
            modes = ['A'].into_iter().chain(others).collect();
            modes.retain(|&mode| FileId::disk(catalog, mode).is_ok());
        }
        let mut found = Vec::new();
        for mode in modes {
            let folder = FileId::disk(catalog, mode)?;
            let files = match self.is_pattern() {
                true => disk::names_in(&folder),
                false => vec![format!("{}.{}", self.name, self.kind)],
            };
            for file in files.iter().map(|file| file.to_ascii_uppercase()) {
                let Some((name, kind)) = file.split_once('.') else { continue };
                if is_part(name, "")
                    && is_part(kind, "")
                    && fits(name, &self.name)
                    && fits(kind, &self.kind)
                    && catalog.entry(&folder, &file).is_ok_and(|path| path.is_file())
                {
                    found.push(FileId { name: name.into(), kind: kind.into(), mode });
                }
            }
        }
        found.dedup();
        Ok(found)
    }

    /// Returns the files that match the identifier, and fails if there are none.
    pub(crate) fn existing(&self, catalog: &Catalog) -> CommandResult<Vec<FileId>> {
        let found = self.matches(catalog)?;
        if found.is_empty() { fail(NOT_FOUND, format!("file {self} not found")) } else { Ok(found) }
    }
}

impl fmt::Display for FileId {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} {} {}", self.name, self.kind, self.mode)
    }
}
