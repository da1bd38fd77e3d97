//! Growing a `String` within the limit on a Rexx string, or failing with error 5.

use super::{check_length, expect};
use crate::{Error, Result};

/// Makes room for `more` bytes at the end of `text`.
#[inline]
pub fn reserve(text: &mut String, more: usize) -> Result<()> {
    if text.capacity() - text.len() >= more { Ok(()) } else { grow(text, more) }
}

fn grow(text: &mut String, more: usize) -> Result<()> {
    let grow_by = |text: &mut String, more: usize| {
        expect(more)?;
        text.try_reserve_exact(more).map_err(|_| Error::out_of_memory())
    };
    // Where doubling fails, an eighth more still keeps a series of appends linear.
    grow_by(text, more.max(text.len())).or_else(|_| grow_by(text, more.max(text.len() / 8)))
}

/// An empty string with room for `length` bytes.
#[inline]
pub fn with_capacity(length: usize) -> Result<String> {
    if length < 4096 {
        return expect(length).map(|()| String::with_capacity(length));
    }
    let mut text = String::new();
    reserve(&mut text, length).map(|()| text)
}

/// Appends `piece`.
#[inline]
pub fn append(text: &mut String, piece: &str) -> Result<()> {
    check_length(text.len() + piece.len())?;
    reserve(text, piece.len())?;
    text.push_str(piece);
    Ok(())
}

/// Appends `c`.
#[inline]
pub fn push(text: &mut String, c: char) -> Result<()> {
    if text.capacity() - text.len() < c.len_utf8() {
        return append(text, c.encode_utf8(&mut [0; 4]));
    }
    text.push(c);
    Ok(())
}

/// Joins two pieces into a new string.
#[inline]
pub fn joined(first: &str, second: &str) -> Result<String> {
    Ok(with_capacity(first.len() + second.len())? + first + second)
}

/// Collects characters into a string, which will have about `length` bytes.
pub fn collect(mut chars: impl Iterator<Item = char>, length: usize) -> Result<String> {
    let mut text = with_capacity(length)?;
    chars.try_for_each(|c| push(&mut text, c)).map(|()| text)
}
