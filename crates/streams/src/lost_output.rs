//! Finding out, before a file is used by name, whether it holds all that the program wrote to it.

use std::io;
use std::path::Path;

use crate::shared::Shared;
use crate::{State, Streams, os, reason};

/// The system's numbers for the failures of a write are below this.
const ERROR_NUMBERS: i32 = 256;

/// The file and the reason in the report of a loss.
fn file_and_reason(loss: &str) -> Option<(&str, &str)> {
    loss.strip_prefix("cannot write ")?.rsplit_once(": ")
}

/// The system's error that has these words, so that a function can give its number.
fn error_for(why: &str) -> io::Error {
    let mut errors = (1..ERROR_NUMBERS).map(io::Error::from_raw_os_error);
    errors.find(|error| reason(error) == why).unwrap_or_else(|| io::Error::other(why))
}

impl Shared {
    /// Stops holding earlier losses against the file at `path`. They are still reported when the
    /// program ends.
    pub(crate) fn dismiss_losses(&self, path: &Path) {
        for loss in self.losses.borrow_mut().iter_mut() {
            if let Some((file, why)) = file_and_reason(loss)
                && (Path::new(file) == path || os::is_same_file(Path::new(file), path))
            {
                *loss = format!("cannot write {file} (since replaced or deleted): {why}");
            }
        }
    }
}

impl Streams {
    /// Flushes, and fails if output to the file at `path` has been lost, now or earlier.
    pub fn flush_file(&mut self, path: &Path) -> io::Result<()> {
        self.flush_files();
        for (file, why) in
            self.shared.losses.borrow().iter().filter_map(|loss| file_and_reason(loss))
        {
            if os::is_same_file(Path::new(file), path) {
                return Err(error_for(why));
            }
        }
        match self.stream_writing(path).map(|stream| stream.state()) {
            Some(State::Error(why)) => Err(error_for(why)),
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
