//! Collections that fail with error 5, where those of the standard library would end the process.

pub(crate) use rexx_error::memory::list::{collect, push, with_capacity};

use crate::prelude::*;

/// Adds an item to a set, and tells whether it was new.
pub(crate) fn insert<T>(set: &mut hashbrown::HashSet<T>, item: T) -> Result<bool>
where
    T: Eq + std::hash::Hash,
{
    set.try_reserve(1).map_err(|_| Error::out_of_memory())?;
    Ok(set.insert(item))
}

/// Fails unless so many bytes could be had now. It goes before a call that allocates by itself.
pub(crate) fn check_room(count: usize, bytes_for_each: usize) -> Result<()> {
    memory::expect(count.saturating_mul(bytes_for_each))
}
