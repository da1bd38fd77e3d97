//! Finds what each name in a program refers to, and where else it is used.
//!
//! A [`NameIndex`] owns its data, so it outlives the syntax tree. It can be built even for a
//! program that has errors.

mod collect;
mod dynamic_references;
mod index;
mod occurrence;
mod outline;
mod rename;
mod scopes;

pub use index::NameIndex;
pub use occurrence::{NameKind, Occurrence};
pub use outline::{RoutineDefinition, blocks, breakpoint_locations};
pub use rename::{Refusal, rename};
