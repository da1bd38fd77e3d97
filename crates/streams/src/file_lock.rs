//! The lock that is held while a file is read, changed and written back.

use std::fs::{File, TryLockError};
use std::path::Path;
use std::time::Duration;

use rexx_error::{Interrupt, Result};

use crate::atomic_write::{directory_of, link_target};
use crate::os;

/// The pause between attempts. A blocking call would not notice a request to halt.
const PAUSE: Duration = Duration::from_millis(2);

/// An exclusive advisory lock for updating a file, held until this is dropped. The system
/// releases it if the process dies. The holder must read the file after taking the lock, and
/// must not take a second lock.
#[must_use]
pub struct FileLock {
    _locked: Option<File>,
}

impl FileLock {
    /// Waits for the lock on the file at `path`, which need not exist. A request to halt is
    /// error 4. Where the file system has no locks, the update goes ahead without one.
    pub fn acquire(path: &Path, interrupt: &Interrupt) -> Result<FileLock> {
        let path = link_target(path);
        loop {
            let Ok(file) = os::open_lock(&path, directory_of(&path)) else {
                return Ok(FileLock { _locked: None });
            };
            match os::try_lock(&file) {
                Ok(()) if os::is_current_lock(&file, &path, directory_of(&path)) => {
                    return Ok(FileLock { _locked: Some(file) });
                }
                // The previous holder has just created or replaced the file, so the lock is on the
                // wrong one and must be taken again.
                Ok(()) => {}
                Err(TryLockError::WouldBlock) => {
                    // Closing the file withdraws this attempt, so that another can succeed.
                    drop(file);
                    std::thread::sleep(PAUSE);
                }
                Err(TryLockError::Error(_)) => return Ok(FileLock { _locked: None }),
            }
            interrupt.check()?;
        }
    }
}

impl crate::Streams {
    /// Takes a [`FileLock`] for the running program. In restricted mode this is error 95.
    pub fn lock_for_update(&self, path: &Path) -> Result<FileLock> {
        self.process.permit("changing a file")?;
        self.flush_files();
        FileLock::acquire(path, &self.shared.interrupt)
    }
}
