//! Sorting by the rules of a locale. One package has the data, and others reach it here.

use rexx_error::Result;

/// The ways in which a sort order departs from the locale's own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Sensitivity {
    /// Strings that differ only in case are equal.
    pub ignores_case: bool,
    /// A run of digits sorts by its value.
    pub reads_numbers: bool,
}

/// The sort order of one locale.
pub trait Collation {
    /// Appends the sort key of `text`. Keys compare as plain bytes in the order of their strings.
    fn append_key(&self, text: &str, keys: &mut Vec<u8>) -> Result<()>;
}

/// Opens the sort order of a locale, or returns `None` if the name is not that of a locale.
pub type OpenCollation = fn(locale: &[u8], Sensitivity) -> Option<Box<dyn Collation>>;
