//! The thread that sends waiting output while the program is busy.
//!
//! The thread starts only when a program writes quickly. Until then each write is sent at once, so
//! output is never left in a buffer that nothing watches, and a short script starts no thread.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use rexx_error::Interrupt;

use super::buffer::OutputBuffer;
use crate::os;

/// The time between one background flush and the next.
const FLUSH_INTERVAL: Duration = Duration::from_millis(250);

/// A program writes quickly if it writes this often within [`BURST_TIME`]. Sending so many
/// writes singly costs about what starting a thread does.
const BURST: u32 = 16;
const BURST_TIME: Duration = Duration::from_millis(10);

const STACK_BYTES: usize = 64 << 10;

/// The background thread, and the count of writes that decides when to start it.
#[derive(Default)]
pub(crate) struct Flusher {
    watched: Arc<Mutex<WatchList>>,
    thread: Option<JoinHandle<()>>,
    /// The ID of the process that started the thread. A forked child does not inherit the thread.
    process: u32,
    burst_start: Option<Instant>,
    burst_writes: u32,
}

/// The buffers that the thread flushes, and the flag that tells it to stop.
#[derive(Default)]
struct WatchList {
    files: Vec<Arc<OutputBuffer>>,
    standard_output: Option<Arc<OutputBuffer>>,
    should_stop: bool,
}

fn locked(watched: &Mutex<WatchList>) -> MutexGuard<'_, WatchList> {
    watched.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Flusher {
    /// Adds a buffer to those that the thread flushes. Returns `false` if there is no thread, in
    /// which case the caller must flush the buffer itself.
    pub(super) fn watch(
        &mut self,
        buffer: &Arc<OutputBuffer>,
        is_standard: bool,
        interrupt: &Interrupt,
    ) -> bool {
        if self.thread.is_none() && self.ends_quick_burst() {
            (self.thread, self.process) = (self.start(interrupt.clone()), std::process::id());
        }
        if self.thread.is_some() {
            let mut watched = locked(&self.watched);
            if is_standard {
                watched.standard_output = Some(buffer.clone());
            } else {
                watched.files.push(buffer.clone());
            }
        }
        self.thread.is_some()
    }

    /// Drops the references to files' buffers, so that closing a stream closes its file at once.
    pub fn forget_files(&self) {
        locked(&self.watched).files.clear();
    }

    /// Counts a write, and returns whether it completes [`BURST`] writes within [`BURST_TIME`].
    fn ends_quick_burst(&mut self) -> bool {
        let start = *self.burst_start.get_or_insert_with(Instant::now);
        self.burst_writes += 1;
        if self.burst_writes < BURST {
            return false;
        }
        (self.burst_start, self.burst_writes) = (None, 0);
        start.elapsed() < BURST_TIME
    }

    fn start(&self, interrupt: Interrupt) -> Option<JoinHandle<()>> {
        let watched = self.watched.clone();
        let flush_periodically = move || {
            loop {
                thread::park_timeout(FLUSH_INTERVAL);
                let watched = locked(&watched);
                if watched.should_stop {
                    break;
                }
                for buffer in watched.files.iter().chain(&watched.standard_output) {
                    if buffer.try_flush() {
                        interrupt.nudge();
                    }
                }
            }
        };
        if !os::prepare_for_thread() {
            return None;
        }
        thread::Builder::new().stack_size(STACK_BYTES).spawn(flush_periodically).ok()
    }
}

impl Drop for Flusher {
    fn drop(&mut self) {
        let Some(thread) = self.thread.take() else { return };
        if self.process != std::process::id() {
            std::mem::forget(thread);
        } else {
            locked(&self.watched).should_stop = true;
            thread.thread().unpark();
            // The thread has no result, and a destructor cannot report its panic.
            let _ = thread.join();
        }
    }
}
