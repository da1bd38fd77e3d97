//! Facts about a program that need no run. Nothing here has a machine, and only [`OnDisk`] reads
//! a file.

mod check;
mod diagnostic;
mod format;
mod listing;
mod names;
pub mod navigation;
mod surroundings;
pub mod walk;

pub use check::{check, diagnose, habits_in_entry, hint_for};
pub use diagnostic::{Diagnostic, Edit, Fix, Kind, Lint};
pub use format::{format, format_file};
pub use surroundings::{Externals, OnDisk, Surroundings};
