//! An index of the offsets at which the characters of a long wide string start.
//!
//! The index is a bit vector with rank and select. Each block covers 64 bytes of text, with a bit
//! for each byte that starts a character and a running count of characters. Going from an offset to
//! a character number takes one population count. Going the other way takes a binary search, which
//! is skipped if the answer is in the block that was found last.
//!
//! When the text is edited, the bits of each piece are copied to its new place, and only the seams
//! are segmented again. The counts wrap, and only their differences mean anything. So an edit can
//! renumber whichever side of it is shorter.
//!
//! Invariants: there are `length / 64 + 1` blocks, and no bit is set past the end. From the block in
//! which the text starts, each count is the one before it plus that block's bits. Earlier bits and
//! counts are stale.

use std::cell::Cell;
use std::ops::Range;

use rexx_error::{Result, memory};
use rexx_unicode::segment;

use crate::search::scan::needs_wide_view;

/// The bytes of text that one block of the index covers.
pub(crate) const BLOCK_BYTES: usize = u64::BITS as usize;

/// The blocks. Their two parts are kept apart so that the loops that copy them can be vectorized.
#[derive(Default)]
pub(crate) struct Blocks {
    /// A bit for each byte that starts a character.
    starts: Vec<u64>,
    /// The count of characters at the start of each block.
    before: Vec<u32>,
}

impl Blocks {
    /// Reserves enough for a text of `length` bytes.
    #[inline]
    pub fn reserve(&mut self, length: usize) -> Result<()> {
        let more = (length / BLOCK_BYTES + 1).saturating_sub(self.starts.len());
        memory::list::reserve(&mut self.starts, more)?;
        memory::list::reserve(&mut self.before, more)
    }

    /// The count of characters at `offset`.
    #[inline]
    fn count_at(&self, offset: usize) -> u32 {
        let number = offset / BLOCK_BYTES;
        self.before[number].wrapping_add(rank(self.starts[number], offset % BLOCK_BYTES) as u32)
    }

    /// The count of characters at the end of a block.
    #[inline]
    fn count_after(&self, number: usize) -> u32 {
        self.before[number].wrapping_add(self.starts[number].count_ones())
    }
}

/// The byte offsets at which the characters of a string start.
#[derive(Clone, Copy)]
pub(crate) enum Starts<'a> {
    /// A bit for each start in the first 64 bytes.
    Short(u64),
    /// The index of a buffer, and the offset of the string in that.
    Long(&'a CharacterIndex, usize),
    /// Each byte is a character.
    EveryByte,
}

impl Starts<'_> {
    /// Stands for starts that are not known. Mending a seam goes on until it meets a known start,
    /// so it finds them all.
    pub const UNKNOWN: Starts<'static> = Starts::Short(0);

    /// Whether a character starts at `offset`, which is inside the string.
    #[inline(always)]
    pub fn has(self, offset: usize) -> bool {
        match self {
            Starts::Short(bits) => bits >> offset & 1 == 1,
            Starts::Long(index, base) => index.starts_at(base + offset),
            Starts::EveryByte => true,
        }
    }

    /// The bits of the 64 bytes from `offset`.
    #[inline]
    pub fn bits_from(self, offset: usize) -> u64 {
        match self {
            Starts::Short(bits) if offset < BLOCK_BYTES => bits >> offset,
            Starts::Short(_) => 0,
            Starts::Long(index, base) => {
                let (number, shift) =
                    ((base + offset) / BLOCK_BYTES, (base + offset) % BLOCK_BYTES);
                let block = |number: usize| index.blocks.starts.get(number).copied().unwrap_or(0);
                straddling(block(number), block(number + 1), shift)
            }
            Starts::EveryByte => u64::MAX,
        }
    }

    /// The starts of the part from `offset` on.
    pub fn skipping(self, offset: usize) -> Self {
        match self {
            Starts::Short(_) => Starts::Short(self.bits_from(offset)),
            Starts::Long(index, base) => Starts::Long(index, base + offset),
            Starts::EveryByte => self,
        }
    }
}

/// Calls `found` with the start of each character.
pub(crate) fn for_each_start(text: &str, clusters: bool, mut found: impl FnMut(usize)) {
    if clusters {
        segment::for_each_cluster_start(text, 0, found);
    } else {
        text.char_indices().for_each(|(offset, _)| found(offset));
    }
}

/// The position of the set bit that has `skipped` set bits below it.
#[inline]
pub(crate) fn select(mut bits: u64, skipped: usize) -> usize {
    for _ in 0..skipped {
        bits &= bits.wrapping_sub(1);
    }
    bits.trailing_zeros() as usize
}

/// The number of set bits below `position`.
#[inline]
pub(crate) fn rank(bits: u64, position: usize) -> usize {
    (bits & below(position)).count_ones() as usize
}

/// The mask of the bits below `position`, which is less than 64.
#[inline]
fn below(position: usize) -> u64 {
    (1 << position) - 1
}

/// The 64 bits that start at bit `shift` of `low` and run on into `high`.
#[inline]
fn straddling(low: u64, high: u64, shift: usize) -> u64 {
    low >> shift | high << 1 << (BLOCK_BYTES - 1 - shift)
}

/// A change to a text, in offsets of its buffer after the change.
pub(crate) struct Edit<'a> {
    /// The offset at which the text starts.
    pub start: usize,
    /// The new bytes, and the starts that they have on their own.
    pub middle: (Range<usize>, Starts<'a>),
    /// The side of the text that has moved to fit them, with the starts that it had.
    pub moved: Option<(Range<usize>, Starts<'a>)>,
}

/// The starts of the code points, or of the grapheme clusters, of one buffer.
pub(crate) struct CharacterIndex {
    blocks: Blocks,
    clusters: bool,
    /// The block last found, where a loop is likely to look next.
    recent: Cell<usize>,
}

impl CharacterIndex {
    /// The index of a null string at `start` in its buffer. `blocks` must be empty.
    pub fn empty(start: usize, clusters: bool, mut blocks: Blocks) -> CharacterIndex {
        blocks.starts.resize(start / BLOCK_BYTES + 1, 0);
        blocks.before.resize(start / BLOCK_BYTES + 1, 0);
        CharacterIndex { blocks, clusters, recent: Cell::new(0) }
    }

    /// The index of `text` from `start` on. `blocks` must be empty.
    pub fn new(text: &str, start: usize, clusters: bool, blocks: Blocks) -> CharacterIndex {
        let mut index = CharacterIndex::empty(text.len(), clusters, blocks);
        if !needs_wide_view(&text.as_bytes()[start..]) {
            index.write(start..text.len(), Starts::EveryByte);
            return index;
        }
        for_each_start(&text[start..], clusters, |offset| {
            let offset = start + offset;
            index.blocks.starts[offset / BLOCK_BYTES] |= 1 << (offset % BLOCK_BYTES);
        });
        index.recount(start..text.len());
        index
    }

    /// Makes room for the text to grow to `length` bytes.
    #[inline]
    pub fn reserve(&mut self, length: usize) -> Result<()> {
        self.blocks.reserve(length)
    }

    /// The number of characters that start in a range of offsets.
    #[inline]
    pub fn count(&self, range: Range<usize>) -> usize {
        self.blocks.count_at(range.end).wrapping_sub(self.blocks.count_at(range.start)) as usize
    }

    #[inline]
    pub fn starts_at(&self, offset: usize) -> bool {
        self.blocks.starts[offset / BLOCK_BYTES] >> (offset % BLOCK_BYTES) & 1 == 1
    }

    /// Returns the byte offset of the character that has `skipped` others between `base` and it.
    #[inline]
    pub fn offset(&self, base: usize, skipped: usize) -> Option<usize> {
        let (Blocks { starts, before }, first) = (&self.blocks, base / BLOCK_BYTES);
        let wanted = self.blocks.count_at(base).wrapping_add(skipped as u32);
        let offset_in = |number: usize| {
            let (bits, skipped) = (*starts.get(number)?, wanted.wrapping_sub(before[number]));
            (skipped < bits.count_ones())
                .then(|| number * BLOCK_BYTES + select(bits, skipped as usize))
        };
        offset_in(self.recent.get().max(first)).or_else(|| {
            let from_first = |count: u32| count.wrapping_sub(before[first]);
            let is_early = |&count: &u32| from_first(count) <= from_first(wanted);
            self.recent.set(first + before[first..].partition_point(is_early) - 1);
            offset_in(self.recent.get())
        })
    }

    /// Copies the starts in a range, so that they can be written back at another place. A long copy
    /// is kept in `room`.
    pub fn copy<'a>(
        &self,
        range: Range<usize>,
        room: &'a mut Option<CharacterIndex>,
    ) -> Result<Starts<'a>> {
        if range.len() <= BLOCK_BYTES {
            return Ok(Starts::Short(Starts::Long(self, range.start).bits_from(0)));
        }
        let (numbers, base) = (blocks_of(&range), range.start % BLOCK_BYTES);
        let mut blocks = Blocks::default();
        blocks.reserve(base + range.len())?;
        blocks.starts.extend_from_slice(&self.blocks.starts[numbers.clone()]);
        blocks.before.extend_from_slice(&self.blocks.before[numbers]);
        let copy = CharacterIndex { blocks, clusters: self.clusters, recent: Cell::new(0) };
        Ok(Starts::Long(room.insert(copy), base))
    }

    /// Updates the index for `text`, which is the whole buffer after an edit.
    pub fn mend(&mut self, text: &str, Edit { start, middle, moved }: Edit) {
        let (seams, last) = ([middle.0.start, middle.0.end], text.len() / BLOCK_BYTES);
        self.blocks.starts.resize(last + 1, 0);
        self.blocks.before.resize(last + 1, 0);
        self.blocks.starts[last] &= below(text.len() % BLOCK_BYTES);
        // Each piece takes up the count from the one before it.
        let pieces = match moved {
            Some(moved) if moved.0.start < middle.0.start => [Some(moved), Some(middle)],
            _ => [Some(middle), moved],
        };
        let mut written = 0;
        for (range, starts) in pieces.into_iter().flatten() {
            written = range.end;
            self.write(range, starts);
        }
        self.renumber(start, written);
        self.mend_seam(text, start, seams[0]);
        if seams[1] != seams[0] {
            self.mend_seam(text, start, seams[1]);
        }
    }

    /// Sets the bits in a range, and the counts of its blocks after the first.
    fn write(&mut self, range: Range<usize>, source: Starts) {
        let (first, last) = (range.start / BLOCK_BYTES, range.end / BLOCK_BYTES);
        let (low, high) = (range.start % BLOCK_BYTES, below(range.end % BLOCK_BYTES));
        let mask = !below(low) & if first == last { high } else { u64::MAX };
        let blocks = &mut self.blocks;
        blocks.starts[first] = blocks.starts[first] & !mask | source.bits_from(0) << low & mask;
        if first == last {
            return;
        }
        let (source, count) = (source.skipping(BLOCK_BYTES - low), blocks.count_after(first));
        let inner = first + 1..last;
        let (starts, before) = (&mut blocks.starts[inner.clone()], &mut blocks.before[inner]);
        if let Starts::Long(index, base) = source {
            copy_blocks(starts, before, count, &index.blocks, base);
        } else {
            let mut count = count;
            for (number, (starts, before)) in starts.iter_mut().zip(before).enumerate() {
                (*starts, *before) = (source.bits_from(number * BLOCK_BYTES), count);
                count = count.wrapping_add(starts.count_ones());
            }
        }
        let rest = source.bits_from((last - first - 1) * BLOCK_BYTES);
        blocks.starts[last] = blocks.starts[last] & !high | rest & high;
        blocks.before[last] = blocks.count_after(last - 1);
    }

    /// Works out the counts of a range's blocks after the first.
    fn recount(&mut self, range: Range<usize>) {
        for number in blocks_of(&range).skip(1) {
            self.blocks.before[number] = self.blocks.count_after(number - 1);
        }
    }

    /// Makes the counts after the block of `offset` follow on from those up to it.
    fn renumber(&mut self, start: usize, offset: usize) {
        let (first, next) = (start / BLOCK_BYTES, offset / BLOCK_BYTES + 1);
        let Some(&old) = self.blocks.before.get(next) else { return };
        let change = self.blocks.count_after(next - 1).wrapping_sub(old);
        let (side, change) = match self.blocks.before[first..].split_at_mut(next - first) {
            _ if change == 0 => return,
            (front, back) if front.len() < back.len() => (front, change.wrapping_neg()),
            (_, back) => (back, change),
        };
        side.iter_mut().for_each(|count| *count = count.wrapping_add(change));
    }

    /// Segments the text from a seam on, up to the first start that is known already. What follows
    /// a start does not depend on what precedes it.
    fn mend_seam(&mut self, text: &str, start: usize, seam: usize) {
        if seam == text.len() {
            return;
        }
        let (mut previous, mut changed) = (self.start_before(start, seam), None);
        for offset in text[seam..].char_indices().map(|(offset, _)| seam + offset) {
            let is_start =
                !self.clusters || segment::starts_cluster(&text[previous..], offset - previous);
            if is_start != self.starts_at(offset) {
                self.blocks.starts[offset / BLOCK_BYTES] ^= 1 << (offset % BLOCK_BYTES);
                changed = Some(offset);
            } else if is_start {
                break;
            }
            if is_start {
                previous = offset;
            }
        }
        if let Some(last) = changed {
            self.recount(seam..last);
            self.renumber(start, last);
        }
    }

    /// The offset of the last character that starts before `offset`, or else `start`.
    fn start_before(&self, start: usize, offset: usize) -> usize {
        let near = offset.saturating_sub(BLOCK_BYTES - 1).max(start);
        match (Starts::Long(self, near).bits_from(0) & below(offset - near)).checked_ilog2() {
            Some(bit) => near + bit as usize,
            None => {
                let skipped = self.count(start..offset).checked_sub(1);
                skipped.and_then(|skipped| self.offset(start, skipped)).unwrap_or(start)
            }
        }
    }
}

/// The numbers of the blocks that hold a range of offsets and its end.
fn blocks_of(range: &Range<usize>) -> Range<usize> {
    range.start / BLOCK_BYTES..range.end / BLOCK_BYTES + 1
}

/// Fills whole blocks from those of `source` at the offset `base`, with counts from `count` on. No
/// step depends on another, which lets the compiler use vector instructions.
fn copy_blocks(starts: &mut [u64], before: &mut [u32], count: u32, source: &Blocks, base: usize) {
    let (first, shift) = (base / BLOCK_BYTES, base % BLOCK_BYTES);
    let (low, high) = (&source.starts[first..], &source.starts[first + 1..]);
    let change = count.wrapping_sub(source.count_at(base));
    let counts = before.iter_mut().zip(&source.before[first..]);
    if shift == 0 {
        starts.copy_from_slice(&low[..starts.len()]);
        counts.for_each(|(new, old)| *new = old.wrapping_add(change));
        return;
    }
    for (new, (&low, &high)) in starts.iter_mut().zip(low.iter().zip(high)) {
        *new = straddling(low, high, shift);
    }
    for ((new, old), &low) in counts.zip(low) {
        *new = old.wrapping_add(change).wrapping_add(rank(low, shift) as u32);
    }
}
