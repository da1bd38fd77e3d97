//! The directories that TEMPDIR makes, and their removal at the end.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use rexx_error::Interrupt;
use rexx_runtime::prelude::*;
use rexx_runtime::{PackageHooks, RunningProgram};
use rexx_streams::os::{self, LockedDirectories};
use rexx_streams::reason;

use super::names::cannot;

/// The real paths of the directories that are still to be removed.
#[derive(Default)]
struct TemporaryDirectories(Vec<PathBuf>);

/// An embedding program may drop its interpreter without releasing the packages.
impl Drop for TemporaryDirectories {
    fn drop(&mut self) {
        self.0.iter().for_each(|directory| _ = remove(directory));
    }
}

/// Removes the temporary directories when the interpreter ends.
pub(crate) struct TemporaryDirectoryHooks;

impl PackageHooks for TemporaryDirectoryHooks {
    fn release(&self, program: &mut dyn RunningProgram) -> Vec<String> {
        let Some(made) = program.state().existing::<TemporaryDirectories>() else {
            return Vec::new();
        };
        let (directories, streams) = (std::mem::take(&mut made.0), program.streams());
        // A background command may still be using a directory, or adding to it.
        streams.end_jobs();
        let close_and_remove = |directory: &PathBuf| {
            streams.close_under(directory);
            remove(directory).err()
        };
        directories.iter().filter_map(close_and_remove).collect()
    }
}

/// Removes a temporary directory, even after a request to halt. The error is a message.
fn remove(directory: &Path) -> std::result::Result<(), String> {
    os::remove_tree(directory, LockedDirectories::Unlock, &Interrupt::default()).map_err(
        |failure| format!("cannot remove {}: {}", failure.path.display(), reason(&failure.cause)),
    )
}

pub(super) fn make_temporary_directory(call: &mut Call) -> Result<Value> {
    call.permit()?;
    let place = call.program.streams().process.temporary_directory();
    let directory = make_in(&place).map_err(|cause| {
        cannot("make a directory in", place.as_os_str().as_encoded_bytes(), &cause)
    })?;
    let name = call.text(directory.as_os_str().as_encoded_bytes());
    call.program.state().part::<TemporaryDirectories>().0.push(directory);
    name
}

/// Makes a private directory with a new name, and returns its real path.
fn make_in(place: &Path) -> io::Result<PathBuf> {
    let place = os::real_path(place)?;
    loop {
        let directory = place.join(format!("rexx-{:016x}", fastrand::u64(..)));
        match os::make_directory(&directory, 0o700) {
            Err(failure) if failure.kind() == ErrorKind::AlreadyExists => {}
            made => return made.map(|()| directory),
        }
    }
}
