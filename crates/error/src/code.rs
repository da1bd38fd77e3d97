//! Error numbers and their texts.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::LazyLock;

/// The messages, one to a line. All but 11, 88, 95 and 98 are from section 8.2.1 of ANSI
/// X3.274-1996.
const MESSAGES: &str = include_str!("messages.txt");

/// An error number such as 40.12.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Code {
    /// The number that RC receives.
    pub major: u8,
    /// The subcode, or 0 if there is none.
    pub minor: u16,
}

impl Code {
    /// The subcode of errors for which the standard has no message. The standard reserves the
    /// subcodes up to .9.
    pub const UNLISTED: u16 = 901;

    /// The message with its `<inserts>` unexpanded, as ERRORTEXT gives it.
    pub fn text(self) -> Option<&'static str> {
        // The messages are indexed once, because a program may trap an error in every iteration of
        // a loop.
        static BY_NUMBER: LazyLock<BTreeMap<(u8, u16), &str>> =
            LazyLock::new(|| MESSAGES.lines().filter_map(numbered).collect());
        let minor = if self.minor == Code::UNLISTED { 0 } else { self.minor };
        BY_NUMBER.get(&(self.major, minor)).copied()
    }

    /// The number as it is written, such as `40.12`.
    pub fn digits(self) -> Vec<u8> {
        let mut digits = Vec::with_capacity(8);
        digits.extend_from_slice(itoa::Buffer::new().format(self.major).as_bytes());
        if !matches!(self.minor, 0 | Code::UNLISTED) {
            digits.push(b'.');
            digits.extend_from_slice(itoa::Buffer::new().format(self.minor).as_bytes());
        }
        digits
    }

    /// The message of the number without its subcode.
    pub fn general(self) -> &'static str {
        Code { major: self.major, minor: 0 }.text().unwrap_or_default()
    }
}

/// Splits a line of [`MESSAGES`] into its error number and its text.
fn numbered(line: &str) -> Option<((u8, u16), &str)> {
    let (number, text) = line.split_once(' ')?;
    let (major, minor) = number.split_once('.').unwrap_or((number, "0"));
    Some(((major.parse().ok()?, minor.parse().ok()?), text))
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&String::from_utf8_lossy(&self.digits()))
    }
}
