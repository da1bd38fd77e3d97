//! Mutexes and events that one user's processes share, made of locks on files.
//!
//! The system drops a lock when its process ends, however it ends, so none is ever left held.
//! No file that is locked is read or written, which Windows would refuse.
//!
//! A semaphore is three files in the user's private directory: one holds an event's state, one is
//! locked to show who has the semaphore open, and one is locked to own a mutex or to wait for an
//! event. One more file, the guard, serializes access to all semaphores.

use std::fs::{self, File, TryLockError};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use crate::{StreamResult, Streams, os};

/// The interval at which a wait polls.
const POLL_INTERVAL: Duration = Duration::from_millis(2);

/// The kind of a semaphore.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SemaphoreKind {
    /// One process at a time holds it.
    Mutex,
    /// Processes wait until the event is posted.
    Event,
}

/// An operation on an event semaphore.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EventChange {
    /// Releases all the waiters. The event stays posted if there were none, or if it is a
    /// manual-reset event.
    Post,
    /// Releases one waiter, or all for a manual-reset event, and leaves the event reset.
    Pulse,
    /// Clears the posted state.
    Reset,
}

/// An open semaphore. It exists for as long as any process has it open.
pub struct Semaphore {
    /// Whether this is a mutex or an event.
    pub kind: SemaphoreKind,
    /// The file that is locked while any semaphore's state or existence is read or changed.
    guard: File,
    paths: [PathBuf; 3],
    /// The file that holds an event's state.
    state: File,
    /// The file on which every process that has the semaphore open holds a shared lock.
    presence: File,
    /// The file that a mutex's owner locks exclusively, and on which an event's waiters hold shared
    /// locks.
    claim: File,
    /// How many times this process has taken the mutex and not released it.
    depth: u64,
}

#[derive(Default)]
struct EventState {
    is_manual: bool,
    is_posted: bool,
    /// The number of waiters that have not been released.
    waiting: u64,
    /// The number of times that all waiters have been released together.
    releases: u64,
    /// The number of pulses that have released a single waiter.
    pulses: u64,
    /// The number of single-waiter pulses that no waiter has consumed yet.
    tickets: u64,
}

impl EventState {
    fn read(mut file: &File) -> io::Result<EventState> {
        let mut bytes = [[0; 8]; 6];
        file.rewind().and_then(|()| file.read_exact(bytes.as_flattened_mut()))?;
        let [manual, posted, waiting, releases, pulses, tickets] = bytes.map(u64::from_le_bytes);
        Ok(EventState {
            is_manual: manual != 0,
            is_posted: posted != 0,
            waiting,
            releases,
            pulses,
            tickets,
        })
    }

    fn write(&self, mut file: &File) -> io::Result<()> {
        let numbers = [
            self.is_manual.into(),
            self.is_posted.into(),
            self.waiting,
            self.releases,
            self.pulses,
            self.tickets,
        ];
        file.rewind().and_then(|()| file.write_all(numbers.map(u64::to_le_bytes).as_flattened()))
    }
}

/// Tries to lock a file exclusively without waiting, and returns whether it succeeded.
fn try_lock_exclusive(file: &File) -> io::Result<bool> {
    match file.try_lock() {
        Ok(()) => Ok(true),
        Err(TryLockError::WouldBlock) => Ok(false),
        Err(TryLockError::Error(failure)) => Err(failure),
    }
}

fn locked<T>(guard: &File, work: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
    guard.lock()?;
    let outcome = work();
    os::unlock(guard).and(outcome)
}

fn open_or_make(path: &Path) -> io::Result<File> {
    os::with_more_descriptors(|| {
        File::options().read(true).write(true).create(true).truncate(false).open(path)
    })
}

impl Semaphore {
    /// Opens the semaphore with this name, creating it if there is none. `is_manual` says whether a
    /// new event stays posted until it is reset. An unnamed semaphore is private to this process.
    pub fn create(
        kind: SemaphoreKind,
        name: Option<&[u8]>,
        is_manual: bool,
    ) -> io::Result<Semaphore> {
        Semaphore::attach(kind, name, is_manual).map(|(semaphore, _)| semaphore)
    }

    /// Opens a semaphore that some process has open.
    pub fn open(kind: SemaphoreKind, name: &[u8]) -> io::Result<Semaphore> {
        let (semaphore, is_new) = Semaphore::attach(kind, Some(name), false)?;
        if is_new { Err(io::ErrorKind::NotFound.into()) } else { Ok(semaphore) }
    }

    /// Opens or creates a semaphore's files. The flag is true if no process had it open.
    fn attach(
        kind: SemaphoreKind,
        name: Option<&[u8]>,
        is_manual: bool,
    ) -> io::Result<(Semaphore, bool)> {
        let (home, escaped_name) =
            (os::private_directory()?, name.map_or_else(|| Ok(unnamed()), escaped_name)?);
        let paths = ["state", "users", "claim"]
            .map(|part| home.join(format!("{kind:?}.{escaped_name}.{part}")));
        let guard = open_or_make(&home.join("guard"))?;
        let (state, presence, claim, is_new) = locked(&guard, || {
            let [state, presence, claim] = paths.each_ref().map(|path| open_or_make(path));
            let (state, presence, claim) = (state?, presence?, claim?);
            if name.is_none() {
                paths.iter().try_for_each(fs::remove_file)?;
            }
            let is_new = try_lock_exclusive(&presence)?;
            if is_new {
                EventState { is_manual, ..EventState::default() }.write(&state)?;
                os::unlock(&presence)?;
            }
            presence.lock_shared().map(|()| (state, presence, claim, is_new))
        })?;
        Ok((Semaphore { kind, guard, paths, state, presence, claim, depth: 0 }, is_new))
    }

    /// Takes the mutex, and returns whether that was done before the timeout.
    pub fn request(&mut self, streams: &Streams, timeout: Option<Duration>) -> StreamResult<bool> {
        let is_taken =
            self.depth > 0 || wait(streams, timeout, || try_lock_exclusive(&self.claim))?;
        self.depth += u64::from(is_taken);
        Ok(is_taken)
    }

    /// Flushes output, so that the next owner sees it, and releases the mutex. Returns whether this
    /// process held it.
    pub fn release(&mut self, streams: &Streams) -> StreamResult<bool> {
        streams.flush();
        let Some(depth) = self.depth.checked_sub(1) else { return Ok(false) };
        self.depth = depth;
        if depth == 0 {
            os::unlock(&self.claim)?;
        }
        Ok(true)
    }

    fn update<T>(&self, change: impl FnOnce(&mut EventState) -> io::Result<T>) -> io::Result<T> {
        locked(&self.guard, || {
            let mut event = EventState::read(&self.state)?;
            let result = change(&mut event)?;
            event.write(&self.state).map(|()| result)
        })
    }

    /// Flushes output, so that the waiters see it, and then posts, pulses or resets the event.
    pub fn change(&self, streams: &Streams, change: EventChange) -> StreamResult<()> {
        streams.flush();
        Ok(self.update(|event| {
            // If no waiter holds its lock, any that are still counted were killed while they
            // waited.
            if try_lock_exclusive(&self.claim)? {
                os::unlock(&self.claim)?;
                (event.waiting, event.tickets) = (0, 0);
            }
            event.is_posted =
                change == EventChange::Post && (event.is_manual || event.waiting == 0);
            match change {
                EventChange::Pulse if !event.is_manual && event.waiting > 0 => {
                    (event.waiting, event.pulses, event.tickets) =
                        (event.waiting - 1, event.pulses + 1, event.tickets + 1);
                }
                EventChange::Reset => {}
                _ => (event.waiting, event.releases, event.tickets) = (0, event.releases + 1, 0),
            }
            Ok(())
        })?)
    }

    /// Waits for the event, and returns whether it came before the timeout.
    pub fn wait(&self, streams: &Streams, timeout: Option<Duration>) -> StreamResult<bool> {
        let start = self.update(|event| {
            if event.is_posted {
                event.is_posted = event.is_manual;
                return Ok(None);
            }
            event.waiting += 1;
            self.claim.lock_shared().map(|()| Some((event.releases, event.pulses)))
        })?;
        let Some((releases, pulses)) = start else { return Ok(true) };
        let is_released = |is_last_look: bool| {
            self.update(|event| {
                let has_ticket =
                    event.releases == releases && event.pulses > pulses && event.tickets > 0;
                event.tickets -= u64::from(has_ticket);
                let is_released = has_ticket || event.releases != releases;
                if is_last_look && !is_released {
                    event.waiting = event.waiting.saturating_sub(1);
                }
                Ok(is_released)
            })
        };
        let outcome = match wait(streams, timeout, || is_released(false)) {
            Ok(true) => Ok(true),
            given_up => is_released(true)
                .map_err(Into::into)
                .and_then(|is| if is { Ok(true) } else { given_up }),
        };
        os::unlock(&self.claim)?;
        outcome
    }
}

impl Drop for Semaphore {
    fn drop(&mut self) {
        // Files that cannot be removed do not count as a semaphore, and are reused.
        let _ = locked(&self.guard, || {
            os::unlock(&self.presence)?;
            if try_lock_exclusive(&self.presence)? {
                self.paths.iter().try_for_each(fs::remove_file)
            } else {
                Ok(())
            }
        });
    }
}

/// Repeats a test until it is true, and returns whether that was before the timeout.
fn wait(
    streams: &Streams,
    timeout: Option<Duration>,
    test: impl Fn() -> io::Result<bool>,
) -> StreamResult<bool> {
    let attempt = |time: Duration| {
        let is_true = test()?;
        if !is_true {
            std::thread::sleep(time.min(POLL_INTERVAL));
        }
        Ok(is_true.then_some(()))
    };
    Ok(streams.shared.wait_until(timeout, attempt)?.is_some())
}

/// Returns a unique file name part for an unnamed semaphore. It cannot clash with an escaped name,
/// which never contains a hyphen.
fn unnamed() -> String {
    static COUNT: AtomicU64 = AtomicU64::new(0);
    format!("{}-{}", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed))
}

/// Percent-encodes a semaphore's name, so that it can be part of a file name.
fn escaped_name(name: &[u8]) -> io::Result<String> {
    let spell = |&byte: &u8| {
        if byte.is_ascii_alphanumeric() { char::from(byte).into() } else { format!("%{byte:02X}") }
    };
    if name.len() > 255 {
        Err(io::ErrorKind::InvalidFilename.into())
    } else {
        Ok(name.iter().map(spell).collect())
    }
}
