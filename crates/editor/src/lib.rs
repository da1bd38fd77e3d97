//! What editors talk to: the language server and the debug adapter; and what they share with the
//! REPL: the manual, and the reading of typed code.

pub mod dap;
pub mod lsp;
pub mod manual;
pub mod markdown;
mod setup;
pub mod typed;
mod wire;

pub use setup::Setup;
