//! JSONPARSE, which fills a stem from JSON.

use hashbrown::{HashMap, HashSet};
use rexx_value::Tail;

use super::path::{TailPath, member_part};
use super::syntax::{self, Scanner, check_depth};
use rexx_runtime::StemList;
use rexx_runtime::prelude::*;

/// The most keys and tails whose values are shared. A document with more uses its keys as data.
const MOST_SHARED: usize = 1024;

struct JsonReader<'a, 'call> {
    call: &'a Call<'call>,
    list: StemList,
    scanner: Scanner<'a>,
    path: TailPath,
    /// One value for each long key or tail, which every record of a list repeats.
    shared: HashMap<Tail, Value>,
}

pub(super) fn parse(call: &mut Call) -> Result<Value> {
    let (list, json) = (call.stem(1)?, call.arguments.string(0));
    let scanner = Scanner { text: json.bytes(), offset: syntax::check(call, 0, json)?.start };
    list.clear()?;
    list.stem.borrow_mut().note_drops();
    let (path, shared) = (TailPath::default(), HashMap::new());
    let kind = JsonReader { call, list, scanner, path, shared }.value(0)?;
    call.text(kind)
}

impl JsonReader<'_, '_> {
    fn set_within(&self, part: &str, value: Value) -> Result<()> {
        self.list.set_named(self.path.within(part.as_bytes())?.bytes(), value)
    }

    /// Makes the value for a key or a tail, in storage that an earlier one may have.
    fn name(&mut self, name: &[u8]) -> Result<Value> {
        let value = self.call.text(name)?;
        if !value.has_storage() || self.shared.len() == MOST_SHARED {
            return Ok(value);
        }
        Ok(self.shared.entry(Tail::of_value(&value)).or_insert(value).clone())
    }

    /// Stores the next value, and gives its type.
    fn value(&mut self, depth: usize) -> Result<&'static str> {
        self.call.program.interrupt().check()?;
        let first = self.scanner.peek();
        if let b'[' | b'{' = first {
            self.members(first == b'{', depth + 1)?;
        } else {
            self.list.set_named(self.path.own(), self.call.text(self.scanner.scalar()?)?)?;
        }
        let kind = syntax::type_name(first);
        if matches!(kind, "object" | "array" | "null") && (depth > 0 || !self.has_own_value()?) {
            self.set_within("!PARSED", self.call.text(kind)?)?;
        }
        self.set_within("!TYPE", self.call.text(kind)?).map(|()| kind)
    }

    /// Whether the stem is a compound variable with an earlier value, which is no edit of this one.
    fn has_own_value(&self) -> Result<bool> {
        let Some(tail) = self.list.prefix.strip_suffix(b".") else { return Ok(false) };
        Ok(self.list.stem.borrow().stored(&Tail::of_bytes(tail)?).is_some())
    }

    fn members(&mut self, has_keys: bool, depth: usize) -> Result<()> {
        check_depth(depth)?;
        self.list.revive(&self.path.0)?;
        self.scanner.offset += 1;
        let (mut count, mut taken) = (0, HashSet::new());
        while !matches!(self.scanner.peek(), b'}' | b']') {
            count += 1;
            let mut part = Value::int(count as i64, StringType::Bytes).into_str();
            if has_keys {
                let key = self.scanner.string()?;
                part = member_part(&key, count, &mut taken)?;
                let (key, tail) = (self.name(&key)?, self.name(part.bytes())?);
                self.set_within(&format!("!KEY.{count}"), key)?;
                self.set_within(&format!("!TAIL.{count}"), tail)?;
            }
            let outer = self.path.enter(part.bytes())?;
            self.value(depth)?;
            self.path.leave(outer);
        }
        self.scanner.offset += 1;
        self.set_within("0", self.call.text(count.to_string())?)
    }
}
