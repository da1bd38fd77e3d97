//! The parser that all the JSON functions share.
//!
//! serde_json checks the text and unescapes strings. A [`Scanner`] then steps through the checked
//! text, which keeps every digit, the order of keys, and repeated keys.

use std::borrow::Cow;
use std::ops::Range;

use rexx_error::limits;
use rexx_runtime::prelude::*;
use serde_json::value::RawValue;

/// The characters of the text that an error shows on each side of the fault.
const SHOWN_CHARACTERS: usize = 30;

/// Checks that the argument at `index` is JSON. Returns the offsets of its value, which leave out a
/// byte order mark and the blanks around it.
pub(super) fn check(call: &Call, index: usize, json: &Str) -> Result<Range<usize>> {
    let whole = json.text()?;
    let text = whole.trim_start_matches('\u{FEFF}');
    // serde_json's check keeps a byte for each open bracket, in a vector that grows by doubling.
    memory::expect_each(memchr::memchr2_iter(b'[', b'{', text.as_bytes()).count(), 3)?;
    if let Err(fault) = serde_json::from_str::<&RawValue>(text) {
        let message = fault.to_string();
        let cause = message.split(" at line ").next().unwrap_or_default();
        return Err(not_json(call, index, text, offset_of(&fault, text), cause));
    }
    if let Some(offset) = lone_surrogate(text.as_bytes()) {
        return Err(not_json(call, index, text, offset, "half of a surrogate pair"));
    }
    Ok(whole.len() - text.trim_ascii_start().len()..whole.trim_ascii_end().len())
}

/// The offset of the character at which serde_json stopped. Its columns count bytes.
fn offset_of(fault: &serde_json::Error, text: &str) -> usize {
    if fault.is_eof() {
        return text.len();
    }
    let earlier_lines = text.split_inclusive('\n').take(fault.line().saturating_sub(1));
    let end = earlier_lines.map(str::len).sum::<usize>() + fault.column();
    text.floor_char_boundary(end.saturating_sub(1))
}

/// The offset of the first `\u` escape that stands for no character. serde_json would notice it
/// only when it unescaped that string.
fn lone_surrogate(text: &[u8]) -> Option<usize> {
    let unit = |offset: usize| {
        let digits = text.get(offset..offset + 6)?.strip_prefix(b"\\u")?;
        u16::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()
    };
    let mut offset = 0;
    loop {
        offset += memchr::memchr(b'\\', &text[offset..])?;
        offset += match unit(offset) {
            Some(0xD800..0xDC00) if matches!(unit(offset + 6), Some(0xDC00..0xE000)) => 12,
            Some(0xD800..0xE000) => return Some(offset),
            _ => 2,
        };
    }
}

#[cold]
fn not_json(call: &Call, index: usize, text: &str, offset: usize, cause: &str) -> Error {
    let earlier = &text[..offset];
    let line = 1 + memchr::memchr_iter(b'\n', earlier.as_bytes()).count();
    let before = earlier.rsplit('\n').next().unwrap_or_default().chars();
    let column = 1 + before.clone().count();
    let after = text[offset..].lines().next().unwrap_or_default().chars().take(SHOWN_CHARACTERS);
    let near: String = before.skip(column.saturating_sub(SHOWN_CHARACTERS)).chain(after).collect();
    let (name, number) = (call.name(), index + 1);
    Error::unlisted(40, format!("{name} argument {number} must be JSON; found \"{near}\""))
        .because(format_args!("{cause} at line {line} column {column}"))
        .blaming(index)
}

/// Raises error 11 if arrays and objects are nested too deeply.
pub(super) fn check_depth(depth: usize) -> Result<()> {
    if depth > limits::NESTING {
        return Err(error!(
            11,
            1,
            format!("the limit on nesting in JSON is {} levels", limits::NESTING)
        ));
    }
    Ok(())
}

/// The name of the type of the value that starts with this byte.
pub(super) fn type_name(first: u8) -> &'static str {
    match first {
        b'{' => "object",
        b'[' => "array",
        b'"' => "string",
        b't' | b'f' => "boolean",
        b'n' => "null",
        _ => "number",
    }
}

/// A position in text that has passed [`check`].
pub(super) struct Scanner<'a> {
    pub text: &'a [u8],
    pub offset: usize,
}

impl<'a> Scanner<'a> {
    /// Skips blanks and separators, and returns the next byte. There must be one.
    #[inline]
    pub fn peek(&mut self) -> u8 {
        loop {
            match self.text[self.offset] {
                b' ' | b'\t' | b'\r' | b'\n' | b',' | b':' => self.offset += 1,
                byte => return byte,
            }
        }
    }

    /// Moves past the string that starts here, and returns whether it has escapes.
    #[inline]
    pub fn skip_string(&mut self) -> bool {
        let (mut end, mut has_escapes) = (self.offset + 1, false);
        loop {
            // Most strings end before a call of `memchr` would have paid for itself.
            let (rest, is_special) = (&self.text[end..], |&byte| byte == b'"' || byte == b'\\');
            let found = rest.iter().take(16).position(is_special);
            end += found.or_else(|| memchr::memchr2(b'"', b'\\', rest)).unwrap_or(rest.len());
            if self.text[end] == b'"' {
                self.offset = end + 1;
                return has_escapes;
            }
            (end, has_escapes) = (end + 2, true);
        }
    }

    /// Reads the string that starts here.
    #[inline]
    pub fn string(&mut self) -> Result<Cow<'a, [u8]>> {
        let (start, has_escapes) = (self.offset, self.skip_string());
        let quoted = &self.text[start..self.offset];
        if !has_escapes {
            return Ok(quoted[1..quoted.len() - 1].into());
        }
        memory::expect_each(quoted.len(), 3)?;
        let unescaped: String = serde_json::from_slice(quoted).expect("the text has been checked");
        Ok(unescaped.into_bytes().into())
    }

    /// Reads the number, `true`, `false` or `null` that starts here.
    #[inline]
    fn word(&mut self) -> &'a [u8] {
        let rest = &self.text[self.offset..];
        let length = rest.iter().position(|byte| matches!(byte, 0..=b' ' | b',' | b']' | b'}'));
        let word = &rest[..length.unwrap_or(rest.len())];
        self.offset += word.len();
        word
    }

    /// Reads the string, number, boolean or null that starts here, as a program is given it.
    #[inline]
    pub fn scalar(&mut self) -> Result<Cow<'a, [u8]>> {
        if self.text[self.offset] == b'"' {
            return self.string();
        }
        Ok(Cow::Borrowed(match self.word() {
            b"true" => b"1",
            b"false" => b"0",
            b"null" => b"",
            number => number,
        }))
    }

    /// Moves past the next value, which is within `depth` arrays and objects.
    #[inline]
    pub fn skip_value(&mut self, depth: usize) -> Result<()> {
        match self.peek() {
            b'"' => _ = self.skip_string(),
            b'[' | b'{' => return self.skip_container(depth),
            _ => _ = self.word(),
        }
        Ok(())
    }

    fn skip_container(&mut self, outer_depth: usize) -> Result<()> {
        let mut depth = outer_depth;
        loop {
            match self.text[self.offset] {
                b'"' => _ = self.skip_string(),
                b'[' | b'{' => {
                    (depth, self.offset) = (depth + 1, self.offset + 1);
                    check_depth(depth)?;
                }
                b']' | b'}' => {
                    (depth, self.offset) = (depth - 1, self.offset + 1);
                    if depth == outer_depth {
                        return Ok(());
                    }
                }
                _ => self.offset += 1,
            }
        }
    }
}
