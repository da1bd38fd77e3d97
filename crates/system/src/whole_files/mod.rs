//! Whole files and directory trees. Unlike RexxUtil's functions, these raise an error when they
//! fail.

mod content;
mod modes;
mod names;
mod temporary;
mod trees;

use rexx_runtime::prelude::*;

pub(crate) use temporary::TemporaryDirectoryHooks;

const NAME: Parameter = plain("name");
const OPTIONS: Parameter = plain("options");

pub(crate) static FAMILY: Family = Family {
    title: "Whole files and trees",
    reference: include_str!("../../reference/whole-files.md"),
    functions: &[
        added("FILEMODE", 1, &[NAME, plain("octal")], modes::file_mode),
        added("MAKEDIR", 1, &[plain("path")], trees::make_directories),
        added("READFILE", 1, &[NAME, OPTIONS], content::read_file),
        added("REMOVETREE", 1, &[plain("path")], trees::remove_tree),
        added("TEMPDIR", 0, &[], temporary::make_temporary_directory),
        added("WRITEFILE", 2, &[NAME, plain("string"), OPTIONS], content::write_file),
    ],
};
