//! RegUtil's functions that do not reach the system.

pub(super) mod code_pages;
pub(super) mod math;
pub(super) mod stems;
