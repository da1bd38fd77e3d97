//! The questions about a stream's file and encoding.

use std::fs::Metadata;
use std::io;
use std::path::Path;

use rexx_streams::{OnBadData, Side, Standard, StreamState, os};

use super::abbreviation::in_full;
use rexx_runtime::clock::{TIMESTAMP, local_time, moment};
use rexx_runtime::prelude::*;

pub(super) fn query_encoding(call: &mut Call, words: &[&str]) -> Result<Value> {
    let stream = call.program.streams().existing(call.arguments.bytes(0), Side::Read);
    let (format, bad) =
        stream.map(|stream| (stream.format(), stream.last_bad_data().to_vec())).unwrap_or_default();
    let parts = format.map(|format| {
        let errors = if format.on_bad_data == OnBadData::Syntax { "SYNTAX" } else { "REPLACE" };
        [format.encoding.name(), format.target.name(), errors]
    });
    let words: Vec<&str> =
        words.iter().map(|word| in_full(word, &["NAME", "TARGET", "ERROR", "LASTERROR"])).collect();
    match words[..] {
        [] => call.text(parts.map(|parts| parts.join(" ")).unwrap_or_default()),
        ["NAME"] => call.text(parts.unwrap_or_default()[0]),
        ["TARGET"] => call.text(parts.unwrap_or_default()[1]),
        ["ERROR"] => call.text(parts.unwrap_or_default()[2]),
        ["LASTERROR"] => bytes_result(bad),
        _ => Err(call.must_be(2, "QUERY ENCODING followed by NAME, TARGET, ERROR or LASTERROR")),
    }
}

/// What the system knows of the stream's file, once all that was written has reached it.
fn metadata(call: &mut Call, look: fn(&Path) -> io::Result<Metadata>) -> Option<Metadata> {
    let name = call.arguments.bytes(0);
    look(&rexx_runtime::files::path(call, 0)).ok().filter(|_| Standard::named(name).is_none())
}

pub(super) fn file_status(call: &mut Call) -> String {
    metadata(call, Path::symlink_metadata).map(|file| os::file_status(&file)).unwrap_or_default()
}

pub(super) fn type_name(is_persistent: Option<bool>) -> &'static str {
    is_persistent.map_or("UNKNOWN", |is| if is { "PERSISTENT" } else { "TRANSIENT" })
}

pub(super) fn query_file(call: &mut Call, item: &str) -> Result<Value> {
    let (name, file) = (call.arguments.bytes(0), metadata(call, Path::metadata));
    let streams = call.program.streams();
    let answer = match item {
        "EXISTS" => {
            let path = file.map(|_| streams.process.qualified(name)).unwrap_or_default();
            return call.text(path.as_os_str().as_encoded_bytes());
        }
        "SIZE" => file.map(|file| file.len().to_string()),
        "HANDLE" => streams
            .existing(name, Side::Read)
            .and_then(|stream| stream.descriptor())
            .map(|number| number.to_string()),
        "STREAMTYPE" => {
            let stream = streams
                .existing(name, Side::Read)
                .filter(|stream| *stream.state() != StreamState::Unknown);
            Some(type_name(stream.and_then(|stream| stream.is_persistent())).into())
        }
        "DATETIME" => {
            file.map(|file| local_time(call.program, moment(&file, None), "%m-%d-%y %H:%M:%S"))
        }
        "TIMESTAMP" => file.map(|file| local_time(call.program, moment(&file, None), TIMESTAMP)),
        "ACCESSTIME" | "CREATETIME" | "MODIFYTIME" => {
            file.map(|file| moment(&file, item.bytes().next()).as_second().to_string())
        }
        _ => {
            return Err(call.must_be(
                2,
                "QUERY followed by EXISTS, SIZE, DATETIME, TIMESTAMP, POSITION, STREAMTYPE, \
                 HANDLE or ENCODING",
            ));
        }
    };
    call.text(answer.unwrap_or_default())
}
