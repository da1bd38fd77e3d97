//! The indexing expression, `subject[position, length]`.

use rexx_error::{Error, Result, printable};
use rexx_value::{Str, Value, View};

use crate::state::Settings;

/// Converts a position (`least` is 1) to an index from 0, or checks a length (`least` is 0).
pub(crate) fn number(value: &Value, least: i64, settings: &Settings) -> Result<usize> {
    let whole = value.whole(settings.numeric().digits().max(9)).filter(|&whole| whole >= least);
    whole.map(|whole| (whole - least) as usize).ok_or_else(|| {
        let found = value.to_str();
        let found = printable(&found.bytes()[..found.len().min(60)]);
        misused().because(format_args!("found \"{found}\""))
    })
}

/// Returns the characters from `index` on. For a two-item result of DECODE, returns the item at
/// `index`.
pub(crate) fn part(subject: &Str, index: usize, length: Option<usize>) -> Result<Str> {
    match (subject.items(), length) {
        (Some(items), None) => {
            Str::new(items.get(index).unwrap_or(&&[][..]), subject.string_type())
        }
        _ => subject.slice(subject.span(index, length.unwrap_or(1))),
    }
}

#[cold]
pub(crate) fn misused() -> Error {
    Error::unlisted(40, "Brackets take a positive whole position, and then perhaps a length")
}
