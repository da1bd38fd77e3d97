//! Making and removing directory trees.

use std::path::{Path, PathBuf};

use rexx_runtime::files::release;
use rexx_runtime::prelude::*;
use rexx_streams::os::{self, LockedDirectories, NAMES};

use super::names::{cannot, named_path, or_cannot};

pub(super) fn make_directories(call: &mut Call) -> Result<Value> {
    call.permit()?;
    // The standard library cannot make a path that ends with `/.`, which this drops.
    let path: PathBuf = named_path(call)?.components().collect();
    or_cannot(call, "make the directory", std::fs::create_dir_all(path).map_err(Into::into))?;
    call.text("")
}

pub(super) fn remove_tree(call: &mut Call) -> Result<Value> {
    call.permit()?;
    // A separator at the end would make the system follow a link, so it is dropped.
    let path: PathBuf = named_path(call)?.components().collect();
    let (name, process) = (call.arguments.bytes(0), &call.program.streams().process);
    let home = process.home().map(|home| process.path(&home));
    if let Some(reason) = refusal(name, &path, &process.directory(), home.as_deref()) {
        let shown = rexx_error::printable(name);
        return Err(call.argument_error(0, format!("refusing to remove \"{shown}\", {reason}")));
    }
    release(call, 0)?;
    // The tree is named by its real path in the stream table, and in a message.
    let tree = real_entry(&path).unwrap_or(path);
    call.program.streams().close_under(&tree);
    if let Err(failure) = os::remove_tree(&tree, LockedDirectories::Fail, call.program.interrupt())
    {
        call.program.interrupt().check()?;
        return Err(cannot("remove", failure.path.as_os_str().as_encoded_bytes(), &failure.cause));
    }
    call.program.streams().note_removed(&tree);
    call.text("")
}

/// Says why `path`, which the program wrote as `name`, must not be removed.
fn refusal(name: &[u8], path: &Path, current: &Path, home: Option<&Path>) -> Option<&'static str> {
    if path.has_root() && path.parent().is_none() {
        return Some("which is the root directory");
    }
    if holds(path, current) {
        return Some("which is or holds the current directory");
    }
    if home.is_some_and(|home| holds(path, home)) {
        return Some("which is or holds the home directory");
    }
    // As `rm` has it, such a name is more likely a slip than a way to name a directory.
    let end = name.iter().rposition(|&byte| !NAMES.is_separator(byte)).map_or(0, |last| last + 1);
    let last = &name[NAMES.name_start(&name[..end])..end];
    matches!(last, b"" | b"." | b"..").then_some("which does not end with the name of a file")
}

/// Whether removing `path` would remove `directory`, or a link by which its name reaches it.
fn holds(path: &Path, directory: &Path) -> bool {
    if path.is_symlink() {
        let link = real_entry(path).map(|link| NAMES.folded(link.into()));
        let is_link = |above| real_entry(above).map(|above| NAMES.folded(above.into())) == link;
        return directory.ancestors().any(is_link);
    }
    let real = os::real_path(directory).unwrap_or_default();
    real.ancestors().chain(directory.ancestors()).any(|above| os::is_same_file(path, above))
}

/// Resolves the links in a path, except for its last name.
fn real_entry(path: &Path) -> Option<PathBuf> {
    let parent = Path::new(".").join(path.parent()?);
    Some(os::real_path(&parent).ok()?.join(path.file_name()?))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// This asks only the guard, so that a fault in it removes nothing.
    #[test]
    fn the_root_is_refused_however_it_is_written() {
        let current = std::env::current_dir().unwrap();
        for name in ["/", "/.", "/./"] {
            let reason = refusal(name.as_bytes(), Path::new(name), &current, None);
            assert_eq!(reason, Some("which is the root directory"), "{name}");
        }
        for name in ["//", "/..", "/../.."] {
            assert!(refusal(name.as_bytes(), Path::new(name), &current, None).is_some(), "{name}");
        }
        assert_eq!(refusal(b"absent", &current.join("absent"), &current, None), None);
    }
}
