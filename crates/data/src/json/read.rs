//! JSONPARSE. serde_json checks the text and unescapes strings; walking it here keeps every
//! digit, and repeated keys.

use std::borrow::Cow;

use hashbrown::HashSet;
use serde_json::value::RawValue;

use super::path::{TailPath, check_depth, member_part};
use rexx_runtime::StemList;
use rexx_runtime::prelude::*;

struct JsonReader<'a, 'call> {
    call: &'a Call<'call>,
    list: StemList,
    rest: &'a str,
    path: TailPath,
}

pub(super) fn parse(call: &mut Call) -> Result<Value> {
    let (list, text) = (call.stem(1)?, call.arguments.string(0).text()?);
    // serde_json's check keeps a byte for each open bracket, in a vector that grows by doubling.
    memory::expect_each(memchr::memchr2_iter(b'[', b'{', text.as_bytes()).count(), 3)?;
    let checked: &RawValue = serde_json::from_str(text.trim_start_matches('\u{FEFF}'))
        .map_err(|fault| not_json(call, &fault))?;
    list.clear()?;
    list.stem.borrow_mut().note_drops();
    let kind =
        JsonReader { call, list, rest: checked.get(), path: TailPath::default() }.value(0)?;
    call.text(kind)
}

fn not_json(call: &Call, fault: &serde_json::Error) -> Error {
    call.must_be(0, "JSON").because(fault)
}

impl<'a> JsonReader<'a, '_> {
    /// Skips blanks and separators, and gives the next byte.
    fn peek(&mut self) -> Option<u8> {
        self.rest = self.rest.trim_start_matches([' ', '\t', '\r', '\n', ',', ':']);
        self.rest.bytes().next()
    }

    fn string(&mut self) -> Result<Cow<'a, str>> {
        let (bytes, mut end, mut has_escapes) = (self.rest.as_bytes(), 1, false);
        while let Some(found) = memchr::memchr2(b'"', b'\\', &bytes[end..]) {
            end += found + 1;
            if bytes[end - 1] == b'"' {
                break;
            }
            (end, has_escapes) = (end + 1, true);
        }
        let quoted;
        (quoted, self.rest) = self.rest.split_at(end);
        if !has_escapes {
            return Ok(quoted[1..end - 1].into());
        }
        memory::expect_each(quoted.len(), 3)?;
        let unescaped = serde_json::from_str::<String>(quoted);
        unescaped.map(Into::into).map_err(|fault| not_json(self.call, &fault))
    }

    fn set_own(&self, text: &str) -> Result<()> {
        self.list.set_named(self.path.own(), self.call.text(text)?)
    }

    fn set_within(&self, part: &str, text: &[u8]) -> Result<()> {
        self.list.set_named(self.path.within(part.as_bytes())?.bytes(), self.call.text(text)?)
    }

    /// Stores the next value, and gives its type.
    fn value(&mut self, depth: usize) -> Result<&'static str> {
        self.call.program.interrupt().check()?;
        let kind = match self.peek() {
            Some(b'{') => self.members(true, depth + 1).map(|()| "object")?,
            Some(b'[') => self.members(false, depth + 1).map(|()| "array")?,
            Some(b'"') => self.string().and_then(|text| self.set_own(&text)).map(|()| "string")?,
            _ => {
                let length = self
                    .rest
                    .find([' ', '\t', '\r', '\n', ',', ']', '}'])
                    .unwrap_or(self.rest.len());
                let (word, rest) = self.rest.split_at(length);
                let (kind, text) = match word {
                    "true" => ("boolean", "1"),
                    "false" => ("boolean", "0"),
                    "null" => ("null", ""),
                    _ => ("number", word),
                };
                self.rest = rest;
                self.set_own(text).map(|()| kind)?
            }
        };
        if matches!(kind, "object" | "array" | "null") && (depth > 0 || !self.has_own_value()?) {
            self.set_within("!PARSED", kind.as_bytes())?;
        }
        self.set_within("!TYPE", kind.as_bytes()).map(|()| kind)
    }

    /// Whether the stem is a compound variable with an earlier value, which is no edit of this one.
    fn has_own_value(&self) -> Result<bool> {
        let Some(tail) = self.list.prefix.strip_suffix(b".") else { return Ok(false) };
        Ok(self.list.stem.borrow().stored(&rexx_value::Tail::of_bytes(tail)?).is_some())
    }

    fn members(&mut self, has_keys: bool, depth: usize) -> Result<()> {
        check_depth(depth)?;
        self.list.revive(&self.path.0)?;
        self.rest = &self.rest[1..];
        let (mut count, mut taken) = (0, HashSet::new());
        while !matches!(self.peek(), Some(b'}' | b']')) {
            count += 1;
            let mut part = Value::int(count as i64, StringType::Bytes).into_str();
            if has_keys {
                let key = self.string()?;
                part = member_part(key.as_bytes(), count, &mut taken)?;
                self.set_within(&format!("!KEY.{count}"), key.as_bytes())?;
                self.set_within(&format!("!TAIL.{count}"), part.bytes())?;
            }
            let outer = self.path.enter(part.bytes())?;
            self.value(depth)?;
            self.path.leave(outer);
        }
        self.rest = &self.rest[1..];
        self.set_within("0", count.to_string().as_bytes())
    }
}
