//! Raising errors, ending the program, and checking what it takes for granted.

use rexx_decimal::Numeral;
use rexx_error::printable;
use rexx_runtime::prelude::*;
use rexx_streams::{Standard, Unit};

pub(crate) static FAMILY: Family = Family {
    title: "Errors and assertions",
    reference: include_str!("../reference/assertions.md"),
    functions: &[
        added("ABORT", 1, &[plain("message"), count("status")], abort),
        added("ASSERT", 1, &[any("truth"), plain("message")], assert),
        added(
            "ASSERTEQUAL",
            2,
            &[plain("expected"), plain("actual"), plain("message")],
            assert_equal,
        ),
        added("RAISE", 1, &[plain("message")], |call| {
            Err(Error::unlisted(PROGRAM_ERROR, memory::copy(call.arguments.bytes(0))?))
        }),
    ],
};

/// The number of the errors that a program raises itself.
const PROGRAM_ERROR: u8 = 98;

/// The most bytes of a value that are shown on each side of its first difference.
const CONTEXT: usize = 60;

fn abort(call: &mut Call) -> Result<Value> {
    let status = u8::try_from(call.arguments.size(1).unwrap_or(1))
        .map_err(|_| call.must_be(1, "from 0 to 255"))?;
    let errors = call.program.streams().standard(Standard::Error);
    // The program must end even if the message cannot be written.
    let _ = errors.write(Unit::Line, call.arguments.bytes(0));
    Err(call.program.exit(status))
}

fn assert(call: &mut Call) -> Result<Value> {
    match call.arguments.value(0).and_then(Value::truth) {
        Some(true) => call.logical(true),
        Some(false) => Err(failure(call, 1, b"")),
        None => Err(call.must_be(0, "0 or 1")),
    }
}

fn assert_equal(call: &mut Call) -> Result<Value> {
    let (expected, actual) = (call.arguments.string(0), call.arguments.string(1));
    if expected.strict_order(actual).is_eq() {
        return call.logical(true);
    }
    let fault = failure(call, 2, &difference(expected.bytes(), actual.bytes()));
    let hint = "the numbers are equal, but ASSERTEQUAL compares strings, as == does";
    Err(if is_same_number(expected.bytes(), actual.bytes()) {
        fault.with_hint(hint)
    } else {
        fault
    })
}

fn is_same_number(first: &[u8], second: &[u8]) -> bool {
    let numerals = Numeral::scan(first).zip(Numeral::scan(second));
    numerals.is_some_and(|(first, second)| first.exact_order(second).is_eq())
}

/// Makes the error for a failed assertion, from its message argument and its own detail.
fn failure(call: &Call, message: usize, detail: &[u8]) -> Error {
    let parts = [b"Assertion failed", call.arguments.bytes(message), detail];
    let parts: Vec<&[u8]> = parts.into_iter().filter(|part| !part.is_empty()).collect();
    Error::unlisted(PROGRAM_ERROR, parts.join(&b": "[..]))
}

/// Describes two different strings, and the first character at which they differ.
fn difference(expected: &[u8], actual: &[u8]) -> Vec<u8> {
    let same = expected.iter().zip(actual).take_while(|(first, second)| first == second).count();
    let offset = character_start(expected, same).min(character_start(actual, same));
    let characters =
        |chunk: std::str::Utf8Chunk| chunk.valid().chars().count() + chunk.invalid().len();
    let position = 1 + expected[..offset].utf8_chunks().map(characters).sum::<usize>();
    let place = format!(
        "; at character {position}, expected {}, found {}",
        first_character(&expected[offset..]),
        first_character(&actual[offset..])
    );
    let [expected, actual] = [expected, actual].map(|value| excerpt(value, offset));
    [b"expected ", &expected[..], b", found ", &actual, place.as_bytes()].concat()
}

/// Returns the offset of the UTF-8 character that holds this byte, or else the byte's own offset.
fn character_start(text: &[u8], offset: usize) -> usize {
    let holds_it = |&start: &usize| {
        leading_character(&text[start..]).is_some_and(|found| start + found.len_utf8() > offset)
    };
    (offset.saturating_sub(3)..offset).find(holds_it).unwrap_or(offset)
}

fn leading_character(text: &[u8]) -> Option<char> {
    text[..text.len().min(4)].utf8_chunks().next()?.valid().chars().next()
}

/// Names the first character of a text, by its code point too unless it is plain to see.
fn first_character(text: &[u8]) -> String {
    match (leading_character(text), text.first()) {
        (Some(found), _) if found.is_ascii_graphic() => format!("\"{found}\""),
        (Some(found), _) => {
            let shown = printable(&text[..found.len_utf8()]);
            format!("\"{shown}\" (U+{:04X})", u32::from(found))
        }
        (None, Some(byte)) => format!("the byte '{byte:02X}'x"),
        (None, None) => "the end".into(),
    }
}

/// Quotes the part of a value that is near `offset`.
fn excerpt(value: &[u8], offset: usize) -> Vec<u8> {
    let start = character_start(value, offset.saturating_sub(CONTEXT));
    let end = character_start(value, value.len().min(offset + CONTEXT));
    let cut = |is_cut: bool| if is_cut { &b"..."[..] } else { b"" };
    [cut(start > 0), b"\"", &value[start..end], b"\"", cut(end < value.len())].concat()
}
