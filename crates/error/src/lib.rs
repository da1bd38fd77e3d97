//! The standard's error numbers and messages, positions in source text, and allocation that fails
//! with error 5.

mod code;
mod error;
mod escape;
mod interrupt;
pub mod limits;
pub mod memory;
mod source;

pub use code::Code;
pub use error::{Error, Insert, Result};
pub use escape::{printable, visible};
pub use interrupt::{HaltReason, Interrupt};
pub use source::{Location, Source, Span};
