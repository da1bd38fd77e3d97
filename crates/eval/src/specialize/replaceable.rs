//! The guard on a call of a built-in function that a registered one can replace.

use std::cell::Cell;
use std::rc::Rc;

use rexx_error::Result;
use rexx_runtime::OverriddenBy;

use super::{WalkedExpression, WalkedStep};
use crate::exec::{Evaluate, Evaluated, Machine, Perform, Step, calls};
use crate::ir::{CallSite, CallTarget, Clause, Expr};
use crate::state::registration_count;

/// Runs a node while its call still resolves to the built-in function, and otherwise leaves the
/// call to the walker. The name is looked up again only after a function has been registered.
pub(super) struct Replaceable<F> {
    node: F,
    call: Rc<CallSite>,
    /// The count of registrations when the call was last seen to lead to the built-in function.
    checked_at: Cell<u64>,
}

/// Returns whether a call needs the guard. Nothing replaces a function of the standard, or a `~`
/// call.
pub(super) fn is_replaceable(call: &CallSite) -> bool {
    let CallTarget::Builtin(function) = call.routine else { return false };
    function.overridden_by != OverriddenBy::Nothing
}

impl<F> Replaceable<F> {
    /// Guards the node of a call that has just been resolved to a built-in function.
    pub fn new(node: F, call: &Rc<CallSite>) -> Replaceable<F> {
        Replaceable { node, call: call.clone(), checked_at: Cell::new(registration_count()) }
    }

    fn is_checked(&self) -> bool {
        self.checked_at.get() == registration_count()
    }

    /// Looks the name up again, and returns whether it leads to the built-in function.
    fn check(&self, machine: &Machine) -> bool {
        let is_built_in = matches!(calls::builtin_of(machine, &self.call), Ok(Some(_)));
        if is_built_in {
            self.checked_at.set(registration_count());
        }
        is_built_in
    }
}

impl Replaceable<Box<dyn Evaluate>> {
    #[cold]
    #[inline(never)]
    fn check_and_evaluate(&self, machine: &mut Machine) -> Evaluated {
        if self.check(machine) {
            self.node.evaluate(machine)
        } else {
            WalkedExpression(Expr::Call(self.call.clone())).evaluate(machine)
        }
    }
}

impl Evaluate for Replaceable<Box<dyn Evaluate>> {
    fn evaluate(&self, machine: &mut Machine) -> Evaluated {
        if self.is_checked() {
            self.node.evaluate(machine)
        } else {
            self.check_and_evaluate(machine)
        }
    }
}

impl<F: Perform> Perform for Replaceable<F> {
    fn perform(&self, machine: &mut Machine, step: &Step, clause: &Clause) -> Result<()> {
        if self.is_checked() || self.check(machine) {
            self.node.perform(machine, step, clause)
        } else {
            WalkedStep.perform(machine, step, clause)
        }
    }
}
