//! Making, joining, converting and comparing strings.

pub(crate) mod builder;
pub(crate) mod compare;
pub(crate) mod convert;
mod delimited;
pub(crate) mod join;
pub(crate) mod splice;
mod squeeze;
pub(crate) mod string_type;
