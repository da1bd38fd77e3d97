//! The implementation for Windows.
//!
//! Nearly every module calls the system. Unless a comment says more, a call is sound because its
//! handles are open for as long as it lasts, and each pointer is to a live value or buffer of the
//! size that the system is told.
#![allow(unsafe_code)]

pub mod commands;
mod console;
pub mod descriptors;
pub mod directory;
pub mod files;
pub mod handle;
pub mod mounts;
mod pipe_writer;
pub mod process;
pub mod replacing;
pub mod signals;
pub mod sockets;
pub mod terminal;
mod text;
pub mod trees;
pub mod users;

use std::io;

use crate::NameRules;
pub use text::name;

/// The first word of PARSE SOURCE.
pub const SYSTEM: &str = if cfg!(target_pointer_width = "64") { "WIN64" } else { "WIN32" };

/// What ends a line that is written.
pub const LINE_END: &[u8] = b"\r\n";

/// The rules for the names of files and environment variables.
pub const NAMES: NameRules = NameRules::Dos;

/// The only permissions that a file can be given: it is read-only, or it is not.
pub const ONLY_MODES: Option<[u32; 2]> = Some([0o444, 0o666]);

/// The extensions that a program's name is tried with.
pub const PROGRAM_EXTENSIONS: &[&str] = &["rex", "rexx", "rxu", "cmd"];

/// Converts the result of a system call that returns zero on failure.
fn checked(result: i32) -> io::Result<()> {
    if result == 0 { Err(io::Error::last_os_error()) } else { Ok(()) }
}

fn system_error(number: u32) -> io::Error {
    io::Error::from_raw_os_error(number as i32)
}

/// The text that `fill` puts in a buffer of the given length, up to its null.
fn filled(fill: impl FnOnce(*mut u16, u32) -> bool) -> Option<std::ffi::OsString> {
    let mut buffer = [0; 1024];
    fill(buffer.as_mut_ptr(), buffer.len() as u32).then(|| text::before_null(&buffer))
}
