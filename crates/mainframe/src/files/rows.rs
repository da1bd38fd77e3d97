//! The form in which ISPF's tables and profile, and GLOBALV's lasting values, are stored.
//!
//! After a line that names the form and its version, each line is a row. Tabs separate its fields,
//! in which `%09`, `%0A`, `%0D` and `%25` stand for a tab, the line ends and a percent sign.

use std::path::Path;

use rexx_error::memory::list;
use rexx_streams::Streams;
use rexx_value::{Builder, Str, StringType};

use super::records::{RecordFile, RecordReader, RecordWriter};
use crate::failure::{CommandFailure, CommandResult};

const HEADING: &[u8] = b"#rexx rows 1";
const ESCAPES: [(u8, &[u8]); 4] =
    [(b'\t', b"%09"), (b'\n', b"%0A"), (b'\r', b"%0D"), (b'%', b"%25")];

pub(crate) type Row = Vec<Vec<u8>>;

fn unescaped(mut field: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    while let Some(&first) = field.first() {
        let escape = ESCAPES.iter().find(|(_, escape)| field.starts_with(escape));
        bytes.push(escape.map_or(first, |(byte, _)| *byte));
        field = &field[escape.map_or(1, |(_, escape)| escape.len())..];
    }
    bytes
}

pub(crate) fn read(streams: &mut Streams, path: &Path) -> CommandResult<Vec<Row>> {
    let lines = RecordReader::all(streams, path, StringType::Bytes)
        .map_err(|failure| failure.for_file(path.display()))?;
    if lines.first().is_some_and(|first| first.bytes() != HEADING) {
        return Err(CommandFailure::System(
            "It is not a table, profile or GLOBALV file written by rexx".into(),
        )
        .for_file(path.display()));
    }
    let mut rows = Vec::new();
    for line in lines.iter().skip(1) {
        list::push(&mut rows, line.bytes().split(|&byte| byte == b'\t').map(unescaped).collect())?;
    }
    Ok(rows)
}

pub(crate) fn write(
    streams: &mut Streams,
    path: &Path,
    rows: impl IntoIterator<Item = Row>,
) -> CommandResult {
    let mut writer = RecordWriter::open(streams, &RecordFile::file(path.to_owned()))
        .map_err(|failure| failure.for_file(path.display()))?;
    writer.write(streams, Str::new(HEADING, StringType::Bytes)?)?;
    for row in rows {
        let mut line = Builder::default();
        for (index, field) in row.iter().enumerate() {
            line.repeat(b"\t", usize::from(index > 0))?;
            for byte in field {
                let escape = ESCAPES.iter().find(|(special, _)| special == byte);
                line.push(escape.map_or(std::slice::from_ref(byte), |(_, escape)| escape))?;
            }
        }
        writer.write(streams, line.finish(StringType::Bytes)?)?;
    }
    writer.close()
}
