//! Adding advice to the errors that a running program raises.

use rexx_error::Error;

use crate::options::Options;

/// An error with the Rexx way as its hint, if its cause is a habit from another language.
pub(crate) fn with_advice(fault: Error, options: &Options) -> Error {
    let files = options.setup.files(None);
    let hint = rexx_analysis::hint_for(&fault, &options.setup.context(&files));
    hint.into_iter().fold(fault, Error::with_hint)
}
