//! JSON to and from a stem. The entries for JSONPARSE and JSONBUILD in
//! `crates/data/reference/json.md` describe the layout of the stem.

mod leftovers;
mod read;
mod shape;
mod tree;
mod write;

use std::io;

use hashbrown::HashSet;
use rexx_error::limits;
use rexx_value::Tail;

use rexx_runtime::prelude::*;

pub(crate) static FAMILY: Family = Family {
    title: "JSON",
    reference: include_str!("../../reference/json.md"),
    functions: &[
        extra("JSONBUILD", 1, &[stem("stem"), count("indent"), plain("options")], write::build),
        extra("JSONPARSE", 2, &[plain("json"), stem("stem")], read::parse),
        extra("JSONQUOTE", 1, &[STRING], quote),
    ],
};

fn quote(call: &mut Call) -> Result<Value> {
    let (string, mut json) = (call.arguments.string(0), Builder::default());
    push_quoted(&mut json, string)?;
    Str::unaltered(json.bytes(), string.string_type()).map(Value::from)
}

fn push_quoted(json: &mut Builder, string: &Str) -> Result<()> {
    struct Sink<'a>(&'a mut Builder, Result<()>);
    impl io::Write for Sink<'_> {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.1 = self.0.push(bytes);
            if self.1.is_ok() { Ok(bytes.len()) } else { Err(io::ErrorKind::OutOfMemory.into()) }
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    let mut sink = Sink(json, Ok(()));
    serde_json::to_writer(&mut sink, string.text()?).or(sink.1)
}

/// The tail of the value that is being read or written. It is empty for the whole document, and
/// otherwise ends with a period.
#[derive(Default)]
struct Path(Vec<u8>);

impl Path {
    /// Goes into an item or member, and gives what [`Path::leave`] needs.
    fn enter(&mut self, part: &[u8]) -> Result<usize> {
        let outer = self.0.len();
        memory::reserve(&mut self.0, part.len() + 1)?;
        self.0.extend_from_slice(part);
        self.0.push(b'.');
        Ok(outer)
    }

    fn leave(&mut self, outer: usize) {
        self.0.truncate(outer);
    }

    /// The tail that holds a string, number, boolean or null.
    fn own(&self) -> &[u8] {
        self.0.strip_suffix(b".").unwrap_or(b"!VALUE")
    }

    /// The tail of something within the value.
    fn within(&self, part: &[u8]) -> Result<Builder> {
        let mut tail = Builder::default();
        tail.push(&self.0).and_then(|()| tail.push(part)).map(|()| tail)
    }
}

/// The part of a tail for an object's member: its key as a symbol would spell it, or its number
/// after `!` where that could clash with another tail.
fn member_part(key: &[u8], number: usize, taken: &mut HashSet<Tail>) -> Result<Str> {
    let part = rexx_runtime::stem_list::tail_for_name(key)?;
    let clashes = matches!(part.bytes(), b"" | b"0" | [b'!', ..]) || part.bytes().contains(&b'.');
    if !clashes && memory::list::insert(taken, Tail::of_str(part.clone()))? {
        return Ok(part);
    }
    Str::new(format!("!{number}").as_bytes(), StringType::Bytes)
}

fn check_depth(depth: usize) -> Result<()> {
    if depth > limits::NESTING {
        return Err(error!(
            11,
            1,
            format!("the limit on nesting in JSON is {} levels", limits::NESTING)
        ));
    }
    Ok(())
}
