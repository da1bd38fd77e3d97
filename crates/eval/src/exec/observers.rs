//! The observers of a running program: the tracer, a limit on steps, and a debugger.

use std::rc::Rc;

use rexx_error::{Error, Result, error};
use rexx_parser::ast::Condition;
use rexx_streams::PauseTest;

use super::context::Context;
use super::embedding::Debugger;
use super::machine::Machine;
use crate::ir::Clause;
use crate::state::{Tracer, Unwind};

#[derive(Default)]
pub(super) struct Observers {
    tracer: Tracer,
    steps_left: Option<u64>,
    debugger: Option<Rc<dyn Debugger>>,
}

impl Observers {
    pub fn is_on(&self) -> bool {
        self.steps_left.is_some() || self.debugger.is_some()
    }

    pub fn tracer(&self) -> &Tracer {
        &self.tracer
    }

    pub fn tracer_mut(&mut self) -> &mut Tracer {
        &mut self.tracer
    }

    pub fn limit_steps(&mut self, steps: u64) {
        self.steps_left = Some(steps);
    }

    pub fn attach(&mut self, debugger: Rc<dyn Debugger>) {
        self.debugger = Some(debugger);
    }

    pub fn has_debugger(&self) -> bool {
        self.debugger.is_some()
    }

    /// Returns the test by which a read that is waiting learns that the debugger wants a pause.
    pub fn pause_test(&self) -> Option<PauseTest> {
        let debugger = self.debugger.clone()?;
        Some(Rc::new(move || debugger.wants_pause()))
    }

    /// Returns the debugger, unless the debugger itself started the code that is running.
    fn listener(&self) -> Option<Rc<dyn Debugger>> {
        self.debugger.clone().filter(|_| !self.tracer.is_paused())
    }
}

/// Counts a clause against the limit on steps, and reports it to the debugger.
pub(super) fn begin_clause(machine: &mut Machine, clause: &Clause) -> Result<()> {
    if let Some(steps) = &mut machine.observers.steps_left {
        *steps = steps
            .checked_sub(1)
            .ok_or_else(|| error!(4, 1, "the limit on steps has been reached"))?;
    }
    let Some(debugger) = machine.observers.listener() else { return Ok(()) };
    if clause.line != 0 {
        machine.activations.note_location(&clause.location);
    }
    debugger.clause(&mut Context::new(machine), &clause.location)?;
    machine.settings.set_notes_untrapped(debugger.wants_untrapped());
    Ok(())
}

pub(super) fn report_condition(machine: &mut Machine, condition: Condition, description: &[u8]) {
    if let Some(debugger) = machine.observers.listener() {
        debugger.condition(&mut Context::new(machine), condition.name(), description);
    }
}

/// Reports each NOVALUE and LOSTDIGITS that has arisen without a trap since the last report.
pub(super) fn report_untrapped(machine: &mut Machine) {
    for raised in machine.settings.take_untrapped() {
        report_condition(machine, raised.condition, &raised.description);
    }
}

/// Reports that a wait for input has been broken off because the debugger wants a pause.
pub(super) fn report_wait(machine: &mut Machine) -> Result<()> {
    let Some(debugger) = machine.observers.listener() else { return Ok(()) };
    debugger.waiting(&mut Context::new(machine))
}

pub(super) fn report_error(machine: &mut Machine, fault: &Error) {
    report_untrapped(machine);
    match (fault.destination(), machine.observers.listener()) {
        // The other conditions have been reported as they were raised.
        (Some(Unwind::Trap(raised)), _) => {
            if matches!(raised.condition, Condition::NoValue | Condition::LostDigits) {
                report_condition(machine, raised.condition, &raised.description);
            }
        }
        (None, Some(debugger)) => debugger.error(&mut Context::new(machine), fault),
        _ => {}
    }
}
