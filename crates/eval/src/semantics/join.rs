//! The type rules of concatenation. The bytes themselves are joined by `rexx_value`.

use rexx_error::Result;
use rexx_value::{Coercion, Str, StringType};

/// Joins a blank if asked, then a piece, to a string. On failure the string is unchanged.
#[inline(always)]
pub(crate) fn append(joined: &mut Str, blank: bool, piece: &Str, coercion: Coercion) -> Result<()> {
    if joined.string_type() == piece.string_type() {
        return joined.append(blank, piece);
    }
    append_mixed(joined, blank, piece, coercion)
}

#[inline(never)]
fn append_mixed(joined: &mut Str, blank: bool, piece: &Str, coercion: Coercion) -> Result<()> {
    let string_type = coercion.result_type(joined.string_type(), piece.string_type())?;
    if joined.string_type() == string_type {
        return joined.append(blank, &piece.clone().convert(string_type)?);
    }
    let mut converted = joined.clone().convert(string_type)?;
    converted.append(blank, &piece.clone().convert(string_type)?)?;
    *joined = converted;
    Ok(())
}

/// Returns whether a string of one type still has it after a piece has been joined to it. While
/// that is so, the pieces may be joined to one another first.
#[inline(always)]
pub(crate) fn keeps_type(joined: StringType, piece: &Str, coercion: Coercion) -> bool {
    joined == piece.string_type()
        || coercion.result_type(joined, piece.string_type()).is_ok_and(|result| result == joined)
}
