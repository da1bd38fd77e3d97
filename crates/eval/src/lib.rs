//! The evaluator: it lowers a syntax tree once, then walks it.
//!
//! Each module imports only those that are declared before it.

mod ir;

mod lower;

mod state;

mod semantics;

mod exec;

mod specialize;

mod session;

pub use exec::{
    CallRecord, CommandOutcome, CommandReply, Context, Debugger, Extension, Invocation,
    LineProgram, LoadedProgram, Scope, Start, Terminal,
};
pub use rexx_runtime::SymbolValue;
pub use session::{Ending, Session};
pub use state::{Naming, note_registration};

/// What PARSE VERSION gives.
pub const VERSION: &str = concat!("REXX-rs_", env!("CARGO_PKG_VERSION"), " 5.00 21 Dec 2026");
