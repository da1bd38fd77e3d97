//! Replacing a part of a string that lies between ASCII delimiters, as a value in JSON does.

use std::ops::Range;

use rexx_error::{Result, memory};

use crate::Str;
use crate::search::scan::needs_wide_view;
use crate::storage::short::SHORT_BYTES;

impl Str {
    /// Like [`Str::splice`], but changes a wide string in place too, at the cost of copying the text
    /// after the cut. `middle` and that text must each be empty or start with an ASCII character,
    /// which joins nothing before it, so there is nothing to normalize.
    pub fn splice_delimited(&mut self, cut: Range<usize>, middle: &Str) -> Result<()> {
        let stays_wide = middle.is_wide() || !needs_wide_view(&self.bytes()[cut.clone()]);
        let stays_long = self.bytes().len() - cut.len() > SHORT_BYTES;
        let (is_wide, string_type) = (self.is_wide(), self.string_type());
        let start = self.buffer().map_or(0, |(_, start)| start);
        let Some(buffer) = self.buffer_mut().filter(|_| is_wide && stays_wide && stays_long) else {
            return self.splice(cut, middle);
        };
        let rest = &buffer.text().expect("a wide string is kept as text")[start + cut.end..];
        let end = memory::text::joined(middle.text()?, rest)?;
        buffer.reserve_index(string_type, start + cut.start + end.len())?;
        buffer.replace_end(start + cut.start, &end)
    }
}
