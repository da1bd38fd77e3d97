//! What all the programs of one interpreter share.

use rexx_error::{HaltReason, Interrupt};
use rexx_runtime::{PackageState, Registry};
use rexx_streams::Streams;

pub(crate) struct SharedState {
    registry: &'static Registry,
    interrupt: Interrupt,
    /// A request that came while the routine for the last one was running.
    deferred_halt: Option<HaltReason>,
    streams: Streams,
    packages: PackageState,
    command_line: Vec<Vec<u8>>,
}

impl SharedState {
    pub fn new(registry: &'static Registry, interrupt: Interrupt) -> SharedState {
        SharedState {
            registry,
            streams: Streams::new(interrupt.clone()),
            interrupt,
            deferred_halt: None,
            packages: PackageState::default(),
            command_line: Vec::new(),
        }
    }

    #[inline(always)]
    pub fn interrupt(&self) -> &Interrupt {
        &self.interrupt
    }

    pub fn registry(&self) -> &'static Registry {
        self.registry
    }

    pub fn defer_halt(&mut self, reason: Option<HaltReason>) {
        self.deferred_halt = reason;
    }

    /// Makes a deferred request to halt again, since its trap may no longer be delayed.
    pub fn renew_halt(&mut self) {
        if let Some(reason) = self.deferred_halt.take() {
            self.interrupt.request(reason);
        }
    }

    #[inline(always)]
    pub fn streams(&self) -> &Streams {
        &self.streams
    }

    #[inline(always)]
    pub fn streams_mut(&mut self) -> &mut Streams {
        &mut self.streams
    }

    pub fn state(&mut self) -> &mut PackageState {
        &mut self.packages
    }

    pub fn command_line(&self) -> &[Vec<u8>] {
        &self.command_line
    }

    pub fn set_command_line(&mut self, words: Vec<Vec<u8>>) {
        self.command_line = words;
    }
}
