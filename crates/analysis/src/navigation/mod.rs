//! What each name in a program stands for, and where else it is written.
//!
//! An [`NameIndex`] owns what it knows, so it outlives the tree. It can be made of any text.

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
