//! The built-in functions, a module for each family.
//!
//! Each function is declared once, in its family's table. Argument checking, `~name`, help,
//! completion, `--check` and the reference page all read that declaration.

mod call;
mod classic;
mod declaration;
mod host;
mod library;
mod mainframe;
mod prelude;
mod reference;
mod stem_list;
mod system;
mod unicode;

pub use classic::stream_fault;
pub use declaration::{Entry, Family, Function, Standing};
pub use host::{Host, LibraryState, Symbolic, Trapped};
pub use reference::ReferenceEntry;
pub use stem_list::StemList;

/// Every family, in the order of the reference page.
pub fn families() -> impl Iterator<Item = &'static Family> {
    [classic::FAMILIES, unicode::FAMILIES, system::FAMILIES, library::FAMILIES, mainframe::FAMILIES]
        .into_iter()
        .flatten()
        .copied()
}

/// Every function.
pub fn functions() -> impl Iterator<Item = &'static Function> {
    families().flat_map(|family| family.functions)
}

/// The function with this name. A name that the standard defines must be in upper case.
pub fn find(name: &[u8]) -> Option<&'static Function> {
    let found = functions().find(|function| function.name.as_bytes().eq_ignore_ascii_case(name));
    found.filter(|function| {
        function.standing != Standing::Standard || function.name.as_bytes() == name
    })
}

/// The reference entry of a function.
pub fn entry(function: &Function) -> ReferenceEntry {
    families().find_map(|family| family.entry(function)).unwrap_or_default()
}
