//! The machine, which gathers all the state that the walker works on.

use rexx_error::{Interrupt, Result};
use rexx_runtime::Registry;

use super::activations::Activations;
use super::compiled::Specializer;
use super::externals::Externals;
use super::observers::Observers;
use super::programs::ProgramState;
use crate::state::{CallStack, ClauseState, Meter, Settings, SharedState, Stack, Variables};

/// The complete state of one interpreter.
pub(crate) struct Machine {
    pub(super) variables: Variables,
    pub(super) settings: Settings,
    pub(super) calls: CallStack,
    pub(super) stack: Stack,
    pub(super) clause: ClauseState,
    pub(super) running: ProgramState,
    pub(super) shared: SharedState,
    pub(super) externals: Externals,
    pub(super) observers: Observers,
    pub(super) activations: Activations,
    pub(super) specializer: Option<Specializer>,
    pub(super) meter: Option<Box<Meter>>,
    /// Invariant: true if clauses are traced or observed, or the current one has work left for its
    /// end. [`Machine::update_slow_path_flag`] maintains it.
    is_watched: bool,
    /// Invariant: true if `is_watched` is, or if there is a meter.
    needs_slow_path: bool,
}

impl Machine {
    pub fn new(registry: &'static Registry, unicode: bool, interrupt: Interrupt) -> Machine {
        let variables = Variables::default();
        let mut machine = Machine {
            running: ProgramState::empty(unicode, variables.names()),
            variables,
            settings: Settings::default(),
            calls: CallStack::default(),
            stack: Stack::default(),
            clause: ClauseState::default(),
            shared: SharedState::new(registry, interrupt),
            externals: Externals::default(),
            observers: Observers::default(),
            activations: Activations::default(),
            specializer: None,
            meter: None,
            is_watched: false,
            needs_slow_path: false,
        };
        machine.settings.replace_types(machine.running.module().types());
        machine
    }

    pub fn set_specializer(&mut self, specializer: Option<Specializer>) {
        self.specializer = specializer;
    }

    /// Runs work that comes from outside the evaluator.
    pub fn run_from_host<T>(&mut self, work: impl FnOnce(&mut Machine) -> Result<T>) -> Result<T> {
        self.stack.adopt_native();
        self.with_room(self.stack.call_room(), work)
    }

    #[inline]
    pub(super) fn with_room<T>(
        &mut self,
        needed: usize,
        work: impl FnOnce(&mut Machine) -> Result<T>,
    ) -> Result<T> {
        Stack::with_room(self, |machine| &mut machine.stack, needed, work)
    }

    pub fn variables(&self) -> &Variables {
        &self.variables
    }

    pub fn variables_mut(&mut self) -> &mut Variables {
        &mut self.variables
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn calls(&self) -> &CallStack {
        &self.calls
    }

    pub fn calls_mut(&mut self) -> &mut CallStack {
        &mut self.calls
    }

    pub fn shared(&self) -> &SharedState {
        &self.shared
    }

    pub fn shared_mut(&mut self) -> &mut SharedState {
        &mut self.shared
    }

    /// Returns whether clauses must take the slow path. This test is the only cost of tracing,
    /// debugging and traps while they are inactive.
    pub(super) fn needs_slow_path(&self) -> bool {
        self.needs_slow_path
    }

    /// Returns whether the slow path has more to do than to measure clauses.
    pub(super) fn is_watched(&self) -> bool {
        self.is_watched
    }

    /// Returns whether the slow-path flag is clear and no interrupt is waiting.
    #[inline(always)]
    pub(super) fn can_use_fast_path(&self) -> bool {
        !self.needs_slow_path && !self.shared.interrupt().wants_attention()
    }

    /// Recomputes the flag. Call this after changing the trace, the observers or the clause's
    /// state.
    pub(super) fn update_slow_path_flag(&mut self) {
        self.is_watched = self.settings.trace().watches_clauses()
            || self.observers.is_on()
            || self.clause.has_work();
        self.needs_slow_path = self.is_watched || self.meter.is_some();
    }
}
