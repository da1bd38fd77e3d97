//! Facts about variable names that both checking and navigation need.

/// The variables that the interpreter itself sets.
pub(crate) const SPECIAL_VARIABLES: [&[u8]; 3] = [b"RC", b"RESULT", b"SIGL"];

/// A simple variable's name, or a compound variable's stem.
pub(crate) fn base_name(name: &[u8]) -> &[u8] {
    rexx_parser::split_stem(name).map_or(name, |(stem, _)| stem)
}
