//! Parses tokens into a syntax tree by recursive descent.
//!
//! `parser` has the state and the token cursor, and the other modules add the grammar rules.

mod address;
mod blocks;
mod directives;
mod expressions;
mod file_options;
mod instructions;
mod keywords;
mod loops;
mod parser;
mod recovery;
mod recovery_state;
mod templates;

pub use keywords::KEYWORDS;
pub(crate) use parser::{Parser, PassOutcome};
pub(crate) use recovery_state::Recovery;
