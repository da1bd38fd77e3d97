//! SEEK, and the questions about positions.

use rexx_streams::{Side, StreamFault, StreamResult, Unit};

use super::abbreviation::in_full;
use rexx_runtime::prelude::*;

/// Reads the options of SEEK or QUERY POSITION: the sides that they name (by default, those that
/// are open), and whether the position counts characters or lines.
fn sides_and_unit(call: &mut Call, words: &[&str]) -> Result<(Vec<Side>, Unit)> {
    let (mut sides, mut unit) = (Vec::new(), Unit::Character);
    for &word in words {
        match in_full(word, &["READ", "WRITE", "CHAR", "LINE", "SYS"]) {
            "READ" => sides.push(Side::Read),
            "WRITE" => sides.push(Side::Write),
            "CHAR" => unit = Unit::Character,
            "LINE" => unit = Unit::Line,
            "SYS" => unit = Unit::Byte,
            _ => {
                return Err(call.argument_error(
                    2,
                    format_args!("expected READ, WRITE, CHAR or LINE; found \"{word}\""),
                ));
            }
        }
    }
    if let Some(stream) = call
        .program
        .streams()
        .existing(call.arguments.bytes(0), Side::Read)
        .filter(|_| sides.is_empty())
    {
        sides.extend([Side::Read, Side::Write].into_iter().filter(|&side| stream.is_open(side)));
    }
    Ok((if sides.is_empty() { vec![Side::Read] } else { sides }, unit))
}

pub(super) fn seek(call: &mut Call, words: &[&str]) -> Result<StreamResult<String>> {
    let (offset, options) = words
        .split_at(words.iter().take_while(|word| !word.starts_with(char::is_alphabetic)).count());
    let offset = offset.concat();
    let (from, distance) = offset.split_at(usize::from(offset.starts_with(['=', '<', '+', '-'])));
    let distance: u64 = distance
        .parse()
        .map_err(|_| call.argument_error(2, "SEEK needs an offset such as =1, <0, +2 or -2"))?;
    let ((sides, unit), default) = (sides_and_unit(call, options)?, call.default);
    let stream = call.program.streams().named(call.arguments.bytes(0), Side::Read);
    let target = match from {
        "<" => {
            stream.total(sides[0], unit, default).map(|total| (total + 1).saturating_sub(distance))
        }
        "+" => stream
            .position(sides[0], unit, default)
            .map(|position| position.saturating_add(distance)),
        "-" => stream
            .position(sides[0], unit, default)
            .map(|position| position.saturating_sub(distance)),
        _ => Ok(distance),
    };
    Ok(target.and_then(|target| {
        sides.iter().try_for_each(|&side| stream.set_position(side, unit, target, default))?;
        Ok(target.to_string())
    }))
}

pub(super) fn query_position(call: &mut Call, words: &[&str]) -> Result<StreamResult<String>> {
    let ((sides, unit), default) = (sides_and_unit(call, words)?, call.default);
    let stream = call.program.streams().existing(call.arguments.bytes(0), Side::Read);
    let Some(stream) =
        stream.filter(|stream| stream.is_open(Side::Read) || stream.is_open(Side::Write))
    else {
        return Ok(Ok(String::new()));
    };
    Ok(match stream.position(sides[0], unit, default) {
        Err(StreamFault::Transient) => Ok("1".into()),
        position => position.map(|position| position.to_string()),
    })
}

/// Describes an open stream as Regina's STATUS command does: its sides, their positions, and its
/// type.
pub(super) fn status(call: &mut Call) -> String {
    let default = call.default;
    let Some(stream) = call.program.streams().existing(call.arguments.bytes(0), Side::Read) else {
        return String::new();
    };
    let Some(is_persistent) = stream.is_persistent() else { return String::new() };
    let sides = match [Side::Read, Side::Write].map(|side| stream.is_open(side)) {
        [true, true] => "READ/WRITE",
        [true, false] => "READ",
        _ => "WRITE",
    };
    let [read, write] = [Side::Read, Side::Write].map(|side| {
        let [character, line] = [Unit::Character, Unit::Line].map(|unit| {
            if stream.is_open(side) { stream.position(side, unit, default).unwrap_or(0) } else { 0 }
        });
        format!("char={character} line={line}")
    });
    format!("{sides} READ: {read} WRITE: {write} {}", super::query::type_name(Some(is_persistent)))
}
