//! The characters of a wide string, whose starts are looked up rather than counted.

use std::ops::Range;

use rexx_error::Result;

use crate::characters::edit::INDEX_CARRIED_FROM;
use crate::characters::index::{BLOCK_BYTES, Starts, for_each_start, rank, select};
use crate::search::scan;
use crate::storage::repr::INLINE_BYTES;
use crate::{InRegisters, Str, View};

impl Str {
    /// The starts of the characters. Those of a short wide string include its end.
    #[inline]
    pub(crate) fn starts(&self) -> Starts<'_> {
        let clusters = self.string_type().has_clusters();
        if !self.is_wide() {
            return Starts::EveryByte;
        }
        if let Some((buffer, base)) = self.buffer() {
            return Starts::Long(buffer.index(clusters), base);
        }
        let mut bits = 1 << self.len();
        for_each_start(self.text().unwrap_or_default(), clusters, |start| bits |= 1 << start);
        Starts::Short(bits)
    }

    /// Whether this is a long wide string whose characters have been found.
    #[inline]
    pub(crate) fn has_index(&self) -> bool {
        let clusters = self.string_type().has_clusters();
        self.is_wide() && self.buffer().is_some_and(|(buffer, _)| buffer.has_index(clusters))
    }

    /// The length in bytes.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.bytes().len()
    }

    #[inline(always)]
    pub(crate) fn first_byte(&self) -> Option<u8> {
        match self.packed() {
            Some((packed, length)) => (length > 0).then_some(packed as u8),
            None => self.bytes().first().copied(),
        }
    }

    /// Whether this is the null string.
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline(never)]
    pub(crate) fn wide_index_of(&self, offset: usize) -> usize {
        match self.starts() {
            Starts::Short(bits) => rank(bits, offset),
            Starts::Long(index, base) => index.count(base..base + offset),
            Starts::EveryByte => offset,
        }
    }

    #[inline(never)]
    pub(crate) fn wide_offset_of(&self, character: usize) -> usize {
        if character == 0 || character >= self.len() {
            return character.min(self.len());
        }
        match self.starts() {
            Starts::Short(bits) => select(bits, character).min(self.len()),
            Starts::Long(index, base) => {
                index.offset(base, character).map_or(self.len(), |found| found - base)
            }
            Starts::EveryByte => character,
        }
    }

    #[inline(never)]
    pub(crate) fn is_wide_boundary(&self, offset: usize) -> bool {
        offset == self.len() || self.starts().has(offset)
    }

    /// The bytes of each character.
    #[inline]
    pub fn characters(&self) -> impl DoubleEndedIterator<Item = &[u8]> {
        self.characters_from(0)
    }

    /// The bytes of each character from `offset` on.
    #[inline]
    pub fn characters_from(&self, offset: usize) -> impl DoubleEndedIterator<Item = &[u8]> {
        Characters {
            rest: offset..self.len(),
            bytes: self.bytes(),
            starts: if self.is_wide() { self.starts() } else { Starts::EveryByte },
        }
    }

    /// Makes a substring that is wide, or too long to be inline.
    #[inline(never)]
    pub(crate) fn long_slice(&self, range: Range<usize>) -> InRegisters<Result<Str>> {
        match self.block() {
            _ if range.len() == self.len() => Ok(self.clone()),
            Some((source, _)) => {
                Ok(Str::from_room(&source.room, range.start, range.len(), self.string_type()))
            }
            None => self.slice_of_buffer(range),
        }
        .into()
    }

    #[inline(never)]
    fn slice_of_buffer(&self, range: Range<usize>) -> Result<Str> {
        // A suffix shares the buffer, unless that would keep much more alive than it uses.
        if let Some((buffer, base)) = self.buffer()
            && range.end == self.len()
            && range.len() > INLINE_BYTES.max(buffer.bytes().len() / 4)
            && let Some(suffix) = self.sharing_from((base + range.start) as u32)
        {
            return Ok(suffix);
        }
        if self.is_wide() {
            self.wide_slice(range)
        } else {
            Str::narrow(&self.bytes()[range], self.string_type())
        }
    }

    #[inline(never)]
    fn wide_slice(&self, range: Range<usize>) -> Result<Str> {
        match self.text()?.get(range.clone()) {
            // Any part of a text in NFC is in NFC.
            Some(_) if self.is_worth_an_index(&range) => {
                Str::assembled(0, &[(self, range)], self.string_type())
            }
            Some(text) => Str::unicode(text.into(), self.string_type()),
            None => Str::new(&self.bytes()[range], self.string_type()),
        }
    }

    /// Whether a copy of this part should take its index along. A narrow part needs none.
    fn is_worth_an_index(&self, part: &Range<usize>) -> bool {
        part.len() >= INDEX_CARRIED_FROM
            && self.has_index()
            && self.index_of(part.end) - self.index_of(part.start) < part.len()
    }

    /// Like [`scan::word_start`] on the bytes from `from` on, where a space that is part of a larger
    /// cluster is not a blank.
    pub(crate) fn wide_word_start(
        &self,
        from: usize,
        index: usize,
    ) -> std::result::Result<usize, usize> {
        let (starts, (whole, rest)) = (self.starts(), self.bytes()[from..].as_chunks());
        let (mut last, mut passed, mut in_word) = ([b'\t'; BLOCK_BYTES], 0, 0);
        last[..rest.len()].copy_from_slice(rest);
        for (number, block) in whole.iter().chain([&last]).enumerate() {
            let (mut blanks, mut spaces, offset) = (0, 0, from + number * BLOCK_BYTES);
            for (part, &chunk) in block.as_chunks().0.iter().enumerate() {
                blanks |= u64::from(scan::blank_bits(chunk)) << (16 * part);
                spaces |= u64::from(scan::equal_bits(chunk, b' ')) << (16 * part);
            }
            let left = self.len() - offset;
            let last_byte = if (1..=BLOCK_BYTES).contains(&left) { 1 << (left - 1) } else { 0 };
            let alone = starts.bits_from(offset) & (starts.bits_from(offset + 1) | last_byte);
            let filled = !blanks | spaces & !alone;
            let words = filled & !(filled << 1 | in_word);
            if index - passed < words.count_ones() as usize {
                return Ok(offset - from + select(words, index - passed));
            }
            (passed, in_word) = (passed + words.count_ones() as usize, filled >> (BLOCK_BYTES - 1));
        }
        Err(passed)
    }

    #[inline(always)]
    fn spans_characters(&self, offset: usize, length: usize) -> bool {
        self.is_boundary(offset) && self.is_boundary(offset + length)
    }

    #[inline(never)]
    pub(crate) fn find_wide(&self, needle: &[u8], mut from: usize) -> Option<usize> {
        loop {
            from = scan::find(self.bytes(), needle, from)?;
            if self.spans_characters(from, needle.len()) {
                return Some(from);
            }
            from += 1;
        }
    }

    #[inline(never)]
    pub(crate) fn find_last_wide(&self, needle: &[u8], mut end: usize) -> Option<usize> {
        loop {
            let found = scan::find_last(&self.bytes()[..end], needle)?;
            if self.spans_characters(found, needle.len()) {
                return Some(found);
            }
            end = found + needle.len() - 1;
        }
    }
}

struct Characters<'a> {
    bytes: &'a [u8],
    rest: Range<usize>,
    starts: Starts<'a>,
}

impl<'a> Iterator for Characters<'a> {
    type Item = &'a [u8];

    #[inline(always)]
    fn next(&mut self) -> Option<&'a [u8]> {
        let start = self.rest.next()?;
        while !self.rest.is_empty() && !self.starts.has(self.rest.start) {
            self.rest.start += 1;
        }
        Some(&self.bytes[start..self.rest.start])
    }
}

impl DoubleEndedIterator for Characters<'_> {
    #[inline(always)]
    fn next_back(&mut self) -> Option<Self::Item> {
        let end = self.rest.next_back()? + 1;
        while !self.rest.is_empty() && !self.starts.has(self.rest.end) {
            self.rest.end -= 1;
        }
        Some(&self.bytes[self.rest.end..end])
    }
}
