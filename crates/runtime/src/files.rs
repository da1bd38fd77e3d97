//! The files that the arguments of functions name.
//!
//! A nested result keeps two kinds of failure apart. The outer one is a Rexx error, which is
//! raised. The inner one comes from the operating system, and the function usually returns it as a
//! code.

use std::io;
use std::path::{Path, PathBuf};

use rexx_error::Result;
use rexx_streams::{StreamFault, StreamResult};
use rexx_value::Str;

use crate::call::Call;

/// Returns the path that an argument names. Buffered output is flushed first, so the files hold all
/// that the program has written. This does not check for restricted mode.
pub fn path(call: &mut Call, index: usize) -> PathBuf {
    let streams = call.program.streams();
    streams.flush_files();
    streams.process.path(call.arguments.bytes(index))
}

/// Like [`path`], but fails if output to that file could not be written.
pub fn intact_path(call: &mut Call, index: usize) -> io::Result<PathBuf> {
    let path = path(call, index);
    call.program.streams().flush_file(&path).map(|()| path)
}

/// Closes the stream on a file that is about to be removed or renamed, and returns its path.
///
/// If the stream's last output cannot be written, this raises NOTREADY and returns that failure. It
/// raises error 95 in restricted mode.
pub fn closed_path(call: &mut Call, index: usize) -> Result<io::Result<PathBuf>> {
    call.permit()?;
    let name = call.arguments.bytes(index);
    let closed = system_outcome(call.program.streams().close(name))?;
    if let Err(failure) = &closed {
        call.program.not_ready(name, &rexx_streams::reason(failure))?;
    }
    Ok(closed.map(|()| path(call, index)))
}

/// Like [`closed_path`], for a function that goes on even if the last output was lost.
pub fn release(call: &mut Call, index: usize) -> Result<PathBuf> {
    Ok(closed_path(call, index)?.unwrap_or_else(|_| path(call, index)))
}

/// Separates a Rexx error, which is raised, from a failure that the function gives as its result.
pub fn system_outcome<T>(outcome: StreamResult<T>) -> Result<io::Result<T>> {
    match outcome {
        Ok(value) => Ok(Ok(value)),
        Err(StreamFault::Raised(error)) => Err(error),
        Err(StreamFault::System(failure)) => Ok(Err(failure)),
        Err(_) => Ok(Err(io::ErrorKind::InvalidInput.into())),
    }
}

/// Calls `each` with the lines of a file, until that fails or the file cannot be read.
pub fn read_lines(
    path: &Path,
    call: &mut Call,
    mut each: impl FnMut(Str) -> Result<()>,
) -> Result<io::Result<()>> {
    if let Err(failure) = call.program.streams().flush_file(path) {
        return Ok(Err(failure));
    }
    let mut stream = call.program.streams().private(path);
    loop {
        call.program.interrupt().check()?;
        match stream.read_line(call.default) {
            Ok(line) => each(line)?,
            Err(StreamFault::System(failure)) => return Ok(Err(failure)),
            Err(StreamFault::Raised(error)) => return Err(error),
            Err(_) => return Ok(Ok(())),
        }
    }
}
