//! The calls of the C library that none of our dependencies wraps, each behind a safe function.
#![allow(unsafe_code)]

use std::ffi::c_int;
use std::mem::MaybeUninit;
#[cfg(target_os = "linux")]
use std::{fs::File, io, os::fd::AsRawFd};

/// Whether this process ignores a signal.
pub(super) fn is_ignored(signal: c_int) -> bool {
    let mut action = MaybeUninit::<libc::sigaction>::zeroed();
    // SAFETY: with no new action the call changes nothing, and only fills `action`, for which
    // all zeros are a valid value too.
    unsafe {
        libc::sigaction(signal, std::ptr::null(), action.as_mut_ptr()) == 0
            && action.assume_init().sa_sigaction == libc::SIG_IGN
    }
}

/// The calling thread's `pthread_t`, which is how the C interface names a thread. A signal handler
/// may call this.
pub fn thread_id() -> i64 {
    // SAFETY: the call has no preconditions.
    unsafe { libc::pthread_self() as i64 }
}

/// Returns whether a thread can start safely. Under a limit on address space, this checks that
/// there is room for the thread's signal stack, and stops glibc from reserving 64 MiB for a new
/// arena.
pub fn prepare_for_thread() -> bool {
    if rustix::process::getrlimit(rustix::process::Resource::As).current.is_none() {
        return true;
    }
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: the call takes two numbers, and sets a limit under the allocator's own lock.
    unsafe {
        libc::mallopt(libc::M_ARENA_MAX, 1)
    };
    let mut probe = Vec::<u8>::new();
    std::hint::black_box(&mut probe).try_reserve_exact(4 << 20).is_ok()
}

/// Takes a read lock on a whole file, without waiting. The lock belongs to this open file and not
/// to the process, so closing another descriptor for the same file does not release it.
#[cfg(target_os = "linux")]
pub(super) fn take_read_lock(file: &File) -> io::Result<()> {
    record_lock(file, libc::F_OFD_SETLK, libc::F_RDLCK).map(drop)
}

/// Whether a record lock is held on the file other than through this open file.
#[cfg(target_os = "linux")]
pub(super) fn is_locked_by_another(file: &File) -> io::Result<bool> {
    Ok(record_lock(file, libc::F_OFD_GETLK, libc::F_WRLCK)? != libc::F_UNLCK)
}

/// Runs a locking command of `fcntl` on a whole file, and returns the lock type that it reports.
#[cfg(target_os = "linux")]
fn record_lock(file: &File, command: c_int, lock_type: c_int) -> io::Result<c_int> {
    // SAFETY: `flock` holds only integers, and zeros in it stand for the whole file. The descriptor
    // is open, and a locking command touches no memory except that structure.
    let (status, lock) = unsafe {
        let mut lock: libc::flock = std::mem::zeroed();
        lock.l_type = lock_type as libc::c_short;
        (libc::fcntl(file.as_raw_fd(), command, &raw mut lock), lock)
    };
    if status == -1 { Err(io::Error::last_os_error()) } else { Ok(lock.l_type.into()) }
}
