//! Where the bytes of a value are, and who owns them.

pub(crate) mod buffer;
pub(crate) mod registers;
pub(crate) mod repr;
pub(crate) mod short;
mod spares;
