//! The TRACE setting, and the rest of the tracer's state.

use rexx_error::{Result, error, printable};

use crate::ir::Clause;

/// A TRACE setting: its letter, and whether tracing is interactive.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Trace {
    letter: u8,
    is_interactive: bool,
}

impl Default for Trace {
    fn default() -> Trace {
        Trace { letter: b'N', is_interactive: false }
    }
}

impl Trace {
    /// Returns the setting after a request such as `?R`. An invalid request is error 24.
    pub fn after(self, request: &[u8]) -> Result<Trace> {
        let request = request.trim_ascii();
        let toggles = request.iter().take_while(|&&byte| byte == b'?').count();
        let is_interactive = self.is_interactive != (toggles % 2 == 1);
        match request.get(toggles).map(u8::to_ascii_uppercase) {
            None if toggles == 0 => Ok(Trace::default()),
            None => Ok(Trace { is_interactive, ..self }),
            Some(letter) if b"ACEFILNOR".contains(&letter) => {
                Ok(Trace { letter, is_interactive: is_interactive && letter != b'O' })
            }
            Some(_) => Err(error!(24, 1, request)),
        }
    }

    /// Returns whether the letter is one of these.
    #[inline]
    pub fn is(self, letters: &[u8]) -> bool {
        letters.contains(&self.letter)
    }

    pub fn is_interactive(self) -> bool {
        self.is_interactive
    }

    /// Returns whether every clause must be looked at, rather than only commands.
    #[inline]
    pub fn watches_clauses(self) -> bool {
        self.is_interactive || matches!(self.letter, b'A' | b'I' | b'L' | b'R')
    }

    /// Returns the setting as `TRACE()` reports it.
    pub fn name(self) -> Vec<u8> {
        self.is_interactive.then_some(b'?').into_iter().chain([self.letter]).collect()
    }
}

/// The state of tracing that is not saved and restored across calls.
#[derive(Default)]
pub(crate) struct Tracer {
    /// Whether input typed at a pause is running.
    is_paused: bool,
    /// Whether a TRACE instruction typed at this pause has ended it.
    has_resumed: bool,
    has_explained: bool,
    has_traced_command: bool,
    /// The line number last shown, which is not repeated.
    shown_line: u32,
    pauses_to_skip: u64,
    clauses_to_hide: u64,
    is_hiding: bool,
}

impl Tracer {
    pub fn is_paused(&self) -> bool {
        self.is_paused
    }

    /// Returns whether nothing is shown just now.
    pub fn is_silent(&self) -> bool {
        self.is_hiding || self.is_paused
    }

    /// Formats the trace lines for a clause, each with its line number if that has changed. There
    /// are none if the clause is hidden.
    pub fn clause_lines(&mut self, clause: &Clause) -> Vec<(Option<u32>, String)> {
        if !self.is_paused {
            self.is_hiding = self.clauses_to_hide > 0;
            self.clauses_to_hide -= u64::from(self.is_hiding);
        }
        if self.is_silent() {
            return Vec::new();
        }
        let text = &clause.location.source.text()[clause.location.span.range()];
        let lines = text
            .split(|&byte| byte == b'\n')
            .flat_map(|line| line.strip_suffix(b"\r").unwrap_or(line).split(|&byte| byte == b'\r'));
        let shown = |(offset, line): (u32, &[u8])| {
            let number = if clause.line == 0 { self.shown_line } else { clause.line + offset };
            let is_new = std::mem::replace(&mut self.shown_line, number) != number;
            let line: Vec<String> =
                line.trim_ascii().split(|&byte| byte == b'\t').map(printable).collect();
            let prefix = if offset == 0 { "*-*" } else { "*,*" };
            (is_new.then_some(number), format!("{prefix} {}", line.join("\t")))
        };
        (0..).zip(lines).map(shown).collect()
    }

    /// Applies a numeric TRACE: `TRACE n` skips `n` pauses, and `TRACE -n` hides `n` clauses.
    pub fn skip(&mut self, count: i64) {
        (self.pauses_to_skip, self.clauses_to_hide) =
            (count.max(0) as u64, count.min(0).unsigned_abs());
    }

    pub fn stop_hiding(&mut self) {
        self.is_hiding = false;
    }

    pub fn note_command(&mut self, is_traced: bool) {
        self.has_traced_command = is_traced;
    }

    /// Returns whether the clause that has just run traced a command, after which comes a pause.
    pub fn take_traced_command(&mut self) -> bool {
        std::mem::take(&mut self.has_traced_command)
    }

    /// Counts a pause, and returns whether it is one to skip.
    pub fn skips_pause(&mut self) -> bool {
        let skips = self.pauses_to_skip > 0;
        self.pauses_to_skip -= u64::from(skips);
        skips
    }

    /// Returns whether this is the first pause, at which the user is told what to do.
    pub fn should_explain(&mut self) -> bool {
        !std::mem::replace(&mut self.has_explained, true)
    }

    /// Starts or ends a pause, and returns whether the tracer was paused before.
    pub fn set_paused(&mut self, is_paused: bool) -> bool {
        self.has_resumed = false;
        std::mem::replace(&mut self.is_paused, is_paused)
    }

    pub fn resume(&mut self) {
        self.has_resumed = true;
    }

    pub fn has_resumed(&self) -> bool {
        self.has_resumed
    }
}
