//! Collecting the output of a test, in bounded memory.

use std::collections::VecDeque;
use std::io::{self, PipeReader, Read};
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use rexx_error::printable;

/// The most bytes that are kept from each end of the output.
const KEPT: usize = 8 << 10;

/// How long to wait for the end of the output, which a process that has left the test's group may
/// hold open for ever.
const LONGEST_WAIT: Duration = Duration::from_secs(2);

/// The start and the end of some output.
#[derive(Default)]
struct Ends {
    head: Vec<u8>,
    tail: VecDeque<u8>,
    /// The number of bytes that came between the two.
    omitted: usize,
}

impl Ends {
    fn add(&mut self, bytes: &[u8]) {
        let (head, rest) = bytes.split_at(bytes.len().min(KEPT - self.head.len()));
        self.head.extend(head);
        self.tail.extend(rest);
        let excess = self.tail.len().saturating_sub(KEPT);
        self.tail.drain(..excess);
        self.omitted += excess;
    }
}

/// The reading of a pipe, on a thread of its own.
pub(super) struct Capture {
    ends: Arc<Mutex<Ends>>,
    /// A channel that is closed when the pipe has ended.
    ended: Receiver<()>,
}

impl Capture {
    pub fn start(mut pipe: PipeReader) -> io::Result<Capture> {
        let (ends, (sender, ended)) = (Arc::<Mutex<Ends>>::default(), mpsc::channel());
        let shared = ends.clone();
        std::thread::Builder::new().spawn(move || {
            let mut buffer = [0; 8192];
            loop {
                match pipe.read(&mut buffer) {
                    Err(failure) if failure.kind() == io::ErrorKind::Interrupted => {}
                    Ok(0) | Err(_) => break,
                    Ok(length) => {
                        shared.lock().unwrap_or_else(PoisonError::into_inner).add(&buffer[..length])
                    }
                }
            }
            drop(sender);
        })?;
        Ok(Capture { ends, ended })
    }

    /// Waits for the end of the output, and returns it with its control characters escaped.
    pub fn finish(self) -> String {
        // Nothing is ever sent, so either error means that the wait is over.
        let _ = self.ended.recv_timeout(LONGEST_WAIT);
        let Ends { head: mut bytes, tail, omitted } =
            std::mem::take(&mut *self.ends.lock().unwrap_or_else(PoisonError::into_inner));
        if omitted > 0 {
            bytes.extend(format!("\n... {omitted} bytes left out ...\n").bytes());
        }
        bytes.extend(tail);
        let shown = |line: &[u8]| {
            let line = line.strip_suffix(b"\n").unwrap_or(line);
            let fields = line.strip_suffix(b"\r").unwrap_or(line).split(|&byte| byte == b'\t');
            Vec::from_iter(fields.map(printable)).join("\t") + "\n"
        };
        bytes.split_inclusive(|&byte| byte == b'\n').map(shown).collect()
    }
}
