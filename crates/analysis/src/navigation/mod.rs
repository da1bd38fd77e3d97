//! What each name in a program stands for, and where else it is written.
//!
//! An [`Index`] owns what it knows, so it outlives the tree. It can be made of any text.

mod collect;
mod doubts;
mod index;
mod occurrence;
mod outline;
mod rename;
mod scopes;

pub use index::Index;
pub use occurrence::{Meaning, Occurrence};
pub use outline::{Heading, blocks, stopping_places};
pub use rename::{Refusal, rename};
