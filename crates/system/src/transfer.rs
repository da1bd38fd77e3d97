//! Copying, moving and linking files.

use std::fs::{self, File, FileTimes, Metadata};
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

use rexx_streams::{IfExists, StreamResult, WriteOptions, draft_beside, is_special_file, os};

use super::file_calls::status;
use rexx_runtime::files::{closed_path, intact_path, release, system_outcome};
use rexx_runtime::prelude::*;

/// The number of bytes that are copied between checks for a request to halt.
const PIECE: u64 = 16 << 20;

/// Runs an operation on the source and the target, and gives the function's result. If the second
/// argument names a directory, the target is inside it. The call fails if output to the source has
/// been lost.
fn transfer(
    call: &mut Call,
    operation: impl FnOnce(&mut Call, &Path, &Path) -> StreamResult<()>,
) -> Result<Value> {
    let paths = closed_path(call, 1)?.and_then(|to| Ok((intact_path(call, 0)?, to)));
    let outcome = paths.map_err(Into::into).and_then(|(from, mut to): (PathBuf, PathBuf)| {
        if let Some(name) = from.file_name().filter(|_| to.is_dir()) {
            to.push(name);
        }
        operation(call, &from, &to)
    });
    status(call, system_outcome(outcome)?)
}

fn refusal<T>() -> StreamResult<T> {
    Err(io::Error::from(ErrorKind::InvalidInput).into())
}

pub(super) fn copy_file(call: &mut Call) -> Result<Value> {
    transfer(call, |call, from, to| {
        if os::is_fifo(to) || os::is_same_file(from, to) {
            return refusal();
        }
        let (source, original) = open_source(from)?;
        if is_special_file(to) {
            return copy_bytes(call, &source, &File::options().write(true).open(to)?);
        }
        let mode = (!to.exists()).then(|| os::mode_of(&original));
        let options = WriteOptions { mode, times: times_of(&original), ..WriteOptions::default() };
        let draft = call.program.streams().begin_replacing(to, options)?;
        copy_bytes(call, &source, draft.file())?;
        keep_private(&original, to);
        Ok(call.program.streams().commit_and_report(draft)?)
    })
}

/// A file that is copied onto keeps its permissions, unless that would show a private source to
/// everyone. Then its group and others lose the permissions that they lack on the source.
fn keep_private(source: &fs::Metadata, target: &Path) {
    const OTHERS_READ: u32 = 0o004;
    const GROUP_AND_OTHERS: u32 = 0o077;
    let Ok(old) = target.metadata() else { return };
    let (source_mode, old_mode) = (os::mode_of(source), os::mode_of(&old));
    if source_mode & OTHERS_READ == 0 && old_mode & OTHERS_READ != 0 {
        // Only its owner may change a file's mode. Another user's file is written all the same.
        let _ = os::set_mode(target, old_mode & (source_mode | !GROUP_AND_OTHERS));
    }
}

pub(super) fn move_file(call: &mut Call) -> Result<Value> {
    let replaces = call.arguments.letter(2) == Some(b'R');
    transfer(call, |call, from, to| {
        if replaces && is_special_file(to) && !to.is_dir() && !to.is_symlink() {
            return refusal();
        }
        match rename(from, to, replaces) {
            Err(failure)
                if failure.kind() == ErrorKind::CrossesDevices
                    && !from.symlink_metadata()?.is_dir() =>
            {
                copy_to_other_device(call, from, to, replaces)?;
                fs::remove_file(from)?
            }
            renamed => renamed?,
        }
        call.program.streams().note_removed(to);
        Ok(release(call, 0).map(drop)?)
    })
}

fn rename(from: &Path, to: &Path, replaces: bool) -> io::Result<()> {
    if replaces { fs::rename(from, to) } else { os::rename_to_new(from, to) }
}

/// Copies a file so that `to` is what a rename would have made it. `to` appears only when the copy
/// is complete.
fn copy_to_other_device(
    call: &mut Call,
    from: &Path,
    to: &Path,
    replaces: bool,
) -> StreamResult<()> {
    if let Ok(linked) = from.read_link() {
        let draft = draft_beside(to);
        os::make_symbolic_link(&linked, &draft)?;
        return Ok(rename(&draft, to, replaces).inspect_err(|_| _ = fs::remove_file(&draft))?);
    }
    let (source, original) = open_source(from)?;
    let options = WriteOptions {
        if_exists: if replaces { IfExists::ReplaceName } else { IfExists::Fail },
        mode: Some(os::mode_of(&original)),
        times: times_of(&original),
    };
    let draft = call.program.streams().begin_replacing(to, options)?;
    copy_bytes(call, &source, draft.file())?;
    // As with `mv`, a user who may not give the file away becomes its owner.
    let _ = os::copy_metadata(from, draft.path());
    Ok(draft.commit()?)
}

pub(super) fn create_shadow(call: &mut Call) -> Result<Value> {
    transfer(call, |call, from, to| {
        let absolute = call.program.streams().process.qualified(call.arguments.bytes(0));
        Ok(fs::hard_link(from, to).or_else(|failure| {
            if from.exists() { os::make_symbolic_link(&absolute, to) } else { Err(failure) }
        })?)
    })
}

/// Opens a file that is to be copied, which must be an ordinary one.
fn open_source(path: &Path) -> StreamResult<(File, Metadata)> {
    let original = path.metadata()?;
    if original.is_file() { Ok((File::open(path)?, original)) } else { refusal() }
}

fn times_of(file: &Metadata) -> Option<FileTimes> {
    Some(FileTimes::new().set_accessed(file.accessed().ok()?).set_modified(file.modified().ok()?))
}

fn copy_bytes(call: &Call, source: &File, mut target: &File) -> StreamResult<()> {
    while io::copy(&mut source.take(PIECE), &mut target)? > 0 {
        call.program.interrupt().check()?;
    }
    Ok(())
}
