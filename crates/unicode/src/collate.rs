//! The Unicode Collation Algorithm, with CLDR's tailoring for each language.

use std::cmp::Ordering;

use icu_collator::options::{AlternateHandling, CaseLevel, CollatorOptions, Strength};
use icu_collator::preferences::CollationNumericOrdering;
use icu_collator::{CollatorBorrowed, CollatorPreferences};
use rexx_error::Result;

use crate::normalize::check_room_for_marks;
use crate::{Locale, memory};

/// The most memory that the elements, or the key, of one byte of text take.
const BYTES_FOR_EACH: usize = 32;

/// How an order departs from a locale's own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Sensitivity {
    /// Strings that differ only in case are equal.
    pub ignores_case: bool,
    /// A run of digits sorts by its value.
    pub reads_numbers: bool,
}

/// The order of one locale.
pub struct Collator(CollatorBorrowed<'static>);

impl Collator {
    /// The order of `locale`, or of the nearest one that CLDR has. `None` if the name has a
    /// collation keyword that is not supported.
    pub fn new(locale: &Locale, sensitivity: Sensitivity) -> Option<Collator> {
        let (mut preferences, mut options) =
            (CollatorPreferences::from(&locale.0), CollatorOptions::default());
        for (key, value) in locale.0.extensions.unicode.keywords.iter() {
            match (key.as_str(), value.to_string().as_str()) {
                ("co", _) if preferences.collation_type.is_some() => {}
                ("kf", _) if preferences.case_first.is_some() => {}
                ("kn", _) if preferences.numeric_ordering.is_some() => {}
                ("ks", "level1") => options.strength = Some(Strength::Primary),
                ("ks", "level2") => options.strength = Some(Strength::Secondary),
                ("ks", "level3") => options.strength = Some(Strength::Tertiary),
                ("ks", "level4") => options.strength = Some(Strength::Quaternary),
                ("ks", "identic") => options.strength = Some(Strength::Identical),
                ("ka", "shifted") => options.alternate_handling = Some(AlternateHandling::Shifted),
                ("ka", "noignore") => {
                    options.alternate_handling = Some(AlternateHandling::NonIgnorable)
                }
                ("kc", "" | "true") => options.case_level = Some(CaseLevel::On),
                ("kc", "false") => options.case_level = Some(CaseLevel::Off),
                (key, _) if key == "co" || key.starts_with('k') => return None,
                _ => {}
            }
        }
        if sensitivity.ignores_case && options.strength != Some(Strength::Primary) {
            options.strength = Some(Strength::Secondary);
        }
        if sensitivity.reads_numbers {
            preferences.numeric_ordering = Some(CollationNumericOrdering::True);
        }
        CollatorBorrowed::try_new(preferences, options).ok().map(Collator)
    }

    /// The order of two strings, or error 5.
    pub fn compare(&self, left: &str, right: &str) -> Result<Ordering> {
        check_room(left).and_then(|()| check_room(right))?;
        Ok(self.0.compare(left, right))
    }

    /// Appends bytes whose plain order is this one's order of the strings; or fails with error 5.
    pub fn append_key(&self, text: &str, keys: &mut Vec<u8>) -> Result<()> {
        check_room(text)?;
        // With room for the longest key, the library's own pushes never allocate.
        let longest = (text.len() + 2).saturating_mul(BYTES_FOR_EACH);
        memory::list::reserve(keys, longest)?;
        let Ok(()) = self.0.write_sort_key_to(text, keys);
        Ok(())
    }
}

/// The library keeps the collation elements of a whole string, in memory of its own.
#[inline]
fn check_room(text: &str) -> Result<()> {
    check_room_for_marks(text)?;
    memory::expect(text.len().saturating_mul(BYTES_FOR_EACH))
}
