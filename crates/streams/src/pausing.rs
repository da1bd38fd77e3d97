//! Lets a debugger pause a program that is waiting for input.
//!
//! The read gives up just as it does for a request to halt, and so can be repeated without loss.
//! The evaluator then learns from [`Streams::take_pause`] that the request is no real one.

use rexx_error::HaltReason;

use crate::Streams;
use crate::context::{PauseTest, StreamContext};

impl StreamContext {
    /// Requests a halt if the debugger wants a pause.
    pub fn check_for_pause(&self) {
        let wants_pause = self.pause_test.borrow().as_ref().is_some_and(|test| test());
        if wants_pause && !self.interrupt.is_requested() {
            self.interrupt.request(HaltReason::Host);
            self.is_pausing.set(true);
        }
    }
}

impl Streams {
    /// Sets the test that a read repeats while it waits, and returns the previous one. There must
    /// be none during work that cannot be repeated, such as a command.
    pub fn replace_pause_test(&mut self, test: Option<PauseTest>) -> Option<PauseTest> {
        self.shared.pause_test.replace(test)
    }

    /// Returns whether the request to halt that has just been taken stands for a pause.
    pub fn take_pause(&mut self, reason: HaltReason) -> bool {
        self.shared.is_pausing.take() && reason == HaltReason::Host
    }
}
