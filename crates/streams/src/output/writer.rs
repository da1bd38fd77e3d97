//! The writing side of a stream: when it sends, and what it does when sending fails.
//!
//! Output to an ordinary file, and standard output that is not a terminal, is buffered. A write
//! appends to the buffer if it fits; otherwise the buffer is flushed and the data is sent directly.
//! All other output is sent at once. If a request to halt interrupts a blocked write, the unsent
//! bytes stay in the buffer, so that they are not lost if the program continues.

use std::cell::{Cell, RefCell};
use std::io::{self, Write};
use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, Instant};

use rexx_value::memory;

use super::buffer::{OutputBuffer, OutputSink};
use crate::context::StreamContext;
use crate::jobs::{JobInput, backlog_is_full};
use crate::lost_output::LostOutput;
use crate::os::{self, Handle, Ready};
use crate::{Standard, StreamFault, StreamResult};

/// The capacity of the output buffer, in bytes.
const CAPACITY: usize = 64 << 10;

/// How long the end of a program waits for a reader that has stopped reading.
const LAST_WAIT: Duration = Duration::from_secs(1);

/// The writing side of a stream.
///
/// A buffered writer with bytes waiting is "listed": the flusher watches its buffer, and a file's
/// writer is also in `StreamContext::unflushed`. A failure in a flush that the
/// program did not ask for is
/// kept in `unattended_failure`, and reported by the next write or flush.
pub(crate) struct StreamWriter {
    name: String,
    buffer: Arc<OutputBuffer>,
    /// The destination when the sink is [`OutputSink::Local`].
    local: Option<RefCell<Box<dyn Write>>>,
    is_buffered: Cell<bool>,
    is_standard: bool,
    /// Whether the buffer has been given to the flusher to watch.
    is_listed: Cell<bool>,
    /// Whether a loss of output has been recorded, which happens once for each stream.
    has_lost: Cell<bool>,
    unattended_failure: Cell<Option<io::Error>>,
}

impl StreamWriter {
    /// Creates a writer on a named stream. It is buffered only if the sink is an ordinary file.
    pub fn named(name: String, sink: OutputSink) -> StreamWriter {
        StreamWriter {
            name,
            is_buffered: Cell::new(matches!(sink, OutputSink::File(_))),
            buffer: Arc::new(OutputBuffer::new(sink)),
            local: None,
            is_standard: false,
            is_listed: Cell::new(false),
            has_lost: Cell::new(false),
            unattended_failure: Cell::new(None),
        }
    }

    /// Creates a writer on a standard stream, or on the host's replacement for it. Only standard
    /// output is buffered, and not when it is a terminal.
    pub fn standard(standard: Standard, replacement: Option<Box<dyn Write>>) -> StreamWriter {
        let sink = if replacement.is_some() {
            OutputSink::Local
        } else {
            OutputSink::of(Handle::standard(standard))
        };
        let is_output = standard == Standard::Output;
        let is_terminal = matches!(&sink, OutputSink::Transient(handle) if handle.is_terminal());
        let name = if is_output { "standard output" } else { "standard error" };
        StreamWriter {
            is_buffered: Cell::new(is_output && !is_terminal),
            is_standard: true,
            local: replacement.map(RefCell::new),
            ..StreamWriter::named(name.to_owned(), sink)
        }
    }

    pub fn on_job(name: String, input: JobInput) -> StreamWriter {
        StreamWriter {
            local: Some(RefCell::new(Box::new(input))),
            ..StreamWriter::named(name, OutputSink::Local)
        }
    }

    pub fn sink(&self) -> &OutputSink {
        &self.buffer.sink
    }

    /// The line ending to write, given a line feed in the stream's encoding. A host's replacement
    /// for a standard stream is not a file, so it gets a plain line feed on every system.
    #[inline]
    pub fn line_end(&self, line_feed: &'static [u8]) -> &'static [u8] {
        match line_feed {
            _ if os::LINE_END == b"\n" || self.is_standard && self.local.is_some() => line_feed,
            b"\n" => b"\r\n",
            b"\n\0" => b"\r\0\n\0",
            b"\0\n" => b"\0\r\0\n",
            b"\n\0\0\0" => b"\r\0\0\0\n\0\0\0",
            b"\0\0\0\n" => b"\0\0\0\r\0\0\0\n",
            ebcdic => ebcdic,
        }
    }

    pub fn stop_buffering(&self) {
        self.is_buffered.set(false);
    }

    /// Writes `data` followed by `end`, which is a line terminator or empty.
    #[inline]
    pub fn write(
        self: &Rc<StreamWriter>,
        data: &[u8],
        end: &[u8],
        shared: &StreamContext,
    ) -> StreamResult<()> {
        self.take_failure()?;
        if !self.is_listed.get() {
            self.reopen_if_idle(shared)?;
        }
        if !(self.is_buffered.get() && self.add(data, end)) {
            return self.write_through(data, end, shared);
        }
        if !self.is_listed.get() {
            self.list(shared);
        }
        Ok(())
    }

    /// Reopens the file if the pool has closed it. A listed writer's file is always open. The
    /// program has no reason to expect a failure here, so a failure is also reported at the exit.
    #[inline(never)]
    fn reopen_if_idle(&self, shared: &StreamContext) -> io::Result<()> {
        let OutputSink::File(file) = self.sink() else { return Ok(()) };
        file.handle(shared).map(drop).inspect_err(|failure| self.note_loss(failure, true, shared))
    }

    /// Appends to the buffer, and returns whether there was room.
    #[inline]
    fn add(&self, data: &[u8], end: &[u8]) -> bool {
        let (waiting, length) = (&mut self.buffer.waiting().bytes, data.len() + end.len());
        if waiting.len() + length > CAPACITY || waiting.try_reserve(length).is_err() {
            return false;
        }
        waiting.extend_from_slice(data);
        if let [byte] = end {
            waiting.push(*byte)
        } else {
            waiting.extend_from_slice(end)
        }
        true
    }

    /// Has the flusher watch the buffer, or flushes at once if there is no flusher thread.
    #[inline(never)]
    fn list(self: &Rc<StreamWriter>, shared: &StreamContext) {
        if !shared.flusher.borrow_mut().watch(&self.buffer, self.is_standard, &shared.interrupt) {
            return self.flush_unattended(shared);
        }
        self.is_listed.set(true);
        if !self.is_standard {
            shared.unflushed.borrow_mut().push(self.clone());
        }
    }

    /// Flushes the buffer and then sends the data directly.
    #[inline(never)]
    fn write_through(
        self: &Rc<StreamWriter>,
        data: &[u8],
        end: &[u8],
        shared: &StreamContext,
    ) -> StreamResult<()> {
        self.flush(shared)?;
        // A line goes out in one piece, so that another process's lines cannot split it.
        let joined = (data.len() < CAPACITY).then(|| [data, end].concat());
        let waiting = &mut self.buffer.waiting().bytes;
        for piece in joined.as_ref().map_or([data, end], |joined| [joined, b""]) {
            let sent = if waiting.is_empty() { self.send(piece, shared) } else { Ok(0) };
            let sent =
                sent.inspect_err(|failure| self.note_loss(failure, self.is_standard, shared));
            let unsent = &piece[sent.map_err(|failure| self.fault(failure))?..];
            memory::reserve(waiting, unsent.len())?;
            waiting.extend_from_slice(unsent);
        }
        if !waiting.is_empty() && !self.is_buffered.get() && self.local.is_none() {
            shared.stalled.borrow_mut().push(Rc::downgrade(self));
        }
        Ok(())
    }

    /// How many bytes have been accepted but not sent.
    pub fn unsent(&self) -> usize {
        self.buffer.waiting().bytes.len()
    }

    /// Sends what can go without waiting, and gives the number of bytes that are left.
    pub fn send_what_fits(&self) -> usize {
        self.buffer.try_flush();
        self.unsent()
    }

    /// Sends the bytes that a HALT has left waiting, for as long as the reader keeps accepting
    /// them. The rest is recorded as lost, because a program that was told to stop must not wait
    /// for ever.
    pub fn finish_stalled(&self, shared: &StreamContext) {
        let (mut before, mut last_progress) = (usize::MAX, Instant::now());
        while let left @ 1.. = self.send_what_fits() {
            if left < before {
                (before, last_progress) = (left, Instant::now());
            } else if last_progress.elapsed() > LAST_WAIT {
                return self.note_loss(&io::Error::other("Nothing is reading it"), true, shared);
            }
            std::thread::sleep(os::PATIENCE / 50);
        }
    }

    /// Sends the buffered bytes. If a request to halt ends a wait, the unsent bytes stay buffered.
    pub fn flush(&self, shared: &StreamContext) -> StreamResult<()> {
        self.flush_unattended(shared);
        self.take_failure()
    }

    /// Marks the writer as no longer listed, and flushes it as `flush_unattended` does.
    pub fn unlist_and_flush(&self, shared: &StreamContext) {
        self.is_listed.set(false);
        self.flush_unattended(shared);
    }

    /// Flushes when no caller can take an error. A failure is kept for the next write or flush.
    pub fn flush_unattended(&self, shared: &StreamContext) {
        let mut waiting = self.buffer.waiting();
        if std::mem::take(&mut waiting.was_flushed) {
            shared.note_change();
        }
        match self.send(&waiting.bytes, shared) {
            Ok(sent) => _ = waiting.bytes.drain(..sent),
            Err(failure) => {
                waiting.bytes.clear();
                self.note_loss(&failure, true, shared);
                self.unattended_failure.set(Some(failure));
            }
        }
    }

    #[inline]
    fn take_failure(&self) -> StreamResult<()> {
        self.unattended_failure.take().map_or(Ok(()), |failure| Err(self.fault(failure)))
    }

    fn is_closed_pipe(&self, failure: &io::Error) -> bool {
        self.is_standard && failure.kind() == io::ErrorKind::BrokenPipe
    }

    /// Records a failed write. If the program may not notice it (`unnoticed`), it is reported at
    /// the exit. A closed pipe on a standard stream only sets a flag.
    fn note_loss(&self, failure: &io::Error, unnoticed: bool, shared: &StreamContext) {
        if self.is_closed_pipe(failure) {
            shared.pipe_closed.set(true);
        } else if unnoticed && !self.has_lost.replace(true) {
            shared.losses.borrow_mut().push(LostOutput::new(&self.name, failure));
        }
    }

    fn fault(&self, failure: io::Error) -> StreamFault {
        match failure.kind() {
            _ if self.is_closed_pipe(&failure) => StreamFault::ClosedPipe,
            io::ErrorKind::OutOfMemory if !self.is_standard && self.local.is_some() => {
                backlog_is_full().into()
            }
            _ => StreamFault::System(failure),
        }
    }

    /// Sends all the bytes, unless a request to halt ends a wait, and returns how many it sent.
    fn send(&self, bytes: &[u8], shared: &StreamContext) -> io::Result<usize> {
        let mut sent = 0;
        while let rest @ [_, ..] = &bytes[sent..] {
            shared.note_change();
            let count = match (self.sink(), &self.local) {
                (OutputSink::File(file), _) => file.write(rest)?,
                (OutputSink::Transient(pipe), _) if pipe.wait(Ready::ToWrite, os::PATIENCE)? => {
                    pipe.write(rest)?
                }
                (_, Some(local)) => write_some(&mut **local.borrow_mut(), rest)?,
                _ => 0,
            };
            if count == 0 && shared.interrupt.is_requested() {
                break;
            }
            sent += count;
        }
        Ok(sent)
    }
}

fn write_some(sink: &mut dyn Write, bytes: &[u8]) -> io::Result<usize> {
    match sink.write(bytes) {
        Ok(0) => Err(io::ErrorKind::WriteZero.into()),
        Ok(count) => sink.flush().map(|()| count),
        Err(failure) if failure.kind() == io::ErrorKind::Interrupted => Ok(0),
        Err(failure) => Err(failure),
    }
}
