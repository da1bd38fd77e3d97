//! The functions of the ANSI standard and of the Unicode layer, a module for each family.
//!
//! This package is part of every build.

mod classic;
mod unicode;

/// Adds the package to a registry.
pub fn register(registry: &mut rexx_runtime::Registry) {
    registry.add_families(classic::FAMILIES);
    registry.add_families(unicode::FAMILIES);
}
