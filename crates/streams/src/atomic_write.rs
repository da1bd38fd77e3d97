//! Atomic replacement of a file's content. All code that replaces a file goes through here.
//!
//! The new content goes into a temporary file, the draft, beside the target. When it is complete,
//! the draft gets the target's owner, group, mode and extended attributes, is synced, and is
//! renamed over the target. So a crash, a kill or a full disk leaves the old content or the new,
//! whole.
//!
//! A rename cannot keep a hard link or another user's ownership, and needs a writable directory. In
//! those cases the finished draft is copied into the file itself, and is kept if that fails.

use std::fs::{self, File, FileTimes};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::context::StreamContext;
use crate::stream::StreamOrigin;
use crate::{Side, Standard, Stream, StreamResult, Streams, Unit, os, reason};

/// The most symbolic links that are followed from one name.
const MAX_LINKS: usize = 40;

/// What an [`AtomicWrite`] does if its name is in use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum IfExists {
    /// Changes the content of the file that the name leads to, and nothing else about it.
    #[default]
    ReplaceContent,
    /// Puts a different file under the name, as moving a file does.
    ReplaceName,
    /// Fails, even if the name comes into use while the draft is being written.
    Fail,
}

/// How an [`AtomicWrite`] treats its file.
#[derive(Clone, Copy, Debug, Default)]
pub struct WriteOptions {
    /// What to do if the name is in use.
    pub if_exists: IfExists,
    /// The permissions that the file gets. Until it has them, only its owner can read the draft.
    pub mode: Option<u32>,
    /// The times that the file gets, if this user may set them.
    pub times: Option<FileTimes>,
}

/// New content for a file, which stays as it was until [`AtomicWrite::commit`]. Dropping this
/// without a commit removes the draft.
pub struct AtomicWrite {
    target: PathBuf,
    options: WriteOptions,
    draft: PathBuf,
    file: File,
    is_beside_target: bool,
    removes_draft: bool,
    /// The context of the interpreter that is writing, or `None` outside a running program.
    shared: Option<Rc<StreamContext>>,
}

/// The failure to copy a finished draft into its file.
#[derive(Debug, thiserror::Error)]
#[error("{}; the new content is kept in {}", reason(.cause), .draft.display())]
struct KeptDraft {
    #[source]
    cause: io::Error,
    draft: PathBuf,
}

/// Returns a random name for a temporary file in the same directory as `path`.
pub fn draft_beside(path: &Path) -> PathBuf {
    path.with_file_name(format!(".rexx-{:016x}", RandomState::new().hash_one(path)))
}

/// Whether `path` leads to something that is not an ordinary file, such as a FIFO or a device.
/// An [`AtomicWrite`] refuses those, so a caller that supports them writes to them directly.
pub fn is_special_file(path: &Path) -> bool {
    path.metadata().is_ok_and(|file| !file.is_file())
}

/// Replaces or makes a file, with `content` as all of its bytes.
pub fn replace_file(path: &Path, content: &[u8]) -> io::Result<()> {
    AtomicWrite::begin(path, WriteOptions::default())?.commit_bytes(content)
}

/// Follows a chain of symbolic links and returns the final path, which need not exist.
pub(crate) fn link_target(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        match path.read_link() {
            Ok(linked) if !names_descriptor(&path) => path = directory_of(&path).join(linked),
            _ => break,
        }
    }
    path
}

/// Whether a link stands for an open descriptor, as the one behind `/dev/stdout` does. Such a link
/// is not followed, because a rename would leave the descriptor on the old file.
fn names_descriptor(link: &Path) -> bool {
    os::real_path(directory_of(link)).is_ok_and(|directory| directory.starts_with("/proc"))
}

/// The directory that holds `path`.
pub(crate) fn directory_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Whether there is a file at `path`. It is an error if there is one that may not be replaced.
fn has_replaceable_file(path: &Path) -> io::Result<bool> {
    match path.metadata() {
        Err(failure) if failure.kind() == ErrorKind::NotFound => Ok(false),
        Err(failure) => Err(failure),
        Ok(old) if old.is_dir() => Err(io::Error::new(ErrorKind::IsADirectory, "Is a directory")),
        Ok(old) if !old.is_file() => {
            Err(io::Error::new(ErrorKind::InvalidInput, "It is not an ordinary file"))
        }
        Ok(_) => os::check_writable(path).map(|()| true),
    }
}

impl AtomicWrite {
    /// Starts an empty draft for the file at `path`, which need not exist. A running program's
    /// files go through [`Streams::begin_replacing`] instead.
    pub fn begin(path: &Path, options: WriteOptions) -> io::Result<AtomicWrite> {
        let (has_old, target) = match options.if_exists {
            IfExists::ReplaceContent => (has_replaceable_file(path)?, link_target(path)),
            IfExists::Fail if path.symlink_metadata().is_ok() => {
                return Err(io::Error::new(ErrorKind::AlreadyExists, "File exists"));
            }
            IfExists::Fail | IfExists::ReplaceName => (false, path.to_owned()),
        };
        let create = |beside: &Path| {
            let draft = draft_beside(beside);
            os::create_new(&draft, has_old || options.mode.is_some()).map(|file| (draft, file))
        };
        let (is_beside_target, (draft, file)) = match create(&target) {
            Err(failure) if has_old && is_directory_refusal(&failure) => {
                (false, create(&std::env::temp_dir().join("draft")).map_err(|_| failure)?)
            }
            created => (true, created?),
        };
        let (removes_draft, shared) = (true, None);
        Ok(AtomicWrite { target, options, draft, file, is_beside_target, removes_draft, shared })
    }

    /// The draft, to write to.
    pub fn file(&self) -> &File {
        &self.file
    }

    /// The draft's path, for a writer that opens it by name. That writer must flush before the
    /// commit.
    pub fn path(&self) -> &Path {
        &self.draft
    }

    /// Adds `content` to the draft, and commits it.
    pub fn commit_bytes(self, content: &[u8]) -> io::Result<()> {
        self.file().write_all(content)?;
        self.commit()
    }

    /// Makes the draft the file's content, and waits until that is on the disk.
    pub fn commit(mut self) -> io::Result<()> {
        // The target may have been created, deleted or given a new owner since the draft was begun.
        let has_old = self.options.if_exists == IfExists::ReplaceContent
            && has_replaceable_file(&self.target)?;
        let can_rename = self.is_beside_target
            && (!has_old
                || os::link_count(&self.target)? == 1
                    && os::copy_metadata(&self.target, &self.draft).is_ok());
        if can_rename {
            self.set_mode(&self.draft)?;
            self.set_times(&self.file);
        }
        sync(&self.file)?;
        match can_rename.then(|| self.rename()) {
            Some(Ok(())) => sync_directory_of(&self.target)?,
            Some(Err(failure)) if !(has_old && is_directory_refusal(&failure)) => {
                return Err(failure);
            }
            _ => self.copy_or_keep_draft()?,
        }
        if let Some(shared) = &self.shared {
            shared.note_change();
            shared.dismiss_losses(&self.target);
        }
        Ok(())
    }

    fn set_mode(&self, path: &Path) -> io::Result<()> {
        self.options.mode.map_or(Ok(()), |mode| os::set_mode(path, mode))
    }

    fn set_times(&self, file: &File) {
        // Only a file's owner may set its times.
        let _ = self.options.times.map(|times| file.set_times(times));
    }

    fn rename(&mut self) -> io::Result<()> {
        match self.options.if_exists {
            IfExists::Fail => os::rename_to_new(&self.draft, &self.target)?,
            _ => fs::rename(&self.draft, &self.target)?,
        }
        self.removes_draft = false;
        Ok(())
    }

    fn copy_or_keep_draft(&mut self) -> io::Result<()> {
        // After a crash during the copy, the draft is the only whole version.
        sync_directory_of(&self.draft)?;
        self.copy_into_target().map_err(|cause| {
            self.removes_draft = false;
            io::Error::new(cause.kind(), KeptDraft { cause, draft: self.draft.clone() })
        })
    }

    fn copy_into_target(&self) -> io::Result<()> {
        let target = os::with_more_descriptors(|| File::options().write(true).open(&self.target))?;
        self.set_mode(&self.target)?;
        let (old_length, new_length) = (target.metadata()?.len(), self.file.metadata()?.len());
        let copy = |start: u64, end: u64| {
            let (mut from, mut to) = (&self.file, &target);
            from.seek(SeekFrom::Start(start))?;
            to.seek(SeekFrom::Start(start))?;
            io::copy(&mut from.take(end - start), &mut to)
        };
        // The part that needs more room goes first, so that a full disk leaves the old content.
        let overlap = old_length.min(new_length);
        copy(overlap, new_length).inspect_err(|_| _ = target.set_len(old_length))?;
        copy(0, overlap)?;
        target.set_len(new_length)?;
        self.set_times(&target);
        sync(&target)
    }
}

impl Drop for AtomicWrite {
    fn drop(&mut self) {
        if self.removes_draft {
            // A draft that cannot be removed harms nothing.
            let _ = fs::remove_file(&self.draft);
        }
    }
}

/// Whether an error means that a name cannot be created or replaced in a directory, although the
/// existing file may still be writable. A file that is its own mount point, as in a container,
/// gives `ResourceBusy`, and creating a name in `/proc` gives `NotFound`.
fn is_directory_refusal(failure: &io::Error) -> bool {
    use ErrorKind::{CrossesDevices, NotFound, PermissionDenied, ReadOnlyFilesystem, ResourceBusy};
    matches!(
        failure.kind(),
        PermissionDenied | ReadOnlyFilesystem | ResourceBusy | CrossesDevices | NotFound
    )
}

/// Waits until a file is on the disk. It is no error if the file system does not support syncing.
fn sync(file: &File) -> io::Result<()> {
    file.sync_all().or_else(|failure| match failure.kind() {
        ErrorKind::InvalidInput | ErrorKind::Unsupported => Ok(()),
        _ => Err(failure),
    })
}

/// Waits until a file's name is on the disk. A directory that cannot be opened, as on Windows or
/// without permission to read it, is left to the system.
fn sync_directory_of(path: &Path) -> io::Result<()> {
    File::open(directory_of(path)).map_or(Ok(()), |directory| sync(&directory))
}

impl Streams {
    /// Starts an [`AtomicWrite`] for the running program. In restricted mode this is error 95.
    ///
    /// If the program is writing to the file, that side of its stream is closed, so that later
    /// output reaches the new file. The reading side keeps its position.
    pub fn begin_replacing(
        &mut self,
        path: &Path,
        options: WriteOptions,
    ) -> StreamResult<AtomicWrite> {
        self.process.permit("changing a file")?;
        self.flush_files();
        if let Some(stream) = self.stream_writing(path) {
            let reading = (stream.input.take(), stream.reader_notes.take());
            let closed = stream.close();
            (stream.input, stream.reader_notes) = reading;
            closed?;
        }
        let mut write = AtomicWrite::begin(path, options)?;
        write.shared = Some(self.shared.clone());
        Ok(write)
    }

    /// The program's stream on the file at `path`, if that is open for writing.
    pub(crate) fn stream_writing(&mut self, path: &Path) -> Option<&mut Stream> {
        let name = path.as_os_str().as_encoded_bytes();
        let stream = self.existing(name, Side::Write)?;
        (matches!(stream.origin, StreamOrigin::File(_)) && stream.is_open(Side::Write))
            .then_some(stream)
    }

    /// Commits on behalf of a function that can return only an error number. If the draft has to be
    /// kept, this names it on standard error and returns the underlying system error.
    pub fn commit_and_report(&mut self, write: AtomicWrite) -> io::Result<()> {
        let target = write.target.clone();
        write.commit().map_err(|failure| match failure.downcast::<KeptDraft>() {
            Ok(kept) => {
                let message = format!("rexx: cannot write {}: {kept}", target.display());
                // If standard error fails too, there is nowhere left to report it.
                let _ = self.standard(Standard::Error).write(Unit::Line, message.as_bytes());
                kept.cause
            }
            Err(failure) => failure,
        })
    }
}
