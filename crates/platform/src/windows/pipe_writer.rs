//! Writing to a pipe without waiting, which on Windows takes a thread that does wait.

use std::fs::File;
use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{Sender, channel};

use super::handle::broken_pipe;

/// The most bytes that wait for the thread.
const CAPACITY: usize = 256 << 10;

const STACK_BYTES: usize = 64 << 10;

/// The way to the thread. When this is dropped, the thread sends the rest and closes the pipe.
#[derive(Debug)]
pub(super) struct Feeder {
    pieces: Sender<Vec<u8>>,
    /// The bytes not yet written. The thread has the other share for as long as it runs.
    waiting: Arc<AtomicUsize>,
}

impl Feeder {
    pub fn start(mut pipe: File) -> io::Result<Feeder> {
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
        Ok(Feeder { pieces, waiting })
    }

    fn has_failed(&self) -> bool {
        Arc::strong_count(&self.waiting) == 1
    }

    fn room(&self) -> usize {
        CAPACITY.saturating_sub(self.waiting.load(Ordering::Relaxed))
    }

    /// Whether a write would take something, or fail.
    pub fn is_ready(&self) -> bool {
        self.room() > 0 || self.has_failed()
    }

    /// Takes what there is room for.
    pub fn write(&self, bytes: &[u8]) -> io::Result<usize> {
        let piece = &bytes[..bytes.len().min(self.room())];
        self.waiting.fetch_add(piece.len(), Ordering::Relaxed);
        if self.has_failed() || !piece.is_empty() && self.pieces.send(piece.to_vec()).is_err() {
            return Err(broken_pipe());
        }
        Ok(piece.len())
    }
}
