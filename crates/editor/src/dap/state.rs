//! What the program's thread and the one that reads requests both know.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rexx_error::{HaltReason, Interrupt};

use super::breakpoints::Breakpoints;
use super::client::Client;
use super::console::Console;
use crate::setup::Setup;

pub struct AdapterState {
    pub client: Arc<Client>,
    pub console: Arc<Console>,
    pub setup: Setup,
    state: Mutex<RunState>,
}

#[derive(Default)]
pub struct RunState {
    pub breakpoints: Breakpoints,
    /// What the client calls the first line, and the first column.
    pub origin: (usize, usize),
    pub interrupt: Option<Interrupt>,
    /// Whether the program will answer what it is sent.
    pub is_stopped: bool,
    pub is_evaluating: bool,
    pub wants_pause: bool,
    /// Whether the client has gone, so that no more clauses may run.
    pub is_abandoned: bool,
    pub has_ended: bool,
}

impl AdapterState {
    pub fn new(client: Arc<Client>, console: Arc<Console>, setup: Setup) -> AdapterState {
        let state = Mutex::new(RunState { origin: (1, 1), ..RunState::default() });
        AdapterState { client, console, setup, state }
    }

    pub fn state(&self) -> MutexGuard<'_, RunState> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl RunState {
    pub fn halt(&self, reason: HaltReason) {
        self.interrupt.iter().for_each(|interrupt| interrupt.request(reason));
    }
}
