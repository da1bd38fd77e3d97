//! The bytes of a short string, in a block of one size that is used again and again.
//!
//! A block holds a narrow string of 15 to 63 bytes, whose length is kept in the value. The block is
//! padded so that a 16-byte load or store at any offset of the string stays inside it. Copies and
//! searches therefore work in whole chunks and need no loop for the remainder. Freed blocks go on a
//! per-thread free list, unless they have cached a number.
//!
//! The chunk functions are `#[inline(always)]` because each is a single vector load or store once
//! its offset is masked.

use std::cell::OnceCell;
use std::rc::Rc;

use rexx_decimal::Decimal;

use super::spares::Spares;

/// The most bytes in a block. As a mask, it shows the compiler that an offset is in bounds.
pub(crate) const SHORT_BYTES: usize = 63;

/// Sixteen bytes can be read or written at any offset. Those past the string mean nothing.
pub(crate) type Room = [u8; SHORT_BYTES + 17];

/// The block of a short string.
pub(crate) struct Short {
    pub room: Room,
    /// The number that the string spells, once it has been read. A change must clear it.
    pub number: OnceCell<Box<Decimal>>,
}

thread_local! {
    static SPARE: Spares<Short> = const { Spares::new() };
}

impl Short {
    /// A block that `fill` has written.
    #[inline(always)]
    pub fn filled(fill: impl FnOnce(&mut Room)) -> Rc<Short> {
        #[cold]
        #[inline(never)]
        fn fresh() -> Rc<Short> {
            Rc::new(Short { room: [0; _], number: OnceCell::new() })
        }
        let mut block = SPARE.try_with(Spares::pop).ok().flatten().unwrap_or_else(fresh);
        fill(&mut Rc::get_mut(&mut block).expect("a spare block has one owner").room);
        block
    }

    /// Releases the last reference to a block, which may be kept for reuse.
    #[inline(always)]
    pub fn recycle(block: Rc<Short>) {
        #[cold]
        #[inline(never)]
        fn free(_: Rc<Short>) {}
        if block.number.get().is_some() {
            return free(block);
        }
        let mut block = Some(block);
        // While the thread is ending there are no spares, and the block is simply freed.
        let _ = SPARE.try_with(|spares| block = spares.push(block.take()));
        block.into_iter().for_each(free);
    }
}

/// The sixteen bytes from `offset`.
#[inline(always)]
pub(crate) fn sixteen(room: &Room, offset: usize) -> [u8; 16] {
    *sixteen_at(room, offset)
}

/// Borrows the sixteen bytes from `offset`.
#[inline(always)]
pub(crate) fn sixteen_at(room: &Room, offset: usize) -> &[u8; 16] {
    room[offset & SHORT_BYTES..].first_chunk().unwrap_or(&[0; 16])
}

/// Writes sixteen bytes from `offset`.
#[inline(always)]
pub(crate) fn put_sixteen(room: &mut Room, offset: usize, chunk: [u8; 16]) {
    room[offset & SHORT_BYTES..][..16].copy_from_slice(&chunk);
}

/// Writes `length` bytes from `offset` on, and perhaps more. `chunk` gives each sixteen.
#[inline(always)]
pub(crate) fn put_chunks(
    room: &mut Room,
    offset: usize,
    length: usize,
    chunk: impl Fn(usize) -> [u8; 16],
) {
    for done in [0, 16, 32, 48] {
        put_sixteen(room, offset + done, chunk(done));
        if length <= done + 16 {
            break;
        }
    }
}
