//! The commands of `STREAM(name, 'C', command)`.

mod abbreviation;
mod open;
mod position;
mod query;

use rexx_streams::{Side, StreamFault, os};

use abbreviation::in_full;
use open::{open, open_for_update};
use rexx_runtime::prelude::*;
use rexx_runtime::stream_fault;
use rexx_runtime::words::words_of;

/// The commands that may be abbreviated. Regina's extra commands must be written in full, because
/// some of them can empty a file.
const COMMANDS: &[&str] = &["CLOSE", "FLUSH", "OPEN", "POSITION", "QUERY", "SEEK"];
const QUESTIONS: &[&str] =
    &["DATETIME", "EXISTS", "HANDLE", "POSITION", "SEEK", "SIZE", "STREAMTYPE", "TIMESTAMP"];

/// The most bytes in a command.
const LONGEST_COMMAND: usize = 4096;

/// The error number, EINVAL, that is reported for a failure that the system did not number.
const INVALID_ARGUMENT: i32 = 22;

/// Runs the command in STREAM's third argument.
pub(super) fn command(call: &mut Call) -> Result<Value> {
    let name = call.arguments.bytes(0);
    let is_possible = call.arguments.bytes(2).trim_ascii().len() <= LONGEST_COMMAND;
    let text = if is_possible { call.arguments.keyword(2) } else { String::new() };
    let mut words: Vec<&str> = words_of(&text).collect();
    if let Some(first) = words.first_mut() {
        *first = in_full(first, COMMANDS);
    }
    if let ["QUERY", question, ..] = &mut words[..] {
        *question = in_full(question, QUESTIONS);
    }
    let streams = call.program.streams();
    let permits =
        |letter: char| Ok(u8::from(os::permits(&streams.process.path(name), letter)).to_string());
    let outcome = match words[..] {
        ["OPEN", ref options @ ..] => open(call, options)?.map(|()| "READY:".into()),
        ["READ" | "WRITE", ..] => open(call, &words)?.map(|()| "READY:".into()),
        ["APPEND"] => open(call, &["WRITE"])?.map(|()| String::new()),
        ["UPDATE"] => open_for_update(call)?.map(|()| String::new()),
        ["CREATE"] => open(call, &["WRITE", "REPLACE"])?.map(|()| String::new()),
        ["CLOSE"] => streams.close_wholly(name).map(|()| "UNKNOWN".into()),
        ["FLUSH"] => streams
            .existing(name, Side::Write)
            .map_or(Ok("UNKNOWN".into()), |stream| stream.flush().map(|()| "READY".into())),
        ["RESET"] => {
            let is_open = streams.existing(name, Side::Read).is_some_and(|stream| stream.reset());
            Ok(if is_open { "READY" } else { "" }.into())
        }
        ["STATUS"] => Ok(position::status(call)),
        ["FSTAT"] => Ok(query::file_status(call)),
        ["SEEK" | "POSITION", ref rest @ ..] => position::seek(call, rest)?,
        ["QUERY", "SEEK" | "POSITION", ref rest @ ..] => position::query_position(call, rest)?,
        ["QUERY", "ENCODING", ref rest @ ..] => return query::query_encoding(call, rest),
        ["QUERY", item] => return query::query_file(call, item),
        ["READABLE"] => permits('r'),
        ["WRITABLE"] => permits('w'),
        ["EXECUTABLE"] => permits('x'),
        _ => {
            return Err(
                call.must_be(2, "a command such as OPEN, CLOSE, FLUSH, SEEK =1 or QUERY SIZE")
            );
        }
    };
    match outcome {
        Ok(answer) => call.text(answer),
        Err(StreamFault::Transient) => Err(call.bad_value(42, 0)),
        Err(fault) => {
            let number = if let StreamFault::System(failure) = &fault {
                failure.raw_os_error()
            } else {
                None
            };
            stream_fault(call.program, name, fault)?;
            call.text(format!("ERROR:{}", number.unwrap_or(INVALID_ARGUMENT)))
        }
    }
}
