//! The built-in functions, a module for each family.

mod classic;
mod library;
mod system;
mod unicode;

/// Adds the functions to a registry.
pub fn register(registry: &mut rexx_runtime::Registry) {
    for families in [classic::FAMILIES, unicode::FAMILIES, system::FAMILIES, library::FAMILIES] {
        registry.add_families(families);
    }
}
