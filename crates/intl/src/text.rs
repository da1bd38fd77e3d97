//! Text as people read it: its order in a language, its words, and its columns on a terminal.

use rexx_runtime::collation::Sensitivity;
use rexx_unicode::segment::clusters;
use rexx_unicode::{columns, escapes, width};

use rexx_runtime::StemList;
use rexx_runtime::prelude::*;

use crate::collate::Collator;
use crate::segment;

pub(crate) static FAMILY: Family = Family {
    title: "International text",
    reference: include_str!("../reference/international-text.md"),
    functions: &[
        added("COLLATE", 2, &[plain("first"), plain("second"), plain("locale")], collate),
        added("FIT", 2, &[STRING, count("columns"), letter("LRC"), other("pad")], fit),
        added("SEGMENTS", 2, &[STRING, stem("stem"), plain("kind")], segments),
        added("WRAP", 3, &[STRING, stem("stem"), position("columns")], wrap),
    ],
};

/// The name of the last locale that COLLATE was given, and its order.
#[derive(Default)]
struct LastCollator(Option<(Str, Collator)>);

fn collate(call: &mut Call) -> Result<Value> {
    let arguments = call.arguments;
    let (left, right) = (arguments.string(0).text()?, arguments.string(1).text()?);
    let name = arguments.bytes(2).trim_ascii();
    let last = &mut call.program.state().part::<LastCollator>().0;
    if last.as_ref().is_none_or(|(known, _)| known.bytes() != name) {
        let name = Str::new(name, StringType::Bytes)?;
        *last =
            Collator::named(name.bytes(), Sensitivity::default()).map(|collator| (name, collator));
    }
    let Some((_, collator)) = last else {
        return Err(call.must_be(2, "a locale such as sv or de-u-co-phonebk"));
    };
    let order = collator.compare(left, right)?;
    call.int(order as i8)
}

/// Appends pad characters that fill a number of columns. A column that a wide pad cannot fill gets
/// a blank.
fn push_pads(result: &mut Builder, pad: &str, columns: usize) -> Result<()> {
    result.repeat(pad.as_bytes(), columns / width(pad))?;
    result.repeat(b" ", columns % width(pad))
}

/// Appends the escape sequences of a part that is cut off, so that colours still start and end.
fn push_escapes(result: &mut Builder, cut: &str) -> Result<()> {
    escapes::split(cut).try_for_each(|(_, sequence)| result.push(sequence.as_bytes()))
}

fn fit(call: &mut Call) -> Result<Value> {
    let (string, wanted) = (call.arguments.string(0), call.arguments.count(1));
    let (text, side) = (string.text()?, call.arguments.letter(2).unwrap_or(b'L'));
    let pad = call.arguments.optional(3).map_or(Ok(" "), Str::text)?;
    if clusters(pad).nth(1).is_some() || width(pad) == 0 {
        return Err(call.bad_argument(23, 3));
    }
    let excess = width(text).saturating_sub(wanted);
    let (cut_before, rest) = text.split_at(match (excess, side) {
        (0, _) | (_, b'L') => 0,
        (_, b'R') => text.len() - columns::tail(text, wanted).len(),
        _ => columns::head(text, excess / 2).len(),
    });
    let kept = if excess == 0 { rest } else { columns::head(rest, wanted) };
    let spare = wanted.saturating_sub(width(kept));
    let before = match side {
        b'L' => 0,
        b'R' => spare,
        _ => spare / 2,
    };
    let mut result = Builder::default();
    push_pads(&mut result, pad, before)?;
    push_escapes(&mut result, cut_before)?;
    result.push(kept.as_bytes())?;
    push_escapes(&mut result, &rest[kept.len()..])?;
    push_pads(&mut result, pad, spare - before)?;
    result.finish(string.string_type()).map(Value::from)
}

/// The stem of the second argument, emptied.
fn emptied(call: &mut Call) -> Result<StemList> {
    let list = call.stem(1)?;
    list.clear().map(|()| list)
}

/// A part of the main string as a value of its type.
fn piece(call: &Call, text: &str) -> Result<Value> {
    call.program.interrupt().check()?;
    Str::from_text(text, call.arguments.string(0).string_type()).map(Value::from)
}

fn segments(call: &mut Call) -> Result<Value> {
    let (text, kind) = (call.arguments.string(0).text()?, call.arguments.keyword(2));
    let pieces: &mut dyn Iterator<Item = &str> = match () {
        _ if "WORDS".starts_with(&kind) => &mut segment::words(text),
        _ if "SENTENCES".starts_with(&kind) => &mut segment::sentences(text),
        _ => return Err(call.must_be(2, "WORD or SENTENCE")),
    };
    let list = emptied(call)?;
    call.int(list.fill(pieces.map(|text| piece(call, text)))?)
}

fn wrap(call: &mut Call) -> Result<Value> {
    let (text, mut count) = (call.arguments.string(0).text()?, 0);
    let list = emptied(call)?;
    crate::wrap::wrap(text, call.arguments.count(2), |line| {
        count += 1;
        list.set(count, piece(call, line)?)
    })?;
    list.set_count(count).and_then(|()| call.int(count))
}
