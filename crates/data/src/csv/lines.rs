//! The lines of a stream as UTF-8, whatever its encoding and whichever line ends it has.

use rexx_streams::{OnBadData, Stream};
use rexx_unicode::encoding::{Decoder, Encoding};

use super::fault::{CsvResult, RECORD_LIMIT, bad_line};
use rexx_runtime::prelude::*;

/// How many bytes at the start of a file are looked at.
pub(super) const SAMPLE: usize = 64 << 10;

#[derive(Default)]
pub(super) struct DecodedLines {
    /// This is `None` as long as everything read has been ASCII.
    decoder: Option<Decoder>,
    /// Whether bad bytes become U+FFFD, as they do on a stream that was opened with an encoding.
    replaces: bool,
    /// Whether the encoding was guessed from bytes that are not UTF-8.
    is_guessed: bool,
    /// The guess for a file that is small enough to have been seen whole.
    whole_file_guess: Option<Encoding>,
    /// How many lines have been read.
    pub count: u64,
}

/// Looks ahead at the unread bytes: a full sample of a file, or as much of a pipe as has arrived.
pub(super) fn sample(stream: &mut Stream) -> CsvResult<&[u8]> {
    stream.peek(1)?;
    Ok(stream.peek(if stream.is_persistent_input() { SAMPLE } else { 1 })?)
}

/// Whether the bytes are UTF-8 apart from a few stray ones. The stray bytes are then an error,
/// rather than a reason to read the rest in another encoding.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut good, mut bad) = (0, 0);
    for chunk in bytes[..bytes.len().min(SAMPLE)].utf8_chunks() {
        good += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        bad += chunk.invalid().len();
    }
    good >= bad
}

/// Whether a line is certainly UTF-8 rather than in the code page that was guessed. Outside the
/// Western code page, real words can be well-formed UTF-8 by chance, as Polish `SPÓŁKA` is.
fn is_stray_utf8(line: &[u8], guessed: Encoding) -> bool {
    let Ok(text) = str::from_utf8(line) else { return false };
    let is_latin = |c: char| matches!(c, '\0'..='\u{17F}' | '\u{2010}'..='€');
    !text.is_ascii()
        && match guessed.name() {
            "windows-1252" => true,
            "windows-1250" | "windows-1254" | "windows-1257" | "ISO-8859-2" | "ISO-8859-4"
            | "ISO-8859-13" => text.chars().all(is_latin),
            _ => false,
        }
}

impl DecodedLines {
    /// Starts to read, after any byte order mark.
    pub fn new(stream: &mut Stream, given: Option<Encoding>) -> CsvResult<DecodedLines> {
        // Waiting for more bytes than a byte order mark can have would hold up a short line on a
        // pipe.
        if let [0 | 0xEF | 0xFE | 0xFF, ..] = stream.peek(1)? {
            stream.peek(4)?;
        }
        let (stated, at_start) = (given.or(stream.read_encoding()), stream.read_offset() == 0);
        let replaces = stream.format().is_some_and(|it| it.on_bad_data != OnBadData::Syntax);
        let (is_file, mut whole_file_guess) = (stream.is_persistent_input(), None);
        let start = sample(stream)?;
        let (encoding, mark) = match (stated, Encoding::marked(start)) {
            (Some(stated), _) if !at_start => (Some(stated), 0),
            (Some(stated), _) => (Some(stated.settled_by(start).0), stated.settled_by(start).1),
            (None, Some((marked, length))) => (Some(marked), length),
            (None, None) => {
                // If the encoding is compatible with ASCII, choosing it waits for the first line
                // that is not ASCII.
                let guess = Encoding::guess(start);
                let can_wait = guess.line_end() == b"\n" && guess.name() != "ISO-2022-JP";
                whole_file_guess = (is_file && start.len() < SAMPLE).then_some(guess);
                (Some(guess).filter(|_| !can_wait), 0)
            }
        };
        stream.consume(mark);
        Ok(DecodedLines {
            decoder: encoding.map(Decoder::new),
            replaces,
            whole_file_guess,
            ..DecodedLines::default()
        })
    }

    fn encoding(&self) -> Encoding {
        self.decoder.map_or(Encoding::Utf8, |decoder| decoder.encoding())
    }

    /// The bytes as text in which at least ASCII is right.
    pub fn preview(&self, bytes: &[u8]) -> Result<Vec<u8>> {
        let bytes = &bytes[..bytes.len().min(SAMPLE)];
        Ok(match self.decoder {
            Some(mut decoder) => decoder.try_decode(bytes)?.0.replace('\u{85}', "\n").into_bytes(),
            None => bytes.to_vec(),
        })
    }

    /// Whether a code unit is CR or LF, as that byte.
    fn line_end(&self, unit: &[u8]) -> Option<u8> {
        let line_feed = self.encoding().line_end();
        let is_return = || unit.iter().zip(line_feed).all(|it| matches!(it, (0, 0) | (b'\r', 1..)));
        let is_line_feed = unit == line_feed || unit == [0x25] && line_feed == [0x15];
        is_line_feed.then_some(b'\n').or_else(|| is_return().then_some(b'\r'))
    }

    /// The length of the next line without its end, and its end as it is in ASCII.
    #[inline]
    fn measure(&self, stream: &mut Stream) -> CsvResult<(usize, &'static [u8])> {
        let line_feed = self.encoding().line_end();
        let (width, mut searched) = (line_feed.len(), 0);
        loop {
            let rest = &stream.peek(searched + width)?[searched..];
            let found = match line_feed {
                b"\n" => memchr::memchr2(b'\r', b'\n', rest).map(|at| (at, rest[at])),
                _ => (0..)
                    .step_by(width)
                    .zip(rest.chunks_exact(width))
                    .find_map(|(at, unit)| self.line_end(unit).map(|end| (at, end))),
            };
            match found {
                Some((at, b'\n')) => return Ok((searched + at, b"\n")),
                Some((at, _)) => {
                    let next = searched + at + width;
                    let unit = stream.peek(next + width)?.get(next..next + width);
                    let has_both = unit.and_then(|unit| self.line_end(unit)) == Some(b'\n');
                    return Ok((searched + at, if has_both { b"\r\n" } else { b"\r" }));
                }
                None if rest.len() < width => return Ok((searched + rest.len(), b"")),
                None => searched += rest.len() - rest.len() % width,
            }
            if searched > RECORD_LIMIT * width {
                return too_long(self.count + 1);
            }
        }
    }

    /// Appends the next line, with its end or else a line feed, and tells whether there was one.
    #[inline]
    pub fn append_next(&mut self, stream: &mut Stream, text: &mut Vec<u8>) -> CsvResult<bool> {
        let (length, end) = self.measure(stream)?;
        if length == 0 && end.is_empty() {
            return Ok(false);
        }
        let needs_guess = self.decoder.is_none() && !stream.peek(length)?[..length].is_ascii();
        let wanted = if needs_guess && stream.is_persistent_input() { SAMPLE } else { 0 };
        let waiting = stream.peek(length.max(wanted))?;
        self.count += 1;
        let line = &waiting[..length];
        let is_ascii = match self.decoder {
            None => !needs_guess,
            Some(decoder) => decoder.encoding() == Encoding::Utf8 && line.is_ascii(),
        };
        let appended = if is_ascii {
            append(text, line).map_err(Into::into)
        } else {
            self.append_decoded(line, waiting, text)
        };
        stream.consume(length + end.len() * self.encoding().line_end().len());
        appended?;
        append(text, if end.is_empty() { b"\n" } else { end })?;
        Ok(true)
    }

    fn append_decoded(&mut self, line: &[u8], waiting: &[u8], text: &mut Vec<u8>) -> CsvResult<()> {
        if self.encoding() == Encoding::Utf8 && str::from_utf8(line).is_ok() {
            self.decoder = Some(Decoder::new(Encoding::Utf8));
            return Ok(append(text, line)?);
        }
        self.is_guessed |= self.decoder.is_none();
        if self.is_guessed && is_stray_utf8(line, self.encoding()) {
            let cause = "it is UTF-8, and an earlier line is not; give one as ENCODING name";
            return bad_line(self.count, cause);
        }
        let decoder = self.decoder.get_or_insert_with(|| {
            Decoder::new(match self.whole_file_guess {
                _ if is_mostly_utf8(waiting) => Encoding::Utf8,
                Some(guess) => guess,
                None => Encoding::guess_narrow(waiting),
            })
        });
        match decoder.try_decode(line)? {
            (_, Some(bad)) if !self.replaces => {
                let bytes = line[bad.offset..][..bad.length].iter().map(|it| format!("{it:02X}"));
                let (bytes, name) = (bytes.collect::<String>(), decoder.encoding().name());
                let cause =
                    format!("'{bytes}'X is not {name}; give the right one as ENCODING name");
                bad_line(self.count, cause)
            }
            (decoded, _) => Ok(append(text, decoded.as_bytes())?),
        }
    }
}

#[inline]
pub(super) fn append(text: &mut Vec<u8>, bytes: &[u8]) -> Result<()> {
    memory::reserve(text, bytes.len()).map(|()| text.extend_from_slice(bytes))
}

#[cold]
pub(super) fn too_long<T>(line: u64) -> CsvResult<T> {
    let limit = RECORD_LIMIT >> 20;
    bad_line(
        line,
        format!("the record passes the limit of {limit} MiB, or a quote is never closed"),
    )
}
