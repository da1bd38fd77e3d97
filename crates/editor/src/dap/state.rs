//! The state that is shared by the program's thread and the thread that reads requests.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rexx_error::{HaltReason, Interrupt};

use super::breakpoints::Breakpoints;
use super::client::Client;
use super::console::Console;
use super::conventions::Conventions;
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
    pub conventions: Conventions,
    pub interrupt: Option<Interrupt>,
    /// Whether the program is stopped, and so will answer the requests that are forwarded to it.
    pub is_stopped: bool,
    pub is_evaluating: bool,
    pub wants_pause: bool,
    /// Whether the client has gone, so that no more clauses may run.
    pub is_abandoned: bool,
    pub has_ended: bool,
}

impl AdapterState {
    pub fn new(client: Arc<Client>, console: Arc<Console>, setup: Setup) -> AdapterState {
        AdapterState { client, console, setup, state: Mutex::default() }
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
