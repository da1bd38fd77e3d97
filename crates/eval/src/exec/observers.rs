//! The observers of a running program: the tracer, a limit on steps, and a debugger.

use std::rc::Rc;

use rexx_error::{Error, Location, Result, error};
use rexx_parser::ast::Condition;

use super::context::{CallRecord, Context};
use super::embedding::Debugger;
use super::machine::Machine;
use crate::ir::Clause;
use crate::state::{ScopeMarks, Tracer, Unwind, Variables};

/// A routine that is running, as a debugger sees it.
struct Activation {
    record: CallRecord,
    /// The marks that locate the variables which its PROCEDURE hid, if it has a PROCEDURE.
    marks: Option<ScopeMarks>,
    /// The caller's variables, if this routine is a separate program.
    hidden: Option<Variables>,
}

#[derive(Default)]
pub(super) struct Observers {
    tracer: Tracer,
    steps_left: Option<u64>,
    debugger: Option<Rc<dyn Debugger>>,
    /// Invariant: empty without a debugger, and otherwise outermost first.
    activations: Vec<Activation>,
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

    pub fn begin_program(&mut self, name: &str) {
        self.activations.clear();
        self.begin_call(|| name.into());
    }

    pub fn begin_call(&mut self, name: impl FnOnce() -> Vec<u8>) {
        if self.debugger.is_some() {
            let record = CallRecord { name: name(), location: None };
            self.activations.push(Activation { record, marks: None, hidden: None });
        }
    }

    /// Stores the caller's variables where a debugger can reach them. Without a debugger, returns
    /// them.
    pub fn keep_hidden(&mut self, variables: Option<Variables>) -> Option<Variables> {
        let Some(activation) = self.activations.last_mut() else { return variables };
        std::mem::replace(&mut activation.hidden, variables)
    }

    #[inline]
    pub fn note_procedure(&mut self, marks: ScopeMarks) {
        if let Some(last) = self.activations.last_mut() {
            last.marks = Some(marks);
        }
    }

    /// Ends a call, and returns any variables that [`Observers::keep_hidden`] stored.
    pub fn end_call(&mut self) -> Option<Variables> {
        self.activations.pop()?.hidden
    }

    /// Returns the running routines, outermost first.
    pub fn records(&self) -> impl ExactSizeIterator<Item = &CallRecord> + DoubleEndedIterator {
        self.activations.iter().map(|activation| &activation.record)
    }

    /// The variables of the routine at this depth, and the marks of the PROCEDURE that hides them.
    pub fn variables_at<'a>(
        &'a self,
        depth: usize,
        current: &'a Variables,
    ) -> (&'a Variables, Option<ScopeMarks>) {
        let mut marks = None;
        for deeper in self.activations.iter().skip(depth + 1) {
            match &deeper.hidden {
                Some(variables) => return (variables, marks),
                None => marks = marks.or(deeper.marks),
            }
        }
        (current, marks)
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
    let location: &Location = &clause.location;
    if let Some(last) = machine.observers.activations.last_mut().filter(|_| clause.line != 0) {
        last.record.location = Some(location.clone());
    }
    debugger.clause(&mut Context::new(machine), location)
}

pub(super) fn report_condition(machine: &mut Machine, condition: Condition, description: &[u8]) {
    if let Some(debugger) = machine.observers.listener() {
        debugger.condition(&mut Context::new(machine), condition.name(), description);
    }
}

pub(super) fn report_error(machine: &mut Machine, fault: &Error) {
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
