//! The file that keeps entries from one session to the next.

use std::path::{Path, PathBuf};

use rexx_error::Interrupt;
use rexx_streams::{AtomicWrite, FileLock, WriteOptions};
use rustyline::Config;
use rustyline::history::{FileHistory, History as _};

use crate::report;

pub(crate) struct History {
    config: Config,
    entries: FileHistory,
    path: Option<PathBuf>,
}

fn path() -> Option<PathBuf> {
    let named =
        |name: &str| std::env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    let state = named("XDG_STATE_HOME").or_else(|| named("LOCALAPPDATA").filter(|_| cfg!(windows)));
    Some(state.or_else(|| Some(std::env::home_dir()?.join(".local/state")))?.join("rexx/history"))
}

impl History {
    pub(crate) fn open(config: &Config) -> History {
        let mut history = History {
            config: config.clone(),
            entries: FileHistory::with_config(config),
            path: path(),
        };
        if let Some(path) = history.path.as_ref().filter(|path| path.exists()) {
            let loaded = history.entries.load(path);
            history.check(loaded);
        }
        history
    }

    /// Returns the entries, oldest first.
    pub(crate) fn entries(&self) -> impl Iterator<Item = &String> {
        self.entries.iter()
    }

    pub(crate) fn add(&mut self, entry: &str) {
        if let (Ok(true), Some(path)) = (self.entries.add(entry), &self.path)
            && !rexx_streams::is_special_file(path)
        {
            let saved = self.save(path, entry);
            self.check(saved);
        }
    }

    /// Adds an entry to what the file holds, which other sessions may have added to.
    fn save(&self, path: &Path, entry: &str) -> rustyline::Result<()> {
        path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
        // Loading takes a lock of its own on the file, so this one is on a name that is never made.
        // Nothing requests a halt through this interrupt, so the wait cannot fail.
        let _lock = FileLock::acquire(&path.with_extension("lock"), &Interrupt::default());
        let (mut stored, is_new) = (FileHistory::with_config(&self.config), !path.exists());
        if !is_new {
            stored.load(path)?;
        }
        if stored.add(entry)? {
            let options = WriteOptions { mode: is_new.then_some(0o600), ..WriteOptions::default() };
            let draft = AtomicWrite::begin(path, options)?;
            stored.save(draft.path())?;
            draft.commit()?;
        }
        Ok(())
    }

    /// Reports a failure to load or save, and stops using the file so that it is reported only
    /// once.
    fn check(&mut self, outcome: rustyline::Result<()>) {
        if let Err(failure) = outcome
            && let Some(path) = self.path.take()
        {
            let path = path.display();
            report::plain(&format!("rexx: history will not be kept in {path}: {failure}"));
        }
    }
}
