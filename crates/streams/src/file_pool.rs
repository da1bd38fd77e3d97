//! Lets a program use more files than the system lets it have open.
//!
//! When descriptors run short, the files that have been idle longest are closed, and each is
//! opened again at its position when it is next needed. Only the descriptor is given up: buffers,
//! decoders and states stay with the stream, so nothing here runs for each line.
//!
//! All output is flushed before a file is closed, and a writer reopens its file before it accepts
//! more. So a closed file never has bytes waiting.
//!
//! The pool holds weak references to the open files, each stamped with the time of its last use by
//! a logical clock. Closing a file records its offset and metadata. Reopening checks the metadata,
//! so that a different file with the same name is never used by mistake.

use std::cell::{Cell, RefCell};
use std::fs::{self, Metadata};
use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use crate::context::StreamContext;
use crate::os::{self, Handle, Purpose};
use crate::process::AnchoredPath;

/// The files of one interpreter that are open and may be closed.
#[derive(Default)]
pub(crate) struct FilePool {
    open: RefCell<Vec<Weak<DiskFile>>>,
    /// A logical clock that ticks at each use of a file, to find the least recently used.
    clock: Cell<u64>,
}

/// An ordinary file whose descriptor may be closed and reopened. It has a lock because the
/// background flusher also writes to it.
pub(crate) struct DiskFile(Mutex<FileState>);

struct FileState {
    descriptor: Descriptor,
    /// Where and how to reopen the file, or `None` if it must stay open.
    origin: Option<(Arc<AnchoredPath>, Purpose)>,
    /// Whether writes go to the end.
    appends: bool,
    last_use: u64,
}

enum Descriptor {
    Open(Arc<Handle>),
    Closed { offset: u64, metadata: Box<Metadata> },
}

impl DiskFile {
    /// Wraps an open file. It stays open unless it is passed to [`StreamContext::add_to_pool`].
    pub fn new(handle: Handle) -> Arc<DiskFile> {
        let descriptor = Descriptor::Open(Arc::new(handle));
        let state = FileState { descriptor, origin: None, appends: true, last_use: 0 };
        Arc::new(DiskFile(Mutex::new(state)))
    }

    fn state(&self) -> MutexGuard<'_, FileState> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Returns the handle, or `None` if the pool has closed the file.
    fn open_handle(&self) -> Option<Arc<Handle>> {
        match &self.state().descriptor {
            Descriptor::Open(handle) => Some(handle.clone()),
            Descriptor::Closed { .. } => None,
        }
    }

    /// Returns the handle, reopening the file if necessary, and marks the file as just used.
    pub fn handle(self: &Arc<DiskFile>, shared: &StreamContext) -> io::Result<Arc<Handle>> {
        self.state().last_use = shared.pool.clock.replace(shared.pool.clock.get() + 1);
        self.open_handle().map_or_else(|| self.reopen(shared), Ok)
    }

    /// Writes some of the bytes and returns how many. The caller must first make sure that the file
    /// is open, with [`DiskFile::handle`].
    pub fn write(&self, bytes: &[u8]) -> io::Result<usize> {
        self.open_handle().ok_or_else(not_open)?.write(bytes)
    }

    /// Makes writes go to an offset, or with `None` to the end.
    pub fn write_at(
        self: &Arc<DiskFile>,
        offset: Option<u64>,
        shared: &StreamContext,
    ) -> io::Result<()> {
        let handle = self.handle(shared)?;
        handle.set_appending(offset.is_none())?;
        self.state().appends = offset.is_none();
        offset.map_or(Ok(()), |offset| handle.seek(offset))
    }

    /// Returns the descriptor number. The file then stays open, so that the number remains valid.
    pub fn number(self: &Arc<DiskFile>, shared: &StreamContext) -> Option<i64> {
        let number = self.handle(shared).ok()?.number();
        self.state().origin = None;
        Some(number)
    }

    /// Closes the file if its name would open the same file again, and returns whether it did.
    fn close(&self) -> bool {
        let mut state = self.state();
        let (Descriptor::Open(handle), Some((location, purpose))) =
            (&state.descriptor, &state.origin)
        else {
            return false;
        };
        let path = location.lasting_path();
        let (Ok(metadata), Ok(offset)) = (fs::metadata(&path), handle.offset()) else {
            return false;
        };
        let right = if *purpose == Purpose::Read { 'r' } else { 'w' };
        if !os::is_open_on(handle, &metadata) || !os::permits(&path, right) {
            return false;
        }
        location.release_directory(path);
        state.descriptor = Descriptor::Closed { offset, metadata: Box::new(metadata) };
        true
    }

    /// Reopens the file at its old offset. This fails if another file has taken its name.
    #[cold]
    fn reopen(self: &Arc<DiskFile>, shared: &StreamContext) -> io::Result<Arc<Handle>> {
        let (offset, former, location, purpose, appends) = match &*self.state() {
            FileState {
                descriptor: Descriptor::Closed { offset, metadata },
                origin: Some((location, purpose)),
                appends,
                ..
            } => (*offset, metadata.clone(), location.clone(), *purpose, *appends),
            _ => return Err(not_open()),
        };
        let is_gone = || io::Error::other("The file was moved or deleted while it was idle");
        // A new file can have the inode of a deleted one, but it was created later.
        let is_same = |found: Metadata| found.created().ok() == former.created().ok();
        if !fs::metadata(location.path()).is_ok_and(is_same) {
            return Err(is_gone());
        }
        let handle = shared.open_with_room(&location, purpose)?;
        let handle = handle.filter(|handle| os::is_open_on(handle, &former)).ok_or_else(is_gone)?;
        if !appends {
            handle.set_appending(false)?;
            handle.seek(offset)?;
        }
        let handle = Arc::new(handle);
        self.state().descriptor = Descriptor::Open(handle.clone());
        shared.pool.add(self);
        Ok(handle)
    }
}

fn not_open() -> io::Error {
    io::Error::other("The file is not open")
}

impl FilePool {
    fn add(&self, file: &Arc<DiskFile>) {
        let mut open = self.open.borrow_mut();
        if open.len() == open.capacity() {
            open.retain(|file| file.strong_count() > 0);
            let room = open.len();
            open.reserve(room);
        }
        open.push(Arc::downgrade(file));
    }

    /// Closes the less recently used half of the files, and any that has a reserved descriptor.
    /// Returns whether any was closed. A file that cannot be closed leaves the pool and stays open.
    fn close_idle(&self) -> bool {
        let mut files: Vec<_> = self.open.take().iter().filter_map(Weak::upgrade).collect();
        files.sort_by_cached_key(|file| file.state().last_use);
        let (wanted, mut closed) = (files.len().div_ceil(2), 0);
        for file in files {
            let is_reserved = |handle: Arc<Handle>| os::uses_reserved_descriptor(&handle);
            if closed < wanted || file.open_handle().is_some_and(is_reserved) {
                closed += usize::from(file.close());
            } else {
                self.add(&file);
            }
        }
        closed > 0
    }
}

impl StreamContext {
    /// Opens a file as [`os::open`] does, and closes idle ones if descriptors are short.
    pub fn open_with_room(
        &self,
        location: &AnchoredPath,
        purpose: Purpose,
    ) -> io::Result<Option<Handle>> {
        let make_room = || {
            self.flush_files();
            self.pool.close_idle()
        };
        loop {
            // Making room can release the location's directory, so the path is asked for afresh.
            match os::open(&location.path(), purpose) {
                Err(failure) if os::is_out_of_descriptors(&failure) && make_room() => {}
                Ok(Some(handle)) if os::uses_reserved_descriptor(&handle) => {
                    make_room();
                    return Ok(Some(handle));
                }
                opened => return opened,
            }
        }
    }

    /// Lets a file be closed when it is idle, given where and how it was opened.
    pub fn add_to_pool(
        &self,
        file: &Arc<DiskFile>,
        location: &Arc<AnchoredPath>,
        purpose: Purpose,
    ) {
        let mut state = file.state();
        (state.origin, state.last_use) = (Some((location.clone(), purpose)), self.pool.clock.get());
        self.pool.add(file);
    }
}
