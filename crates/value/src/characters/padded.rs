//! A view for strings that are searched and cut many times, as by PARSE.
//!
//! The padding lets each search and cut load sixteen bytes without testing for the string's end.
//! The methods are `#[inline(always)]` so that `SIZE` becomes a mask that removes the bounds
//! checks.

use std::ops::Range;

use rexx_decimal::is_blank;
use rexx_error::Result;

use crate::search::scan;
use crate::storage::repr::INLINE_BYTES;
use crate::storage::short::Room;
use crate::{Str, View};

/// The bytes that a [`Padded`] has past its longest string.
const PADDING: usize = 17;

/// Room for a copy of a line of ordinary length.
pub type LineRoom = [u8; 127 + PADDING];

/// Room for a copy of an inline string.
pub type WordRoom = Room;

/// A narrow string at the start of `SIZE` bytes, where sixteen can be read from any offset.
#[derive(Clone, Copy)]
pub struct Padded<'a, const SIZE: usize> {
    string: &'a Str,
    room: &'a [u8; SIZE],
    length: usize,
}

impl<'a, const SIZE: usize> Padded<'a, SIZE> {
    /// The greatest length of the string. Used as a mask, it shows the compiler that an offset is
    /// in bounds.
    const LONGEST: usize = SIZE - PADDING;

    #[inline(always)]
    fn sixteen(self, offset: usize) -> &'a [u8; 16] {
        const { assert!((Self::LONGEST + 1).is_power_of_two()) };
        self.room[offset & Self::LONGEST..].first_chunk().unwrap_or(&[0; 16])
    }
}

impl<'a, const SIZE: usize> View<'a> for Padded<'a, SIZE> {
    #[inline(always)]
    fn string(self) -> &'a Str {
        self.string
    }

    #[inline(always)]
    fn content(self) -> &'a [u8] {
        &self.room[..self.length & Self::LONGEST]
    }

    #[inline(always)]
    fn has_long_characters(self) -> bool {
        false
    }

    #[inline(always)]
    fn slice(self, range: Range<usize>) -> Result<Str> {
        match range.end.wrapping_sub(range.start) {
            length @ ..=INLINE_BYTES => {
                Ok(Str::inline_from(self.sixteen(range.start), length, self.string.string_type()))
            }
            _ => self.string.long_slice(range).get(),
        }
    }

    #[inline(always)]
    fn find(self, needle: &[u8], from: usize) -> Option<usize> {
        let &[byte] = needle else { return scan::find(self.content(), needle, from) };
        let end = self.content().len();
        Some(scan::first_in(from..end, |offset| scan::equal_bits(*self.sixteen(offset), byte)))
            .filter(|&found| found < end)
    }

    #[inline(always)]
    fn first_word(self, Range { mut start, end }: Range<usize>) -> Range<usize> {
        while start < end && is_blank(self.room[start & Self::LONGEST]) {
            start += 1;
        }
        start..scan::first_in(start..end, |offset| scan::blank_bits(*self.sixteen(offset))).min(end)
    }
}

impl Str {
    /// The padded view of a short string.
    #[inline(always)]
    pub fn as_padded_block(&self) -> Option<Padded<'_, { size_of::<Room>() }>> {
        self.block().map(|(block, length)| Padded { string: self, room: &block.room, length })
    }

    /// The padded view of a short string, or of a copy of a narrow inline one.
    #[inline(always)]
    pub fn as_padded<'a>(
        &'a self,
        copy: &'a mut Option<WordRoom>,
    ) -> Option<Padded<'a, { size_of::<Room>() }>> {
        if let Some(padded) = self.as_padded_block() {
            return Some(padded);
        }
        let (packed, length) = self.narrow_packed()?;
        let room = copy.insert([0; _]);
        room[..16].copy_from_slice(&packed.to_le_bytes());
        Some(Padded { string: self, room, length })
    }

    /// The padded view of a copy of the string, if that is narrow and fits.
    #[inline(always)]
    pub fn as_padded_line<'a>(
        &'a self,
        room: &'a mut LineRoom,
    ) -> Option<Padded<'a, { size_of::<LineRoom>() }>> {
        let bytes = Some(self.bytes()).filter(|_| !self.is_wide())?;
        room.split_last_chunk_mut::<PADDING>()?.0.get_mut(..bytes.len())?.copy_from_slice(bytes);
        Some(Padded { string: self, room, length: bytes.len() })
    }
}
