//! Building a string from pieces.

use rexx_error::Result;

use crate::search::scan;
use crate::{Str, StringType, memory};

/// The longest result that is built without allocating.
const ON_STACK: usize = 144;

/// Collects the pieces of a string; [`Builder::finish`] gives them a type.
///
/// The bytes stay in an array on the stack until they outgrow it, and then all move to the heap.
/// Growing beyond the limit on a string is an error.
pub struct Builder {
    start: [u8; ON_STACK],
    /// The number of bytes used in `start`. It exceeds that array's size once the bytes have moved
    /// to `spilled`.
    used: usize,
    spilled: Vec<u8>,
}

impl Default for Builder {
    #[inline(always)]
    fn default() -> Builder {
        Builder { start: [0; ON_STACK], used: 0, spilled: Vec::new() }
    }
}

impl Builder {
    /// Appends `piece`.
    #[inline(always)]
    pub fn push(&mut self, piece: &[u8]) -> Result<()> {
        let Some(room) = self.start.get_mut(self.used..self.used + piece.len()) else {
            return self.push_long(piece);
        };
        scan::copy(room, piece);
        self.used += piece.len();
        Ok(())
    }

    #[inline(never)]
    fn push_long(&mut self, piece: &[u8]) -> Result<()> {
        match piece {
            &[byte] => self.spill(1)?.push(byte),
            _ => self.spill(piece.len())?.extend_from_slice(piece),
        }
        Ok(())
    }

    /// Appends `piece` a number of times.
    #[inline(always)]
    pub fn repeat(&mut self, piece: &[u8], times: usize) -> Result<()> {
        if times == 0 {
            return Ok(());
        }
        // Filling more than is wanted is quicker than a call, and what follows overwrites it.
        if let (&[byte], ..=16, Some(room)) =
            (piece, times, self.start.get_mut(self.used..self.used + 16))
        {
            room.fill(byte);
            self.used += times;
            return Ok(());
        }
        match times {
            1 if self.used > ON_STACK => self.push_long(piece),
            _ => self.repeat_long(piece, piece.len().saturating_mul(times)),
        }
    }

    #[inline(never)]
    fn repeat_long(&mut self, piece: &[u8], length: usize) -> Result<()> {
        match (self.start.get_mut(self.used..self.used.saturating_add(length)), piece) {
            _ if length == 0 => {}
            (Some(room), &[byte]) => room.fill(byte),
            (Some(room), _) => {
                room.chunks_mut(piece.len()).for_each(|place| place.copy_from_slice(piece))
            }
            (None, _) => return self.repeat_spilled(piece, length),
        }
        self.used += length;
        Ok(())
    }

    fn repeat_spilled(&mut self, piece: &[u8], length: usize) -> Result<()> {
        let bytes = self.spill(length)?;
        let (start, end) = (bytes.len(), bytes.len() + length);
        bytes.extend_from_slice(piece);
        while bytes.len() < end {
            bytes.extend_from_within(start..start + (bytes.len() - start).min(end - bytes.len()));
        }
        Ok(())
    }

    /// Moves the bytes to the heap if necessary, and reserves room for `more`.
    #[inline(always)]
    fn spill(&mut self, more: usize) -> Result<&mut Vec<u8>> {
        if self.used <= ON_STACK {
            self.move_to_heap(more)?;
        }
        memory::reserve(&mut self.spilled, more).map(|()| &mut self.spilled)
    }

    #[inline(never)]
    fn move_to_heap(&mut self, more: usize) -> Result<()> {
        self.spilled = memory::with_capacity(self.used.saturating_add(more).max(2 * ON_STACK))?;
        self.spilled.extend_from_slice(&self.start[..self.used]);
        self.used = ON_STACK + 1;
        Ok(())
    }

    /// The bytes so far.
    #[inline(always)]
    pub fn bytes(&self) -> &[u8] {
        self.start.get(..self.used).unwrap_or(&self.spilled)
    }

    /// Returns the bytes so far as a mutable slice.
    #[inline(always)]
    pub fn bytes_mut(&mut self) -> &mut [u8] {
        self.start.get_mut(..self.used).unwrap_or(&mut self.spilled)
    }

    /// Returns the finished string with this type. Its character boundaries are found anew, and
    /// TEXT is normalized.
    #[inline(always)]
    pub fn finish(&mut self, string_type: StringType) -> Result<Str> {
        match self.start.get(..self.used) {
            Some(bytes) => Str::new(bytes, string_type),
            None => Str::from_vec(std::mem::take(&mut self.spilled), string_type),
        }
    }
}
