//! Bytes on their way out. The program's thread adds them, and it or the courier sends them.

use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::file_pool::DiskFile;
use crate::os::{self, Handle, Ready};

/// Where output goes.
pub(crate) enum Sink {
    File(Arc<DiskFile>),
    /// A pipe, terminal or device, on which a write can wait.
    Transient(Handle),
    /// Something that only the program's thread can reach.
    Local,
}

impl Sink {
    pub fn of(handle: Handle) -> Sink {
        if matches!(handle.size(), Ok(Some(_))) {
            Sink::File(DiskFile::new(handle))
        } else {
            Sink::Transient(handle)
        }
    }
}

pub(super) struct Outlet {
    pub sink: Sink,
    waiting: Mutex<Waiting>,
}

#[derive(Default)]
pub(super) struct Waiting {
    pub bytes: Vec<u8>,
    /// Whether the courier has sent any since the program's thread last did.
    pub was_visited: bool,
}

impl Outlet {
    pub fn new(sink: Sink) -> Outlet {
        Outlet { sink, waiting: Mutex::default() }
    }

    /// The courier keeps off while this is held.
    #[inline]
    pub fn waiting(&self) -> MutexGuard<'_, Waiting> {
        self.waiting.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The courier's visit, which never waits. Tells whether the program's thread must do the
    /// sending. What fails to go stays, so that the program meets the failure itself.
    pub fn visit(&self) -> bool {
        let Ok(mut waiting) = self.waiting.try_lock() else { return false };
        let mut sent = 0;
        while sent < waiting.bytes.len()
            && let Ok(count @ 1..) = self.send_at_once(&waiting.bytes[sent..])
        {
            sent += count;
        }
        waiting.was_visited |= sent > 0;
        waiting.bytes.drain(..sent);
        matches!(self.sink, Sink::Local) && !waiting.bytes.is_empty()
    }

    fn send_at_once(&self, bytes: &[u8]) -> io::Result<usize> {
        match &self.sink {
            Sink::File(file) => file.write(bytes),
            Sink::Transient(pipe) if pipe.wait(Ready::ToWrite, Duration::ZERO)? => {
                // Whole lines, so that another process's cannot split one.
                let piece = &bytes[..bytes.len().min(os::PIPE_PIECE)];
                pipe.write(memchr::memrchr(b'\n', piece).map_or(piece, |end| &piece[..=end]))
            }
            _ => Ok(0),
        }
    }
}
