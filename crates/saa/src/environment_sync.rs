//! An interpreter keeps its own environment and directory, but C reads the process's. So a
//! program's changes are made to the process before any C code runs.

use std::env;
use std::ffi::{OsStr, OsString};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};

use rexx_eval::Context;

/// A change of directory always sets this variable.
const DIRECTORY: &str = "PWD";

/// Whether any program has changed the process. Until one has, there is nothing to undo.
static HAS_CHANGED: AtomicBool = AtomicBool::new(false);

type Setting = (OsString, Option<OsString>);

/// What has been done to the process, and how to undo it if ENDLOCAL takes the changes back.
#[derive(Default)]
struct Published {
    changes: Vec<Setting>,
    originals: Vec<Setting>,
    first_directory: Option<PathBuf>,
}

/// Makes the changes that the process does not have yet.
#[inline]
pub(crate) fn changes(context: &mut Context) {
    let has_changes = context.streams().process.changed_variables().next().is_some();
    if has_changes
        || HAS_CHANGED.load(Ordering::Relaxed)
            && !context.state().part::<Published>().changes.is_empty()
    {
        HAS_CHANGED.store(true, Ordering::Relaxed);
        let mut published = std::mem::take(context.state().part::<Published>());
        published.update(&context.streams().process);
        *context.state().part::<Published>() = published;
    }
}

impl Published {
    fn update(&mut self, process: &rexx_streams::Process) {
        let known = self.changes.iter().map(|(name, value)| (name.as_os_str(), value.as_deref()));
        if process.changed_variables().eq(known) {
            return;
        }
        let owned = |(name, value): (&OsStr, Option<&OsStr>)| (name.into(), value.map(Into::into));
        let old =
            std::mem::replace(&mut self.changes, process.changed_variables().map(owned).collect());
        let is_taken_back =
            |(name, _): &mut Setting| self.changes.iter().all(|(kept, _)| kept != name);
        for original in self.originals.extract_if(.., is_taken_back) {
            set(&original, self.first_directory.take_if(|_| original.0 == DIRECTORY));
        }
        for change in self.changes.iter().filter(|change| !old.contains(change)) {
            let (name, is_directory) = (&change.0, change.0 == DIRECTORY);
            if self.originals.iter().all(|(known, _)| known != name) {
                self.originals.push((name.clone(), env::var_os(name)));
            }
            if is_directory && self.first_directory.is_none() {
                self.first_directory = env::current_dir().ok();
            }
            set(change, is_directory.then(|| process.directory()));
        }
    }
}

fn set((name, value): &Setting, directory: Option<PathBuf>) {
    // If the directory has gone, C stays where it was.
    _ = directory.map(env::set_current_dir);
    // SAFETY: this races only with a host's own threads that use the environment meanwhile, as
    // Regina's `setenv` does. The manual says so.
    unsafe {
        match value {
            Some(value) => env::set_var(name, value),
            None => env::remove_var(name),
        }
    }
}
