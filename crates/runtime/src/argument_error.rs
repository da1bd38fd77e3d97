//! Errors about one argument that do not fit the sentence of [`Call::must_be`].

use std::fmt::Display;

use rexx_error::{Error, Result};

use crate::call::Call;

impl Call<'_> {
    /// Error 40 for an argument, with a clause that says what is wrong with it. The message reads
    /// like `STEMSORT argument 1: A.2 is not set`.
    #[cold]
    pub fn argument_error(&self, index: usize, problem: impl Display) -> Error {
        Error::unlisted(40, format!("{} argument {}: {problem}", self.name(), index + 1))
            .blaming(index)
    }

    /// Raises error 40 if the name of a stem is omitted. It serves a function whose declaration
    /// cannot require the stem, because optional arguments come before it.
    pub fn require_stem(&self, index: usize) -> Result<()> {
        if self.arguments.has(index) {
            return Ok(());
        }
        Err(self.argument_error(index, "the name of a stem is required"))
    }
}
