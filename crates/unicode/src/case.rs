//! Full case mapping.

use std::borrow::Cow;
use std::fmt;

use icu_casemap::{CaseMapper, TitlecaseMapper};
use icu_locale_core::LanguageIdentifier;
use rexx_error::{Result, memory};
use unicode_segmentation::UnicodeSegmentation;
use writeable::Writeable;

use crate::Locale;

const NEUTRAL: &LanguageIdentifier = &LanguageIdentifier::UNKNOWN;

/// Converts a short text, such as a name, to upper case. For a program's data use [`try_upper`],
/// which can report a lack of memory.
pub fn upper(text: &str) -> Cow<'_, str> {
    CaseMapper::new().uppercase_to_string(text, NEUTRAL)
}

/// Converts a short text to lower case. For a program's data use [`try_lower`].
pub fn lower(text: &str) -> Cow<'_, str> {
    CaseMapper::new().lowercase_to_string(text, NEUTRAL)
}

/// Folds the case of a short text. For a program's data use [`try_fold`].
pub fn fold(text: &str) -> Cow<'_, str> {
    CaseMapper::new().fold_string(text)
}

/// Appends what the library writes, or fails with error 5.
fn append_written(text: &mut String, source: impl Writeable) -> Result<()> {
    struct Sink<'a>(&'a mut String, Result<()>);
    impl fmt::Write for Sink<'_> {
        fn write_str(&mut self, piece: &str) -> fmt::Result {
            memory::text::append(self.0, piece)
                .map_err(|fault| self.1 = Err(fault))
                .or(Err(fmt::Error))
        }

        fn write_char(&mut self, c: char) -> fmt::Result {
            memory::text::push(self.0, c).map_err(|fault| self.1 = Err(fault)).or(Err(fmt::Error))
        }
    }
    let mut sink = Sink(text, Ok(()));
    let _ = source.write_to(&mut sink);
    sink.1
}

fn written(text: &str, mapped: impl Writeable) -> Result<Cow<'_, str>> {
    let mut result = memory::text::with_capacity(text.len())?;
    append_written(&mut result, mapped).map(|()| result.into())
}

/// `text` in upper case, or error 5.
pub fn try_upper(text: &str) -> Result<Cow<'_, str>> {
    written(text, CaseMapper::new().uppercase(text, NEUTRAL))
}

/// `text` in lower case, or error 5.
pub fn try_lower(text: &str) -> Result<Cow<'_, str>> {
    written(text, CaseMapper::new().lowercase(text, NEUTRAL))
}

/// `text` with its case folded, for caseless matching; or error 5.
pub fn try_fold(text: &str) -> Result<Cow<'_, str>> {
    written(text, CaseMapper::new().fold(text))
}

/// `text` in upper case by the rules of a language, or error 5.
pub fn upper_in<'a>(text: &'a str, locale: &Locale) -> Result<Cow<'a, str>> {
    written(text, CaseMapper::new().uppercase(text, &locale.0.id))
}

/// `text` in lower case by the rules of a language, or error 5.
pub fn lower_in<'a>(text: &'a str, locale: &Locale) -> Result<Cow<'a, str>> {
    written(text, CaseMapper::new().lowercase(text, &locale.0.id))
}

/// `text` with each word (UAX #29) in title case, or error 5.
pub fn title(text: &str) -> Result<String> {
    let (mapper, mut result) = (TitlecaseMapper::new(), memory::text::with_capacity(text.len())?);
    for word in text.split_word_bounds() {
        append_written(&mut result, mapper.titlecase_segment(word, NEUTRAL, Default::default()))?;
    }
    Ok(result)
}

/// The code point that stands for `c` in every case, by simple folding.
pub fn simple_fold(c: char) -> char {
    CaseMapper::new().simple_fold(c)
}
