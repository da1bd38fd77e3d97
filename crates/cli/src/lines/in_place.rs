//! `--in-place`: replacing a file by the output for its records, which are lines or CSV records.
//!
//! Standard output is collected in memory while the code runs for one record. It then goes to a
//! draft of the file, in the file's encoding and with that record's line end. A second reader
//! follows the stream that the records come from, and supplies their original bytes. Whatever the
//! code has not seen is copied from it unchanged: a byte order mark, empty rows of CSV, and the rest
//! of the file after LEAVE or EXIT. So is a record that the code writes back as it was.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::path::Path;
use std::rc::Rc;

use rexx_error::{Error, Result, error, memory};
use rexx_streams::{
    AtomicWrite, Diversion, EBCDIC_LINE_FEED, Standard, Stream, StreamFault, StreamResult, Streams,
    WriteOptions, os, reason,
};
use rexx_unicode::encoding::Encoding;
use rexx_value::{Str, StringType, bad_data};

/// The output for the current record, or the error that kept some of it from being stored.
#[derive(Clone)]
struct CollectedOutput(Rc<RefCell<Result<Vec<u8>>>>);

impl Write for CollectedOutput {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut collected = self.0.borrow_mut();
        if let Ok(output) = &mut *collected {
            match memory::reserve(output, bytes.len()) {
                Ok(()) => output.extend_from_slice(bytes),
                Err(fault) => *collected = Err(fault),
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A file that is being edited. Dropping this without a commit leaves the file as it was.
pub(super) struct InPlaceEdit {
    /// The file's name, for messages.
    title: String,
    is_csv: bool,
    original: BufReader<File>,
    /// How many bytes have been taken from `original`.
    offset: u64,
    draft: BufWriter<File>,
    replacement: AtomicWrite,
    is_changed: bool,
    output: CollectedOutput,
    diversion: Option<Diversion>,
    /// The file's encoding, or `None` if its bytes are read and written as they are.
    encoding: Option<Encoding>,
    /// CR LF, LF and CR in the file's encoding.
    line_ends: [Vec<u8>; 3],
    /// The record whose output has not been written yet, as the code was given it.
    record: Option<Str>,
    /// That record's bytes in the file, with its line end.
    raw: Vec<u8>,
    /// The line end of the latest record that had one.
    line_end: Vec<u8>,
}

impl InPlaceEdit {
    /// Starts a draft of the file, and diverts standard output.
    pub fn begin(
        streams: &mut Streams,
        path: &Path,
        title: String,
        is_csv: bool,
    ) -> StreamResult<InPlaceEdit> {
        let original = BufReader::new(File::open(path)?);
        let replacement = match streams.begin_replacing(path, WriteOptions::default()) {
            Err(StreamFault::System(failure)) => return Err(unwritable(&title, &failure).into()),
            begun => begun?,
        };
        let draft = replacement.file().try_clone().map_err(|it| unwritable(&title, &it))?;
        let output = CollectedOutput(Rc::new(RefCell::new(Ok(Vec::new()))));
        Ok(InPlaceEdit {
            title,
            is_csv,
            original,
            offset: 0,
            draft: BufWriter::new(draft),
            replacement,
            is_changed: false,
            diversion: Some(streams.divert_output(Box::new(output.clone()))),
            output,
            encoding: None,
            line_ends: Default::default(),
            record: None,
            raw: Vec::new(),
            line_end: Vec::new(),
        })
    }

    /// Notes the record that has just been read from `stream`. It starts at the offset `start`, or
    /// else where the last one ended.
    pub fn begin_record(
        &mut self,
        text: &Str,
        start: Option<u64>,
        stream: &Stream,
    ) -> StreamResult<()> {
        let mark = if self.offset == 0 { self.settle_encoding(text, stream)? } else { 0 };
        self.take_original(start.unwrap_or(self.offset + mark))?;
        self.draft.write_all(&self.raw).map_err(|failure| unwritable(&self.title, &failure))?;
        self.take_original(stream.read_offset())?;
        self.record = Some(text.clone());
        Ok(())
    }

    /// Adopts the encoding that the first record was read in. Returns the length of the byte order
    /// mark that came before that record.
    fn settle_encoding(&mut self, text: &Str, stream: &Stream) -> io::Result<u64> {
        let read_in = stream.read_encoding();
        let (encoding, mark) =
            read_in.unwrap_or(Encoding::Utf8).settled_by(self.original.fill_buf()?);
        self.encoding = read_in.map(|_| encoding);
        let (feed, carriage) = (encoding.line_end().to_vec(), encoding.encode("\r").0);
        let both = [&carriage[..], &feed].concat();
        self.line_end = if os::LINE_END == b"\n" { feed.clone() } else { both.clone() };
        self.line_ends = [both, feed, carriage];
        let is_in_record = read_in.is_none() && text.bytes().starts_with(encoding.mark());
        Ok(if is_in_record { 0 } else { mark as u64 })
    }

    /// Reads the file's own bytes, up to the offset `end`, into `raw`.
    fn take_original(&mut self, end: u64) -> StreamResult<()> {
        let length = end.saturating_sub(self.offset) as usize;
        self.raw.clear();
        memory::reserve(&mut self.raw, length)?;
        self.raw.resize(length, 0);
        self.offset = end;
        Ok(self.original.read_exact(&mut self.raw)?)
    }

    /// Writes the output for the current record to the draft.
    pub fn end_record(&mut self, streams: &mut Streams) -> Result<()> {
        self.write_record(streams, false)
    }

    /// Ends the edit at the current record. If the code has written nothing for that record, it is
    /// taken to have stopped before dealing with it, and the record is kept.
    pub fn stop(&mut self, streams: &mut Streams) -> Result<()> {
        let written = self.write_record(streams, true);
        self.restore_output(streams);
        written
    }

    /// Sends standard output to where it went before the edit.
    pub fn restore_output(&mut self, streams: &mut Streams) {
        self.diversion.take().into_iter().for_each(|diversion| streams.restore_output(diversion));
    }

    fn write_record(&mut self, streams: &mut Streams, keeps_unanswered: bool) -> Result<()> {
        if self.diversion.is_some() {
            // The collector accepts everything, and keeps its own failure.
            let _ = streams.standard(Standard::Output).flush();
        }
        let mut output = self.output.0.replace(Ok(Vec::new()))?;
        let record = self.record.take();
        let end_length = self.note_line_end();
        let is_kept = record.as_ref().is_some_and(|record| {
            keeps_unanswered && output.is_empty()
                || output.strip_suffix(b"\n") == Some(record.bytes())
        });
        if is_kept {
            self.draft.write_all(&self.raw).map_err(|it| unwritable(&self.title, &it))?;
        } else if record.is_some() || !output.is_empty() {
            self.is_changed = true;
            if record.is_some() && end_length == 0 && output.pop_if(|last| *last == b'\n').is_some()
            {
                output.pop_if(|last| *last == b'\r');
            }
            self.write_lines(&output)?;
        }
        output.clear();
        *self.output.0.borrow_mut() = Ok(output);
        Ok(())
    }

    /// Remembers the line end of the current record, if it has one, and returns its length.
    fn note_line_end(&mut self) -> usize {
        let ends = &self.line_ends[..if self.is_csv { 3 } else { 2 }];
        let is_ebcdic = matches!(self.encoding, Some(Encoding::Ebcdic(_)));
        let length = match ends.iter().find(|end| self.raw.ends_with(end)) {
            Some(end) => end.len(),
            None if is_ebcdic && self.raw.ends_with(&[EBCDIC_LINE_FEED]) => 1,
            None => 0,
        };
        if length > 0 {
            self.line_end.clear();
            self.line_end.extend_from_slice(&self.raw[self.raw.len() - length..]);
        }
        length
    }

    /// Writes output with each line feed changed to the record's line end. A CR LF is left alone,
    /// and so is a line feed within the quotes of a CSV field.
    fn write_lines(&mut self, output: &[u8]) -> Result<()> {
        let (mut is_quoted, mut start) = (false, 0);
        for (index, &byte) in output.iter().enumerate() {
            is_quoted ^= self.is_csv && byte == b'"';
            if byte == b'\n' && !is_quoted && !output[..index].ends_with(b"\r") {
                self.write_text(&output[start..index])?;
                self.draft.write_all(&self.line_end).map_err(|it| unwritable(&self.title, &it))?;
                start = index + 1;
            }
        }
        self.write_text(&output[start..])
    }

    /// Writes text in the file's encoding. A character that the encoding lacks is error 23.
    fn write_text(&mut self, text: &[u8]) -> Result<()> {
        let written = match self.encoding {
            None => self.draft.write_all(text),
            Some(encoding) => {
                let (bytes, lacking) =
                    encoding.try_encode(Str::new(text, StringType::Codepoints)?.text()?)?;
                if let Some(lacking) = lacking {
                    let wanted = format!("a character of {}", encoding.name());
                    let character = lacking.character.to_string();
                    return Err(bad_data(character.as_bytes(), lacking.offset, &wanted));
                }
                self.draft.write_all(&bytes)
            }
        };
        written.map_err(|failure| unwritable(&self.title, &failure))
    }

    /// Adds the part of the file that has not been read to the draft, and replaces the file. A file
    /// in which nothing has changed is not touched.
    pub fn commit(self) -> Result<()> {
        let InPlaceEdit { title, mut original, mut draft, replacement, is_changed, .. } = self;
        if !is_changed {
            return Ok(());
        }
        let copied = io::copy(&mut original, &mut draft).and_then(|_| draft.flush());
        drop((original, draft));
        copied.and_then(|()| replacement.commit()).map_err(|failure| unwritable(&title, &failure))
    }
}

fn unwritable(title: &str, failure: &io::Error) -> Error {
    error!(48, 1, format!("cannot replace {title}: {}", reason(failure)))
}
