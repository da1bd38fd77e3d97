//! The library's allocator: `malloc`, behind a few freed blocks that each thread keeps.
//!
//! A start makes and frees over a hundred small blocks, which is more than `malloc` keeps at hand
//! and otherwise takes a third of its time. Every block is still one of `malloc`'s own, so a leak
//! checker sees it.
//!
//! Invariant: a block that [`class_of`] gives a class has that class's whole size. One on a list
//! is unused, and starts with a pointer to the next.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ptr;

/// The sizes of the classes are the multiples of this.
const STEP: usize = 16;
const CLASSES: usize = 64;
const ALIGNMENT: usize = 8;

/// The most bytes that a thread keeps.
const KEPT_BYTES: usize = 64 << 10;

#[global_allocator]
static ALLOCATOR: Recycling = Recycling;

struct Recycling;

struct FreeLists {
    lists: [Cell<*mut u8>; CLASSES],
    /// The bytes that may still be added: none, unless the thread will free them as it ends.
    room: Cell<usize>,
}

/// Frees the thread's spare blocks when it is dropped.
struct FreeListGuard;

thread_local! {
    static SPARES: FreeLists = const {
        FreeLists { lists: [const { Cell::new(ptr::null_mut()) }; _], room: Cell::new(0) }
    };
    static KEEPER: FreeListGuard = {
        SPARES.with(|spares| spares.room.set(KEPT_BYTES));
        FreeListGuard
    };
}

/// Lets this thread keep the blocks that it frees, unless it is ending.
pub(crate) fn keep_blocks() {
    _ = KEEPER.try_with(|_| ());
}

impl Drop for FreeListGuard {
    fn drop(&mut self) {
        SPARES.with(|spares| {
            for class in 0..CLASSES {
                while let Some(block) = spares.take(class) {
                    // SAFETY: a block on a list is unused, has its class's layout, and
                    // starts with a pointer to the next.
                    unsafe { System.dealloc(block, layout_of(class)) };
                }
            }
            spares.room.set(0);
        });
    }
}

impl FreeLists {
    #[inline(always)]
    fn take(&self, class: usize) -> Option<*mut u8> {
        let block = Some(self.lists[class].get()).filter(|block| !block.is_null())?;
        // SAFETY: a block on a list is unused, has its class's layout, and
        // starts with a pointer to the next.
        self.lists[class].set(unsafe { block.cast::<*mut u8>().read() });
        self.room.set(self.room.get() + layout_of(class).size());
        Some(block)
    }

    /// Keeps an unused block of this class, if there is room.
    ///
    /// # Safety
    ///
    /// `block` must be an unused block from the system's allocator with the layout of `class`.
    #[inline(always)]
    unsafe fn keep(&self, class: usize, block: *mut u8) -> Option<()> {
        self.room.set(self.room.get().checked_sub(layout_of(class).size())?);
        // SAFETY: the caller's promise.
        unsafe { block.cast::<*mut u8>().write(self.lists[class].replace(block)) };
        Some(())
    }
}

#[inline(always)]
fn class_of(layout: Layout) -> Option<usize> {
    let class = layout.size().wrapping_sub(1) / STEP;
    (class < CLASSES && layout.align() <= ALIGNMENT).then_some(class)
}

#[inline(always)]
fn layout_of(class: usize) -> Layout {
    // SAFETY: the size is small, and the alignment a power of two.
    unsafe { Layout::from_size_align_unchecked((class + 1) * STEP, ALIGNMENT) }
}

// SAFETY: each block is the system's, at least as large and aligned as was asked, and has one user.
unsafe impl GlobalAlloc for Recycling {
    #[inline(never)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let class = class_of(layout);
        let spare = class.and_then(|class| SPARES.with(|spares| spares.take(class)));
        // SAFETY: neither size is zero.
        spare.unwrap_or_else(|| unsafe { System.alloc(class.map_or(layout, layout_of)) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: neither size is zero.
        unsafe { System.alloc_zeroed(class_of(layout).map_or(layout, layout_of)) }
    }

    #[inline(never)]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        let class = class_of(layout);
        // SAFETY: the caller has given the block up, and the invariant gives its size.
        unsafe {
            if class.and_then(|class| SPARES.with(|spares| spares.keep(class, block))).is_none() {
                System.dealloc(block, class.map_or(layout, layout_of));
            }
        }
    }

    unsafe fn realloc(&self, block: *mut u8, old: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller's promises about the block and the size.
        unsafe {
            let new = Layout::from_size_align_unchecked(size, old.align());
            match (class_of(old), class_of(new)) {
                (None, None) => System.realloc(block, old, size),
                (from, to) if from == to => block,
                _ => {
                    let moved = self.alloc(new);
                    if !moved.is_null() {
                        ptr::copy_nonoverlapping(block, moved, old.size().min(size));
                        self.dealloc(block, old);
                    }
                    moved
                }
            }
        }
    }
}
