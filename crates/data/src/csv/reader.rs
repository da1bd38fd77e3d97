//! Reading CSV records. The parser is given whole lines, so the stream is always left just after a
//! record.

use csv_core::{ReadRecordResult, ReaderBuilder};
use rexx_error::Interrupt;
use rexx_streams::{Side, Stream, Unit};

use super::fault::{CsvFault, CsvResult, RECORD_LIMIT, bad_line};
use super::header::Header;
use super::lines::{self, DecodedLines, SAMPLE};
use super::options::CsvOptions;
use super::separator::{self, Separator, Verdict};
use rexx_runtime::StemList;
use rexx_runtime::line_input::CsvRow;
use rexx_runtime::prelude::*;

/// The state that CSVIN keeps with a stream from one call to the next.
#[derive(Default)]
pub(super) struct CsvReader {
    lines: DecodedLines,
    /// Where the last call left the stream.
    offset: Option<u64>,
    /// The separator, once it is known, and the parser for it.
    parser: Option<(Separator, csv_core::Reader)>,
    /// The first record with its line number, and the header that is made from it when one is first
    /// wanted.
    first: Option<(Vec<Str>, u64)>,
    header: Option<Header>,
    record: CsvRecord,
    /// Whether the record's text is the start of the next record, already taken from the stream.
    /// That happens when a HALT interrupts the record, or when its separator is ambiguous.
    holds_text: bool,
}

#[derive(Default)]
struct CsvRecord {
    /// The number of the line on which the record starts.
    line: u64,
    /// The offset in the stream at which it starts.
    offset: u64,
    /// The record's text, as it is written in the stream.
    text: Vec<u8>,
    /// The fields, end to end, and where each of the first `count` ends.
    content: Vec<u8>,
    ends: Vec<usize>,
    count: usize,
}

fn grow<T: Clone + Default>(buffer: &mut Vec<T>, length: usize) -> Result<()> {
    if let Some(more) = length.checked_sub(buffer.len()) {
        memory::list::reserve(buffer, more)?;
        buffer.resize(length, T::default());
    }
    Ok(())
}

impl CsvRecord {
    #[inline]
    fn field(&self, index: usize) -> &[u8] {
        &self.content[index.checked_sub(1).map_or(0, |last| self.ends[last])..self.ends[index]]
    }

    fn fields(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.count).map(|index| self.field(index))
    }

    /// Puts the stand-in in place of each long separator in the text, from an offset on.
    fn shorten_separators(&mut self, separator: &[u8], from: usize) {
        let (mut read, mut written) = (from, from);
        while read < self.text.len() {
            let is_separator = self.text[read..].starts_with(separator);
            self.text[written] = if is_separator { Separator::STAND_IN } else { self.text[read] };
            read += if is_separator { separator.len() } else { 1 };
            written += 1;
        }
        self.text.truncate(written);
    }

    /// Puts back the long separators that were within quotes, and so are data.
    fn restore_separators(&mut self, separator: &[u8]) -> Result<()> {
        let (mut restored, mut start) = (Vec::new(), 0);
        for end in &mut self.ends[..self.count] {
            let pieces = self.content[start..*end].split(|&byte| byte == Separator::STAND_IN);
            for (index, piece) in pieces.enumerate() {
                lines::append(&mut restored, if index > 0 { separator } else { b"" })?;
                lines::append(&mut restored, piece)?;
            }
            start = std::mem::replace(end, restored.len());
        }
        self.content = restored;
        Ok(())
    }

    /// Whether the record has only blanks, as an empty row of a spreadsheet does. `""` does not
    /// count as blank: it is a field that holds the null string.
    fn is_empty(&self) -> bool {
        const END_OF_FILE: u8 = 0x1A;
        let is_blank = |byte: &u8| matches!(*byte, b' ' | b'\t' | END_OF_FILE);
        self.fields().all(|field| field.iter().all(is_blank))
            && !(self.count == 1 && self.text.starts_with(b"\""))
    }

    /// The number of the line that contains this offset of the record's text.
    fn line_at(&self, offset: usize) -> u64 {
        let ends_line = |&at: &usize| {
            self.text[at] == b'\n'
                || self.text[at] == b'\r' && self.text.get(at + 1) != Some(&b'\n')
        };
        self.line + (0..offset).filter(ends_line).count() as u64
    }

    /// Where the field after the first `count` starts in the text. The parser accepts anything,
    /// so this is also what checks that each quoted field ends with its quote.
    fn check_quotes(&self, separator: u8) -> CsvResult<usize> {
        let mut start = 0;
        for field in self.fields() {
            let mut end = start + field.len();
            if self.text.get(start) == Some(&b'"') {
                end += 2 + field.iter().filter(|&&byte| byte == b'"').count();
                let is_closed = matches!(self.text.get(end - 1..=end), Some(&[b'"', next])
                    if next == separator || next == b'\r' || next == b'\n');
                let inside = self.text.get(start + 1..end - 1).unwrap_or_default();
                let mut runs = inside.split(|&byte| byte != b'"');
                if !is_closed || runs.any(|quotes| quotes.len() % 2 == 1) {
                    let cause = "a quote is never closed, or text follows it: within quotes, a \
                                 quote is written twice";
                    return bad_line(self.line_at(start), cause);
                }
            } else if let quoted @ [b'"', ..] = field.trim_ascii_start()
                && quoted.iter().filter(|&&byte| byte == b'"').count() % 2 == 1
            {
                return bad_line(self.line_at(start), "a blank comes before an opening quote");
            }
            start = end + 1;
        }
        Ok(start)
    }
}

impl CsvReader {
    /// Reads the next record that is not empty, and not the header. At the end it has no fields.
    #[inline]
    pub fn read(
        &mut self,
        stream: &mut Stream,
        options: &CsvOptions,
        default: StringType,
        interrupt: &Interrupt,
    ) -> CsvResult<()> {
        if self.offset != Some(stream.read_offset()) {
            self.resume(stream, options, default)?;
        }
        let read = self.read_data(stream, options, interrupt);
        self.offset = Some(stream.read_offset());
        if read.is_err() {
            self.parser.iter_mut().for_each(|(separator, parser)| *parser = new_parser(separator));
        }
        read
    }

    /// Starts reading, or resumes at the position to which something else has moved the stream.
    #[cold]
    fn resume(
        &mut self,
        stream: &mut Stream,
        options: &CsvOptions,
        default: StringType,
    ) -> CsvResult<()> {
        stream.touch(Side::Read)?;
        let line = match stream.read_offset() {
            0 => 1,
            _ if stream.is_persistent_input() => {
                stream.position(Side::Read, Unit::Line, default)?
            }
            _ => self.lines.count + 2,
        };
        if self.offset.is_none() || line == 1 {
            *self = CsvReader {
                lines: DecodedLines::new(stream, options.encoding)?,
                ..CsvReader::default()
            };
        }
        self.lines.count = line.saturating_sub(1);
        Ok(())
    }

    #[inline]
    fn read_data(
        &mut self,
        stream: &mut Stream,
        options: &CsvOptions,
        interrupt: &Interrupt,
    ) -> CsvResult<()> {
        while self.read_record(stream, options, interrupt)? {
            if self.record.is_empty() {
                continue;
            }
            let is_first = self.first.is_none();
            if is_first {
                let fields = self.record.fields().map(|field| Str::new(field, StringType::Bytes));
                self.first = Some((memory::list::collect(fields)?, self.record.line));
            }
            if !options.has_header {
                break;
            }
            if let (None, Some((fields, line))) = (&self.header, &self.first) {
                self.header = Some(Header::of(fields, *line)?);
            }
            if !is_first {
                return self.check_header();
            }
        }
        Ok(())
    }

    fn check_header(&self) -> CsvResult<()> {
        match self.header.as_ref().and_then(|header| header.lone_name_line) {
            Some(line) if self.record.fields().skip(1).any(|field| !field.is_empty()) => {
                let (other, count) = (self.record.line, self.record.count);
                let cause = format!(
                    "the header has one name, but line {other} has {count} fields; if it is a \
                     title, pass it with LINEIN first"
                );
                bad_line(line, cause)
            }
            _ => Ok(()),
        }
    }

    /// Reads any record, and tells whether there was one.
    #[inline]
    fn read_record(
        &mut self,
        stream: &mut Stream,
        options: &CsvOptions,
        interrupt: &Interrupt,
    ) -> CsvResult<bool> {
        self.record.count = 0;
        loop {
            interrupt.check()?;
            if !std::mem::take(&mut self.holds_text) {
                self.record.text.clear();
                self.record.offset = stream.read_offset();
                if !self.lines.append_next(stream, &mut self.record.text)? {
                    return Ok(false);
                }
                self.record.line = self.lines.count;
            }
            match self.finish_record(stream, options) {
                Ok(false) => {}
                Err(halted @ CsvFault::Stream(_)) if interrupt.is_requested() => {
                    self.holds_text = true;
                    return Err(halted);
                }
                read => return read,
            }
        }
    }

    /// Parses the record whose text has been started, and reads the rest of its lines. Gives false
    /// if the text is no record, but an empty line or one that announces the separator.
    #[inline]
    fn finish_record(&mut self, stream: &mut Stream, options: &CsvOptions) -> CsvResult<bool> {
        let is_blank = matches!(self.record.text[0], b'\r' | b'\n');
        if is_blank || self.first.is_none() && !self.settle_separator(stream, options)? {
            return Ok(false);
        }
        let wanted = self.known_separator(options).unwrap_or(Separator::COMMA);
        self.parser.take_if(|(separator, _)| *separator != wanted);
        let (_, parser) = self.parser.get_or_insert_with(|| (wanted.clone(), new_parser(&wanted)));
        let is_long = matches!(wanted, Separator::Long(_));
        let (record, mut shortened, mut parsed, mut written) = (&mut self.record, 0, 0, 0);
        loop {
            if is_long {
                record.shorten_separators(wanted.bytes(), shortened);
                shortened = record.text.len();
            }
            if record.text.len() > RECORD_LIMIT {
                return lines::too_long(record.line);
            }
            grow(&mut record.content, record.text.len() + 1)?;
            grow(&mut record.ends, record.count + 64)?;
            let (result, taken, output, ended) = parser.read_record(
                &record.text[parsed..],
                &mut record.content[written..],
                &mut record.ends[record.count..],
            );
            (parsed, written, record.count) =
                (parsed + taken, written + output, record.count + ended);
            if result == ReadRecordResult::Record {
                break;
            }
            if parsed == record.text.len() && !self.lines.append_next(stream, &mut record.text)? {
                let start = record.check_quotes(wanted.for_parser())?;
                return bad_line(record.line_at(start), "a quote is never closed");
            }
        }
        if memchr::memchr(b'"', &record.text).is_some() {
            record.check_quotes(wanted.for_parser())?;
        }
        if is_long {
            record.restore_separators(wanted.bytes())?;
        }
        Ok(true)
    }

    /// The separator that the options give, or else the one that is in use.
    fn known_separator(&self, options: &CsvOptions) -> Option<Separator> {
        options.separator.as_ref().or(self.parser.as_ref().map(|(separator, _)| separator)).cloned()
    }

    /// Settles the separator by the line that has just been read, and by those that follow it.
    /// Tells whether that line is data.
    #[cold]
    fn settle_separator(&mut self, stream: &mut Stream, options: &CsvOptions) -> CsvResult<bool> {
        let line = &self.record.text;
        let announced = separator::announced(line).filter(|_| self.parser.is_none());
        let mut found = announced.clone().or_else(|| self.known_separator(options));
        if found.is_none() && line.trim_ascii().is_empty() {
            return Ok(false);
        }
        // On a pipe, the reader waits for more data only while the separator is still undecided.
        let mut wanted = if stream.is_persistent_input() { SAMPLE } else { 0 };
        while found.is_none() {
            let waiting = stream.peek(wanted)?;
            let (is_all, is_full) = (waiting.len() < wanted, waiting.len() >= SAMPLE);
            let mut sample = memory::copy(line)?;
            memory::reserve(&mut sample, 3 * SAMPLE)?;
            sample.extend(self.lines.preview(waiting)?);
            wanted = waiting.len() + 1;
            match separator::find(&sample, is_all) {
                Verdict::Found(separator) => found = Some(Separator::Ascii(separator)),
                Verdict::TooShort if is_full => {
                    found = Some(Separator::Ascii(separator::first_in(&sample)));
                }
                Verdict::Ambiguous(either) if is_all || is_full => {
                    let [one, other] = either.map(separator::shown);
                    let cause = format!(
                        "the separator could be \"{one}\" or \"{other}\"; give it as SEPARATOR {one}"
                    );
                    self.holds_text = true;
                    return bad_line(self.record.line, cause);
                }
                _ => {}
            }
        }
        self.parser = found.map(|separator| (separator.clone(), new_parser(&separator)));
        Ok(announced.is_none())
    }

    /// The record that has just been read, or `None` at the end of the stream.
    pub fn row(&self) -> Option<CsvRow<'_>> {
        let CsvRecord { line, offset, text, content, ends, count } = &self.record;
        let text = text.strip_suffix(b"\n").unwrap_or(text);
        let text = text.strip_suffix(b"\r").unwrap_or(text);
        let row = CsvRow { text, line: *line, offset: *offset, content, ends: &ends[..*count] };
        (*count > 0).then_some(row)
    }

    /// Empties a stem, fills it from the record, and gives the number of fields. The strings have
    /// the `target` type of the stream's encoding, if it has one.
    #[inline]
    pub fn store(
        &self,
        list: &StemList,
        options: &CsvOptions,
        target: Option<StringType>,
        default: StringType,
    ) -> Result<usize> {
        let string = |field: &[u8]| match target {
            Some(target) => Str::new(field, target).map(Value::from),
            None => Str::unaltered(field, default).map(Value::from),
        };
        list.clear()?;
        let count = list.fill(self.record.fields().map(string))?;
        if let Some(header) = self.header.as_ref().filter(|_| options.has_header && count > 0) {
            for (index, name) in &header.names {
                let value = if *index < count { list.get(index + 1)? } else { string(b"")? };
                list.set_named(name.bytes(), value)?;
            }
        }
        Ok(count)
    }
}

fn new_parser(separator: &Separator) -> csv_core::Reader {
    let mut parser = ReaderBuilder::new().delimiter(separator.for_parser()).build();
    // The parser would take U+FEFF at the start of its first input for a byte order mark, but the
    // stream's own mark has already been removed.
    parser.read_record(b"\n", &mut [0], &mut [0]);
    parser
}
