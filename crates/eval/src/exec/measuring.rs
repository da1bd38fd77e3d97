//! The hooks of coverage and profiling.

use rexx_error::Result;
use rexx_value::Value;

use super::compiled::{RootExpr, Step, StepCache};
use super::hooks::{ClauseKind, Hooks, Unwatched};
use super::machine::Machine;
use crate::ir::Clause;
use crate::state::{Measurements, Meter};

/// The hooks for a program that is measured, but not traced or debugged. They report each clause to
/// the meter, and then run it as the fast path does.
pub(super) struct Measured;

impl Hooks for Measured {
    const WATCHES: bool = true;

    #[inline(always)]
    fn result(machine: &mut Machine, root: &RootExpr) -> Result<Value> {
        Unwatched::result(machine, root)
    }

    #[inline(always)]
    fn step(machine: &mut Machine, step: &Step, cache: &StepCache, clause: &Clause) -> Result<()> {
        Unwatched::step(machine, step, cache, clause)
    }

    #[inline(always)]
    fn begin_clause(machine: &mut Machine, clause: &Clause, kind: ClauseKind) -> Result<bool> {
        // A label's site is that of its routine, which is counted only when it is called.
        if let Some(meter) = machine.meter.as_mut().filter(|_| kind != ClauseKind::Label) {
            meter.begin_clause(clause.site);
        }
        Ok(false)
    }
}

impl Machine {
    pub fn set_meter(&mut self, meter: Option<Meter>) {
        self.meter = meter.map(Box::new);
        self.update_slow_path_flag();
    }

    pub fn measurements(&mut self) -> Measurements {
        self.meter.as_deref_mut().map(Meter::measurements).unwrap_or_default()
    }

    /// Tells the meter of something, if there is a meter.
    #[inline(always)]
    pub(super) fn measure(&mut self, event: impl FnOnce(&mut Meter)) {
        if let Some(meter) = &mut self.meter {
            event(meter);
        }
    }
}
