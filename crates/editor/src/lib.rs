//! The language server and the debug adapter. The crate also holds what they share with the REPL:
//! the manual, and the interpretation of code typed at a prompt.

pub mod dap;
pub mod lsp;
pub mod manual;
pub mod markdown;
mod setup;
pub mod typed;
mod uri;
mod wire;

pub use setup::Setup;
