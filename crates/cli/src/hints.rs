//! Advice for a program that is run: on its errors, and on the usual mistake in a one-liner.

use std::sync::Arc;

use rexx_error::{Error, Source};

use crate::options::Options;
use crate::report;

/// Adds a hint that shows the Rexx equivalent, if the error was caused by syntax from another
/// language.
pub(crate) fn with_advice(fault: Error, options: &Options) -> Error {
    let files = options.setup.files(None);
    let hint = rexx_analysis::hint_for(&fault, &options.setup.context(&files));
    hint.into_iter().fold(fault, Error::with_hint)
}

/// Warns of each clause in the parts of a one-liner that would run a string function's result as a
/// command. Returns whether there was one.
pub(crate) fn warn_of_bare_calls(parts: &[Arc<Source>], options: &Options) -> bool {
    let files = options.setup.files(None);
    let calls = rexx_analysis::bare_calls(parts, &options.setup.context(&files));
    for (location, function) in &calls {
        let name = function.name;
        let message =
            format!("This call is a whole clause, so the result of {name} is run as a command");
        let hint =
            "to show the result, use SAY, or --print in place of -n; to discard it, use CALL";
        report::warning(&message, location, hint);
    }
    !calls.is_empty()
}
