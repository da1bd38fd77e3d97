//! The current directory and environment of one interpreter. The process's own never change.

use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::io;
use std::path::{Component, Path, PathBuf};
use std::process::Command;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rexx_error::{Error, Result, error};
use rexx_value::memory;

use crate::os::{self, Directory, Launcher, NAMES, NameRules};

/// The length of the longest file name that any system accepts. No more of a name is ever copied.
pub const LONGEST_NAME: usize = 1 << 16;

/// A file name as the program wrote it, and the directory that was then current.
#[derive(Debug, Default)]
pub(crate) struct FileLocation(Mutex<NameInDirectory>);

#[derive(Debug, Default)]
struct NameInDirectory {
    directory: Option<Arc<Directory>>,
    name: PathBuf,
}

impl FileLocation {
    fn parts(&self) -> MutexGuard<'_, NameInDirectory> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The path to give the system.
    pub fn path(&self) -> PathBuf {
        self.joined_to(Directory::way_in)
    }

    /// A path that does not need the directory to be held open.
    pub fn lasting_path(&self) -> PathBuf {
        self.joined_to(Directory::name)
    }

    /// Gives up the directory's descriptor, and from then on uses a [`FileLocation::lasting_path`].
    pub fn release_directory(&self, lasting_path: PathBuf) {
        *self.parts() = NameInDirectory { directory: None, name: lasting_path };
    }

    fn joined_to(&self, path_of: fn(&Directory) -> PathBuf) -> PathBuf {
        let NameInDirectory { directory, name } = &*self.parts();
        match directory {
            Some(directory) if !name.as_os_str().is_empty() => path_of(directory).join(name),
            _ => name.clone(),
        }
    }
}

/// The variables that have been set or removed, by their folded names, each with its name as it
/// was written. Saved copies share it until it changes.
type Changes = Arc<BTreeMap<OsString, (OsString, Option<OsString>)>>;

/// An embedding program's say over the environment and the directory. `None` leaves a matter to
/// the system. Files and commands still use the system's.
pub trait HostEnvironment: std::fmt::Debug {
    /// A variable's value, or `Some(None)` if it is not set.
    fn variable(&self, name: &[u8]) -> Option<Option<Vec<u8>>>;
    /// Takes a change to a variable.
    fn set_variable(&self, name: &[u8], value: Option<&[u8]>) -> Option<()>;
    /// The current directory.
    fn directory(&self) -> Option<PathBuf>;
    /// Takes a change of directory.
    fn change_directory(&self, name: &[u8]) -> Option<()>;
}

/// Where a program runs, and what it may change.
#[derive(Debug, Default)]
pub struct Process {
    /// The directory that the program changed to, or `None` while it uses the process's own.
    directory: Option<Arc<Directory>>,
    changes: Changes,
    /// What SETLOCAL has saved.
    saved: Vec<(Option<Arc<Directory>>, Changes)>,
    restricted: bool,
    surroundings: Option<Box<dyn HostEnvironment>>,
    alias: Option<Alias>,
}

/// Gives the path for a file name that is in another system's form.
type Alias = fn(&Process, &[u8]) -> Option<PathBuf>;

impl Process {
    pub(crate) fn restrict(&mut self) {
        self.restricted = true;
    }

    /// Lets an embedding program answer for the environment and the directory.
    pub fn set_surroundings(&mut self, surroundings: Box<dyn HostEnvironment>) {
        self.surroundings = Some(surroundings);
    }

    /// Lets file names have another system's form too.
    pub fn set_alias(&mut self, alias: Option<Alias>) {
        self.alias = alias;
    }

    fn ask<T>(&self, question: impl FnOnce(&dyn HostEnvironment) -> Option<T>) -> Option<T> {
        self.surroundings.as_deref().and_then(question)
    }

    /// Error 95 in restricted mode, naming the `action`.
    pub fn permit(&self, action: &str) -> Result<()> {
        if self.restricted { Err(error!(95, 1, action)) } else { Ok(()) }
    }

    /// The value of an environment variable.
    pub fn variable(&self, name: &[u8]) -> Option<Vec<u8>> {
        if let Some(value) = self.ask(|host| host.variable(name)) {
            return value;
        }
        let name = os::name(&name[..name.len().min(LONGEST_NAME)]);
        self.actual_variable(name).map(OsString::into_encoded_bytes)
    }

    fn actual_variable(&self, name: OsString) -> Option<OsString> {
        let name = NAMES.folded(name);
        self.changes.get(&name).map_or_else(|| std::env::var_os(&name), |(_, value)| value.clone())
    }

    fn record(&mut self, name: OsString, value: Option<OsString>) {
        Arc::make_mut(&mut self.changes).insert(NAMES.folded(name.clone()), (name, value));
    }

    /// Sets or removes an environment variable. Tells whether the system can hold it.
    pub fn set_variable(&mut self, name: &[u8], value: Option<&[u8]>) -> Result<bool> {
        self.permit("changing the environment")?;
        if self.ask(|host| host.set_variable(name, value)).is_some() {
            return Ok(true);
        }
        let possible = !name.is_empty()
            && !name.contains(&b'=')
            && ![name, value.unwrap_or_default()].iter().any(|part| part.contains(&0));
        if possible {
            // It is copied here, and again when it is read or passed to a command.
            rexx_error::memory::expect(4 * name.len() + 3 * value.map_or(0, <[u8]>::len))?;
            self.record(os::name(name), value.map(os::name));
        }
        Ok(possible)
    }

    /// The variables that the program has set or removed.
    pub fn changed_variables(&self) -> impl Iterator<Item = (&OsStr, Option<&OsStr>)> {
        self.changes.values().map(|(name, value)| (name.as_os_str(), value.as_deref()))
    }

    /// The directories listed in an environment variable.
    pub fn search_path(&self, variable: &[u8]) -> Vec<PathBuf> {
        let split = |list: Vec<u8>| std::env::split_paths(&os::name(&list)).collect();
        self.variable(variable).map(split).unwrap_or_default()
    }

    /// What the current directory is called now.
    pub fn directory(&self) -> PathBuf {
        self.ask(|host| host.directory()).unwrap_or_else(|| self.actual_directory())
    }

    pub(crate) fn actual_directory(&self) -> PathBuf {
        let own = || std::env::current_dir().unwrap_or_default();
        self.directory.as_deref().map_or_else(own, Directory::name)
    }

    /// Changes the current directory.
    pub fn change_directory(&mut self, name: &[u8]) -> Result<io::Result<()>> {
        self.permit("changing the directory")?;
        if self.ask(|host| host.change_directory(name)).is_some() {
            return Ok(Ok(()));
        }
        let name = if name == b"~" && !self.path(name).is_dir() { b"~/" } else { name };
        Ok(Directory::enter(&self.path(name)).map(|directory| {
            if NAMES == NameRules::Dos {
                // A program may come back to the drive that it leaves.
                self.record_directory(self.actual_directory());
            }
            self.record_directory(directory.name());
            self.directory = Some(Arc::new(directory));
        }))
    }

    fn record_directory(&mut self, path: PathBuf) {
        if let Some(variable) = os::directory_variable(&path) {
            self.record(variable, Some(path.into()));
        }
    }

    /// The current directory of a drive, given as its letter and colon.
    fn directory_on(&self, drive: &[u8]) -> PathBuf {
        let (current, root) = (self.actual_directory(), os::name(&[drive, b"\\"].concat()));
        if current.starts_with(&root) {
            return current;
        }
        let variable = os::directory_variable(root.as_ref());
        variable.and_then(|variable| self.actual_variable(variable)).unwrap_or(root).into()
    }

    /// Saves the current directory and the environment.
    pub fn save(&mut self) -> Result<()> {
        memory::check_headroom()?;
        self.saved.try_reserve(1).map_err(|_| Error::out_of_memory())?;
        self.saved.push((self.directory.clone(), self.changes.clone()));
        Ok(())
    }

    /// Goes back to what was last saved, and returns whether anything was.
    pub fn restore(&mut self) -> bool {
        self.saved.pop().map(|saved| (self.directory, self.changes) = saved).is_some()
    }

    /// The user's home directory.
    pub fn home(&self) -> Option<Vec<u8>> {
        self.variable(b"HOME").filter(|home| !home.is_empty()).or_else(os::home_directory)
    }

    /// A file name, with the home directory for a leading `~/`, and a drive's current one for
    /// a leading `D:` that has no root after it.
    pub(crate) fn expanded(&self, name: &[u8]) -> PathBuf {
        let name = &name[..name.len().min(LONGEST_NAME)];
        if let Some(path) = self.alias.and_then(|alias| alias(self, name)) {
            return path;
        }
        match NAMES.relative_to_drive(name) {
            Some((drive, rest)) => self.directory_on(drive).join(os::name(rest)),
            None => self.home_expanded(name),
        }
    }

    /// A file name, with the home directory for a leading `~/`.
    pub(crate) fn home_expanded(&self, name: &[u8]) -> PathBuf {
        match name {
            [b'~', separator, ..]
                if NAMES.is_separator(*separator)
                    && let Some(home) = self.home() =>
            {
                os::name(&[&home, &name[1..]].concat()).into()
            }
            _ => os::name(name).into(),
        }
    }

    pub(crate) fn locate(&self, name: &[u8]) -> FileLocation {
        let name = self.expanded(name);
        let directory = self.directory.clone().filter(|_| name.is_relative());
        FileLocation(Mutex::new(NameInDirectory { directory, name }))
    }

    /// Whether a name would still mean what it did when it was located.
    pub(crate) fn is_current(&self, location: &FileLocation) -> bool {
        let location = location.parts();
        location.name.is_absolute()
            || location.directory.as_ref().map(Arc::as_ptr)
                == self.directory.as_ref().map(Arc::as_ptr)
    }

    /// The path by which the system reaches a file name. It holds until the directory changes,
    /// and is not for showing: [`Process::qualified`] is.
    pub fn path(&self, name: &[u8]) -> PathBuf {
        self.locate(name).path()
    }

    /// The absolute path of a file, which need not exist, without links where it does.
    pub fn qualified(&self, name: &[u8]) -> PathBuf {
        let path = self.absolute(name);
        resolved(&path).unwrap_or_else(|| without_dots(&path))
    }

    /// A key that is equal for all the names of one file.
    pub(crate) fn identity(&self, name: &[u8]) -> OsString {
        let path = self.absolute(name);
        let is_for_directory =
            matches!(name, [.., last] | [.., last, b'.'] if NAMES.is_separator(*last));
        resolved(&path).filter(|_| !is_for_directory).unwrap_or(path).into()
    }

    fn absolute(&self, name: &[u8]) -> PathBuf {
        let name = self.expanded(name);
        if name.is_absolute() { name } else { self.actual_directory().join(name) }
    }

    /// What runs a command in this directory and environment.
    pub(crate) fn command(&self, launcher: Launcher, text: &[u8]) -> io::Result<Command> {
        let mut command =
            os::command(launcher, text, self.directory.as_deref(), |name| self.expanded(name))?;
        for (name, value) in self.changes.values() {
            match value {
                Some(value) => command.env(name, value),
                None => command.env_remove(name),
            };
        }
        Ok(command)
    }
}

fn resolved(path: &Path) -> Option<PathBuf> {
    let by_parent = || Some(os::real_path(path.parent()?).ok()?.join(path.file_name()?));
    os::real_path(path).ok().or_else(by_parent)
}

fn without_dots(path: &Path) -> PathBuf {
    path.components().fold(PathBuf::new(), |mut plain, component| {
        match component {
            Component::ParentDir => _ = plain.pop(),
            _ => plain.push(component),
        }
        plain
    })
}
