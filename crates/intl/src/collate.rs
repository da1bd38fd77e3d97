//! The Unicode Collation Algorithm, with CLDR's tailoring for each language.

use std::cmp::Ordering;

use icu_collator::options::{AlternateHandling, CaseLevel, CollatorOptions, Strength};
use icu_collator::preferences::CollationNumericOrdering;
use icu_collator::{CollatorBorrowed, CollatorPreferences};
use rexx_error::Result;
use rexx_error::memory;
use rexx_runtime::collation::{Collation, Sensitivity};
use rexx_unicode::{Locale, check_room_for_marks};

/// The most memory that the elements, or the key, of one byte of text take.
const BYTES_FOR_EACH: usize = 32;

/// Compares strings in the alphabetical order of one locale.
pub struct Collator(CollatorBorrowed<'static>);

impl Collator {
    /// The order of the locale with this name.
    pub fn named(locale: &[u8], sensitivity: Sensitivity) -> Option<Collator> {
        Collator::new(&Locale::named(str::from_utf8(locale).ok()?)?, sensitivity)
    }

    /// The order of `locale`, or of the nearest one that CLDR has. `None` if the name has a
    /// collation keyword that is not supported.
    pub fn new(locale: &Locale, sensitivity: Sensitivity) -> Option<Collator> {
        let (mut preferences, mut options) =
            (CollatorPreferences::from(locale.as_icu()), CollatorOptions::default());
        for (key, value) in locale.as_icu().extensions.unicode.keywords.iter() {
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

    /// Compares two strings. Raises error 5 if there is not enough memory to do so.
    pub fn compare(&self, left: &str, right: &str) -> Result<Ordering> {
        check_room(left).and_then(|()| check_room(right))?;
        Ok(self.0.compare(left, right))
    }
}

impl Collation for Collator {
    fn append_key(&self, text: &str, keys: &mut Vec<u8>) -> Result<()> {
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_order_is_that_of_unicode_17() {
        // The collator sorts a sign that it knows before the letters, and any other after them.
        let collator = Collator::new(&Locale::ROOT, Sensitivity::default()).unwrap();
        assert!(collator.compare("\u{20C1}", "a").unwrap().is_lt());
        assert!(collator.compare("\u{20C2}", "a").unwrap().is_gt());
    }
}
