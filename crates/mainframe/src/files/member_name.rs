//! The rules for the eight-character names of members, DDs, tables and qualifiers.

use crate::failure::{CommandResult, invalid};

fn is_national(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || b"@#$".contains(&byte)
}

pub(super) fn is_name_with(name: &str, extra: &[u8]) -> bool {
    let is_later = |byte: u8| is_national(byte) || byte.is_ascii_digit() || extra.contains(&byte);
    name.len() <= 8 && name.bytes().next().is_some_and(is_national) && name.bytes().all(is_later)
}

pub(super) fn is_member_name(name: &str) -> bool {
    is_name_with(name, b"")
}

/// Checks the name of a member, a DD or a table, and returns it in upper case.
pub(crate) fn check_name(name: &str, kind: &str) -> CommandResult<String> {
    match is_member_name(name) {
        true => Ok(name.to_ascii_uppercase()),
        false => invalid(format!("\"{name}\" is not the name of a {kind}")),
    }
}
