//! ARexx's files, which have logical names and one position for reading and writing.
//!
//! Without OPTIONS AREXX_SEMANTICS, OPEN, CLOSE and EOF work on ordinary streams, as in Regina.

use std::collections::BTreeMap;

use rexx_streams::{Access, Side, Standard, Stream, StreamFault, StreamResult, Unit, os};

use crate::file_calls::file_name;
use rexx_runtime::files::path;
use rexx_runtime::prelude::*;
use rexx_runtime::stream_fault;

const FILE: Parameter = plain("file");

pub(crate) static FAMILY: Family = Family {
    title: "ARexx's files",
    reference: include_str!("../../reference/arexx-files.md"),
    functions: &[
        added("CLOSE", 1, &[FILE], close),
        added("EOF", 1, &[FILE], at_end),
        added("OPEN", 1, &[FILE, plain("path"), letter("ARW")], open),
        added("READCH", 1, &[FILE, count("length")], read_characters),
        added("READLN", 1, &[FILE], read_line),
        added("SEEK", 2, &[FILE, whole("offset"), letter("BCE")], seek),
        added("SHOW", 1, &[letter("F"), FILE, plain("pad")], show),
        added("WRITECH", 2, &[FILE, plain("string")], |call| write(call, b"")),
        added("WRITELN", 2, &[FILE, plain("string")], |call| write(call, os::LINE_END)),
    ],
};

const STANDARD_NAMES: [&[u8]; 3] = [b"STDIN", b"STDOUT", b"STDERR"];

#[derive(Default)]
struct Files(BTreeMap<Vec<u8>, LogicalFile>);

struct LogicalFile {
    stream: Stream,
    /// The side of the stream whose position serves as the file's single position.
    side: Side,
}

impl LogicalFile {
    fn turn_to(&mut self, side: Side) -> StreamResult<&mut Stream> {
        if side != self.side && self.stream.is_persistent() == Some(true) {
            let position = self.stream.position(self.side, Unit::Byte, StringType::Bytes)?;
            self.stream.set_position(side, Unit::Byte, position, StringType::Bytes)?;
        }
        self.side = side;
        Ok(&mut self.stream)
    }
}

fn files<'a>(call: &'a mut Call) -> &'a mut BTreeMap<Vec<u8>, LogicalFile> {
    &mut call.program.state().part::<Files>().0
}

fn standard(name: &[u8]) -> Option<Standard> {
    STANDARD_NAMES.iter().position(|&known| known == name).map(|index| Standard::ALL[index])
}

/// Unwraps the outcome of an operation. Gives `None` at the end of the file, or if NOTREADY was
/// raised.
fn settled<T>(call: &mut Call, outcome: StreamResult<T>) -> Result<Option<T>> {
    match outcome {
        Ok(value) => Ok(Some(value)),
        Err(StreamFault::End) => Ok(None),
        Err(fault) => stream_fault(call.program, call.arguments.bytes(0), fault).map(|()| None),
    }
}

/// Runs an operation on the logical file that the first argument names.
fn on_file<T>(
    call: &mut Call,
    side: Option<Side>,
    operation: impl FnOnce(&mut Stream) -> StreamResult<T>,
) -> Result<Option<T>> {
    let name = call.arguments.bytes(0);
    if side == Some(Side::Write) && standard(name).is_none() {
        call.permit()?;
    }
    let outcome = match (standard(name), files(call).get_mut(name)) {
        (Some(standard), _) => operation(call.program.streams().standard(standard)),
        (None, Some(file)) => file.turn_to(side.unwrap_or(file.side)).and_then(operation),
        (None, None) => return Err(call.bad_value(27, 0)),
    };
    settled(call, outcome)
}

fn open(call: &mut Call) -> Result<Value> {
    let name = call.arguments.bytes(0);
    if !call.arguments.has(2) && !call.program.streams().options().has_arexx_files {
        let side = match call.arguments.letter(1) {
            None | Some(b'R') => Side::Read,
            Some(b'W') => Side::Write,
            _ => return Err(error!(40, 28, call.name(), 2, "RW", call.shown(1))),
        };
        let opened = call
            .program
            .streams()
            .named(name, side)
            .open(Access { only: Some(side), ..Access::default() });
        let is_open = settled(call, opened)?.is_some();
        return call.logical(is_open);
    }
    if !call.arguments.has(1) {
        return Err(error!(40, 5, call.name(), 2));
    }
    if standard(name).is_some() || files(call).contains_key(name) || file_name(name) != name {
        return call.logical(false);
    }
    let (path, mode) = (path(call, 1), call.arguments.letter(2).unwrap_or(b'R'));
    let (mut stream, side) = (
        call.program.streams().private(&path),
        if mode == b'R' { Side::Read } else { Side::Write },
    );
    let opened = if mode == b'W' {
        stream.open(Access { only: Some(side), replace: true, ..Access::default() })
    } else {
        stream.touch(side)
    };
    match opened {
        Ok(()) => _ = files(call).insert(name.into(), LogicalFile { stream, side }),
        Err(StreamFault::Raised(error)) => return Err(error),
        Err(_) => return call.logical(false),
    }
    call.logical(true)
}

fn close(call: &mut Call) -> Result<Value> {
    let name = call.arguments.bytes(0);
    let closed = match files(call).remove(name) {
        Some(mut file) => file.stream.close(),
        None => {
            let streams = call.program.streams();
            let is_open =
                |stream: &mut Stream| stream.is_open(Side::Read) || stream.is_open(Side::Write);
            if streams.options().has_arexx_files
                || !streams.existing(name, Side::Read).is_some_and(is_open)
            {
                return call.logical(false);
            }
            streams.close_wholly(name)
        }
    };
    let is_closed = settled(call, closed)?.is_some();
    call.logical(is_closed)
}

fn at_end(call: &mut Call) -> Result<Value> {
    let name = call.arguments.bytes(0);
    let has_ended = |stream: &mut Stream| *stream.state() != rexx_streams::StreamState::Ready;
    let is_at_end =
        if files(call).contains_key(name) || call.program.streams().options().has_arexx_files {
            on_file(call, None, |stream| Ok(has_ended(stream)))?
        } else {
            call.program.streams().existing(name, Side::Read).map(has_ended)
        };
    call.logical(is_at_end == Some(true))
}

fn read_characters(call: &mut Call) -> Result<Value> {
    let length = call.arguments.size(1).unwrap_or(1);
    let read = on_file(call, Some(Side::Read), |stream| stream.read(Unit::Byte, length))?;
    Ok(read.map_or(Str::empty(StringType::Bytes), |(string, _)| string).into())
}

fn read_line(call: &mut Call) -> Result<Value> {
    let default = call.default;
    let line = on_file(call, Some(Side::Read), |stream| stream.read_line(default))?;
    Ok(line.unwrap_or_else(|| Str::empty(default)).into())
}

fn write(call: &mut Call, end: &[u8]) -> Result<Value> {
    let data = call.arguments.bytes(1);
    let written = on_file(call, Some(Side::Write), |stream| {
        stream.write(Unit::Byte, data).and_then(|()| stream.write(Unit::Byte, end))
    })?;
    call.int(written.map_or(0, |()| data.len() + end.len()))
}

fn seek(call: &mut Call) -> Result<Value> {
    let (offset, anchor) = (call.arguments.whole(1).unwrap_or(0), call.arguments.letter(2));
    let (side, unit, default) = (Side::Read, Unit::Byte, StringType::Bytes);
    let reached = on_file(call, Some(side), |stream| {
        let start = match anchor {
            Some(b'B') => 0,
            Some(b'E') => stream.total(side, unit, default)?,
            _ => stream.position(side, unit, default)? - 1,
        };
        let target = start.checked_add_signed(offset).ok_or(StreamFault::OutOfBounds)?;
        stream.set_position(side, unit, target + 1, default).map(|()| target as i64)
    })?;
    call.int(reached.unwrap_or(-1))
}

fn show(call: &mut Call) -> Result<Value> {
    let arguments = call.arguments;
    // There is no main string, so the pad is one character of its own type.
    if arguments.optional(2).is_some_and(|pad| pad.count() != 1) {
        return Err(call.bad_argument(23, 2));
    }
    let names: Vec<&[u8]> =
        STANDARD_NAMES.into_iter().chain(files(call).keys().map(Vec::as_slice)).collect();
    if arguments.has(1) {
        let is_known = names.contains(&arguments.bytes(1));
        return call.logical(is_known);
    }
    let list = names.join(arguments.pad(2));
    call.text(list)
}
