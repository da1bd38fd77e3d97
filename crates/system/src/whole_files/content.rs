//! READFILE and WRITEFILE. Both go through streams of their own, so they leave the program's
//! positions alone, and a wait for a FIFO can be halted.

use std::io;
use std::path::Path;

use rexx_runtime::prelude::*;
use rexx_runtime::words::OptionWords;
use rexx_streams::{
    Access, IfExists, OnBadData, Side, Standard, Stream, StreamResult, Streams, TextFormat, Unit,
    WriteOptions, is_special_file, os,
};
use rexx_unicode::encoding::{Decoder, Encoding};
use rexx_value::bad_data;

use super::modes::parse_mode;
use super::names::{named_path, or_cannot};

const READ_OPTIONS: &[&str] = &["BINARY", "ENCODING"];
const WRITE_OPTIONS: &[&str] = &["APPEND", "BINARY", "BOM", "ENCODING", "MODE", "NEW"];

/// The options of READFILE and WRITEFILE.
#[derive(Clone, Copy, Default)]
struct FileOptions {
    is_binary: bool,
    encoding: Option<Encoding>,
    guesses_encoding: bool,
    writes_mark: bool,
    appends: bool,
    must_be_new: bool,
    mode: Option<u32>,
}

impl FileOptions {
    /// Reads the argument at `index`, which may have only the `known` words.
    fn of(call: &Call, index: usize, known: &[&'static str]) -> Result<FileOptions> {
        let (mut words, mut options) = (OptionWords::of(call, index), FileOptions::default());
        let wrong = |problem: &str| call.argument_error(index, problem);
        while let Some(keyword) = words.keyword(known) {
            match keyword {
                "APPEND" => options.appends = true,
                "BINARY" => options.is_binary = true,
                "BOM" => options.writes_mark = true,
                "NEW" => options.must_be_new = true,
                "MODE" => {
                    options.mode = Some(parse_mode(call, index, words.word().unwrap_or_default())?)
                }
                "ENCODING" => {
                    let name = words.word().unwrap_or_default();
                    options.guesses_encoding =
                        known == READ_OPTIONS && name.eq_ignore_ascii_case(b"AUTO");
                    options.encoding = str::from_utf8(name).ok().and_then(Encoding::named);
                    if options.encoding.is_none() && !options.guesses_encoding {
                        return Err(wrong("ENCODING needs the name of a known encoding"));
                    }
                }
                _ => return Err(call.must_be(index, format!("options among {}", known.join(" ")))),
            }
        }
        if options.is_binary && (options.encoding.is_some() || options.guesses_encoding) {
            return Err(wrong("BINARY cannot be used with ENCODING"));
        }
        if options.writes_mark && options.encoding.is_none_or(|it| it.mark().is_empty()) {
            return Err(wrong("BOM needs an ENCODING that has a byte order mark"));
        }
        Ok(options)
    }
}

pub(super) fn read_file(call: &mut Call) -> Result<Value> {
    let options = FileOptions::of(call, 1, READ_OPTIONS)?;
    let (path, streams) = (named_path(call)?, call.program.streams());
    let read = match Standard::named(call.arguments.bytes(0)) {
        Some(standard) => read_rest(streams.standard(standard)),
        None => (streams.flush_file(&path).map_err(Into::into))
            .and_then(|()| read_rest(&mut streams.private(&path))),
    };
    let (content, opened_with) = or_cannot(call, "read", read)?;
    if options.is_binary {
        return Ok(content.into());
    }
    let bytes = content.bytes();
    let guessed = options.guesses_encoding.then(|| Encoding::guess(bytes));
    let string = if let Some(encoding) = options.encoding.or(guessed).or(opened_with) {
        let (encoding, mark) = encoding.settled_by(bytes);
        Str::from_vec(decoded(bytes, encoding, mark)?, StringType::Text)
    } else {
        let text = match Encoding::marked(bytes).filter(|_| call.default.is_unicode()) {
            None => with_line_feeds(bytes, b"\r\n")?,
            Some((Encoding::Utf8, mark)) => with_line_feeds(&bytes[mark..], b"\r\n")?,
            Some((encoding, mark)) => decoded(bytes, encoding, mark)?,
        };
        drop(content);
        Str::unaltered(&text, call.default)
    };
    string.map(Value::from)
}

/// Reads the rest of a stream's bytes, and returns them with the stream's encoding. It is one read,
/// so that a HALT that cuts it short consumes nothing.
fn read_rest(stream: &mut Stream) -> StreamResult<(Str, Option<Encoding>)> {
    Ok((stream.read(Unit::Byte, usize::MAX)?.0, stream.read_encoding()))
}

/// Converts the bytes after a mark of length `mark` to UTF-8, with a line feed for each line end.
fn decoded(bytes: &[u8], encoding: Encoding, mark: usize) -> Result<Vec<u8>> {
    let (text, bad) = Decoder::new(encoding).try_decode(&bytes[mark..])?;
    if let Some(bad) = bad {
        let (offset, wanted) = (mark + bad.offset, format!("well-formed {}", encoding.name()));
        return Err(bad_data(&bytes[offset..][..bad.length], offset, &wanted));
    }
    match encoding {
        // Some EBCDIC pages decode the line end as the character NEXT LINE.
        Encoding::Ebcdic(_) => {
            with_line_feeds(&with_line_feeds(text.as_bytes(), "\u{85}".as_bytes())?, b"\r\n")
        }
        _ => with_line_feeds(text.as_bytes(), b"\r\n"),
    }
}

/// Copies text, with a line feed in place of each `line_end`.
fn with_line_feeds(text: &[u8], line_end: &[u8]) -> Result<Vec<u8>> {
    let (mut changed, mut start) = (memory::with_capacity(text.len())?, 0);
    for end in memchr::memmem::find_iter(text, line_end) {
        changed.extend_from_slice(&text[start..end]);
        changed.push(b'\n');
        start = end + line_end.len();
    }
    changed.extend_from_slice(&text[start..]);
    Ok(changed)
}

pub(super) fn write_file(call: &mut Call) -> Result<Value> {
    let (content, options) = (call.arguments.bytes(1), FileOptions::of(call, 2, WRITE_OPTIONS)?);
    let written = if let Some(standard) = Standard::named(call.arguments.bytes(0)) {
        if options.must_be_new || options.mode.is_some() || options.encoding.is_some() {
            return Err(call.argument_error(2, "NEW, MODE and ENCODING need the name of a file"));
        }
        let unit = if options.is_binary { Unit::Byte } else { Unit::Character };
        call.program.streams().standard(standard).write(unit, content)
    } else {
        call.permit()?;
        let (path, streams) = (named_path(call)?, call.program.streams());
        match !options.must_be_new && (options.appends || is_special_file(&path)) {
            true => append(streams, &path, content, options),
            false => replace(streams, &path, content, options),
        }
    };
    or_cannot(call, "write", written)?;
    call.text("")
}

fn replace(
    streams: &mut Streams,
    path: &Path,
    content: &[u8],
    options: FileOptions,
) -> StreamResult<()> {
    let if_exists = if options.must_be_new { IfExists::Fail } else { IfExists::ReplaceContent };
    let draft = streams
        .begin_replacing(path, WriteOptions { if_exists, mode: options.mode, times: None })?;
    append(streams, draft.path(), content, FileOptions { mode: None, ..options })?;
    Ok(draft.commit()?)
}

/// Adds to the end of a file, which need not exist, or writes to a FIFO or a device.
fn append(
    streams: &mut Streams,
    path: &Path,
    content: &[u8],
    options: FileOptions,
) -> StreamResult<()> {
    if options.mode.is_some() {
        if is_special_file(path) {
            return Err(io::Error::other("MODE needs an ordinary file").into());
        }
        // A new file starts private, so that nobody can open it before it has its mode. If it
        // cannot be made, opening it either finds an old one or says why.
        let _ = os::create_new(path, true);
    }
    let format = options.encoding.map(|encoding| TextFormat {
        encoding,
        target: StringType::Text,
        on_bad_data: OnBadData::Syntax,
        writes_mark: options.writes_mark,
    });
    let mut stream = streams.private(path);
    stream.open(Access {
        only: Some(Side::Write),
        unbuffered: true,
        format,
        ..Access::default()
    })?;
    // The mode comes after the opening, since it may forbid writing.
    options.mode.map_or(Ok(()), |mode| os::set_mode(path, mode))?;
    if let Some(Encoding::Ebcdic(_)) = options.encoding {
        for line in content.split_inclusive(|&byte| byte == b'\n') {
            match line.strip_suffix(b"\n") {
                Some(line) => stream.write(Unit::Line, line)?,
                None => stream.write(Unit::Character, line)?,
            }
        }
    } else {
        stream.write(Unit::Character, content)?;
    }
    stream.close()
}
