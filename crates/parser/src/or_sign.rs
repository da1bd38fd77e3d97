//! Support for programs in which a code page conversion has replaced `|` with another character.

use memchr::memmem;

/// A character that is read as `|` outside strings and comments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OrSign(char);

impl OrSign {
    /// The byte that fills the rest of a multi-byte sign after it is replaced with `|`. It never
    /// occurs in UTF-8.
    pub(crate) const PADDING: u8 = 0xFF;

    /// Makes a sign of `character`. Returns `None` if Rexx programs cannot do without that
    /// character.
    pub fn new(character: char) -> Option<OrSign> {
        let is_spare = match character {
            '!' | '#' | '$' | '?' | '@' | '[' | ']' | '^' | '`' | '{' | '|' | '}' | '~' | '\\' => {
                true
            }
            _ => !character.is_ascii() && !character.is_whitespace(),
        };
        is_spare.then_some(OrSign(character))
    }

    /// Replaces each sign in `text` with `|`, without changing any offsets. The `#!` that starts a
    /// script is left alone.
    #[cold]
    pub(crate) fn mask(self, text: &mut [u8]) {
        let mut spelling = [0; 4];
        let sign = match u8::try_from(self.0) {
            Ok(latin_1) if str::from_utf8(text).is_err() => &[latin_1],
            _ => self.0.encode_utf8(&mut spelling).as_bytes(),
        };
        let mut at = if text.starts_with(b"#!") { 2 } else { 0 };
        let finder = memmem::Finder::new(sign);
        while let Some(distance) = finder.find(&text[at..]) {
            at += distance;
            text[at..at + sign.len()].fill(OrSign::PADDING);
            text[at] = b'|';
        }
    }
}
