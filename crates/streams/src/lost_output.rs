//! The record of buffered output that could not be written.
//!
//! A buffered write can fail after the program has been told that it succeeded. Each such loss is
//! reported when the program ends. It also makes [`Streams::flush_file`] fail, so that a function
//! does not go on to use an incomplete file.

use std::path::Path;
use std::{fmt, io};

use crate::context::StreamContext;
use crate::{StreamState, Streams, os, reason};

/// An upper bound on the system error numbers that a failed write can give.
const ERROR_NUMBERS: i32 = 256;

/// Output that did not reach its file.
pub(crate) struct LostOutput {
    file: String,
    reason: String,
    /// Whether the file has since been replaced or deleted. The loss is still reported when the
    /// program ends, but is not held against the next file of that name.
    is_superseded: bool,
}

impl LostOutput {
    pub fn new(file: &str, failure: &io::Error) -> LostOutput {
        LostOutput { file: file.to_owned(), reason: reason(failure), is_superseded: false }
    }

    fn affects(&self, path: &Path) -> bool {
        let file = Path::new(&self.file);
        !self.is_superseded && (file == path || os::is_same_file(file, path))
    }
}

impl fmt::Display for LostOutput {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let note = if self.is_superseded { " (since replaced or deleted)" } else { "" };
        write!(formatter, "cannot write {}{note}: {}", self.file, self.reason)
    }
}

/// Finds the system error whose message is `why`, so that a function can return its number.
fn error_for(why: &str) -> io::Error {
    let mut errors = (1..ERROR_NUMBERS).map(io::Error::from_raw_os_error);
    errors.find(|error| reason(error) == why).unwrap_or_else(|| io::Error::other(why))
}

impl StreamContext {
    /// Marks the losses of the file at `path` as superseded, so that they do not affect a new file.
    pub(crate) fn dismiss_losses(&self, path: &Path) {
        for loss in self.losses.borrow_mut().iter_mut().filter(|loss| loss.affects(path)) {
            loss.is_superseded = true;
        }
    }
}

impl Streams {
    /// Flushes, and fails if output to the file at `path` has been lost, now or earlier.
    pub fn flush_file(&mut self, path: &Path) -> io::Result<()> {
        self.flush_files();
        if let Some(loss) = self.shared.losses.borrow().iter().find(|loss| loss.affects(path)) {
            return Err(error_for(&loss.reason));
        }
        match self.stream_writing(path).map(|stream| stream.state()) {
            Some(StreamState::Error(why)) => Err(error_for(why)),
            _ => Ok(()),
        }
    }

    /// Notes that the file with this name has been deleted, or another moved over it, so that
    /// [`Streams::flush_file`] accepts the next file of that name.
    pub fn note_removed(&self, name: &Path) {
        if !self.shared.losses.borrow().is_empty() {
            let name = name.as_os_str().as_encoded_bytes();
            self.shared.dismiss_losses(&self.process.qualified(name));
        }
    }
}
