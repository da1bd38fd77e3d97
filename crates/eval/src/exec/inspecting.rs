//! The hooks that stop a debugger at an untrapped NOVALUE or LOSTDIGITS.

use rexx_error::Result;
use rexx_value::Value;

use super::compiled::{RootExpr, Step, StepCache};
use super::expressions::evaluate;
use super::hooks::Hooks;
use super::machine::Machine;
use super::{instructions, observers};
use crate::ir::{Clause, Expr};

/// Walks a clause without its compiled nodes, and reports the conditions that each term or
/// operation has noted. The debugger thus stops before the faulty value is used.
pub(super) struct Inspected;

impl Hooks for Inspected {
    const WATCHES: bool = true;

    fn result(machine: &mut Machine, root: &RootExpr) -> Result<Value> {
        evaluate::<Inspected>(machine, &root.operand.expr)
    }

    fn step(machine: &mut Machine, step: &Step, _: &StepCache, clause: &Clause) -> Result<()> {
        instructions::perform::<Inspected>(machine, step, clause)
    }

    fn argument(machine: &mut Machine, expr: &Expr) -> Result<Value> {
        evaluate::<Inspected>(machine, expr)
    }

    fn intermediate(machine: &mut Machine, _: &Expr, _: &Value) -> Result<()> {
        observers::report_untrapped(machine);
        Ok(())
    }
}
