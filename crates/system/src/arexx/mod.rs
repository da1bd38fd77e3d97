//! The functions that Regina has from the Amiga's ARexx.

pub(super) mod files;
pub(super) mod strings;
