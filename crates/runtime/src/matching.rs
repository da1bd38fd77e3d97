//! Comparing and searching strings of any type, for functions that read them from a file or a stem
//! and so cannot have them converted as arguments are.

use std::cmp::Ordering;

use rexx_error::Result;
use rexx_unicode::{NormalForm, case};
use rexx_value::{Str, StringType, View};

/// Returns a key that is the same for strings that differ only in case. For BYTES that means ASCII
/// letters. For the other types it is Unicode's canonical caseless match, and the key is in NFC.
#[inline]
pub fn lower_key(string: &Str) -> Result<Str> {
    if !string.is_wide() {
        return string.lower();
    }
    let decomposed = NormalForm::Nfd.try_apply(string.text()?)?;
    Str::from_text(&case::try_fold(&decomposed)?, StringType::Text)
}

/// Like [`lower_key`], but in upper case, which sorts `_` after the letters.
#[inline]
pub fn upper_key(string: &Str) -> Result<Str> {
    if string.is_wide() { lower_key(string)?.upper() } else { string.upper() }
}

/// A string to look for in others. Each of those is the main string, so its type decides what a
/// character is and which letters have a case.
pub struct Needle {
    /// The needle as BYTES.
    for_bytes: Str,
    /// The needle in a Unicode type, unless it is not well-formed.
    for_unicode: Option<Str>,
    ignores_case: bool,
}

impl Needle {
    /// Prepares a string for any number of searches.
    pub fn new(string: &Str, ignores_case: bool) -> Result<Needle> {
        let keyed = |string: Str| if ignores_case { upper_key(&string) } else { Ok(string) };
        let unicode = Str::unaltered(
            string.bytes(),
            match string.string_type() {
                StringType::Bytes => StringType::Graphemes,
                own => own,
            },
        )?;
        let unicode = Some(unicode).filter(|it| it.string_type().is_unicode());
        Ok(Needle {
            for_bytes: keyed(string.clone().convert(StringType::Bytes)?)?,
            for_unicode: unicode.map(keyed).transpose()?,
            ignores_case,
        })
    }

    /// Returns the needle and another string in the forms in which they are compared.
    fn paired_with(&self, other: &Str) -> Result<(&Str, Str)> {
        let (needle, other) = match &self.for_unicode {
            Some(needle) if other.string_type().is_unicode() => (needle, other.clone()),
            _ => (&self.for_bytes, other.clone().convert(StringType::Bytes)?),
        };
        Ok((needle, if self.ignores_case { upper_key(&other)? } else { other }))
    }

    /// Whether `haystack` contains the needle, as POS would say. The null string is never found.
    pub fn is_in(&self, haystack: &Str) -> Result<bool> {
        if self.for_unicode.is_none() && haystack.string_type().is_unicode() {
            return Ok(false);
        }
        let (needle, haystack) = self.paired_with(haystack)?;
        Ok(haystack.find_match(&needle.clone().sought_in(haystack.string_type())?, 0).is_some())
    }

    /// Whether `haystack` starts with the needle, as ABBREV would say.
    pub fn starts(&self, haystack: &Str) -> Result<bool> {
        if self.for_unicode.is_none() && haystack.string_type().is_unicode() {
            return Ok(false);
        }
        let (needle, haystack) = self.paired_with(haystack)?;
        Ok(haystack.starts_with_match(&needle.clone().sought_in(haystack.string_type())?))
    }

    /// Whether the needle matches the whole of `other`.
    pub fn equals(&self, other: &Str) -> Result<bool> {
        let (needle, other) = self.paired_with(other)?;
        let common = needle.string_type().max(other.string_type());
        Ok(needle.clone().convert(common)?.same_bytes(&other.convert(common)?))
    }

    /// Where the needle belongs relative to `other`, in a list that is sorted by its bytes or, if
    /// case is ignored, by [`upper_key`].
    pub fn order(&self, other: &Str) -> Result<Ordering> {
        self.paired_with(other).map(|(needle, other)| needle.strict_order(&other))
    }
}
