//! Non-blocking writes to a pipe. On Windows a background thread does the blocking write.

use std::fs::File;
use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{Sender, channel};

use super::handle::broken_pipe;

/// The most bytes that may be queued for the thread.
const CAPACITY: usize = 256 << 10;

const STACK_BYTES: usize = 64 << 10;

/// The queue to the thread. When this is dropped, the thread sends the rest and closes the pipe.
#[derive(Debug)]
pub(super) struct BackgroundWriter {
    pieces: Sender<Vec<u8>>,
    /// The number of bytes not yet written. The thread holds the only other reference, so a
    /// reference count of one means that it has stopped.
    waiting: Arc<AtomicUsize>,
}

impl BackgroundWriter {
    pub fn start(mut pipe: File) -> io::Result<BackgroundWriter> {
        let ((pieces, received), waiting) = (channel::<Vec<u8>>(), Arc::new(AtomicUsize::new(0)));
        let count = Arc::clone(&waiting);
        std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
            while let Ok(mut piece) = received.recv() {
                piece.extend(received.try_iter().flatten());
                if pipe.write_all(&piece).is_err() {
                    break;
                }
                count.fetch_sub(piece.len(), Ordering::Relaxed);
            }
        })?;
        Ok(BackgroundWriter { pieces, waiting })
    }

    fn has_failed(&self) -> bool {
        Arc::strong_count(&self.waiting) == 1
    }

    fn room(&self) -> usize {
        CAPACITY.saturating_sub(self.waiting.load(Ordering::Relaxed))
    }

    /// Whether a write would either accept some bytes or fail.
    pub fn is_ready(&self) -> bool {
        self.room() > 0 || self.has_failed()
    }

    /// Queues as many bytes as there is room for, and returns how many.
    pub fn write(&self, bytes: &[u8]) -> io::Result<usize> {
        let piece = &bytes[..bytes.len().min(self.room())];
        self.waiting.fetch_add(piece.len(), Ordering::Relaxed);
        if self.has_failed() || !piece.is_empty() && self.pieces.send(piece.to_vec()).is_err() {
            return Err(broken_pipe());
        }
        Ok(piece.len())
    }
}
