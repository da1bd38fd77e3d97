//! The commands of `STREAM(name, 'C', command)`.

mod open;
mod position;
mod query;

use rexx_streams::{Side, StreamFault, os};

use open::open;
use rexx_runtime::prelude::*;
use rexx_runtime::stream_fault;

/// The commands that may be abbreviated. Regina's extra commands must be written in full, because
/// some of them can empty a file.
const COMMANDS: &[&str] = &["CLOSE", "FLUSH", "OPEN", "POSITION", "QUERY", "SEEK"];
const QUESTIONS: &[&str] =
    &["DATETIME", "EXISTS", "HANDLE", "POSITION", "SEEK", "SIZE", "STREAMTYPE", "TIMESTAMP"];

/// The most bytes in a command.
const LONGEST: usize = 4096;

/// Expands an abbreviation to the only word of `known` that starts with it. If there is no such
/// word, or more than one, `word` is returned unchanged.
fn in_full<'a>(word: &'a str, known: &[&'a str]) -> &'a str {
    let mut fitting = known.iter().filter(|known| known.starts_with(word));
    if let (Some(only), None) = (fitting.next(), fitting.next()) { only } else { word }
}

pub(super) fn command(call: &mut Call) -> Result<Value> {
    let name = call.arguments.bytes(0);
    let is_possible = call.arguments.bytes(2).trim_ascii().len() <= LONGEST;
    let text = if is_possible { call.arguments.keyword(2) } else { String::new() };
    let mut words: Vec<&str> = text.split_ascii_whitespace().collect();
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
        ["UPDATE"] => open(call, &["BOTH"])?.map(|()| String::new()),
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
                call.must_be(2, "OPEN, CLOSE, FLUSH, SEEK, POSITION or QUERY with its operands")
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
            call.text(format!("ERROR:{}", number.unwrap_or(22)))
        }
    }
}
