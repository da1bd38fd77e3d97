//! An open file, pipe or standard stream, and waiting for one.

use std::fs::File;
use std::io::{self, PipeReader, PipeWriter};
use std::os::fd::{AsFd, AsRawFd, BorrowedFd, OwnedFd};
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::{FileType, OFlags, SeekFrom};
use rustix::io::Errno;

use crate::{Ready, Standard, with_more_descriptors};

/// The most bytes that can be written to a ready pipe atomically and without blocking.
pub const PIPE_PIECE: usize = libc::PIPE_BUF;

/// An open file, pipe, device or standard stream.
#[derive(Debug)]
pub struct Handle(HandleKind);

/// The descriptor behind a handle. A standard stream is borrowed, so it needs no spare descriptor.
#[derive(Debug)]
enum HandleKind {
    Owned(OwnedFd),
    Standard(Standard),
}

impl AsFd for Handle {
    fn as_fd(&self) -> BorrowedFd<'_> {
        match &self.0 {
            HandleKind::Owned(descriptor) => descriptor.as_fd(),
            HandleKind::Standard(Standard::Input) => rustix::stdio::stdin(),
            HandleKind::Standard(Standard::Output) => rustix::stdio::stdout(),
            HandleKind::Standard(Standard::Error) => rustix::stdio::stderr(),
        }
    }
}

impl From<File> for Handle {
    fn from(file: File) -> Handle {
        Handle::of(file)
    }
}

impl Handle {
    /// Takes ownership of an open descriptor or handle.
    pub fn of(open: impl Into<OwnedFd>) -> Handle {
        Handle(HandleKind::Owned(open.into()))
    }

    /// Returns a handle on one of this process's standard streams.
    pub fn standard(standard: Standard) -> Handle {
        Handle(HandleKind::Standard(standard))
    }

    /// The number by which the system identifies the handle.
    pub fn number(&self) -> i64 {
        self.as_fd().as_raw_fd().into()
    }

    /// The size of an ordinary file; `None` for a pipe or device. A directory is refused.
    pub fn size(&self) -> io::Result<Option<u64>> {
        let status = rustix::fs::fstat(self)?;
        match FileType::from_raw_mode(status.st_mode) {
            FileType::Directory => Err(Errno::ISDIR.into()),
            kind => Ok(kind.is_file().then_some(status.st_size as u64)),
        }
    }

    /// Whether it is a terminal.
    pub fn is_terminal(&self) -> bool {
        rustix::termios::isatty(self)
    }

    /// Reads the available bytes and returns their number, or `None` if the read must be retried.
    pub fn read(&self, buffer: &mut [u8]) -> io::Result<Option<usize>> {
        retried(rustix::io::read(self, buffer))
    }

    /// Reads at `offset`, without moving the descriptor's offset.
    pub fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<Option<usize>> {
        retried(rustix::io::pread(self, buffer, offset))
    }

    /// Writes as many bytes as fit, and returns their number, which may be 0.
    pub fn write(&self, bytes: &[u8]) -> io::Result<usize> {
        Ok(retried(rustix::io::write(self, bytes))?.unwrap_or(0))
    }

    /// The descriptor's current offset.
    pub fn offset(&self) -> io::Result<u64> {
        Ok(rustix::fs::tell(self)?)
    }

    /// Moves the descriptor's offset.
    pub fn seek(&self, offset: u64) -> io::Result<()> {
        Ok(rustix::fs::seek(self, SeekFrom::Start(offset)).map(drop)?)
    }

    /// Truncates or extends the file to `size` bytes.
    pub fn cut_at(&self, size: u64) -> io::Result<()> {
        Ok(rustix::fs::ftruncate(self, size)?)
    }

    /// Sets whether every write goes to the end, whatever the offset is.
    pub fn set_appending(&self, appends: bool) -> io::Result<()> {
        let mut flags = rustix::fs::fcntl_getfl(self)?;
        flags.set(OFlags::APPEND, appends);
        Ok(rustix::fs::fcntl_setfl(self, flags)?)
    }

    /// Makes reads and writes give up instead of waiting.
    pub fn never_block(self) -> io::Result<Handle> {
        Ok(rustix::io::ioctl_fionbio(&self, true).map(|()| self)?)
    }

    /// Whether it becomes ready before the timeout or a signal.
    pub fn wait(&self, ready: Ready, timeout: Duration) -> io::Result<bool> {
        Ok(poll_all(&mut [PollFd::new(self, ready.flags())], timeout)?.is_some())
    }
}

/// Converts `EINTR` and `EAGAIN` to `None`, which tells the caller to try again.
pub(super) fn retried<T>(result: rustix::io::Result<T>) -> io::Result<Option<T>> {
    match result {
        Err(Errno::INTR | Errno::AGAIN) => Ok(None),
        result => Ok(Some(result?)),
    }
}

impl Ready {
    fn flags(self) -> PollFlags {
        if matches!(self, Ready::ToRead) { PollFlags::IN } else { PollFlags::OUT }
    }
}

/// The index of a handle that is ready, or `None` after the timeout or a signal.
pub fn wait_for(waits: &[(&Handle, Ready)], timeout: Duration) -> io::Result<Option<usize>> {
    let mut waits: Vec<PollFd> =
        waits.iter().map(|&(handle, ready)| PollFd::new(handle, ready.flags())).collect();
    poll_all(&mut waits, timeout)
}

pub(super) fn poll_all(waits: &mut [PollFd], timeout: Duration) -> io::Result<Option<usize>> {
    let polled = retried(poll(waits, Timespec::try_from(timeout).ok().as_ref()))?;
    Ok(polled.and_then(|_| waits.iter().position(|wait| !wait.revents().is_empty())))
}

/// Creates a pipe. A child process inherits an end only if it is passed explicitly.
pub fn pipe() -> io::Result<(PipeReader, PipeWriter)> {
    with_more_descriptors(io::pipe)
}

/// The error of writing to a pipe that nobody reads.
pub fn broken_pipe() -> io::Error {
    Errno::PIPE.into()
}

/// Makes `replacement` a standard stream of this process and of the commands that it starts, and
/// gives the stream that was there, which no command inherits.
pub fn replace_standard(standard: Standard, replacement: impl Into<OwnedFd>) -> io::Result<File> {
    let (former, replacement) =
        (Handle::standard(standard).as_fd().try_clone_to_owned()?, replacement.into());
    match standard {
        Standard::Input => rustix::stdio::dup2_stdin(&replacement),
        Standard::Output => rustix::stdio::dup2_stdout(&replacement),
        Standard::Error => rustix::stdio::dup2_stderr(&replacement),
    }?;
    Ok(former.into())
}
