//! `--encoding`: decoding standard input and the files of `-n`.

use std::io::{self, IsTerminal};

use rexx_streams::{OnBadData, Standard, Stream, StreamResult, Streams, TextFormat};
use rexx_unicode::encoding::Encoding;
use rexx_value::StringType;

/// How many bytes of a file a guess looks ahead.
const SAMPLE: usize = 64 << 10;

/// The value of `--encoding`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum InputEncoding {
    Named(Encoding),
    /// The encoding of each input is guessed from its bytes.
    Auto,
}

/// Makes a stream return TEXT from this encoding, unless it already has an encoding.
pub(crate) fn decode(stream: &mut Stream, encoding: Encoding, on_bad_data: OnBadData) {
    if stream.format().is_none() {
        let target = StringType::Text;
        stream.read_as(TextFormat { encoding, target, on_bad_data, writes_mark: false });
    }
}

/// Sets the encoding of standard input. A guess waits for the first line, so it is made only if
/// `may_guess` is true and nobody has to type that line.
pub(crate) fn decode_standard_input(streams: &mut Streams, chosen: InputEncoding, may_guess: bool) {
    let stream = streams.standard(Standard::Input);
    let encoding = match chosen {
        InputEncoding::Named(encoding) => Some(encoding),
        // A failure to read happens again when the program reads, and is reported then.
        InputEncoding::Auto if may_guess && !io::stdin().is_terminal() => {
            buffer_line(stream).and_then(|length| guess(stream, length)).ok().flatten()
        }
        InputEncoding::Auto => None,
    };
    encoding.into_iter().for_each(|encoding| decode(stream, encoding, OnBadData::Unstated));
}

/// Guesses a stream's encoding if its next line cannot be read without one. Putting the guess off
/// gives it more evidence, and lets a log have its first accent anywhere.
pub(crate) fn guess_for_next_line(stream: &mut Stream) -> StreamResult<Option<Encoding>> {
    let length = buffer_line(stream)?;
    if !stream.peek(length)?[..length].is_ascii() {
        return guess(stream, length);
    }
    // These encodings use ASCII's bytes for other characters, and show that from the start.
    let only_looks_ascii = |it: &Encoding| it.line_end() != b"\n" || it.name() == "ISO-2022-JP";
    Ok(if stream.read_offset() == 0 {
        guess(stream, length)?.filter(only_looks_ascii)
    } else {
        None
    })
}

/// Reads as much of a stream as it takes to guess its encoding. Returns `None` if it is all ASCII.
pub(crate) fn guess_by_reading(stream: &mut Stream) -> StreamResult<Option<Encoding>> {
    while !stream.peek(1)?.is_empty() {
        if let Some(encoding) = guess_for_next_line(stream)? {
            return Ok(Some(encoding));
        }
        let length = buffer_line(stream)?;
        stream.consume(length);
    }
    Ok(None)
}

/// Waits for the next line, and returns its length with its line feed. Some encodings have no such
/// byte, so a long line that is not ASCII is cut short.
fn buffer_line(stream: &mut Stream) -> StreamResult<usize> {
    let mut searched = 0;
    loop {
        let new = &stream.peek(searched + 1)?[searched..];
        if let Some(place) = new.iter().position(|&byte| byte == b'\n') {
            return Ok(searched + place + 1);
        }
        searched += new.len();
        if new.is_empty() || searched >= SAMPLE && !new.is_ascii() {
            return Ok(searched);
        }
    }
}

/// Guesses from the next `length` bytes and those that can be had after them without waiting.
/// Returns `None` if they are plain ASCII.
fn guess(stream: &mut Stream, length: usize) -> StreamResult<Option<Encoding>> {
    let is_at_start = stream.read_offset() == 0;
    let sample = stream.peek(length + if stream.is_persistent_input() { SAMPLE } else { 0 })?;
    let guess = if is_at_start { Encoding::guess(sample) } else { Encoding::guess_narrow(sample) };
    Ok(Some(guess).filter(|&guess| guess != Encoding::Utf8 || !sample.is_ascii()))
}
