//! UTF-8 and the encodings that bend its rules.

use super::decode::{BadBytes, join_surrogates};

/// UTF-8 or one of its relatives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Utf8Variant {
    /// U+0000 is `C0 80`, and a zero byte is ill-formed.
    long_zero: bool,
    lone_surrogates: bool,
    /// A supplementary character is a surrogate pair, and four-byte sequences are ill-formed.
    pairs: bool,
}

impl Utf8Variant {
    /// The variant called UTF-8, UTF-8Z, WTF-8, CESU-8 or MUTF-8; the hyphen is optional.
    pub fn named(name: &str) -> Option<Utf8Variant> {
        let plain = Utf8Variant { long_zero: false, lone_surrogates: false, pairs: false };
        Some(match crate::names::loose_key(name).as_str() {
            "UTF8" => plain,
            "UTF8Z" => Utf8Variant { long_zero: true, ..plain },
            "WTF8" => Utf8Variant { lone_surrogates: true, ..plain },
            "CESU8" => Utf8Variant { lone_surrogates: true, pairs: true, ..plain },
            "MUTF8" => Utf8Variant { long_zero: true, lone_surrogates: true, pairs: true },
            _ => return None,
        })
    }

    /// The code points in `bytes`, and each maximal ill-formed subpart. A lone surrogate that
    /// the variant allows is still an error unless `keep_surrogates`.
    pub fn code_points(
        self,
        bytes: &[u8],
        keep_surrogates: bool,
    ) -> impl Iterator<Item = Result<u32, BadBytes>> {
        let mut next = 0;
        std::iter::from_fn(move || {
            let offset = next;
            let rest = bytes.get(offset..).filter(|rest| !rest.is_empty())?;
            let (mut code, mut length) = self.sequence(rest);
            if let Some(high @ 0xD800..0xE000) = code {
                match self.sequence(&rest[3..]).0.and_then(|low| join_surrogates(high, low)) {
                    Some(joined) => (code, length) = (self.pairs.then_some(joined), 6),
                    None if !keep_surrogates => code = None,
                    None => {}
                }
            }
            next += length;
            Some(code.ok_or(BadBytes { offset, length }))
        })
    }

    /// Decodes the first sequence of `bytes`. Returns its code point, or `None` if it is
    /// ill-formed, and its length.
    fn sequence(self, bytes: &[u8]) -> (Option<u32>, usize) {
        let Some(&first) = bytes.first() else { return (None, 0) };
        let (length, second) = match first {
            0 if self.long_zero => return (None, 1),
            0..0x80 => return (Some(first.into()), 1),
            0xC0 if self.long_zero => (2, 0x80..=0x80),
            0xC2..=0xDF => (2, 0x80..=0xBF),
            0xE0 => (3, 0xA0..=0xBF),
            0xED if !self.lone_surrogates => (3, 0x80..=0x9F),
            0xE1..=0xEF => (3, 0x80..=0xBF),
            0xF0 if !self.pairs => (4, 0x90..=0xBF),
            0xF1..=0xF3 if !self.pairs => (4, 0x80..=0xBF),
            0xF4 if !self.pairs => (4, 0x80..=0x8F),
            _ => return (None, 1),
        };
        let mut code = u32::from(first) & (0x7F >> length);
        for index in 1..length {
            let allowed = if index == 1 { second.clone() } else { 0x80..=0xBF };
            match bytes.get(index) {
                Some(byte) if allowed.contains(byte) => code = code << 6 | u32::from(byte & 0x3F),
                _ => return (None, index),
            }
        }
        (Some(code), length)
    }
}
