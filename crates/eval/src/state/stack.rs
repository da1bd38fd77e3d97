//! Guards the native stack against overflow, and grows it by segments.
//!
//! Rexx calls recurse on the native stack, which is assumed to grow downwards. The current segment
//! runs down to the address `end`. Above that lies a reserve, up to `floor`, with room for one
//! built-in function and for a walk of the deepest tree that has been lowered. A call that would
//! start below `floor` runs on a new segment, which is freed when the call returns. Only calls
//! check the stack, each with one comparison.
//!
//! Invariant: after a call there is room to walk, and to drop, the most deeply nested code that has
//! been lowered, and then to run any built-in function.

use rexx_error::{Error, Result, error, limits};
use rexx_value::memory;

/// A factor for the sizes below, because frames are larger without optimization.
const SCALE: usize = if cfg!(debug_assertions) { 4 } else { 1 };

/// The stack bytes that a built-in function may use, as JSONPARSE does at the limit on nesting.
const FUNCTION_ROOM: usize = SCALE * (4 << 20);

/// The stack bytes that a walk may use for each level of the lowered tree.
const LEVEL_ROOM: usize = SCALE * 1024;

/// The stack bytes that parsing and lowering may use for each level of nesting in the text.
const NESTING_ROOM: usize = SCALE * (13 << 10);

/// The stack bytes that suffice to parse any text.
pub(crate) const TEXT_ROOM: usize = room_to_read(limits::NESTING);

/// The most that is used of a thread's own stack. The system may promise more than it can give.
const NATIVE_ROOM: usize = 8 << 20;

/// The stack bytes that a SYNTAX handler may still use after the limit has been reached. This is
/// more than one segment.
const HANDLER_ROOM: usize = SCALE * (128 << 20);
/// The part of a new segment that is not counted as free, since switching to it uses some.
const SEGMENT_MARGIN: usize = 64 << 10;
/// The spare bytes in a new segment when address space is plentiful.
const AMPLE_SEGMENT: usize = SCALE * (64 << 20);
/// The spare bytes in a new segment when address space is short.
const LEAST_SEGMENT: usize = 2 << 20;

/// Returns the stack bytes that suffice to parse a text of this length. Each level of nesting takes
/// at least one byte of text.
pub(crate) const fn room_to_read(length: usize) -> usize {
    (32 + if length < limits::NESTING { length } else { limits::NESTING }) * NESTING_ROOM
}

/// The bounds of the current stack segment, and the limit on further segments.
#[derive(Clone, Copy)]
pub(crate) struct Stack {
    /// The lowest address of the current segment.
    end: usize,
    /// A call must not start below this address.
    floor: usize,
    /// The bytes in all the segments that have been added.
    added: usize,
    /// No segment is added once `added` has reached this many bytes.
    limit: usize,
    can_grow: bool,
    /// The free bytes that [`Stack::expect_fixed`] announced, until they are adopted.
    expected: Option<usize>,
}

/// Approximates the stack pointer by the address of a local variable.
#[inline(always)]
fn stack_pointer() -> usize {
    let marker = std::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr().addr()
}

impl Default for Stack {
    fn default() -> Stack {
        Stack {
            end: 0,
            floor: FUNCTION_ROOM,
            added: 0,
            limit: limits::STACK_BYTES,
            can_grow: true,
            expected: None,
        }
    }
}

impl Stack {
    /// Starts on the thread's own stack.
    pub fn adopt_native(&mut self) {
        self.adopt(stacker::remaining_stack().unwrap_or(0).min(NATIVE_ROOM));
    }

    /// Announces that the next [`Stack::adopt_expected`] happens on a stack that cannot grow, and
    /// that has `free` bytes left.
    pub fn expect_fixed(&mut self, free: usize) {
        (self.expected, self.can_grow) = (Some(free), false);
    }

    /// Starts on the stack that [`Stack::expect_fixed`] announced, if any.
    pub fn adopt_expected(&mut self) {
        if let Some(free) = self.expected.take() {
            self.adopt(free);
        }
    }

    fn adopt(&mut self, free: usize) {
        self.move_end(stack_pointer().saturating_sub(free));
    }

    fn move_end(&mut self, end: usize) {
        (self.end, self.floor) = (end, end + self.call_room());
    }

    /// Returns the number of bytes that must be free when a call starts.
    pub fn call_room(&self) -> usize {
        self.floor - self.end
    }

    /// Returns the part of [`Stack::call_room`] that is for walking or dropping code.
    pub fn walk_room(&self) -> usize {
        self.call_room() - FUNCTION_ROOM
    }

    /// Notes that code of this depth may be run from now on.
    pub fn reserve_for_depth(&mut self, depth: usize) {
        self.floor = self.floor.max(self.end + FUNCTION_ROOM + depth * LEVEL_ROOM);
    }

    #[inline(always)]
    pub fn has_call_room(&self) -> bool {
        stack_pointer() >= self.floor
    }

    /// Runs `work` with `needed` bytes free, on a new segment if necessary. `stack_of` finds the
    /// stack within `owner`.
    #[inline]
    pub fn with_room<Owner, T>(
        owner: &mut Owner,
        stack_of: fn(&mut Owner) -> &mut Stack,
        needed: usize,
        work: impl FnOnce(&mut Owner) -> Result<T>,
    ) -> Result<T> {
        let outer = *stack_of(owner);
        if stack_pointer().saturating_sub(outer.end) >= needed {
            return work(owner);
        }
        let size = stack_of(owner).next_segment(needed)?;
        let outcome = stacker::grow(size, || {
            let stack = stack_of(owner);
            stack.adopt(size - SEGMENT_MARGIN);
            stack.added += size;
            work(owner)
        });
        let stack = stack_of(owner);
        stack.move_end(outer.end);
        stack.added = outer.added;
        outcome
    }

    /// Chooses the size of a new segment. Growing panics if the system refuses the memory, so this
    /// checks first.
    #[cold]
    fn next_segment(&mut self, needed: usize) -> Result<usize> {
        if !self.can_grow {
            return Err(error!(11, 1, "the limit on the stack of a pipeline's stage is reached"));
        }
        if self.added >= self.limit {
            self.limit = limits::STACK_BYTES + HANDLER_ROOM;
            return Err(error!(11, 1, "the limit on the stack for nested calls is 1 GiB"));
        }
        // Untouched pages cost no memory, but they count against a limit on address space.
        let (ample, least) = (needed + AMPLE_SEGMENT, needed + LEAST_SEGMENT);
        if memory::can_map(8 * ample) {
            Ok(ample)
        } else if memory::can_map(least + (16 << 20)) {
            Ok(least)
        } else {
            Err(Error::out_of_memory())
        }
    }
}
