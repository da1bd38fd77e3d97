//! Searches that ignore case: that of ASCII letters in BYTES, and by Unicode's canonical caseless
//! match in the other types.
//!
//! Only the needle is folded in advance. The haystack is folded as it is read, so offsets are those
//! of the original, and a search pays nothing for the text beyond its match. Each possible start is
//! tried in turn. That is linear unless both strings repeat themselves, and a halt can end it.

use std::ops::Range;

use rexx_error::{Interrupt, Result};
use rexx_unicode::matching::Ignoring;

use crate::{Str, StringType, View};

/// A needle that is ready to be matched in any case, against whole characters.
pub struct CaselessNeedle {
    /// The needle, folded.
    key: Str,
    ignoring: Ignoring,
}

impl CaselessNeedle {
    /// Prepares `needle`, which must come from [`Str::sought_in`]. BYTES have no accents, so
    /// `ignores_accents` matters only in the other types.
    pub fn new(needle: &Str, ignores_accents: bool) -> Result<CaselessNeedle> {
        let ignoring = if ignores_accents { Ignoring::Accents } else { Ignoring::Case };
        let key = match needle.is_wide() {
            true => Str::unicode(ignoring.key(needle.text()?)?.into(), StringType::Codepoints)?,
            false => needle.lower()?,
        };
        Ok(CaselessNeedle { key, ignoring })
    }

    /// Finds the first match that lies `within` these offsets. An empty needle is never found.
    pub fn find(
        &self,
        haystack: &Str,
        within: Range<usize>,
        interrupt: &Interrupt,
    ) -> Result<Option<Range<usize>>> {
        self.first_match(haystack, within.clone(), within.end, interrupt)
    }

    /// Finds the last match that lies `within` these offsets. An empty needle is never found.
    pub fn find_last(
        &self,
        haystack: &Str,
        within: Range<usize>,
        interrupt: &Interrupt,
    ) -> Result<Option<Range<usize>>> {
        self.first_match(haystack, within.clone().rev(), within.end, interrupt)
    }

    /// Whether `haystack` starts with a match.
    pub fn is_prefix_of(&self, haystack: &Str) -> bool {
        self.key.is_empty() || self.end_of_match(haystack, 0..haystack.len()).is_some()
    }

    /// Whether the whole of this `part` of `haystack` matches.
    pub fn matches(&self, haystack: &Str, part: Range<usize>) -> bool {
        self.end_of_match(haystack, part.clone()) == Some(part.end)
    }

    /// Finds the first of `starts` at which there is a match that ends by `limit`.
    fn first_match(
        &self,
        haystack: &Str,
        starts: impl Iterator<Item = usize>,
        limit: usize,
        interrupt: &Interrupt,
    ) -> Result<Option<Range<usize>>> {
        /// The least byte that starts a code point of several bytes.
        const LEADING_BYTE: u8 = 0xC0;
        let Some(first) = self.key.first_byte() else { return Ok(None) };
        let (bytes, is_wide) = (haystack.bytes(), haystack.is_wide());
        let may_start =
            |byte: u8| byte.to_ascii_lowercase() == first || is_wide && byte >= LEADING_BYTE;
        for start in starts.filter(|&start| may_start(bytes[start])) {
            interrupt.check()?;
            if let Some(end) = self.end_of_match(haystack, start..limit) {
                return Ok(Some(start..end));
            }
        }
        Ok(None)
    }

    /// Returns the end of the match that starts where `within` does, if there is one inside it.
    fn end_of_match(&self, haystack: &Str, within: Range<usize>) -> Option<usize> {
        let (start, key) = (within.start, self.key.bytes());
        if !haystack.is_wide() {
            let candidate = haystack.bytes()[within].get(..key.len())?;
            return candidate.eq_ignore_ascii_case(key).then_some(start + key.len());
        }
        let text = haystack.text().ok()?.get(within)?;
        let length = match self.key.is_wide() {
            true => self.ignoring.matching_prefix(text, self.key.text().ok()?.chars()),
            false => self.ignoring.matching_prefix(text, key.iter().copied().map(char::from)),
        };
        Some(start + length?)
            .filter(|&end| haystack.is_boundary(start) && haystack.is_boundary(end))
    }
}
