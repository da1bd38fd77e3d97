//! An index of the offsets at which the characters of a long wide string start.
//!
//! The index is a bit vector with rank and select. Each block covers 64 bytes of text, with a bit
//! for each byte that starts a character and a count of the characters in earlier blocks. Going
//! from an offset to a character number takes one population count. Going the other way takes a
//! binary search, which is skipped if the answer is in the block that was found last.
//!
//! Invariants: there are `length / 64 + 1` blocks, each `before` is the sum of the bits in the
//! earlier blocks, and `recent` is the number of a block. An append rescans only the new bytes,
//! with the last old character as context.

use std::cell::Cell;

use rexx_error::{Result, memory};
use rexx_unicode::segment;

/// The bytes of text that one block of the index covers.
const BLOCK_BYTES: usize = u64::BITS as usize;

/// Sixty-four bytes of the string.
#[derive(Clone, Copy, Default)]
struct IndexBlock {
    /// A bit for each byte that starts a character.
    starts: u64,
    /// The characters that start in earlier blocks.
    before: u32,
}

/// The starts of the code points, or of the grapheme clusters, of one buffer.
pub(crate) struct CharacterIndex {
    /// The blocks. There is one more than the string fills, so that its end is in a block too.
    blocks: Vec<IndexBlock>,
    count: usize,
    clusters: bool,
    /// The block last found, where a loop is likely to look next.
    recent: Cell<usize>,
}

/// Calls `found` with the start of each character from `from` on.
pub(crate) fn for_each_start(
    text: &str,
    from: usize,
    clusters: bool,
    mut found: impl FnMut(usize),
) {
    if clusters {
        segment::for_each_cluster_start(text, from, found);
    } else {
        text[from..].char_indices().for_each(|(offset, _)| found(from + offset));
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
    (bits & ((1 << position) - 1)).count_ones() as usize
}

/// Memory for an index that has not been built. None of its pages is touched until then.
#[derive(Default)]
pub(crate) struct IndexRoom(Cell<Vec<IndexBlock>>);

impl IndexRoom {
    /// Reserves enough for a text of `length` bytes.
    pub fn reserve(&self, length: usize) -> Result<()> {
        let mut blocks = self.0.take();
        let reserved = reserve_blocks(&mut blocks, length);
        self.0.set(blocks);
        reserved
    }
}

#[inline]
fn reserve_blocks(blocks: &mut Vec<IndexBlock>, length: usize) -> Result<()> {
    let more = (length / BLOCK_BYTES + 1).saturating_sub(blocks.len());
    memory::list::reserve(blocks, more)
}

impl CharacterIndex {
    /// Makes room for the text to grow to `length` bytes.
    #[inline]
    pub fn reserve(&mut self, length: usize) -> Result<()> {
        reserve_blocks(&mut self.blocks, length)
    }

    pub fn new(text: &str, clusters: bool, room: &IndexRoom) -> CharacterIndex {
        let mut blocks = room.0.take();
        blocks.reserve_exact(text.len() / BLOCK_BYTES + 1);
        blocks.push(IndexBlock::default());
        let mut index = CharacterIndex { blocks, count: 0, clusters, recent: Cell::new(0) };
        index.update(text, 0);
        index
    }

    /// Updates the index for a text whose bytes have changed from `from` on.
    pub fn update(&mut self, text: &str, from: usize) {
        let context = self.count_before(from).checked_sub(1).and_then(|last| self.offset(last));
        let context = context.unwrap_or(0);
        let first = from / BLOCK_BYTES;
        self.blocks.truncate(first + 1);
        self.blocks[first].starts &= (1 << (from % BLOCK_BYTES)) - 1;
        self.blocks.resize(text.len() / BLOCK_BYTES + 1, IndexBlock::default());
        for_each_start(&text[context..], from - context, self.clusters, |start| {
            let start = context + start;
            self.blocks[start / BLOCK_BYTES].starts |= 1 << (start % BLOCK_BYTES);
        });
        let mut count = self.blocks[first].before;
        for block in &mut self.blocks[first..] {
            block.before = count;
            count += block.starts.count_ones();
        }
        self.count = count as usize;
        self.recent.set(self.recent.get().min(first));
    }

    /// The number of characters that start before `offset`.
    #[inline]
    pub fn count_before(&self, offset: usize) -> usize {
        let block = self.blocks[offset / BLOCK_BYTES];
        block.before as usize + rank(block.starts, offset % BLOCK_BYTES)
    }

    #[inline]
    pub fn starts_at(&self, offset: usize) -> bool {
        self.blocks[offset / BLOCK_BYTES].starts >> (offset % BLOCK_BYTES) & 1 == 1
    }

    /// Returns the byte offset of the character with this index, counting from 0.
    #[inline]
    pub fn offset(&self, character: usize) -> Option<usize> {
        if character >= self.count {
            return None;
        }
        let mut number = self.recent.get();
        let recent = self.blocks[number];
        if character.wrapping_sub(recent.before as usize) >= recent.starts.count_ones() as usize {
            number = self.blocks.partition_point(|block| block.before as usize <= character) - 1;
            self.recent.set(number);
        }
        let block = self.blocks[number];
        Some(number * BLOCK_BYTES + select(block.starts, character - block.before as usize))
    }
}
