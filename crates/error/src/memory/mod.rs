//! Allocation that fails with error 5 instead of ending the process.
//!
//! Only large allocations are made fallibly; a small one that fails aborts the process. Code that
//! allocates therefore checks from time to time that some headroom is still free for the small
//! ones. The functions here grow byte strings, [`text`] grows a `String`, and [`list`] grows a
//! vector of any type.

pub mod list;
pub mod text;

use std::cell::Cell;

use crate::{Error, Result, limits};

/// How many small things a collection may add between calls of [`check_headroom`].
pub const HEADROOM_INTERVAL: usize = 4096;

/// The bytes that are kept free. They cover the small allocations between two checks, and the
/// handling of the error.
const HEADROOM: usize = 16 << 20;

/// The bytes of strings that may be allocated between two checks.
const UNCHECKED_BYTES: usize = 2 << 20;

thread_local! {
    /// The bytes that [`expect`] has counted since its last check.
    static ALLOCATED: Cell<usize> = const { Cell::new(0) };
}

/// Fails if a string of `length` bytes is over the limit.
#[inline]
pub fn check_length(length: usize) -> Result<()> {
    if length <= limits::STRING_BYTES { Ok(()) } else { Err(Error::string_too_long()) }
}

/// Makes room for `more` bytes at the end of a string.
#[inline(always)]
pub fn reserve(bytes: &mut Vec<u8>, more: usize) -> Result<()> {
    check_length(bytes.len().saturating_add(more))?;
    if bytes.capacity() - bytes.len() >= more { Ok(()) } else { grow(bytes, more) }
}

#[cold]
fn grow(bytes: &mut Vec<u8>, more: usize) -> Result<()> {
    let grow_to = |bytes: &mut Vec<u8>, more: usize| {
        expect(more)?;
        bytes.try_reserve_exact(more).map_err(|_| Error::out_of_memory())
    };
    grow_to(bytes, more.max(bytes.len()).max(8)).or_else(|_| grow_to(bytes, more))
}

/// An empty string with room for `length` bytes.
#[inline]
pub fn with_capacity(length: usize) -> Result<Vec<u8>> {
    if length < 4096 {
        return expect(length).map(|()| Vec::with_capacity(length));
    }
    let mut bytes = Vec::new();
    reserve(&mut bytes, length).map(|()| bytes)
}

/// A copy of `bytes`.
#[inline]
pub fn copy(bytes: &[u8]) -> Result<Vec<u8>> {
    let mut copy = with_capacity(bytes.len())?;
    copy.extend_from_slice(bytes);
    Ok(copy)
}

/// Fails if the process is near its limit on memory.
pub fn check_headroom() -> Result<()> {
    check_room(0)
}

/// Fails unless `bytes` more can be allocated, with headroom to spare.
#[cold]
pub fn check_room(bytes: usize) -> Result<()> {
    let wanted = bytes.saturating_add(HEADROOM);
    // The allocator may hold freed memory that the system cannot see.
    let is_held = || std::hint::black_box(&mut Vec::<u8>::new()).try_reserve_exact(wanted).is_ok();
    if can_map(wanted) || is_held() { Ok(()) } else { Err(Error::out_of_memory()) }
}

/// Whether the system would give this many bytes of address space. No page is touched.
pub fn can_map(bytes: usize) -> bool {
    memmap2::MmapOptions::new().len(bytes).no_reserve_swap().map_anon().is_ok()
}

/// Counts `bytes` that are about to be allocated, and fails if they would leave no headroom.
/// Call it before a library function that allocates by itself.
#[inline]
pub fn expect(bytes: usize) -> Result<()> {
    let total = ALLOCATED.get().saturating_add(bytes);
    ALLOCATED.set(if total < UNCHECKED_BYTES { total } else { 0 });
    if total < UNCHECKED_BYTES { Ok(()) } else { check_room(bytes) }
}

/// Like [`expect`], for `count` items of this size. It goes before a call that allocates by itself.
pub fn expect_each(count: usize, bytes_for_each: usize) -> Result<()> {
    expect(count.saturating_mul(bytes_for_each))
}
