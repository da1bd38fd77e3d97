//! The record format of a file, and the padding and truncation that it calls for.

use rexx_error::Result;
use rexx_value::{Builder, Str, View};

use crate::failure::{Done, invalid};

/// The bytes of a variable record's LRECL that hold its length.
const DESCRIPTOR: usize = 4;
/// RECFM, LRECL and BLKSIZE, as far as they have been given.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    pub format: Option<String>,
    pub length: Option<usize>,
    pub block: Option<usize>,
}

impl Layout {
    /// The layout with these values, if they are possible. A size of 0 is not given.
    pub fn given(
        format: Option<&str>,
        length: Option<usize>,
        block: Option<usize>,
    ) -> Done<Layout> {
        const LETTERS: &str = "FVUBSAM";
        let in_order = |format: &str| {
            if format.matches(['F', 'V', 'U']).count() != 1
                || format.contains(|c| !LETTERS.contains(c))
            {
                return invalid(format!("{format} is not a record format"));
            }
            Ok(LETTERS.chars().filter(|&letter| format.contains(letter)).collect())
        };
        let size = |name: &str, size: Option<usize>| match size {
            Some(size @ 32768..) => invalid(format!("{name} is too large: {size}")),
            size => Ok(size.filter(|&size| size > 0)),
        };
        let format = format.map(in_order).transpose()?;
        Ok(Layout { format, length: size("LRECL", length)?, block: size("BLKSIZE", block)? })
    }

    pub fn fixed(length: usize) -> Layout {
        Layout { format: Some("F".into()), length: Some(length), block: None }
    }

    pub fn fixed_length(&self) -> Option<usize> {
        self.length.filter(|_| self.has_format('F'))
    }

    /// This layout as CMS has it, where a variable file takes records of any length.
    pub fn if_fixed(self) -> Layout {
        if self.fixed_length().is_some() { self } else { Layout::default() }
    }

    /// This layout, with what it leaves open taken from another.
    pub fn or(self, other: Layout) -> Layout {
        let (length, block) = (self.length.or(other.length), self.block.or(other.block));
        Layout { format: self.format.or(other.format), length, block }
    }

    /// The RECFM, LRECL and BLKSIZE to report. A file that has none takes records of any length.
    pub fn described(&self) -> (String, usize, usize) {
        let format = self.format.clone().unwrap_or("VB".into());
        let length = self.length.unwrap_or(32756);
        let blocked = match (format.starts_with('F'), format.contains('B')) {
            (true, true) => (27998 / length).max(1) * length,
            (true, false) => length,
            (false, _) => length + DESCRIPTOR,
        };
        (format, length, self.block.unwrap_or(blocked))
    }

    fn has_format(&self, letter: char) -> bool {
        self.format.as_ref().is_some_and(|format| format.starts_with(letter))
    }

    #[inline(always)]
    pub fn padded(&self, record: Str) -> Result<Str> {
        if self.length.is_none() { Ok(record) } else { self.padded_if_fixed(record) }
    }

    fn padded_if_fixed(&self, record: Str) -> Result<Str> {
        let length = self.fixed_length();
        let Some(missing @ 1..) = length.and_then(|length| length.checked_sub(record.count()))
        else {
            return Ok(record);
        };
        let mut padded = Builder::default();
        padded.push(record.bytes())?;
        padded.repeat(b" ", missing)?;
        padded.finish(record.string_type())
    }

    /// The record as it is stored, and whether all of it is.
    pub fn fitted(&self, record: Str) -> Result<(Str, bool)> {
        let overhead = if self.has_format('V') { DESCRIPTOR } else { 0 };
        match self.length.map(|length| length.saturating_sub(overhead)) {
            Some(most) if record.count() > most => Ok((record.slice(record.span(0, most))?, false)),
            _ => Ok((self.padded(record)?, true)),
        }
    }
}
