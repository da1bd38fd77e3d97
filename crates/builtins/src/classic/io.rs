//! The stream functions.

use rexx_runtime::stream_fault;
use rexx_streams::{LONGEST_NAME, Side, Stream, StreamFault, StreamResult, StreamState, Unit, os};

use super::stream_command::command;
use rexx_runtime::prelude::*;

const NAME: Parameter = plain("name");
const READ: &[Parameter] = &[NAME, position("start"), count("length")];
const WRITE: &[Parameter] = &[NAME, plain("string"), position("start")];

pub(crate) static FAMILY: Family = Family {
    title: "Streams",
    reference: include_str!("../../reference/streams.md"),
    functions: &[
        extra("BYTEIN", 0, READ, |call| read(call, Unit::Byte)),
        extra("BYTEOUT", 0, WRITE, |call| write(call, Unit::Byte)),
        standard("CHARIN", 0, READ, |call| read(call, Unit::Character)),
        standard("CHAROUT", 0, WRITE, |call| write(call, Unit::Character)),
        standard("CHARS", 0, &[NAME, letter("CN")], |call| remaining(call, Unit::Character, true)),
        standard("LINEIN", 0, &[NAME, position("line"), count("count")], linein),
        standard("LINEOUT", 0, &[NAME, plain("string"), position("line")], |call| {
            write(call, Unit::Line)
        }),
        standard("LINES", 0, &[NAME, letter("CN")], |call| {
            let by_default = call.program.streams().options().counts_lines;
            remaining(
                call,
                Unit::Line,
                call.arguments.letter(1).map_or(by_default, |letter| letter == b'C'),
            )
        }),
        extra("LINESIZE", 0, &[], |call| {
            call.int(os::terminal_size().map_or(80, |(_, columns)| columns))
        }),
        standard("QUALIFY", 0, &[NAME], qualify),
        standard("STREAM", 1, &[NAME, letter("CDS"), plain("command")], stream),
    ],
};

/// Runs an operation on the named stream, after moving to the position that an argument gives.
/// Gives `None` if NOTREADY was raised.
#[inline(always)]
fn on_stream<T>(
    call: &mut Call,
    (side, unit, position): (Side, Unit, usize),
    operation: impl FnOnce(&mut Stream) -> StreamResult<T>,
) -> Result<Option<T>> {
    let (name, default) = (call.arguments.bytes(0), call.default);
    let stream = call.program.streams().named(name, side);
    let moved = call
        .arguments
        .size(position)
        .map_or(Ok(()), |place| stream.set_position(side, unit, place as u64, default));
    match moved.and_then(|()| operation(stream)) {
        Ok(result) => Ok(Some(result)),
        // Reading finds nothing there, but writing there would lose the data.
        Err(StreamFault::OutOfBounds) if side == Side::Write => {
            Err(call.bad_argument(41, position))
        }
        Err(StreamFault::Transient) => Err(call.bad_value(42, 0)),
        Err(fault) => stream_fault(call.program, name, fault).map(|()| None),
    }
}

fn read(call: &mut Call, unit: Unit) -> Result<Value> {
    let length = call.arguments.size(2).unwrap_or(1);
    let read = on_stream(call, (Side::Read, unit, 1), |stream| stream.read(unit, length))?;
    let (string, is_whole) = read.unwrap_or((Str::empty(StringType::Bytes), true));
    if !is_whole {
        stream_fault(call.program, call.arguments.bytes(0), StreamFault::End)?;
    }
    Ok(string.into())
}

fn linein(call: &mut Call) -> Result<Value> {
    let (default, count) = (call.default, call.arguments.size(2).unwrap_or(1));
    if count > 1 {
        return Err(call.bad_value(39, 2));
    }
    let line = on_stream(call, (Side::Read, Unit::Line, 1), |stream| {
        if count == 0 {
            stream.touch(Side::Read).map(|()| Str::empty(default))
        } else {
            stream.read_line(default)
        }
    })?;
    Ok(line.unwrap_or_else(|| Str::empty(default)).into())
}

#[inline(always)]
fn write(call: &mut Call, unit: Unit) -> Result<Value> {
    let (name, string) = (call.arguments.bytes(0), call.arguments.optional(1));
    if string.is_none() && !call.arguments.has(2) {
        let closed = call.program.streams().close(name);
        let failed = closed.is_err();
        closed.or_else(|fault| stream_fault(call.program, name, fault))?;
        return call.logical(failed);
    }
    let written = on_stream(call, (Side::Write, unit, 2), |stream| {
        string.map_or(Ok(()), |string| stream.write(unit, string.bytes()))
    })?;
    call.int(match (written, unit, string) {
        (Some(()), ..) => 0,
        (None, Unit::Character, Some(string)) => string.count(),
        (None, Unit::Byte, Some(string)) => string.len(),
        _ => 1,
    })
}

fn remaining(call: &mut Call, unit: Unit, counted: bool) -> Result<Value> {
    let default = call.default;
    let left =
        on_stream(call, (Side::Read, unit, 2), |stream| stream.remaining(unit, counted, default))?;
    call.int(left.unwrap_or(0))
}

fn qualify(call: &mut Call) -> Result<Value> {
    let name = call.arguments.bytes(0);
    if name.is_empty() || rexx_streams::Standard::named(name).is_some() {
        return call.text(name);
    }
    if name.len() > LONGEST_NAME {
        return Err(call.bad_value(27, 0));
    }
    let path = call.program.streams().process.qualified(name);
    call.text(path.as_os_str().as_encoded_bytes())
}

fn stream(call: &mut Call) -> Result<Value> {
    let (name, operation) = (call.arguments.bytes(0), call.arguments.letter(1).unwrap_or(b'S'));
    match (operation == b'C', call.arguments.has(2)) {
        _ if name.contains(&0) => return Err(call.bad_value(27, 0)),
        (true, true) => return command(call),
        (true, false) => return Err(error!(40, 3, call.name(), 3)),
        (false, true) => return Err(error!(40, 4, call.name(), 2)),
        (false, false) => {}
    }
    let state = call
        .program
        .streams()
        .existing(name, Side::Read)
        .map_or(StreamState::Unknown, |stream| stream.state().clone());
    call.text(match (&state, operation) {
        (StreamState::Error(reason), b'D') => reason,
        (StreamState::NotReady, b'D') => "EOF",
        (_, b'D') => "",
        (StreamState::Unknown, _) => "UNKNOWN",
        (StreamState::Ready, _) => "READY",
        (StreamState::NotReady, _) => "NOTREADY",
        (StreamState::Error(_), _) => "ERROR",
    })
}
