//! Lets a program use more files than the system lets it have open.
//!
//! When descriptors run short, the files that have been idle longest are closed, and each is
//! opened again at its position when it is next needed. Only the descriptor is given up: buffers,
//! decoders and states stay with the stream, so nothing here runs for each line.
//!
//! All output is flushed before a file is closed, and a writer reopens its file before it accepts
//! more. So a closed file never has bytes waiting.

use std::cell::{Cell, RefCell};
use std::fs::{self, Metadata};
use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use crate::os::{self, Handle, Purpose};
use crate::process::FileLocation;
use crate::shared::Shared;

/// The files of one interpreter that are open and may be closed.
#[derive(Default)]
pub(crate) struct FilePool {
    open: RefCell<Vec<Weak<DiskFile>>>,
    /// Counts the uses of all files, to tell which was used last.
    clock: Cell<u64>,
}

/// An ordinary file. The thread that sends waiting output shares it, hence the lock.
pub(crate) struct DiskFile(Mutex<FileState>);

struct FileState {
    descriptor: Descriptor,
    /// Where and how it is opened again; `None` if it must stay open.
    origin: Option<(Arc<FileLocation>, Purpose)>,
    /// Whether writes go to the end.
    appends: bool,
    last_use: u64,
}

enum Descriptor {
    Open(Arc<Handle>),
    Closed { offset: u64, metadata: Box<Metadata> },
}

impl DiskFile {
    /// A file that stays open, unless it is given to [`Shared::add_to_pool`].
    pub fn new(handle: Handle) -> Arc<DiskFile> {
        let descriptor = Descriptor::Open(Arc::new(handle));
        let state = FileState { descriptor, origin: None, appends: true, last_use: 0 };
        Arc::new(DiskFile(Mutex::new(state)))
    }

    fn state(&self) -> MutexGuard<'_, FileState> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Its handle, unless it has been closed for being idle.
    fn open_handle(&self) -> Option<Arc<Handle>> {
        match &self.state().descriptor {
            Descriptor::Open(handle) => Some(handle.clone()),
            Descriptor::Closed { .. } => None,
        }
    }

    /// Its handle, after opening it again if it has been closed.
    pub fn handle(self: &Arc<DiskFile>, shared: &Shared) -> io::Result<Arc<Handle>> {
        self.state().last_use = shared.pool.clock.replace(shared.pool.clock.get() + 1);
        self.open_handle().map_or_else(|| self.reopen(shared), Ok)
    }

    /// Writes what fits, to a file that [`DiskFile::handle`] has opened.
    pub fn write(&self, bytes: &[u8]) -> io::Result<usize> {
        self.open_handle().ok_or_else(not_open)?.write(bytes)
    }

    /// Makes writes go to an offset, or with `None` to the end.
    pub fn write_at(self: &Arc<DiskFile>, offset: Option<u64>, shared: &Shared) -> io::Result<()> {
        let handle = self.handle(shared)?;
        handle.set_appending(offset.is_none())?;
        self.state().appends = offset.is_none();
        offset.map_or(Ok(()), |offset| handle.seek(offset))
    }

    /// The system's number for it. The file then stays open, so that the number stays true.
    pub fn number(self: &Arc<DiskFile>, shared: &Shared) -> Option<i64> {
        let number = self.handle(shared).ok()?.number();
        self.state().origin = None;
        Some(number)
    }

    /// Closes it if its name would open the same file again, and returns whether it did.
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

    /// Opens it again. Another file that has taken its name is never used in its place.
    #[cold]
    fn reopen(self: &Arc<DiskFile>, shared: &Shared) -> io::Result<Arc<Handle>> {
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

    /// Closes the idler half of the files, and any that has a reserved descriptor. Tells whether
    /// any was closed. A file that cannot be closed leaves the pool, and stays open for good.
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

impl Shared {
    /// Opens a file as [`os::open`] does, and closes idle ones if descriptors are short.
    pub fn open_with_room(
        &self,
        location: &FileLocation,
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
        location: &Arc<FileLocation>,
        purpose: Purpose,
    ) {
        let mut state = file.state();
        (state.origin, state.last_use) = (Some((location.clone(), purpose)), self.pool.clock.get());
        self.pool.add(file);
    }
}
