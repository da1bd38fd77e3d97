//! Finding and reading the file of an external routine.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use rexx_error::limits;
use rexx_unicode::encoding::Encoding;

use crate::{Process, Streams, os};

/// The search for the routines that one program calls. It remembers nothing.
#[derive(Clone, Copy, Debug)]
pub struct RoutineSearch<'a> {
    /// The current directory, and the variables that list others.
    pub process: &'a Process,
    /// The absolute path of the calling program, if it is a file.
    pub caller: Option<&'a Path>,
    /// The encoding that source files have been said to be in.
    pub encoding: Option<Encoding>,
}

/// What a file with no extension must show, to be taken for a routine.
#[derive(Clone, Copy)]
enum RoutineEvidence {
    /// It is no binary, and no other language's script.
    NoneAgainst,
    /// It starts as a Rexx program does, since it may be data that shares a function's name.
    StartsAsRexx,
}

impl RoutineSearch<'_> {
    /// The whole search, for a name that no built-in function has.
    pub fn anywhere(&self, name: &[u8]) -> Option<PathBuf> {
        self.search(name, RoutineEvidence::NoneAgainst)
    }

    /// The whole search, for a file that would take the place of a built-in function.
    pub fn replacement_anywhere(&self, name: &[u8]) -> Option<PathBuf> {
        self.search(name, RoutineEvidence::StartsAsRexx)
    }

    /// A file beside the caller, other than itself, that takes the place of a built-in function.
    pub fn replacement_beside(&self, name: &[u8]) -> Option<PathBuf> {
        self.file_in(self.caller?.parent()?, name, RoutineEvidence::StartsAsRexx).filter(|found| {
            let folded = |path: &Path| os::NAMES.folded(path.into());
            Some(folded(found)) != self.caller.map(folded)
        })
    }

    /// Whether a file is beside the caller, and so is found again when the directory changes.
    pub fn is_beside(&self, found: &Path) -> bool {
        self.caller.is_some_and(|caller| caller.parent() == found.parent())
    }

    /// The directories of the whole search, in order.
    pub fn directories(&self) -> impl Iterator<Item = PathBuf> {
        let beside = self.caller.and_then(Path::parent).map(Path::to_path_buf);
        let listed = ["REXX_PATH", "REGINA_MACROS", "PATH"]
            .into_iter()
            .flat_map(|list| self.process.search_path(list.as_bytes()));
        let current = self.process.actual_directory();
        let directories = beside.into_iter().chain([PathBuf::new()]).chain(listed);
        directories.map(move |directory| current.join(directory))
    }

    fn search(&self, name: &[u8], evidence: RoutineEvidence) -> Option<PathBuf> {
        self.directories().find_map(|directory| self.file_in(&directory, name, evidence))
    }

    fn file_in(&self, directory: &Path, name: &[u8], evidence: RoutineEvidence) -> Option<PathBuf> {
        let own = self.caller.and_then(Path::extension).map(OsStr::as_encoded_bytes);
        let usual = os::PROGRAM_EXTENSIONS.iter().map(|extension| extension.as_bytes());
        let extensions = own
            .into_iter()
            .chain(usual.filter(|&usual| Some(usual) != own))
            .map(|extension| [b".", extension].concat());
        let lower = str::from_utf8(name)
            .map_or_else(|_| name.to_ascii_lowercase(), |name| name.to_lowercase().into_bytes());
        let spellings = &[name, &lower][..if lower == name { 1 } else { 2 }];
        let mut candidates = extensions.chain([Vec::new()]).flat_map(|extension| {
            spellings.iter().map(move |spelling| [*spelling, &extension].concat())
        });
        candidates.find_map(|file| {
            let path = directory.join(self.process.home_expanded(&file));
            let is_routine = !name.is_empty()
                && path.is_file()
                && match path.extension() {
                    None => self.shows(&path, evidence),
                    // Only its first line tells it from a batch file.
                    Some(found) if found == "cmd" && os::PROGRAM_EXTENSIONS.contains(&"cmd") => {
                        self.shows(&path, RoutineEvidence::StartsAsRexx)
                    }
                    Some(_) => true,
                };
            is_routine.then(|| as_on_disk(path))
        })
    }

    fn shows(&self, path: &Path, evidence: RoutineEvidence) -> bool {
        let mut bytes = Vec::new();
        if File::open(path).and_then(|file| file.take(512).read_to_end(&mut bytes)).is_err() {
            return false;
        }
        let (encoding, mark) =
            Encoding::marked(&bytes).unwrap_or((self.encoding.unwrap_or(Encoding::Utf8), 0));
        let start = encoding.decode(&bytes[mark..], true).unwrap_or_default().to_lowercase();
        let first_line = start.trim_start().lines().next().unwrap_or_default();
        let names_rexx = first_line.contains("rexx") || first_line.contains("regina");
        match evidence {
            _ if start.contains('\0') => false,
            _ if start.starts_with("#!") => names_rexx,
            RoutineEvidence::NoneAgainst => true,
            // Hyphens also start a YAML document and a list of options.
            RoutineEvidence::StartsAsRexx => {
                first_line.starts_with("/*")
                    || first_line.starts_with("-- ")
                    || first_line.starts_with("--") && names_rexx
            }
        }
    }
}

/// Where case does not count, a file is found by any spelling, but is shown by its own.
fn as_on_disk(path: PathBuf) -> PathBuf {
    let real =
        (os::NAMES == os::NameRules::Dos && !path.is_symlink()).then(|| os::real_path(&path));
    let name = real.and_then(|real| Some(real.ok()?.file_name()?.to_owned()));
    name.map_or_else(|| path.clone(), |name| path.with_file_name(name))
}

impl Streams {
    /// The bytes of a routine's file, which the program may just have written. Of a file over
    /// the limit on a string, only enough is read to show that it is.
    pub fn read_routine(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.flush_files();
        let (file, most) = (File::open(path)?, limits::STRING_BYTES as u64 + 1);
        let mut bytes = Vec::new();
        bytes.try_reserve_exact(file.metadata()?.len().min(most) as usize)?;
        file.take(most).read_to_end(&mut bytes).map(|_| bytes)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether a file `index` with this content is found as a routine, and as a replacement.
    fn found(content: &[u8]) -> (bool, bool) {
        let directory = tempfile::tempdir().unwrap();
        std::fs::write(directory.path().join("index"), content).unwrap();
        let (process, caller) = (Process::default(), directory.path().join("main.rex"));
        let search = RoutineSearch { process: &process, caller: Some(&caller), encoding: None };
        let is_ours = |found: Option<PathBuf>| found.is_some_and(|path| search.is_beside(&path));
        let replaces = search.replacement_beside(b"INDEX").is_some();
        assert_eq!(is_ours(search.replacement_anywhere(b"INDEX")), replaces);
        (is_ours(search.anywhere(b"INDEX")), replaces)
    }

    #[test]
    fn data_never_replaces_a_function() {
        for data in [&b"touch ran\n"[..], b"", b"---\nrun: it\n", b"--force\n"] {
            assert_eq!(found(data), (true, false));
        }
    }

    #[test]
    fn a_file_that_starts_as_rexx_replaces_a_function() {
        let starts: [&[u8]; 5] = [
            b"/* mine */",
            b"\xEF\xBB\xBF\r\n  /* mine */",
            b"\xFF\xFE/\0*\0",
            b"-- mine",
            b"#!/usr/bin/env rexx\n",
        ];
        starts.into_iter().for_each(|start| assert_eq!(found(start), (true, true)));
    }

    #[test]
    fn binaries_and_other_scripts_are_no_routines() {
        assert_eq!(found(b"\x7FELF\0"), (false, false));
        assert_eq!(found(b"#!/bin/sh\n/* rexx */"), (false, false));
    }
}
