//! Searching a string of up to 63 bytes all at once, as a bit for each byte.
//!
//! One pass of vector comparisons gives a 64-bit mask. Words and positions are then found by bit
//! operations, with no loop over the bytes. The functions are `#[inline(always)]` so that the test,
//! which is a closure, is compiled into that pass.

use std::ops::Range;

use crate::Str;
use crate::search::scan;
use crate::storage::short::{self, Room};

/// A mask with a bit set for each byte of a string that is not blank.
#[derive(Clone, Copy)]
pub(crate) struct NonBlanks(u64);

impl NonBlanks {
    #[inline(always)]
    fn word_starts(self) -> u64 {
        self.0 & !(self.0 << 1)
    }

    #[inline(always)]
    fn word_at(self, start: u32) -> Range<usize> {
        start as usize..(start + (self.0 >> start).trailing_ones()) as usize
    }

    #[inline(always)]
    pub fn word(self, index: usize) -> Option<Range<usize>> {
        let mut starts = self.word_starts();
        for _ in 0..index {
            starts &= starts.checked_sub(1)?;
        }
        (starts != 0).then(|| self.word_at(starts.trailing_zeros()))
    }

    #[inline(always)]
    pub fn word_count(self) -> usize {
        self.word_starts().count_ones() as usize
    }

    /// Returns the range from the start of the first word to the end of the last.
    #[inline(always)]
    fn extent(self) -> Option<Range<usize>> {
        let last = self.0.checked_ilog2()?;
        Some(self.0.trailing_zeros() as usize..last as usize + 1)
    }
}

impl Str {
    /// A bit for each byte that `test` picks out, if the string is narrow and not long.
    #[inline(always)]
    fn marks(&self, test: impl Fn([u8; 16]) -> u32) -> Option<u64> {
        let (bits, length) = if let Some((block, length)) = self.block() {
            let pair = |offset: usize| {
                let at = |offset: usize| test(short::sixteen(&block.room, offset));
                u64::from(at(offset) | at(offset + 16) << 16)
            };
            (pair(0) | if length > 32 { pair(32) << 32 } else { 0 }, length)
        } else {
            let (packed, length) = self.packed().filter(|_| !self.is_wide())?;
            (test(packed.to_le_bytes()).into(), length)
        };
        Some(bits & !(u64::MAX << length))
    }

    #[inline(always)]
    pub(crate) fn filled(&self) -> Option<NonBlanks> {
        self.marks(|chunk| scan::blank_bits(chunk) ^ 0xFFFF).map(NonBlanks)
    }

    #[inline(always)]
    fn unspaced(&self) -> Option<NonBlanks> {
        self.marks(|chunk| scan::space_bits(chunk) ^ 0xFFFF).map(NonBlanks)
    }

    /// Returns a bit for each occurrence of `needle`, if that is one byte and the string has a
    /// mask.
    #[inline(always)]
    pub(crate) fn places_of(&self, needle: &[u8]) -> Option<u64> {
        let &[byte] = needle else { return None };
        self.marks(|chunk| scan::equal_bits(chunk, byte))
    }

    /// Returns the range that is left without the spaces and tabs at both ends. Returns `None` if
    /// the string is wide or in a buffer.
    #[inline(always)]
    pub fn short_stripped(&self) -> Option<Range<usize>> {
        Some(self.unspaced()?.extent().unwrap_or(0..0))
    }

    /// Strips the string and leaves one space for each run of spaces and tabs inside it. Returns
    /// `None` unless the string is in a block.
    #[inline(always)]
    pub fn short_spaced(&self) -> Option<Str> {
        let (filled, (block, _)) = (self.unspaced()?, self.block()?);
        let (mut room, mut length, mut starts): (Room, _, _) = ([0; _], 0, filled.word_starts());
        while starts != 0 {
            let word = filled.word_at(starts.trailing_zeros());
            let chunk = |done| short::sixteen(&block.room, word.start + done);
            short::put_chunks(&mut room, length, word.len(), chunk);
            room[length + word.len()] = b' ';
            (length, starts) = (length + word.len() + 1, starts & (starts - 1));
        }
        Some(Str::from_room(&room, 0, length.saturating_sub(1), self.string_type()))
    }
}
