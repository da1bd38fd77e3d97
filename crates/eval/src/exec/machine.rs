//! The owners of state that the walker works on.

use rexx_error::{Interrupt, Result};
use rexx_runtime::Registry;

use super::externals::Externals;
use super::forms::Specializer;
use super::programs::Running;
use super::watch::Watch;
use crate::state::{CallStack, ClauseState, Settings, Stack, Variables, World};

pub(crate) struct Machine {
    pub(super) variables: Variables,
    pub(super) settings: Settings,
    pub(super) calls: CallStack,
    pub(super) stack: Stack,
    pub(super) clause: ClauseState,
    pub(super) running: Running,
    pub(super) world: World,
    pub(super) externals: Externals,
    pub(super) watch: Watch,
    pub(super) specializer: Option<Specializer>,
    /// Invariant: true if clauses are watched, or the current one has work for its end.
    needs_attention: bool,
}

impl Machine {
    pub fn new(registry: &'static Registry, unicode: bool, interrupt: Interrupt) -> Machine {
        let variables = Variables::default();
        let mut machine = Machine {
            running: Running::empty(unicode, variables.names()),
            variables,
            settings: Settings::default(),
            calls: CallStack::default(),
            stack: Stack::default(),
            clause: ClauseState::default(),
            world: World::new(registry, interrupt),
            externals: Externals::default(),
            watch: Watch::default(),
            specializer: None,
            needs_attention: false,
        };
        machine.settings.replace_types(machine.running.module().types());
        machine
    }

    pub fn set_specializer(&mut self, specializer: Option<Specializer>) {
        self.specializer = specializer;
    }

    /// Runs work that comes from outside the evaluator.
    pub fn take_up<T>(&mut self, work: impl FnOnce(&mut Machine) -> Result<T>) -> Result<T> {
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

    #[inline(always)]
    pub fn variables(&self) -> &Variables {
        &self.variables
    }

    #[inline(always)]
    pub fn variables_mut(&mut self) -> &mut Variables {
        &mut self.variables
    }

    #[inline(always)]
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    #[inline(always)]
    pub fn calls(&self) -> &CallStack {
        &self.calls
    }

    #[inline(always)]
    pub fn calls_mut(&mut self) -> &mut CallStack {
        &mut self.calls
    }

    #[inline(always)]
    pub fn world(&self) -> &World {
        &self.world
    }

    pub fn world_mut(&mut self) -> &mut World {
        &mut self.world
    }

    /// This test is all that tracing, debugging and traps cost while they are not at work.
    #[inline(always)]
    pub(super) fn needs_attention(&self) -> bool {
        self.needs_attention
    }

    /// Whether nothing needs attention, and no halt has been asked for.
    #[inline(always)]
    pub(super) fn is_quiet(&self) -> bool {
        !self.needs_attention && !self.world.interrupt().wants_attention()
    }

    /// Restores the invariant, after a change to the trace, the watch or the clause's state.
    pub(super) fn reconsider(&mut self) {
        self.needs_attention =
            self.settings.trace().watches_clauses() || self.watch.is_on() || self.clause.has_work();
    }
}
