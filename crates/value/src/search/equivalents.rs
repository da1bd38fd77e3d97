//! Searches that take canonically equivalent characters as the same.
//!
//! They are needed only where TEXT is sought in another Unicode type. Anything that is sought in
//! TEXT has become TEXT first.

use std::ops::Range;

use rexx_error::Result;
use rexx_unicode::NormalForm;
use rexx_unicode::matching::equivalent_prefix;

use crate::{Str, StringType, View};

/// The ASCII characters that some other character is equivalent to.
const HAVE_EQUIVALENTS: &[u8] = b"K;`";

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

    /// If the whole characters from `start` are equivalent to `needle`, returns the offset at which
    /// they end.
    pub(crate) fn equivalent_at(&self, start: usize, needle: &[u8]) -> Option<usize> {
        self.end_of_equivalent(self.text().ok()?, start, str::from_utf8(needle).ok()?)
    }

    /// Like [`Str::equivalent_at`], for a caller that already has this string's `text`.
    fn end_of_equivalent(&self, text: &str, start: usize, needle: &str) -> Option<usize> {
        let end = start + equivalent_prefix(text.get(start..)?, needle)?;
        (self.is_boundary(start) && self.is_boundary(end)).then_some(end)
    }

    /// The first of these offsets at which there is an equivalent of `needle` that ends by `end`.
    #[inline(never)]
    pub(crate) fn find_equivalent(
        &self,
        needle: &Str,
        starts: &mut dyn Iterator<Item = usize>,
        end: usize,
    ) -> Option<Range<usize>> {
        let (text, needle) = (self.text().ok()?, needle.text().ok()?);
        let (bytes, first) = (text.as_bytes(), *needle.as_bytes().first()?);
        let may_start = |&start: &usize| {
            bytes[start] == first || !bytes[start..].iter().take(2).all(u8::is_ascii)
        };
        let found_at = |start| Some(start..self.end_of_equivalent(text, start, needle)?);
        starts.filter(may_start).filter_map(found_at).find(|found| found.end <= end)
    }
}
