//! Freed storage that waits to be used again.

use std::cell::Cell;
use std::rc::Rc;

/// The capacity of each free list.
const MOST: usize = 32;

/// A free list of fixed size. Strings are made and dropped so often that the allocator would
/// otherwise be most of their cost.
///
/// Invariant: each of the first `count` places has an `Rc` with no other owner.
pub(super) struct Spares<T> {
    places: [Cell<Option<Rc<T>>>; MOST],
    count: Cell<usize>,
}

impl<T> Spares<T> {
    pub const fn new() -> Spares<T> {
        Spares { places: [const { Cell::new(None) }; MOST], count: Cell::new(0) }
    }

    #[inline(always)]
    pub fn pop(&self) -> Option<Rc<T>> {
        let last = self.count.get().wrapping_sub(1);
        let spare = self.places.get(last)?.take();
        self.count.set(last);
        spare
    }

    /// Adds storage to the list, or returns it if the list is full.
    #[inline(always)]
    pub fn push(&self, spare: Option<Rc<T>>) -> Option<Rc<T>> {
        debug_assert!(spare.as_ref().is_some_and(|spare| Rc::strong_count(spare) == 1));
        let count = self.count.get();
        let Some(place) = self.places.get(count) else { return spare };
        self.count.set(count + 1);
        place.replace(spare)
    }
}
