//! Text by the rules of a language: collation, word and sentence boundaries, and line wrapping.
//!
//! This package holds the large data tables of ICU4X and CLDR, so a build without it is much
//! smaller.

mod collate;
mod segment;
mod text;
mod wrap;

use rexx_runtime::Registry;

use crate::collate::Collator;

/// Adds the package to a registry.
pub fn register(registry: &mut Registry) {
    registry.add_families(&[&text::FAMILY]);
    registry
        .set_collation(|locale, sensitivity| Some(Box::new(Collator::named(locale, sensitivity)?)));
}
