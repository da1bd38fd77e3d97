//! The tails under which the parts of a JSON document are stored.

use hashbrown::HashSet;
use rexx_runtime::prelude::*;
use rexx_value::Tail;

/// The tail of the value that is being read or written. It is empty for the whole document, and
/// otherwise ends with a period.
#[derive(Default)]
pub(super) struct TailPath(pub Vec<u8>);

impl TailPath {
    /// Goes into an item or member, and gives what [`TailPath::leave`] needs.
    pub fn enter(&mut self, part: &[u8]) -> Result<usize> {
        let outer = self.0.len();
        memory::reserve(&mut self.0, part.len() + 1)?;
        self.0.extend_from_slice(part);
        self.0.push(b'.');
        Ok(outer)
    }

    pub fn leave(&mut self, outer: usize) {
        self.0.truncate(outer);
    }

    /// The tail that holds a string, number, boolean or null.
    pub fn own(&self) -> &[u8] {
        self.0.strip_suffix(b".").unwrap_or(b"!VALUE")
    }

    /// The tail of something within the value.
    pub fn within(&self, part: &[u8]) -> Result<Builder> {
        let mut tail = Builder::default();
        tail.push(&self.0).and_then(|()| tail.push(part)).map(|()| tail)
    }
}

/// The part of a tail for an object's member: its key as a symbol would spell it, or its number
/// after `!` where that could clash with another tail.
pub(super) fn member_part(key: &[u8], number: usize, taken: &mut HashSet<Tail>) -> Result<Str> {
    let part = rexx_runtime::stem_list::tail_for_name(key)?;
    let clashes = matches!(part.bytes(), b"" | b"0" | [b'!', ..]) || part.bytes().contains(&b'.');
    if !clashes && memory::list::insert(taken, Tail::of_str(part.clone()))? {
        return Ok(part);
    }
    Str::new(format!("!{number}").as_bytes(), StringType::Bytes)
}
