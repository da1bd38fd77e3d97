//! Buffered reading of raw bytes from a file, a pipe, a device or a background job.
//!
//! An ordinary file is read at the reader's own offset, so several readers can share one
//! descriptor. Other sources are polled. Before waiting for one, the reader flushes all output, so
//! that a prompt appears before its answer is awaited, and checks for a request to halt.

use std::io;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use rexx_error::Error;
use rexx_value::memory;

use crate::StreamResult;
use crate::context::StreamContext;
use crate::file_pool::DiskFile;
use crate::jobs::BackgroundJob;
use crate::os::{self, Handle, Ready};

const CHUNK: usize = 64 << 10;

/// The size of a read from a job. It is small because a program may keep the streams of thousands
/// of commands that have ended.
const JOB_CHUNK: usize = 4 << 10;

/// Where a [`ByteReader`] gets its bytes.
#[derive(Clone)]
pub(crate) enum ByteSource {
    File(Arc<DiskFile>),
    /// A pipe, terminal or device.
    Transient(Rc<Handle>),
    Job(Rc<BackgroundJob>),
}

impl From<Handle> for ByteSource {
    fn from(handle: Handle) -> ByteSource {
        if matches!(handle.size(), Ok(Some(_))) {
            ByteSource::File(DiskFile::new(handle))
        } else {
            ByteSource::Transient(Rc::new(handle))
        }
    }
}

/// A buffered reader with unlimited lookahead.
///
/// `buffer[..end]` holds the source's bytes from offset `base` on. Those before `start` have been
/// consumed ("taken"), and `buffer[start..end]` are "waiting". Each refill first drops the consumed
/// bytes, except those that `kept_from` protects. The buffer grows when a caller needs more at
/// once, as for a long line.
pub(crate) struct ByteReader {
    source: ByteSource,
    shared: Rc<StreamContext>,
    /// Whether it is an ordinary file, read at an offset of this reader's own.
    pub is_persistent: bool,
    /// Whether a terminal has signalled end of file. It does so only once, so this must remember.
    has_ended: bool,
    buffer: Vec<u8>,
    /// The index in `buffer` of the first byte that has not been consumed.
    start: usize,
    end: usize,
    /// The offset in the file of the buffer's first byte.
    base: u64,
    /// An offset from which consumed bytes stay in the buffer, so that a read from a pipe can be
    /// undone.
    pub kept_from: Option<u64>,
    /// The most bytes that one read from the source asks for.
    pub chunk: usize,
    /// The cached size of the file, and the value of `StreamContext::changes` when
    /// it was looked up.
    size: Option<(u64, u64)>,
}

impl ByteReader {
    pub fn new(source: ByteSource, shared: Rc<StreamContext>) -> io::Result<ByteReader> {
        let (is_persistent, base, chunk) = match &source {
            ByteSource::File(file) => {
                let file = file.handle(&shared)?;
                let size = file.size()?.unwrap_or(0);
                (true, file.offset()?, (CHUNK as u64).min(size + 1024) as usize)
            }
            // The size is asked for only because that fails for a directory.
            ByteSource::Transient(handle) => handle.size().map(|_| (false, 0, CHUNK))?,
            ByteSource::Job(_) => (false, 0, JOB_CHUNK),
        };
        Ok(ByteReader {
            source,
            shared,
            is_persistent,
            has_ended: false,
            buffer: Vec::new(),
            start: 0,
            end: 0,
            base,
            kept_from: None,
            chunk,
            size: None,
        })
    }

    /// Returns another reader on the same source, with a buffer and an offset of its own.
    pub fn duplicate(&self) -> io::Result<ByteReader> {
        ByteReader::new(self.source.clone(), self.shared.clone())
    }

    fn transient(&self) -> Option<&Handle> {
        if let ByteSource::Transient(handle) = &self.source { Some(handle) } else { None }
    }

    fn ordinary_file(&self) -> io::Result<Option<Arc<Handle>>> {
        let ByteSource::File(file) = &self.source else { return Ok(None) };
        file.handle(&self.shared).map(Some)
    }

    pub fn descriptor(&self) -> Option<i64> {
        match &self.source {
            ByteSource::File(file) => file.number(&self.shared),
            _ => self.transient().map(Handle::number),
        }
    }

    pub fn check_interrupt(&self) -> StreamResult<()> {
        Ok(self.shared.interrupt.check()?)
    }

    /// The bytes that have been read but not taken.
    #[inline]
    pub fn waiting(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    #[inline]
    pub fn take(&mut self, count: usize) -> &[u8] {
        self.start += count;
        &self.buffer[self.start - count..self.start]
    }

    pub fn offset(&self) -> u64 {
        self.base + self.start as u64
    }

    pub fn seek(&mut self, offset: u64) {
        match offset.checked_sub(self.base).filter(|&within| within <= self.end as u64) {
            Some(within) => self.start = within as usize,
            None => (self.base, self.start, self.end) = (offset, 0, 0),
        }
    }

    /// Discards the buffered bytes of a file that may have changed, and lets a terminal be read
    /// again after its end.
    pub fn forget(&mut self) {
        if self.is_persistent {
            (self.base, self.start, self.end, self.size) = (self.offset(), 0, 0, None);
        }
        self.has_ended = false;
    }

    /// Moves the descriptor's offset, which a child process shares, to this reader's position.
    pub fn lend_position(&self) -> io::Result<()> {
        self.ordinary_file()?.map_or(Ok(()), |file| file.seek(self.offset()))
    }

    /// Moves this reader to the descriptor's offset, which a child process may have advanced.
    pub fn reclaim_position(&mut self) -> io::Result<()> {
        if let Some(file) = self.ordinary_file()? {
            self.seek(file.offset()?);
        }
        Ok(())
    }

    pub fn size(&mut self) -> io::Result<u64> {
        self.shared.flush_files();
        let changes = self.shared.changes.get();
        let size = match self.size {
            Some((size, seen)) if seen == changes && self.offset() < size => size,
            _ => self.ordinary_file()?.map_or(Ok(None), |file| file.size())?.unwrap_or(0),
        };
        self.size = Some((size, changes));
        Ok(size)
    }

    /// Reads until `count` bytes are waiting, and returns whether there were so many.
    #[inline]
    pub fn want(&mut self, count: usize) -> StreamResult<bool> {
        while self.end - self.start < count {
            if !self.read_more()? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Reads more bytes into the buffer, waiting if necessary. Returns `false` at the end of the
    /// data.
    pub fn read_more(&mut self) -> StreamResult<bool> {
        if self.has_ended {
            return Ok(false);
        }
        self.make_room()?;
        let offset = self.base + self.end as u64;
        let (room, mut timeout) =
            (&mut self.buffer[self.end..self.end + self.chunk], Duration::ZERO);
        let count = loop {
            let count = match &self.source {
                ByteSource::File(file) => {
                    self.shared.flush_files();
                    file.handle(&self.shared)?.read_at(room, offset)?
                }
                ByteSource::Transient(pipe) if pipe.wait(Ready::ToRead, timeout)? => {
                    pipe.read(room)?
                }
                ByteSource::Transient(_) => None,
                ByteSource::Job(job) => job.read(room, timeout)?,
            };
            if let Some(count) = count {
                break count;
            }
            self.shared.flush_all();
            if !timeout.is_zero() {
                self.shared.check_for_pause();
            }
            self.shared.interrupt.check()?;
            timeout = os::PATIENCE;
        };
        self.end += count;
        self.has_ended = count == 0 && self.transient().is_some_and(Handle::is_terminal);
        Ok(count > 0)
    }

    pub fn becomes_ready(&self, timeout: Duration) -> StreamResult<bool> {
        let Some(handle) =
            self.transient().filter(|_| self.waiting().is_empty() && !self.has_ended)
        else {
            return Ok(true);
        };
        Ok(self
            .shared
            .wait_until(Some(timeout), |time| Ok(handle.wait(Ready::ToRead, time)?.then_some(())))?
            .is_some())
    }

    /// Drops the consumed bytes, and makes room for one more chunk.
    fn make_room(&mut self) -> StreamResult<()> {
        let spent = self.kept_from.map_or(self.start, |offset| (offset - self.base) as usize);
        if spent > 0 {
            self.buffer.copy_within(spent..self.end, 0);
            self.base += spent as u64;
            (self.start, self.end) = (self.start - spent, self.end - spent);
        }
        if self.end > CHUNK {
            self.check_interrupt()?;
            memory::check_length(self.end - 2)?;
        }
        let needed = self.end + self.chunk;
        if let Some(more) = needed.checked_sub(self.buffer.len()) {
            let room =
                self.buffer.try_reserve(more).or_else(|_| self.buffer.try_reserve_exact(more));
            room.map_err(|_| Error::out_of_memory())?;
            self.buffer.resize(needed, 0);
        }
        Ok(())
    }
}
