//! Title case by the rules of a language.

use icu_casemap::TitlecaseMapper;
use icu_casemap::options::{LeadingAdjustment, TitlecaseOptions};
use rexx_error::{Result, memory};
use unicode_segmentation::UnicodeSegmentation;

use crate::Locale;

/// The most memory that mapping one byte takes: a mapping can triple it, in a growing string.
const BYTES_FOR_EACH: usize = 6;

/// Unicode's toTitlecase: the first cased character of each word (UAX #29) is put in title case,
/// and the rest in lower case. It fails only with error 5.
pub fn to_titlecase(text: &str, locale: &Locale) -> Result<String> {
    let (mapper, mut options) = (TitlecaseMapper::new(), TitlecaseOptions::default());
    options.leading_adjustment = Some(LeadingAdjustment::ToCased);
    let mut result = memory::text::with_capacity(text.len())?;
    for word in text.split_word_bounds() {
        memory::expect_each(word.len(), BYTES_FOR_EACH)?;
        let titled = mapper.titlecase_segment_to_string(word, &locale.as_icu().id, options);
        memory::text::append(&mut result, &titled)?;
    }
    Ok(result)
}
