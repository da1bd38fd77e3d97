//! A stream's output buffer. The program's thread fills it, and either that thread or the
//! background flusher sends its contents.

use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::file_pool::DiskFile;
use crate::os::{self, Handle, Ready};

/// Where output goes.
pub(crate) enum OutputSink {
    File(Arc<DiskFile>),
    /// A pipe, terminal or device, on which a write can wait.
    Transient(Handle),
    /// A writer that only the program's thread can use, such as a job's input.
    Local,
}

impl OutputSink {
    pub fn of(handle: Handle) -> OutputSink {
        if matches!(handle.size(), Ok(Some(_))) {
            OutputSink::File(DiskFile::new(handle))
        } else {
            OutputSink::Transient(handle)
        }
    }
}

/// The bytes that are waiting to be sent, and their destination.
pub(super) struct OutputBuffer {
    pub sink: OutputSink,
    waiting: Mutex<PendingOutput>,
}

#[derive(Default)]
pub(super) struct PendingOutput {
    pub bytes: Vec<u8>,
    /// Whether the flusher has sent any bytes since the program's thread last flushed.
    pub was_flushed: bool,
}

impl OutputBuffer {
    pub fn new(sink: OutputSink) -> OutputBuffer {
        OutputBuffer { sink, waiting: Mutex::default() }
    }

    /// Locks the waiting bytes. The flusher skips this buffer while the lock is held.
    #[inline]
    pub fn waiting(&self) -> MutexGuard<'_, PendingOutput> {
        self.waiting.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Sends what can be sent without blocking, and returns whether bytes remain that only the
    /// program's thread can send. Bytes that fail stay here, so the program meets the error itself.
    pub fn try_flush(&self) -> bool {
        let Ok(mut waiting) = self.waiting.try_lock() else { return false };
        let mut sent = 0;
        while sent < waiting.bytes.len()
            && let Ok(count @ 1..) = self.send_at_once(&waiting.bytes[sent..])
        {
            sent += count;
        }
        waiting.was_flushed |= sent > 0;
        waiting.bytes.drain(..sent);
        matches!(self.sink, OutputSink::Local) && !waiting.bytes.is_empty()
    }

    fn send_at_once(&self, bytes: &[u8]) -> io::Result<usize> {
        match &self.sink {
            OutputSink::File(file) => file.write(bytes),
            OutputSink::Transient(pipe) if pipe.wait(Ready::ToWrite, Duration::ZERO)? => {
                // Whole lines are sent, so that another process's output cannot split one.
                let piece = &bytes[..bytes.len().min(os::PIPE_PIECE)];
                pipe.write(memchr::memrchr(b'\n', piece).map_or(piece, |end| &piece[..=end]))
            }
            _ => Ok(0),
        }
    }
}
