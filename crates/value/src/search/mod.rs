//! Finding bytes and words.

pub(crate) mod caseless;
pub(crate) mod equivalents;
pub(crate) mod lists;
pub(crate) mod marks;
pub(crate) mod scan;
pub(crate) mod words;
