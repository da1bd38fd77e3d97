//! The rules by which a template's triggers and targets split a string.

use std::ops::Range;

use rexx_error::{Interrupt, Result, error};
use rexx_parser::ast::{Direction, ParseCase};
use rexx_value::{CaselessNeedle, InRegisters, Str, Value, View};

use crate::state::Settings;

/// Returns the string to parse, after any UPPER or LOWER conversion.
#[inline(always)]
pub(crate) fn cased(value: Value, case: &ParseCase) -> Result<Str> {
    #[inline(never)]
    fn changed(string: Str, upper: bool) -> InRegisters<Result<Str>> {
        if upper { string.upper() } else { string.lower() }.into()
    }
    let string = value.into_str();
    if case.upper | case.lower { changed(string, case.upper).get() } else { Ok(string) }
}

/// The first tier of [`distance`]: a whole number that no DIGITS could round.
#[inline(always)]
pub(crate) fn whole_distance(whole: i64) -> Option<usize> {
    (0..1_000_000_000).contains(&whole).then_some(whole as usize)
}

/// The number in a positional trigger.
#[inline(always)]
pub(crate) fn distance(value: &Value, settings: &Settings) -> Result<usize> {
    let whole = value.whole(settings.numeric().digits().max(9));
    whole.and_then(|whole| whole.try_into().ok()).ok_or_else(|| error!(26, 4, value).blaming(0))
}

/// The current position in the parsed string. Each trigger moves it, and yields the part that the
/// trigger ends.
pub(crate) struct Cursor<V> {
    string: V,
    /// Invariant: both ends are at boundaries of characters.
    matched: Range<usize>,
}

impl<'a, V: View<'a>> Cursor<V> {
    #[inline(always)]
    pub fn new(string: V) -> Cursor<V> {
        Cursor { string, matched: 0..0 }
    }

    #[inline(always)]
    pub fn rest(&self) -> Range<usize> {
        self.matched.end..self.string.content().len()
    }

    /// Moves past a match and returns the part before it. A missing pattern matches at the end.
    #[inline(always)]
    fn pass(&mut self, found: Option<Range<usize>>) -> Range<usize> {
        let Range { start, end } = self.rest();
        self.matched = found.unwrap_or(end..end);
        start..self.matched.start
    }

    /// The first tier of [`Cursor::pass_pattern`]: one ASCII character whose case counts, in a
    /// string whose characters are bytes.
    #[inline(always)]
    pub fn pass_byte(&mut self, byte: u8) -> Option<Range<usize>> {
        let found = || self.string.find(&[byte], self.matched.end).map(|found| found..found + 1);
        let found = (!self.string.has_long_characters()).then(found)?;
        Some(self.pass(found))
    }

    /// Moves past the next match of `pattern`, and returns the part before it.
    #[inline(always)]
    pub fn pass_pattern(&mut self, pattern: Str) -> Result<Range<usize>> {
        if let Some((byte @ ..128, 1)) = pattern.packed()
            && let Some(part) = self.pass_byte(byte as u8)
        {
            return Ok(part);
        }
        find_pattern(self.string.string(), pattern, self.matched.end).map(|found| self.pass(found))
    }

    /// Like [`Cursor::pass_pattern`], but ignores case.
    #[inline(always)]
    pub fn pass_caseless(&mut self, pattern: Str, interrupt: &Interrupt) -> Result<Range<usize>> {
        find_caseless(self.string.string(), pattern, self.rest(), interrupt)
            .map(|found| self.pass(found))
    }

    /// Moves to a position and returns the part that it ends. If the position is at or before the
    /// part's start, the part runs to the end of the string.
    #[inline(always)]
    pub fn move_to(&mut self, direction: Direction, distance: usize) -> Range<usize> {
        let (last, end) = (self.string.index_of(self.matched.start), self.rest().end);
        let (start, index) = match direction {
            Direction::Absolute => (self.matched.end, distance.saturating_sub(1)),
            Direction::Forward => (self.matched.start, last.saturating_add(distance)),
            Direction::Backward => (self.matched.start, last.saturating_sub(distance)),
        };
        let offset = self.string.offset_of(index);
        debug_assert!(self.string.is_boundary(offset));
        self.matched = offset..offset;
        start..if offset > start { offset } else { end }
    }

    /// Takes a word from `part`, and one blank after it.
    #[inline(always)]
    pub fn take_word(&self, part: &mut Range<usize>) -> Range<usize> {
        let word = self.string.first_word(part.clone());
        part.start = part.end.min(word.end + 1);
        // The blank may be a CR LF.
        part.start += usize::from(!self.string.is_boundary(part.start));
        word
    }
}

#[inline(never)]
fn find_pattern(string: &Str, pattern: Str, from: usize) -> Result<Option<Range<usize>>> {
    Ok(string.find_match(&pattern.sought_in(string.string_type())?, from))
}

#[inline(never)]
fn find_caseless(
    string: &Str,
    pattern: Str,
    within: Range<usize>,
    interrupt: &Interrupt,
) -> Result<Option<Range<usize>>> {
    let pattern = pattern.sought_in(string.string_type())?;
    CaselessNeedle::new(&pattern, false)?.find(string, within, interrupt)
}
