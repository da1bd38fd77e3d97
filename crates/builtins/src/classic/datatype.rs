//! DATATYPE, which tells whether a string is a number, a symbol, or made of one class of
//! characters.

use rexx_unicode::{names, properties};

use super::conversion::radix_digits;
use rexx_runtime::prelude::*;

pub(super) fn datatype(call: &mut Call) -> Result<Value> {
    let value = call.shown(0);
    let is_number = || value.check_number().is_ok();
    let Some(option) = call.arguments.letter(1) else {
        return call.text(if is_number() { "NUM" } else { "CHAR" });
    };
    let string = || value.to_str();
    let truth = match option {
        b'N' => is_number(),
        b'W' => value.whole(call.program.numeric().digits()).is_some(),
        b'B' => radix_digits(string().bytes(), 1).is_some(),
        b'X' => radix_digits(string().bytes(), 4).is_some(),
        b'C' => names::read_u_string(string().bytes()).is_ok(),
        b'S' => {
            let string = string();
            let is_classic_symbol = string.string_type().is_unicode() || string.bytes().is_ascii();
            is_classic_symbol && call.program.is_symbol(string.bytes())
        }
        b'L' => all(&string(), u8::is_ascii_lowercase, properties::is_lowercase),
        b'U' => all(&string(), u8::is_ascii_uppercase, properties::is_uppercase),
        b'M' => all(&string(), u8::is_ascii_alphabetic, properties::is_alphabetic),
        _ => all(&string(), u8::is_ascii_alphanumeric, |c| {
            c.is_ascii_digit() || properties::is_alphabetic(c)
        }),
    };
    call.logical(truth)
}

/// Whether the string is not empty and all its characters belong to a class. A grapheme cluster
/// belongs to the class of its base character.
fn all(string: &Str, in_ascii: impl Fn(&u8) -> bool, in_unicode: fn(char) -> bool) -> bool {
    let base = |character: &[u8]| str::from_utf8(character).ok()?.chars().next();
    match string.is_wide() {
        true => string.characters().all(|character| base(character).is_some_and(in_unicode)),
        false => !string.is_empty() && string.bytes().iter().all(in_ascii),
    }
}
