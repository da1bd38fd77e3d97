//! The characters of a wide string, whose starts are looked up rather than counted.

use std::ops::Range;

use rexx_error::Result;

use crate::characters::index::{CharacterIndex, for_each_start, rank, select};
use crate::search::scan;
use crate::storage::repr::INLINE_BYTES;
use crate::{InRegisters, Str, StringType, View};

/// The byte offsets at which the characters of a wide string start.
enum Starts<'a> {
    /// A bit for each start, and one for the end.
    Short(u64),
    /// The index of the buffer, and the offset of the string in that.
    Long(&'a CharacterIndex, usize),
}

impl Str {
    #[inline]
    fn starts(&self) -> Starts<'_> {
        let clusters = self.string_type() != StringType::Codepoints;
        if let Some((buffer, base)) = self.buffer() {
            return Starts::Long(buffer.index(clusters), base);
        }
        let mut bits = 1 << self.len();
        for_each_start(self.text().unwrap_or_default(), 0, clusters, |start| bits |= 1 << start);
        Starts::Short(bits)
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
            Starts::Long(index, base) => {
                index.count_before(base + offset) - index.count_before(base)
            }
        }
    }

    #[inline(never)]
    pub(crate) fn wide_offset_of(&self, character: usize) -> usize {
        if character == 0 || character >= self.len() {
            return character.min(self.len());
        }
        match self.starts() {
            Starts::Short(bits) => select(bits, character).min(self.len()),
            Starts::Long(index, base) => index
                .offset(index.count_before(base) + character)
                .map_or(self.len(), |found| found - base),
        }
    }

    #[inline(never)]
    pub(crate) fn is_wide_boundary(&self, offset: usize) -> bool {
        offset == self.len()
            || match self.starts() {
                Starts::Short(bits) => bits >> offset & 1 == 1,
                Starts::Long(index, base) => index.starts_at(base + offset),
            }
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
            starts: self.is_wide().then(|| self.starts()),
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
            Some(text) => Str::unicode(text.into(), self.string_type()),
            None => Str::new(&self.bytes()[range], self.string_type()),
        }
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
    starts: Option<Starts<'a>>,
}

impl Characters<'_> {
    #[inline(always)]
    fn starts_at(&self, offset: usize) -> bool {
        match self.starts {
            None => true,
            Some(Starts::Short(bits)) => bits >> offset & 1 == 1,
            Some(Starts::Long(index, base)) => index.starts_at(base + offset),
        }
    }
}

impl<'a> Iterator for Characters<'a> {
    type Item = &'a [u8];

    #[inline(always)]
    fn next(&mut self) -> Option<&'a [u8]> {
        let start = self.rest.next()?;
        while !self.rest.is_empty() && !self.starts_at(self.rest.start) {
            self.rest.start += 1;
        }
        Some(&self.bytes[start..self.rest.start])
    }
}

impl DoubleEndedIterator for Characters<'_> {
    #[inline(always)]
    fn next_back(&mut self) -> Option<Self::Item> {
        let end = self.rest.next_back()? + 1;
        while !self.rest.is_empty() && !self.starts_at(self.rest.end) {
            self.rest.end -= 1;
        }
        Some(&self.bytes[self.rest.end..end])
    }
}
