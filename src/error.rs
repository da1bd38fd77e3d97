//! The error that the library gives.

use rexx_error::{Code, visible};

/// A Rexx error. It displays as one line, with its number, place and message.
#[derive(Clone, Debug, thiserror::Error)]
#[error(transparent)]
pub struct Error(pub(crate) rexx_error::Error);

impl Error {
    /// Error 40 with this message, for a registered function or environment to give.
    pub fn failure(message: impl Into<String>) -> Error {
        Error(rexx_error::Error::unlisted(40, message.into()))
    }

    /// The error number, which RC would have; 0 for an EXIT or a trap that is on its way out of
    /// a [`Context`](crate::Context).
    pub fn number(&self) -> u32 {
        self.0.code().major.into()
    }

    /// The standard's subcode, if it has one for this error.
    pub fn subcode(&self) -> Option<u32> {
        Some(self.0.code().minor)
            .filter(|&minor| minor != 0 && minor != Code::UNLISTED)
            .map(u32::from)
    }

    /// The message, with any control or invisible characters in it escaped.
    pub fn message(&self) -> String {
        visible(self.0.message())
    }

    /// Advice on the error, if there is any. For a function of a package that was left out of the
    /// build, it names the Cargo feature that has the function.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint()
    }

    /// The line on which it arose, if it arose in a program.
    pub fn line(&self) -> Option<usize> {
        self.0.location().map(|location| location.line())
    }
}
