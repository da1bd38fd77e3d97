//! Reading the files of `-n`, one after another, by lines or by CSV records.

use std::ffi::OsStr;
use std::io;
use std::path::PathBuf;
use std::rc::Rc;

use rexx_error::{Error, Interrupt, Result, printable};
use rexx_eval::{Context, LineInput};
use rexx_runtime::line_input::{CsvRows, InputPosition, OpenCsvRows};
use rexx_streams::{OnBadData, Standard, Stream, StreamFault, StreamResult, Streams, reason};
use rexx_value::{Stem, Str, StringType};

use super::in_place::InPlaceEdit;
use crate::fields::{Fields, Separator};
use crate::input_encoding::{self, InputEncoding};
use crate::task::LineTask;

/// A file that is named on the command line.
pub(super) struct InputFile<'a> {
    pub name: &'a OsStr,
    /// Its absolute path, or `None` for standard input.
    pub path: Option<PathBuf>,
}

impl InputFile<'_> {
    /// The name that messages show.
    fn title(&self) -> String {
        if self.path.is_none() {
            "standard input".into()
        } else {
            printable(self.name.as_encoded_bytes())
        }
    }
}

/// The state of the file that is being read.
struct OpenFile {
    /// Its stream, or `None` for standard input.
    stream: Option<Stream>,
    csv: Option<Box<dyn CsvRows>>,
    /// Whether its encoding is still to be guessed.
    needs_guess: bool,
    /// The number of the line that is being read or processed. It is 0 while a CSV record is being
    /// read, since the CSV reader's errors name their own line.
    line: u64,
    edit: Option<InPlaceEdit>,
}

/// The lines of the files, one file after another.
pub(super) struct InputFiles<'a> {
    task: &'a LineTask,
    encoding: Option<InputEncoding>,
    open_csv: Option<OpenCsvRows>,
    interrupt: Interrupt,
    position: Rc<InputPosition>,
    /// The files still to be read, with the current one last.
    waiting: Vec<InputFile<'a>>,
    open: Option<OpenFile>,
    /// The error that occurred while reading the current file, if any.
    failure: Option<io::Error>,
}

impl<'a> InputFiles<'a> {
    pub fn new(
        mut files: Vec<InputFile<'a>>,
        task: &'a LineTask,
        encoding: Option<InputEncoding>,
        context: &mut Context,
    ) -> InputFiles<'a> {
        files.reverse();
        InputFiles {
            task,
            encoding,
            open_csv: context.registry().csv_reader().filter(|_| task.is_csv),
            interrupt: context.interrupt().clone(),
            position: InputPosition::of(context.state()),
            waiting: files,
            open: None,
            failure: None,
        }
    }

    /// Returns the name of the file that could not be read, and the reason, if that ended the run.
    pub fn take_read_failure(&mut self) -> Option<(&'a OsStr, io::Error)> {
        Some((self.waiting.last()?.name, self.failure.take()?))
    }

    /// Adds to an error the place in the input at which it arose, if a file was being read.
    pub fn explain(&self, fault: Error) -> Error {
        let (Some(open), Some(file)) = (&self.open, self.waiting.last()) else { return fault };
        let (line, title) = (open.line, file.title());
        let effect = if open.edit.is_some() { ", which has not been changed" } else { "" };
        fault.with_note(match line {
            0 => format!("while reading {title}{effect}"),
            _ => format!("at line {line} of {title}{effect}"),
        })
    }

    /// Closes the current file, if there is one, and replaces it if it is being edited.
    pub fn close_file(&mut self, streams: &mut Streams) -> Result<()> {
        if let Some(edit) = self.open.as_mut().and_then(|open| open.edit.as_mut()) {
            edit.stop(streams)?;
        }
        let Some(OpenFile { stream, edit, .. }) = self.open.take() else { return Ok(()) };
        // Windows may refuse to replace a file that is open.
        drop(stream);
        self.waiting.pop();
        edit.map_or(Ok(()), InPlaceEdit::commit)
    }

    fn open_file(&self, file: &InputFile, streams: &mut Streams) -> StreamResult<OpenFile> {
        let edited = file.path.as_deref().filter(|_| self.task.is_in_place);
        let is_auto = self.encoding == Some(InputEncoding::Auto);
        let encoding = match (self.encoding, edited) {
            (Some(InputEncoding::Named(encoding)), _) => Some(encoding),
            // The output for the first line must already be written in the file's encoding.
            (_, Some(path)) if is_auto || self.task.is_csv => {
                input_encoding::guess_by_reading(&mut streams.private(path))?
            }
            _ => None,
        };
        let mut stream = file.path.as_deref().map(|path| streams.private(path));
        if let (Some(stream), Some(encoding)) = (&mut stream, encoding) {
            // Replacing bad bytes in a file that is being edited would destroy them.
            let on_bad_data =
                if edited.is_some() { OnBadData::Syntax } else { OnBadData::Unstated };
            input_encoding::decode(stream, encoding, on_bad_data);
        }
        let begin_edit = |path| InPlaceEdit::begin(streams, path, file.title(), self.task.is_csv);
        let edit = edited.map(begin_edit).transpose()?;
        let separator = self.task.separator.as_ref().and_then(Separator::for_csv);
        let csv = self.open_csv.map(|open| open(file.title(), separator));
        self.position.name.replace(file.name.as_encoded_bytes().to_vec());
        self.position.count.set(0);
        let needs_guess = is_auto && csv.is_none() && edit.is_none();
        Ok(OpenFile { stream, csv, needs_guess, line: 0, edit })
    }

    /// Reads from the current file, which is opened if need be.
    #[inline]
    fn read(&mut self, context: &mut Context, fields: &mut Stem) -> StreamResult<Str> {
        let preferred =
            if self.encoding.is_some() { StringType::Text } else { context.default_type() };
        let streams = context.streams();
        let open = match (&mut self.open, self.waiting.last()) {
            (Some(open), _) => open,
            (None, Some(file)) => {
                let opened = self.open_file(file, streams)?;
                self.open.insert(opened)
            }
            (None, None) => return Err(StreamFault::End),
        };
        if let Some(edit) = &mut open.edit {
            edit.end_record(streams)?;
        }
        let stream = match &mut open.stream {
            Some(stream) => stream,
            None => streams.standard(Standard::Input),
        };
        let count = self.position.count.get() + 1;
        let (text, start) = match &mut open.csv {
            Some(csv) => {
                open.line = 0;
                let row = csv.next_row(stream, &self.interrupt)?;
                open.line = row.line;
                let mut fields = Fields::new(fields, preferred)?;
                row.fields()
                    .try_for_each(|field| fields.push(Str::unaltered(field, preferred)?))?;
                fields.finish()?;
                (Str::unaltered(row.text, preferred)?, Some(row.offset))
            }
            None => {
                open.line = count as u64;
                if open.needs_guess
                    && let Some(encoding) = input_encoding::guess_for_next_line(stream)?
                {
                    input_encoding::decode(stream, encoding, OnBadData::Unstated);
                    open.needs_guess = false;
                }
                let line = stream.read_line(preferred)?;
                if let Some(separator) = &self.task.separator {
                    separator.split(&line, preferred, fields)?;
                }
                (line, None)
            }
        };
        if let Some(edit) = &mut open.edit {
            edit.begin_record(&text, start, stream)?;
        }
        self.position.count.set(count);
        Ok(text)
    }
}

impl LineInput for InputFiles<'_> {
    fn next_line(&mut self, context: &mut Context, fields: &mut Stem) -> Result<Option<Str>> {
        while !self.waiting.is_empty() {
            match self.read(context, fields) {
                Ok(line) => return Ok(Some(line)),
                Err(StreamFault::Raised(fault)) => return Err(fault),
                Err(StreamFault::System(failure)) => {
                    let fault = Error::unlisted(48, reason(&failure));
                    self.failure = Some(failure);
                    return Err(fault.trappable(false));
                }
                Err(_) if self.open.is_none() => _ = self.waiting.pop(),
                Err(_) => self.close_file(context.streams())?,
            }
        }
        Ok(None)
    }

    fn finish(&mut self, context: &mut Context) -> Result<()> {
        self.close_file(context.streams())
    }

    fn break_off(&mut self, context: &mut Context) {
        if let Some(edit) = self.open.as_mut().and_then(|open| open.edit.as_mut()) {
            edit.restore_output(context.streams());
        }
    }
}
