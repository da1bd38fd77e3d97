//! Text by the rules of a language: collation, word and sentence boundaries, line wrapping,
//! transliteration, and the formats of numbers and dates.
//!
//! This package holds the large data tables of ICU4X and CLDR, so a build without it is much
//! smaller.

mod collate;
mod date_data;
mod locales;
mod number_syntax;
pub mod segment;
mod text;
mod transliterate;
pub mod wrap;

use rexx_runtime::Registry;

use crate::collate::Collator;

/// Adds the package to a registry.
pub fn register(registry: &mut Registry) {
    registry.add_families(&[&text::FAMILY, &locales::FAMILY]);
    registry.set_transliteration(transliterate::to_ascii);
    registry
        .set_collation(|locale, sensitivity| Some(Box::new(Collator::named(locale, sensitivity)?)));
}
