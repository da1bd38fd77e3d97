//! Static analysis of Rexx programs: checking, formatting and navigation. Nothing here runs a
//! program, and only [`FileResolver`] reads files.

mod bare_calls;
mod check;
mod context;
mod diagnostic;
mod directory_cache;
mod format;
mod names;
pub mod navigation;
pub mod walk;

pub use bare_calls::bare_calls;
pub use check::{check, diagnose, foreign_syntax_in_entry, hint_for};
pub use context::{AnalysisContext, ExternalFile, ExternalResolver, FileResolver};
pub use diagnostic::{Diagnostic, Edit, Fix, Lint, Severity};
pub use format::{format, format_file};
