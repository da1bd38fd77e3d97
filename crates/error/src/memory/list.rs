//! Vectors that fail with error 5, where those of the standard library would end the process.

use super::{HEADROOM_INTERVAL, check_headroom};
use crate::{Error, Result};

/// Makes room for `more` items at the end of a vector.
#[inline]
pub fn reserve<T>(items: &mut Vec<T>, more: usize) -> Result<()> {
    items.try_reserve(more).map_err(|_| Error::out_of_memory())
}

/// An empty vector with room for `count` items.
pub fn with_capacity<T>(count: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(count).map_err(|_| Error::out_of_memory())?;
    Ok(items)
}

/// Appends an item, which may own a small allocation.
#[inline]
pub fn push<T>(items: &mut Vec<T>, item: T) -> Result<()> {
    reserve(items, 1)?;
    items.push(item);
    if items.len().is_multiple_of(HEADROOM_INTERVAL) {
        check_headroom()?;
    }
    Ok(())
}

/// Collects items, until one is an error.
pub fn collect<T>(items: impl IntoIterator<Item = Result<T>>) -> Result<Vec<T>> {
    let mut items = items.into_iter();
    let mut all = with_capacity(items.size_hint().0)?;
    items.try_for_each(|item| push(&mut all, item?)).map(|()| all)
}

/// Adds an item to a set, and tells whether it was new.
pub fn insert<T>(set: &mut hashbrown::HashSet<T>, item: T) -> Result<bool>
where
    T: Eq + std::hash::Hash,
{
    set.try_reserve(1).map_err(|_| Error::out_of_memory())?;
    Ok(set.insert(item))
}
