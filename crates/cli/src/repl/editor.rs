//! Reading lines from the terminal.

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rexx_error::{Result, error};
use rexx_eval::Session;
use rexx_streams::os;
use rustyline::error::ReadlineError;
use rustyline::history::MemHistory;
use rustyline::{CompletionType, Config, Event, EventHandler};

use super::completion::Helper;
use super::history::History;
use super::keys::{BlockKeys, KeyFlags};
use super::prompts::{PROMPT, PROMPT_FOR_MORE};
use super::variables::Variables;
use super::{margin, shape};
use crate::report;

const HISTORY_ENTRIES: usize = 10_000;

/// What the user did at a prompt.
pub(crate) enum PromptInput {
    /// Entered a line, or several at once.
    More(String),
    /// Went back to the earlier lines, and entered this in place of them all.
    Edited(String),
    /// Pressed Ctrl-C.
    Cancel,
    /// Pressed Ctrl-D.
    End,
}

/// The line editor.
pub(crate) struct Editor {
    inner: rustyline::Editor<Helper, MemHistory>,
    history: History,
    signals: Arc<KeyFlags>,
    is_at_prompt: Arc<AtomicBool>,
}

impl Editor {
    /// An editor with the history of earlier sessions.
    pub(crate) fn new() -> Result<Editor> {
        let open = || -> rustyline::Result<Editor> {
            let config = Config::builder().max_history_size(HISTORY_ENTRIES)?;
            let config = config.completion_type(CompletionType::List).build();
            let (history, recalled) = (History::open(&config), MemHistory::with_config(&config));
            let mut inner = rustyline::Editor::with_history(config, recalled)?;
            for entry in history.entries() {
                inner.add_history_entry(margin::added(entry))?;
            }
            let signals = Arc::<KeyFlags>::default();
            inner.bind_sequence(
                Event::Any,
                EventHandler::Conditional(Box::new(BlockKeys(signals.clone()))),
            );
            Ok(Editor { inner, history, signals, is_at_prompt: os::termination_switch()? })
        };
        open().map_err(|failure| error!(3, 1, format!("cannot use the terminal: {failure}")))
    }

    /// Adds an entry to the history and its file.
    pub(crate) fn remember(&mut self, entry: &str) {
        // A history in memory cannot fail.
        let _ = self.inner.add_history_entry(margin::added(entry.trim_end()));
        self.history.add(entry.trim_end());
    }

    /// Prompts for the line after `earlier`, or for the first of an entry.
    pub(crate) fn read(&mut self, earlier: Option<&str>, session: &mut Session) -> PromptInput {
        let indentation = earlier.map(shape::next_indentation).unwrap_or_default();
        if earlier.is_none() {
            keep_partial_line();
        }
        let typed = self.edit(earlier, (&indentation, ""), session);
        let wants_block = self.signals.wants_block.swap(false, Ordering::Relaxed);
        match (typed, earlier) {
            (PromptInput::More(line), Some(earlier)) if wants_block => {
                erase(&format!("{earlier}\n{line}"));
                let (above, below) = (margin::added(earlier), margin::added(&format!("\n{line}")));
                match self.edit(None, (&above, &below), session) {
                    PromptInput::More(block) => PromptInput::Edited(block),
                    other => other,
                }
            }
            (typed, _) => typed,
        }
    }

    /// Lets the user change some text, which is given as its parts before and after the cursor.
    fn edit(
        &mut self,
        earlier: Option<&str>,
        text: (&str, &str),
        session: &mut Session,
    ) -> PromptInput {
        let (names, directory) = (session.known_names(), session.streams().process.directory());
        let helper =
            Helper::new(session.registry(), names, Variables::of(session), directory, earlier);
        self.inner.set_helper(Some(helper));
        self.signals.has_lines_above.store(earlier.is_some(), Ordering::Relaxed);
        let prompt = if earlier.is_some() { PROMPT_FOR_MORE } else { PROMPT };
        self.is_at_prompt.store(true, Ordering::Relaxed);
        let buffer = self.inner.readline_with_initial(prompt, text);
        self.is_at_prompt.store(false, Ordering::Relaxed);
        // The helper shares the stems, and would keep alive those that the entry drops.
        self.inner.set_helper(None);
        session.interrupt().take();
        match buffer {
            Ok(buffer) => PromptInput::More(shape::dedent_end(earlier, &margin::removed(&buffer))),
            Err(ReadlineError::Interrupted) => PromptInput::Cancel,
            Err(ReadlineError::Io(failure)) if failure.kind() == io::ErrorKind::InvalidData => {
                PromptInput::Cancel
            }
            Err(_) => PromptInput::End,
        }
    }
}

fn show(text: &str) {
    // If the write fails, the line editor's next write fails too and ends the session.
    let _ = write!(io::stdout(), "{text}").and_then(|()| io::stdout().flush());
}

fn columns() -> Option<usize> {
    os::terminal_size().map(|(_, columns)| usize::from(columns).max(1))
}

/// Keeps the prompt from overwriting output that did not end with a newline. A full row of blanks
/// wraps to the next line only if the cursor was not in the first column.
fn keep_partial_line() {
    if let Some(columns) = columns().filter(|_| report::may_colour(&io::stdout())) {
        show(&format!("{:columns$}\r", ""));
    }
}

/// Takes lines that have just been entered off the screen.
fn erase(lines: &str) {
    let columns = columns().unwrap_or(80);
    let rows = |line: &str| (PROMPT.len() + rexx_unicode::width(line)) / columns + 1;
    show(&format!("\x1B[{}A\r\x1B[J", lines.split('\n').map(rows).sum::<usize>()));
}
