//! Reading the checked arguments of a call.

use std::ops::Range;

use rexx_value::{Str, Value};

/// The arguments of a call, after they have been checked against the function's parameters.
///
/// An index counts from 0, and an omitted argument is `None`. The methods convert nothing, so use
/// the one that suits the parameter: [`Self::string`] for a string, [`Self::whole`] for a whole
/// number, and so on. What they lend outlives a borrow of the [`Call`](crate::Call), so a body can
/// hold a string while it changes the program.
#[derive(Clone, Copy)]
pub struct Arguments<'a>(pub &'a [Option<Value>]);

/// The change that a [`splicing`](crate::declaration::splicing) function makes to its main string.
pub struct Splice {
    /// The byte offsets of the part to remove. Both must be at character boundaries.
    pub cut: Range<usize>,
    /// The string to put in its place, which must have the type of the main string.
    pub middle: Str,
}

impl<'a> Arguments<'a> {
    /// Returns an argument of any kind, or `None` if it was omitted.
    #[inline(always)]
    pub fn value(self, index: usize) -> Option<&'a Value> {
        self.0.get(index)?.as_ref()
    }

    /// Whether an argument was given.
    #[inline(always)]
    pub fn has(self, index: usize) -> bool {
        self.value(index).is_some()
    }

    /// Returns a string argument, or `None` if it was omitted.
    #[inline(always)]
    pub fn optional(self, index: usize) -> Option<&'a Str> {
        self.value(index)?.as_str()
    }

    /// Returns a required string argument.
    ///
    /// # Panics
    ///
    /// Panics if the argument is missing or is held as a number. Neither can happen if the
    /// declaration makes it a required string.
    #[inline(always)]
    pub fn string(self, index: usize) -> &'a Str {
        self.optional(index).expect("the declaration makes this a required string")
    }

    /// Returns the bytes of a string argument. They are empty if it was omitted.
    #[inline(always)]
    pub fn bytes(self, index: usize) -> &'a [u8] {
        if let Some(string) = self.optional(index) { string.bytes() } else { b"" }
    }

    /// An option word in upper case, without blanks around it.
    pub fn keyword(self, index: usize) -> String {
        let word = self.bytes(index).trim_ascii();
        // No option is nearly this long, and so a huge argument is not copied.
        String::from_utf8_lossy(&word[..word.len().min(1 << 16)]).to_ascii_uppercase()
    }

    /// Returns the bytes of a pad character, or a space if it was omitted.
    #[inline(always)]
    pub fn pad(self, index: usize) -> &'a [u8] {
        if self.has(index) { self.bytes(index) } else { b" " }
    }

    /// Returns an argument that is declared as a whole number, or `None` if it was omitted.
    #[inline(always)]
    pub fn whole(self, index: usize) -> Option<i64> {
        self.value(index)?.as_int()
    }

    /// Returns an argument that is declared as a count or a position, or `None` if it was omitted.
    #[inline(always)]
    pub fn size(self, index: usize) -> Option<usize> {
        Some(usize::try_from(self.whole(index)? as u64).unwrap_or(usize::MAX / 2))
    }

    /// A count, which is 0 if it is left out.
    #[inline(always)]
    pub fn count(self, index: usize) -> usize {
        self.size(index).unwrap_or(0)
    }

    /// Converts a position, which counts from 1, to an index from 0. It is 0 if omitted.
    #[inline(always)]
    pub fn index(self, index: usize) -> usize {
        self.size(index).map_or(0, |position| position - 1)
    }

    /// Returns the first letter of an option in upper case, or `None` if it was omitted.
    #[inline(always)]
    pub fn letter(self, index: usize) -> Option<u8> {
        self.bytes(index).first().map(u8::to_ascii_uppercase)
    }
}
