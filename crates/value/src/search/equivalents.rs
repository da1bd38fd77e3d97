//! Searches that take canonically equivalent characters as the same.
//!
//! They are needed only where TEXT is sought in another Unicode type. Anything that is sought in
//! TEXT has become TEXT first.

use std::ops::Range;

use rexx_error::Result;
use rexx_unicode::{NormalForm, is_nfc_boundary};

use crate::{Str, StringType, View};

/// The ASCII characters that some other character is equivalent to.
const HAVE_EQUIVALENTS: &[u8] = b"K;`";

/// NFC never shrinks a text by this factor, so a text that is longer than that cannot match and
/// need not be normalized.
const MOST_SHRINKAGE: usize = 4;

impl Str {
    /// Converts this needle for a search in a string of another type. A TEXT needle stays TEXT if
    /// the other type is a Unicode type too.
    #[inline]
    pub fn sought_in(self, haystack: StringType) -> Result<Str> {
        if self.may_be_sought_in(haystack) { Ok(self) } else { self.convert(haystack) }
    }

    /// Whether [`Str::sought_in`] would leave it as it is.
    #[inline(always)]
    pub fn may_be_sought_in(&self, haystack: StringType) -> bool {
        self.string_type() == haystack
            || self.string_type() == StringType::Text && haystack.is_unicode()
    }

    /// Whether searching this string for `needle` could find other bytes than the needle's own.
    #[inline(always)]
    pub(crate) fn may_hold_equivalent(&self, needle: &Str) -> bool {
        needle.string_type() == StringType::Text
            && self.string_type() != StringType::Text
            && self.differs_from_nfc(needle)
    }

    /// Whether this string is not in NFC and `needle` has a character with other spellings.
    #[inline(never)]
    fn differs_from_nfc(&self, needle: &Str) -> bool {
        // If there is no memory for this check, the slower search is used, since it is always
        // correct.
        let is_nfc = |text: &str| NormalForm::Nfc.try_holds_for(text).unwrap_or(false);
        let is_composed = || is_nfc(self.text().unwrap_or_default());
        let has_equivalents = |byte: &u8| !byte.is_ascii() || HAVE_EQUIVALENTS.contains(byte);
        self.is_wide()
            && needle.bytes().iter().any(has_equivalents)
            && !match self.buffer() {
                Some((buffer, _)) => {
                    *buffer.notes().is_composed.get_or_init(|| buffer.text().is_some_and(is_nfc))
                }
                None => is_composed(),
            }
    }

    /// If the whole characters from `start` are equivalent to `needle`, which is in NFC, returns
    /// the offset at which they end.
    pub(crate) fn equivalent_at(&self, start: usize, needle: &[u8]) -> Option<usize> {
        let (text, mut rest, mut end) = (self.text().ok()?, needle, start);
        if self.bytes()[start..].starts_with(needle) && self.is_boundary(start + needle.len()) {
            return Some(start + needle.len());
        }
        while !rest.is_empty() {
            // The text between two such boundaries can be normalized on its own.
            let mut later = text.get(end..)?.char_indices();
            later.next()?;
            let next =
                later.find(|&(_, c)| is_nfc_boundary(c)).map_or(text.len(), |(at, _)| end + at);
            if next - end > MOST_SHRINKAGE * rest.len() {
                return None;
            }
            rest = rest.strip_prefix(NormalForm::Nfc.apply(&text[end..next]).as_bytes())?;
            end = next;
        }
        self.is_boundary(end).then_some(end)
    }

    /// The first of these offsets at which there is an equivalent of `needle`.
    #[inline(never)]
    pub(crate) fn find_equivalent(
        &self,
        needle: &Str,
        starts: &mut dyn Iterator<Item = usize>,
        end: usize,
    ) -> Option<Range<usize>> {
        let (bytes, first) = (self.bytes(), *needle.bytes().first()?);
        let may_start = |&start: &usize| {
            let is_lone_ascii = bytes[start..].iter().take(2).all(u8::is_ascii);
            (bytes[start] == first || !is_lone_ascii) && self.is_boundary(start)
        };
        let found_at = |start| Some(start..self.equivalent_at(start, needle.bytes())?);
        starts.filter(may_start).filter_map(found_at).find(|found| found.end <= end)
    }

    /// The offset of a character of another string among the characters of this one.
    #[inline]
    pub fn find_character(&self, character: &[u8]) -> Option<usize> {
        match str::from_utf8(character) {
            _ if character.len() > MOST_SHRINKAGE * self.len() => None,
            Ok(text) if self.string_type() == StringType::Text => {
                self.find(NormalForm::Nfc.apply(text).as_bytes(), 0)
            }
            _ => self.find(character, 0),
        }
    }
}
