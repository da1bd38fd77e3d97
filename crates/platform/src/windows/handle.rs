//! An open file, pipe or standard stream, and waiting for one.

use std::fs::File;
use std::io::{self, PipeReader, PipeWriter, Read, Seek, SeekFrom, Write};
use std::mem::ManuallyDrop;
use std::os::windows::fs::FileExt;
use std::os::windows::io::{AsRawHandle, FromRawHandle, IntoRawHandle, OwnedHandle};
use std::ptr::{null, null_mut};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use windows_sys::Win32::Foundation::{
    ERROR_BROKEN_PIPE, ERROR_INVALID_HANDLE, HANDLE_FLAG_INHERIT, INVALID_HANDLE_VALUE,
    SetHandleInformation, WAIT_TIMEOUT,
};
use windows_sys::Win32::Storage::FileSystem::{FILE_TYPE_DISK, FILE_TYPE_PIPE, GetFileType};
use windows_sys::Win32::System::Console::{
    GetStdHandle, STD_ERROR_HANDLE, STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, SetStdHandle,
};
use windows_sys::Win32::System::Pipes::{CreatePipe, PeekNamedPipe};
use windows_sys::Win32::System::Threading::WaitForSingleObject;

use super::pipe_writer::BackgroundWriter;
use super::{checked, console, system_error};
use crate::{Ready, Standard};

/// The most bytes that can be written to a ready pipe atomically and without blocking.
pub const PIPE_PIECE: usize = 4096;

/// The capacity in bytes of the pipes that this module creates.
const PIPE_BYTES: u32 = 64 << 10;

/// The special offset that makes a write append to the file.
const END: u64 = u64::MAX;

/// The shortest and longest sleeps between polls. Windows cannot wait for an anonymous pipe.
const NAPS: [Duration; 2] = [Duration::from_micros(50), Duration::from_millis(10)];

const STANDARD_NUMBERS: [u32; 3] = [STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, STD_ERROR_HANDLE];

/// An open file, pipe, device or standard stream.
#[derive(Debug)]
pub struct Handle(HandleKind);

#[derive(Debug)]
enum HandleKind {
    /// A standard stream, whose handle is looked up at each use because it can be replaced.
    Standard(Standard),
    File {
        file: File,
        appends: AtomicBool,
    },
    /// A pipe whose reads and writes never block.
    Pipe {
        file: File,
        writer: OnceLock<BackgroundWriter>,
    },
    /// A process, which is ready when it has ended.
    Process(File),
}

impl From<File> for Handle {
    fn from(file: File) -> Handle {
        Handle::of(file)
    }
}

/// Lends a standard stream as a file.
pub(super) fn with_standard<T>(
    standard: Standard,
    work: impl FnOnce(&File) -> io::Result<T>,
) -> io::Result<T> {
    // SAFETY: the call takes no pointer.
    let raw = unsafe { GetStdHandle(STANDARD_NUMBERS[standard as usize]) };
    if raw.is_null() || raw == INVALID_HANDLE_VALUE {
        return Err(system_error(ERROR_INVALID_HANDLE));
    }
    // SAFETY: the process keeps its standard streams open, and this file is never dropped.
    work(&ManuallyDrop::new(unsafe { File::from_raw_handle(raw) }))
}

fn file_type(file: &File) -> u32 {
    // SAFETY: the call takes no pointer.
    unsafe { GetFileType(file.as_raw_handle()) }
}

/// Whether a pipe has data or has ended, or `None` if the system cannot tell.
fn pipe_has_input(pipe: &File) -> Option<bool> {
    let (handle, mut count) = (pipe.as_raw_handle(), 0);
    // SAFETY: the call only fills `count`.
    match checked(unsafe {
        PeekNamedPipe(handle, null_mut(), 0, null_mut(), &mut count, null_mut())
    }) {
        Ok(()) => Some(count > 0),
        Err(failure) => (failure.kind() == io::ErrorKind::BrokenPipe).then_some(true),
    }
}

impl Handle {
    /// Takes ownership of an open descriptor or handle.
    pub fn of(open: impl Into<OwnedHandle>) -> Handle {
        Handle(HandleKind::File { file: open.into().into(), appends: false.into() })
    }

    /// Returns a handle on one of this process's standard streams.
    pub fn standard(standard: Standard) -> Handle {
        Handle(HandleKind::Standard(standard))
    }

    pub(super) fn of_process(process: OwnedHandle) -> Handle {
        Handle(HandleKind::Process(process.into()))
    }

    fn with_file<T>(&self, work: impl FnOnce(&File) -> io::Result<T>) -> io::Result<T> {
        match &self.0 {
            HandleKind::Standard(standard) => with_standard(*standard, work),
            HandleKind::File { file, .. }
            | HandleKind::Pipe { file, .. }
            | HandleKind::Process(file) => work(file),
        }
    }

    /// The number by which the system identifies the handle.
    pub fn number(&self) -> i64 {
        self.with_file(|file| Ok(file.as_raw_handle().addr() as i64)).unwrap_or(-1)
    }

    /// The size of an ordinary file; `None` for a pipe or device.
    pub fn size(&self) -> io::Result<Option<u64>> {
        self.with_file(|file| {
            (file_type(file) == FILE_TYPE_DISK).then(|| Ok(file.metadata()?.len())).transpose()
        })
    }

    /// Whether it is a terminal.
    pub fn is_terminal(&self) -> bool {
        self.with_file(|file| Ok(console::mode(file).is_some())).unwrap_or(false)
    }

    /// Reads the available bytes and returns their number, or `None` if the read must be retried.
    pub fn read(&self, buffer: &mut [u8]) -> io::Result<Option<usize>> {
        self.with_file(|mut file| match self.0 {
            HandleKind::Pipe { .. } if pipe_has_input(file) == Some(false) => Ok(None),
            HandleKind::Pipe { .. } => file.read(buffer).map(Some),
            _ if let Some(mode) = console::mode(file) => console::read(file, mode, buffer),
            _ => file.read(buffer).map(Some),
        })
    }

    /// Reads at `offset`, without moving the descriptor's offset.
    pub fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<Option<usize>> {
        let (own, count) = (self.offset()?, self.with_file(|file| file.seek_read(buffer, offset))?);
        self.seek(own).map(|()| Some(count))
    }

    /// Writes as many bytes as fit, and returns their number, which may be 0.
    pub fn write(&self, bytes: &[u8]) -> io::Result<usize> {
        self.with_file(|mut file| match &self.0 {
            HandleKind::File { appends, .. } if appends.load(Ordering::Relaxed) => {
                file.seek_write(bytes, END)
            }
            HandleKind::Pipe { writer, .. } if let Some(writer) = writer.get() => {
                writer.write(bytes)
            }
            HandleKind::Pipe { writer, .. } => {
                let started = BackgroundWriter::start(file.try_clone()?)?;
                writer.get_or_init(|| started).write(bytes)
            }
            _ if console::mode(file).is_some() => console::write(file, bytes),
            _ => file.write(bytes),
        })
    }

    /// The descriptor's current offset.
    pub fn offset(&self) -> io::Result<u64> {
        self.with_file(|mut file| file.stream_position())
    }

    /// Moves the descriptor's offset.
    pub fn seek(&self, offset: u64) -> io::Result<()> {
        self.with_file(|mut file| file.seek(SeekFrom::Start(offset)).map(drop))
    }

    /// Truncates or extends the file to `size` bytes.
    pub fn cut_at(&self, size: u64) -> io::Result<()> {
        self.with_file(|file| file.set_len(size))
    }

    /// Sets whether every write goes to the end, whatever the offset is.
    pub fn set_appending(&self, is_wanted: bool) -> io::Result<()> {
        if let HandleKind::File { file, appends } = &self.0 {
            appends.store(is_wanted && file_type(file) == FILE_TYPE_DISK, Ordering::Relaxed);
        }
        Ok(())
    }

    /// Makes a pipe's reads and writes give up instead of waiting.
    pub fn never_block(self) -> io::Result<Handle> {
        Ok(match self.0 {
            HandleKind::File { file, .. } => {
                Handle(HandleKind::Pipe { file, writer: OnceLock::new() })
            }
            _ => self,
        })
    }

    /// Whether it becomes ready before the timeout.
    pub fn wait(&self, ready: Ready, timeout: Duration) -> io::Result<bool> {
        if let HandleKind::Process(process) = &self.0 {
            let milliseconds = timeout.as_millis().try_into().unwrap_or(u32::MAX);
            // SAFETY: the call takes no pointer.
            return Ok(unsafe { WaitForSingleObject(process.as_raw_handle(), milliseconds) }
                != WAIT_TIMEOUT);
        }
        Ok(wait_for(&[(self, ready)], timeout)?.is_some())
    }

    /// Whether the handle is ready. A pipe that cannot be queried counts as ready only if
    /// `can_wait` says that the caller may block in the read itself.
    fn is_ready(&self, ready: Ready, can_wait: bool) -> io::Result<bool> {
        match (&self.0, ready) {
            (HandleKind::Process(_), _) => self.wait(ready, Duration::ZERO),
            (HandleKind::Pipe { writer, .. }, Ready::ToWrite) => {
                Ok(writer.get().is_none_or(BackgroundWriter::is_ready))
            }
            (_, Ready::ToWrite) => Ok(true),
            (_, Ready::ToRead) => self.with_file(|file| match file_type(file) {
                FILE_TYPE_PIPE => Ok(pipe_has_input(file).unwrap_or(can_wait)),
                _ if console::mode(file).is_some() => console::has_input(file),
                _ => Ok(true),
            }),
        }
    }
}

/// The index of a handle that is ready, or `None` after the timeout.
pub fn wait_for(waits: &[(&Handle, Ready)], timeout: Duration) -> io::Result<Option<usize>> {
    let (start, [mut nap, longest_nap]) = (Instant::now(), NAPS);
    loop {
        for (index, (handle, ready)) in waits.iter().enumerate() {
            if handle.is_ready(*ready, !timeout.is_zero())? {
                return Ok(Some(index));
            }
        }
        let Some(left) = timeout.checked_sub(start.elapsed()).filter(|left| !left.is_zero()) else {
            return Ok(None);
        };
        std::thread::sleep(nap.min(left));
        nap = longest_nap.min(nap * 5 / 4);
    }
}

/// Creates a pipe. A child process inherits an end only if it is passed explicitly.
pub fn pipe() -> io::Result<(PipeReader, PipeWriter)> {
    let (mut reader, mut writer) = (null_mut(), null_mut());
    // SAFETY: once the call has succeeded, both handles are open and nothing else owns them.
    unsafe {
        checked(CreatePipe(&mut reader, &mut writer, null(), PIPE_BYTES))?;
        Ok((PipeReader::from_raw_handle(reader), PipeWriter::from_raw_handle(writer)))
    }
}

/// The error of writing to a pipe that nobody reads.
pub fn broken_pipe() -> io::Error {
    system_error(ERROR_BROKEN_PIPE)
}

/// Makes `replacement` a standard stream of this process and of the commands that it starts, and
/// gives the stream that was there, which no command inherits.
pub fn replace_standard(
    standard: Standard,
    replacement: impl Into<OwnedHandle>,
) -> io::Result<File> {
    // The old handle stays open, since another standard stream may be the same one.
    let former = with_standard(standard, |former| {
        // SAFETY: the call takes no pointer.
        unsafe { SetHandleInformation(former.as_raw_handle(), HANDLE_FLAG_INHERIT, 0) };
        former.try_clone()
    })?;
    let replacement = replacement.into().into_raw_handle();
    // SAFETY: the handle is open, and is the process's from now on.
    checked(unsafe { SetStdHandle(STANDARD_NUMBERS[standard as usize], replacement) })?;
    Ok(former)
}
