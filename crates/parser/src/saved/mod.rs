//! Turns a program file into source text, and back. It deals with byte order marks, encodings,
//! end-of-file bytes and sequence numbers.

mod records;

use std::path::Path;
use std::sync::Arc;

use rexx_error::{Error, Location, Result, Source, Span, error, limits};
use rexx_unicode::encoding::{ByteOrder, Encoding};

use crate::or_sign::OrSign;
use records::{NEXT_LINE, Numbered, RECORD, RECORD_TEXT, columns};

/// The byte with which DOS and CP/M end a file.
const END_OF_FILE: u8 = 0x1A;

/// The byte order mark in UTF-8.
const MARK: &[u8] = "\u{FEFF}".as_bytes();

/// What the user has said about how a program and its external routines are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Dialect {
    /// `--source-encoding`, for [`load`].
    pub encoding: Option<Encoding>,
    /// The value of `--or-sign`, for the [`ProgramReader`](crate::ProgramReader).
    pub or_sign: Option<OrSign>,
}

impl From<Option<Encoding>> for Dialect {
    fn from(encoding: Option<Encoding>) -> Dialect {
        Dialect { encoding, or_sign: None }
    }
}

/// A program's source, and what it takes to save another text in the same form.
#[derive(Debug)]
pub struct Saved {
    /// The source.
    pub source: Arc<Source>,
    /// The encoding that the file was decoded from, or `None` if the source has the file's own
    /// bytes.
    encoding: Option<Encoding>,
    has_mark: bool,
    line_ends: LineEnds,
    numbers: Vec<Numbered>,
    /// The end-of-file padding that was decoded with the text.
    padding: Vec<u8>,
    /// Whether the encoded text was followed by a bare [`END_OF_FILE`] byte.
    has_bare_end: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum LineEnds {
    AsInSource,
    NextLine,
    /// Every line is a whole record.
    None,
}

/// The source that a file's bytes stand for.
pub fn load(name: &str, bytes: Vec<u8>, dialect: impl Into<Dialect>) -> Result<Arc<Source>> {
    open(name, bytes, dialect.into()).map(|saved| saved.source)
}

/// Like [`load`], but also records the form in which the file was saved.
pub fn open(name: &str, bytes: Vec<u8>, dialect: Dialect) -> Result<Saved> {
    let unreadable = |fault: Error, good: &str| {
        let source = Arc::new(Source::new(name, format!("{good} ").into_bytes()));
        fault.in_clause(&Location { source, span: Span::new(good.len(), good.len()) })
    };
    if bytes.len() > limits::STRING_BYTES {
        return Err(unreadable(Error::string_too_long(), ""));
    }
    let marked = Encoding::marked(&bytes).map(|(encoding, _)| encoding);
    let named = dialect.encoding.map(|encoding| encoding.settled_by(&bytes).0);
    let encoding = named.or(marked).or_else(|| unmarked_utf16(&bytes));
    let (mut line_ends, mut has_bare_end) = (LineEnds::AsInSource, false);
    let mut has_mark = encoding
        .is_some_and(|encoding| !encoding.mark().is_empty() && bytes.starts_with(encoding.mark()));
    let mut text = match encoding {
        None if looks_like_ebcdic(&bytes) => {
            let message = "Invalid character in program: the file seems to be in EBCDIC; \
                run it with --source-encoding IBM1047 (or IBM037, IBM500, IBM1140)";
            return Err(unreadable(Error::unlisted(13, message), ""));
        }
        None | Some(Encoding::Utf8) => bytes,
        Some(encoding) => {
            let wide = matches!(encoding, Encoding::Utf16(_) | Encoding::Utf32(_));
            let unpadded = bytes.strip_suffix(b"\x1A").filter(|rest| !wide || rest.len() % 2 == 0);
            has_bare_end = unpadded.is_some();
            let bytes = unpadded.unwrap_or(&bytes);
            let mut text = encoding.decode(bytes, false).map_err(|bad| {
                let fault = error!(
                    3,
                    1,
                    format!("the program is not {} at byte offset {}", encoding.name(), bad.offset)
                );
                unreadable(fault, &encoding.decode(&bytes[..bad.offset], true).unwrap_or_default())
            })?;
            if matches!(encoding, Encoding::Ebcdic(_)) {
                (text, line_ends) = with_record_ends(&text);
            }
            text.into_bytes()
        }
    };
    if text.starts_with(MARK) {
        text.drain(..MARK.len());
        has_mark = true;
    }
    // DOS ends a file with 1A, and CP/M fills its last block so; an editor may add a line end.
    let padding =
        text.iter().rev().take_while(|&&byte| matches!(byte, END_OF_FILE | b'\r' | b'\n')).count();
    let content = text.len() - padding;
    let padding = text.split_off(
        memchr::memchr(END_OF_FILE, &text[content..]).map_or(text.len(), |end| content + end),
    );
    let mut source = Source::new(name, text);
    let numbers = records::sequence_numbers(&source);
    if !numbers.is_empty() {
        source = Source::new(name, records::without(&numbers, &source));
    }
    let encoding = encoding.filter(|&encoding| encoding != Encoding::Utf8);
    Ok(Saved {
        source: Arc::new(source),
        encoding,
        has_mark,
        line_ends,
        numbers,
        padding,
        has_bare_end,
    })
}

impl Saved {
    /// The first line, from 1, whose sequence number was dropped.
    pub fn first_numbered_line(&self) -> Option<usize> {
        self.numbers.first().map(|&(line, _)| line)
    }

    /// The most columns that a line can take in this form, if there is a limit.
    pub fn width(&self) -> Option<usize> {
        match self.line_ends {
            _ if !self.numbers.is_empty() => Some(RECORD_TEXT),
            LineEnds::None => Some(RECORD),
            _ => None,
        }
    }

    /// The bytes of a file that holds `text` in the same form. Each line gets the sequence number
    /// that the same line had. None if a line is too long or a character cannot be encoded.
    pub fn bytes_for(&self, text: &[u8]) -> Option<Vec<u8>> {
        let source = Source::new("", text.to_vec());
        let mut bytes = if self.has_mark { MARK.to_vec() } else { Vec::new() };
        let mut numbers = self.numbers.iter().peekable();
        for line in 1..=source.line_count() {
            let range = source.line_range(line);
            let number =
                numbers.next_if(|(numbered, _)| *numbered == line).map(|(_, number)| number);
            let width = number
                .map(|_| RECORD_TEXT)
                .or((self.line_ends == LineEnds::None).then_some(RECORD));
            let blanks =
                width.map_or(Some(0), |width| width.checked_sub(columns(&text[range.clone()])))?;
            bytes.extend(
                text[range.clone()]
                    .iter()
                    .chain(std::iter::repeat_n(&b' ', blanks))
                    .chain(number.into_iter().flatten()),
            );
            let next = if line < source.line_count() {
                source.line_range(line + 1).start
            } else {
                text.len()
            };
            match (self.line_ends, &text[range.end..next]) {
                (LineEnds::None, _) => {}
                (LineEnds::NextLine, [before @ .., b'\n']) => {
                    bytes.extend(before.iter().chain(NEXT_LINE.to_string().as_bytes()))
                }
                (_, end) => bytes.extend(end),
            }
        }
        bytes.extend(&self.padding);
        if let Some(encoding) = self.encoding {
            let text = String::from_utf8(bytes).ok()?;
            bytes = match encoding.encode(&text) {
                (encoded, None) => encoded,
                _ => return None,
            };
        }
        bytes.extend(self.has_bare_end.then_some(END_OF_FILE));
        Some(bytes)
    }
}

/// Whether a program's file name opts it in to Unicode.
pub fn is_unicode_file(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("rxu"))
}

/// Detects UTF-16 without a byte order mark. Text that is mostly ASCII has a zero in every other
/// byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<Encoding> {
    let units = &bytes.as_chunks::<2>().0[..(bytes.len() / 2).min(256)];
    let mostly_zero = |half: usize| {
        2 * units.iter().filter(|unit| unit[half] == 0 && unit[1 - half] != 0).count() > units.len()
    };
    let order = [ByteOrder::Big, ByteOrder::Little]
        .into_iter()
        .zip(0..)
        .find(|&(_, half)| mostly_zero(half));
    order.map(|(order, _)| Encoding::Utf16(order))
}

/// EBCDIC text has letters above 80 and blanks at 40, and none of ASCII's blanks or line ends.
fn looks_like_ebcdic(bytes: &[u8]) -> bool {
    let sample = &bytes[..bytes.len().min(4096)];
    let is_ebcdic_word = |byte: &&u8| matches!(byte, 0x40 | 0x5C | 0x81..=0xA9 | 0xC1..=0xF9);
    !sample.iter().any(|byte| matches!(byte, b' ' | b'\'' | b'"' | b'*'))
        && 2 * sample.iter().filter(is_ebcdic_word).count() > sample.len()
        && str::from_utf8(bytes).is_err()
}

/// Gives decoded EBCDIC ordinary line ends. Its lines either end with NEL, or are fixed-length
/// records with no ends at all.
fn with_record_ends(text: &str) -> (String, LineEnds) {
    let characters: Vec<char> = text.chars().collect();
    if !records::are_fixed(&characters) {
        let line_ends =
            if text.contains(NEXT_LINE) { LineEnds::NextLine } else { LineEnds::AsInSource };
        return (text.replace(NEXT_LINE, "\n"), line_ends);
    }
    let line = |record: &[char]| {
        let mut record = record.to_vec();
        // A NEL that only blanks follow was the end of the line before the record was padded.
        let text_end = if record[RECORD_TEXT..].iter().all(char::is_ascii_alphanumeric) {
            RECORD_TEXT
        } else {
            RECORD
        };
        let last = record[..text_end].iter_mut().rfind(|character| **character != ' ');
        last.filter(|last| **last == NEXT_LINE).into_iter().for_each(|last| *last = ' ');
        record.into_iter().chain(['\n'])
    };
    (characters.chunks(RECORD).flat_map(line).collect(), LineEnds::None)
}
