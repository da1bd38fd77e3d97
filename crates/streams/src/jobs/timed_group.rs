//! A process group that is ended when its time runs out.

use std::io;
use std::process::Command;
use std::time::{Duration, Instant};

use crate::os::{self, ProcessGroup, Signal};

/// The signals that end a command, in the order in which they are tried.
pub(super) const ENDING_SIGNALS: [Signal; 2] = [Signal::TERMINATE, Signal::KILL];

/// How long a command gets to obey a signal, and to finish at the end of the program.
pub(super) const GRACE: Duration = Duration::from_secs(1);

/// A command with a time limit. No thread watches the time: whoever waits for the command calls
/// [`TimedGroup::enforce`] between short waits, and so can go on reading its output as it ends.
pub(crate) struct TimedGroup {
    pub group: ProcessGroup,
    /// When the command was started or last signalled.
    since: Instant,
    /// How long after `since` the next signal is due.
    allowed: Duration,
    /// How many of [`ENDING_SIGNALS`] have been sent.
    sent: usize,
}

impl TimedGroup {
    pub fn start(command: &mut Command, allowed: Duration) -> io::Result<TimedGroup> {
        let group = ProcessGroup::start(command)?;
        Ok(TimedGroup { group, since: Instant::now(), allowed, sent: 0 })
    }

    /// Sends the next signal, if one is due. Returns whether the time limit has passed and nothing
    /// is left to wait for: the group has ended, or has outlasted the last signal.
    pub fn enforce(&mut self) -> bool {
        let is_due = self.since.elapsed() >= self.allowed;
        if !is_due && self.sent == 0 {
            return false;
        }
        if !matches!(self.group.leader.try_wait(), Ok(None)) && !self.group.runs() {
            return true;
        }
        if is_due {
            let Some(&signal) = ENDING_SIGNALS.get(self.sent) else { return true };
            self.group.signal(signal);
            (self.since, self.allowed, self.sent) = (Instant::now(), GRACE, self.sent + 1);
        }
        false
    }

    /// If the command has run out of time, waits for its group to end and returns its return code.
    pub fn finish_ending(&mut self) -> Option<i32> {
        while !self.enforce() && self.sent > 0 {
            std::thread::sleep(os::PATIENCE / 5);
        }
        ENDING_SIGNALS[..self.sent].last().map(|signal| signal.return_code())
    }
}
