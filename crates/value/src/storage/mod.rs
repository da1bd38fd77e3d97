//! The storage and ownership of a value's bytes.

mod attachment;
pub(crate) mod buffer;
pub(crate) mod in_place;
pub(crate) mod registers;
pub(crate) mod repr;
pub(crate) mod short;
mod spares;
