//! Adding advice to the errors that a running program raises.

use rexx_error::Error;

use crate::options::Options;

/// Adds a hint that shows the Rexx equivalent, if the error was caused by syntax from another
/// language.
pub(crate) fn with_advice(fault: Error, options: &Options) -> Error {
    let files = options.setup.files(None);
    let hint = rexx_analysis::hint_for(&fault, &options.setup.context(&files));
    hint.into_iter().fold(fault, Error::with_hint)
}
