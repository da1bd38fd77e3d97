//! The implementation for Unix.

mod c_library;
pub mod commands;
pub mod descriptors;
pub mod directory;
pub mod files;
pub mod handle;
pub mod mounts;
pub mod process;
pub mod replacing;
pub mod signals;
pub mod sockets;
pub mod terminal;
pub mod trees;
pub mod users;

use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;

use crate::NameRules;

/// The first word of PARSE SOURCE.
pub const SYSTEM: &str = "UNIX";

/// What ends a line that is written.
pub const LINE_END: &[u8] = b"\n";

/// The rules for the names of files and environment variables.
pub const NAMES: NameRules = NameRules::Unix;

/// The only permissions that a file can be given, or `None` if it can have any.
pub const ONLY_MODES: Option<[u32; 2]> = None;

/// The extensions that a program's name is tried with.
pub const PROGRAM_EXTENSIONS: &[&str] = &["rex", "rexx", "rxu"];

/// Converts bytes to a file name or other string for the operating system.
pub fn name(bytes: &[u8]) -> OsString {
    OsStr::from_bytes(bytes).to_owned()
}
