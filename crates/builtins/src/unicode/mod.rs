//! The functions that Unicode adds.

mod encodings;
mod text;
mod types;

pub(crate) use self::text::collator;
use rexx_runtime::Family;

pub(crate) static FAMILIES: &[&Family] = &[&types::FAMILY, &encodings::FAMILY, &text::FAMILY];
