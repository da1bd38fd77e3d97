//! The functions that Unicode adds.

mod caseless;
mod encodings;
mod types;

use rexx_runtime::Family;

pub(crate) static FAMILIES: &[&Family] = &[&types::FAMILY, &encodings::FAMILY, &caseless::FAMILY];
