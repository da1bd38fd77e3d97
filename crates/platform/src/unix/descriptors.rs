//! The limit on open files.

use std::fs::Metadata;
use std::io;
use std::os::unix::fs::MetadataExt;

use rustix::io::Errno;
use rustix::process::{Resource, getrlimit, setrlimit};

use crate::Handle;

/// How many descriptors are kept free for other uses, unless that is over half of them all.
const RESERVE: u64 = 256;

/// Whether a handle has one of the descriptors that are kept free for commands, sockets and the
/// like, even after raising the limit. The system gives out the lowest free number, so a new
/// handle has one only if all the others are in use.
pub fn uses_reserved_descriptor(handle: &Handle) -> bool {
    let is_reserved = |limit: Option<u64>| {
        limit.is_some_and(|limit| handle.number() as u64 >= limit - RESERVE.min(limit / 2))
    };
    let mut limit = getrlimit(Resource::Nofile);
    if !is_reserved(limit.current) {
        return false;
    }
    limit.current = limit.maximum;
    setrlimit(Resource::Nofile, limit).is_err() || is_reserved(limit.current)
}

/// Whether something could not be opened because too many files are open.
pub fn is_out_of_descriptors(failure: &io::Error) -> bool {
    matches!(Errno::from_io_error(failure), Some(Errno::MFILE | Errno::NFILE))
}

/// Whether a handle is open on the file that `metadata` describes.
#[allow(clippy::unnecessary_cast, reason = "the fields' types differ between systems")]
pub fn is_open_on(handle: &Handle, metadata: &Metadata) -> bool {
    rustix::fs::fstat(handle).is_ok_and(|status| {
        (status.st_dev as u64, status.st_ino as u64) == (metadata.dev(), metadata.ino())
    })
}
