//! Reading and writing a file's lines as records.

use std::path::{Path, PathBuf};

use rexx_error::Result;
use rexx_streams::{
    Access, AtomicWrite, Side, Stream, StreamFault, Streams, Unit, WriteOptions, is_special_file,
};
use rexx_value::{Str, StringType, View};

use super::disk;
use super::record_layout::Layout;
use crate::failure::{Done, Failure};

pub fn without_trailing_blanks(record: &Str) -> Result<Str> {
    record.slice(0..record.len() - record.trailing(|last| last == b" "))
}

#[derive(Clone, Debug)]
pub enum Place {
    /// Files that are read one after another. DUMMY is none.
    Files(Vec<PathBuf>),
    /// One of the program's own streams. With a null name it is the terminal.
    Stream(Vec<u8>),
}

/// Something that can be opened.
#[derive(Clone, Debug)]
pub struct Target {
    pub place: Place,
    pub layout: Layout,
    pub appends: bool,
    /// The one side that may be opened, if not both.
    pub only: Option<Side>,
}

impl Target {
    pub fn at(place: Place) -> Target {
        Target { place, layout: Layout::default(), appends: false, only: None }
    }

    pub fn file(path: PathBuf) -> Target {
        Target::at(Place::Files(vec![path]))
    }

    pub fn paths(&self) -> &[PathBuf] {
        if let Place::Files(paths) = &self.place { paths } else { &[] }
    }

    pub(super) fn permit(&self, side: Side) -> Done {
        match self.only {
            Some(only) if only != side => {
                Err(Failure::System("It is not allocated for that".into()))
            }
            _ => Ok(()),
        }
    }
}

pub struct Reader {
    target: Target,
    /// The file being read, and how many have been opened.
    stream: Option<Stream>,
    opened: usize,
    /// How many records come before the next.
    passed: u64,
}

impl Reader {
    pub fn open(streams: &mut Streams, target: &Target) -> Done<Reader> {
        target.permit(Side::Read)?;
        let mut reader = Reader { target: target.clone(), stream: None, opened: 0, passed: 0 };
        match &target.place {
            Place::Stream(name) => streams.named(name, Side::Read).touch(Side::Read)?,
            Place::Files(_) => _ = reader.open_next(streams)?,
        }
        Ok(reader)
    }

    fn open_next(&mut self, streams: &mut Streams) -> Done<bool> {
        let Some(path) = self.target.paths().get(self.opened) else { return Ok(false) };
        streams.flush_file(path)?;
        self.stream.insert(streams.private(path)).touch(Side::Read)?;
        self.opened += 1;
        Ok(true)
    }

    fn stream<'a>(&'a mut self, streams: &'a mut Streams) -> Option<&'a mut Stream> {
        match &self.target.place {
            Place::Stream(name) => Some(streams.named(name, Side::Read)),
            Place::Files(_) => self.stream.as_mut(),
        }
    }

    #[inline(always)]
    pub fn next(&mut self, streams: &mut Streams, default: StringType) -> Done<Option<Str>> {
        loop {
            match self
                .stream(streams)
                .map_or(Err(StreamFault::End), |stream| stream.read_line(default))
            {
                Ok(line) => {
                    self.passed += 1;
                    return Ok(Some(self.target.layout.padded(line)?));
                }
                Err(StreamFault::End) if self.open_next(streams)? => {}
                Err(StreamFault::End) => return Ok(None),
                Err(fault) => {
                    self.passed += 1;
                    return Err(fault.into());
                }
            }
        }
    }

    /// How many records come before the next.
    pub fn passed(&mut self, streams: &mut Streams, default: StringType) -> u64 {
        let Place::Stream(name) = &self.target.place else { return self.passed };
        let position = streams.named(name, Side::Read).position(Side::Read, Unit::Line, default);
        position.map_or(self.passed, |position| position - 1)
    }

    /// Makes this record, from 1, the next; and tells whether those before it are there.
    pub fn seek(&mut self, streams: &mut Streams, line: u64, default: StringType) -> Done<bool> {
        if self.target.paths().len() <= 1
            && let Some(stream) = self.stream(streams)
        {
            return match stream.set_position(Side::Read, Unit::Line, line, default) {
                Err(StreamFault::OutOfBounds | StreamFault::End) => Ok(false),
                moved => Ok(moved.map(|()| self.passed = line - 1).map(|()| true)?),
            };
        }
        if line <= self.passed {
            *self = Reader::open(streams, &self.target)?;
        }
        while self.passed + 1 < line && self.next(streams, default)?.is_some() {}
        Ok(self.passed + 1 == line)
    }

    /// All the records of a file.
    pub fn all(streams: &mut Streams, path: &Path, default: StringType) -> Done<Vec<Str>> {
        let mut reader = Reader::open(streams, &Target::file(path.to_owned()))?;
        let mut records = Vec::new();
        while let Some(record) = reader.next(streams, default)? {
            rexx_error::memory::list::push(&mut records, record)?;
        }
        Ok(records)
    }
}

/// Writes records. A file that they replace stays as it was until [`Writer::close`].
pub struct Writer {
    target: Target,
    stream: Option<Stream>,
    replacement: Option<AtomicWrite>,
    has_failed: bool,
}

impl Writer {
    pub fn open(streams: &mut Streams, target: &Target) -> Done<Writer> {
        target.permit(Side::Write)?;
        let (mut stream, mut replacement) = (None, None);
        match (&target.place, target.paths()) {
            (Place::Stream(name), _) => {
                let stream = streams.named(name, Side::Write);
                if !stream.is_open(Side::Write) {
                    let only = Some(Side::Write);
                    stream.open(Access { only, replace: true, ..Access::default() })?;
                }
            }
            (_, []) => {}
            (_, [path]) => {
                disk::permit(streams)?;
                if !target.appends && !is_special_file(path) {
                    replacement = Some(streams.begin_replacing(path, WriteOptions::default())?);
                }
                let written = replacement.as_ref().map_or(path.as_path(), AtomicWrite::path);
                let stream = stream.insert(streams.private(written));
                stream.touch(Side::Write)?;
                if target.appends && disk::lacks_line_end(path) {
                    stream.write(Unit::Line, b"")?;
                }
            }
            _ => return Err(Failure::System("A concatenation cannot be written".into())),
        }
        Ok(Writer { target: target.clone(), stream, replacement, has_failed: false })
    }

    /// Tells whether all of the record fitted.
    #[inline]
    pub fn write(&mut self, streams: &mut Streams, record: Str) -> Done<bool> {
        let (record, is_whole) = self.target.layout.fitted(record)?;
        let stream = match &self.target.place {
            Place::Stream(name) => Some(streams.named(name, Side::Write)),
            Place::Files(_) => self.stream.as_mut(),
        };
        let written = stream.map_or(Ok(()), |stream| stream.write(Unit::Line, record.bytes()));
        self.has_failed |= written.is_err();
        Ok(written.map(|()| is_whole)?)
    }

    pub fn close(mut self) -> Done {
        self.stream.take().map_or(Ok(()), |mut stream| stream.flush())?;
        match self.replacement {
            Some(_) if self.has_failed => {
                Err(Failure::System("A write failed, so it is left as it was".into()))
            }
            replacement => Ok(replacement.map_or(Ok(()), AtomicWrite::commit)?),
        }
    }

    /// Writes a whole file, and tells whether all of each record fitted.
    pub fn all(
        streams: &mut Streams,
        target: &Target,
        records: impl IntoIterator<Item = Str>,
    ) -> Done<bool> {
        let (mut writer, mut are_whole) = (Writer::open(streams, target)?, true);
        for record in records {
            are_whole &= writer.write(streams, record)?;
        }
        writer.close().map(|()| are_whole)
    }
}
