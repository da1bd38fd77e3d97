//! The hooks that the walker calls as it runs, so that a program can be traced and debugged.

use rexx_error::{Error, Result};
use rexx_value::Value;

use super::compiled::{RootExpr, Step, StepCache};
use super::machine::Machine;
use super::{conditions, expressions, instructions};
use crate::ir::{Clause, Expr};

/// The kinds of clause that tracing treats differently.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ClauseKind {
    /// Interactive tracing pauses after it.
    Pausing,
    /// Interactive tracing does not pause after it, since control goes elsewhere.
    Passing,
    Label,
}

/// The points at which tracing and debugging observe the walker. The defaults observe nothing.
pub(crate) trait Hooks {
    /// Whether any hook may do something.
    const WATCHES: bool = false;

    /// Receives the value of a whole expression.
    fn result(machine: &mut Machine, root: &RootExpr) -> Result<Value>;

    fn step(machine: &mut Machine, step: &Step, cache: &StepCache, clause: &Clause) -> Result<()>;

    /// Receives the value of an argument of CALL.
    #[inline(always)]
    fn argument(machine: &mut Machine, expr: &Expr) -> Result<Value> {
        expressions::evaluate::<Unwatched>(machine, expr)
    }

    /// Is called when a clause begins. Returns whether the clause was traced.
    fn begin_clause(_: &mut Machine, _: &Clause, _: ClauseKind) -> Result<bool> {
        Ok(false)
    }

    /// Is called when a clause has ended. Returns whether the user asked to run it again.
    fn repeats_clause(
        _: &mut Machine,
        _: &Clause,
        _: ClauseKind,
        _was_shown: bool,
    ) -> Result<bool> {
        Ok(false)
    }

    /// An error is leaving the clause in which it arose.
    fn failed(_: &mut Machine, _: &Error) {}

    /// A term is about to be evaluated.
    fn before_term(_: &mut Machine, _: &Expr) -> Result<()> {
        Ok(())
    }

    /// Receives the value of a term, or of one operation in a chain.
    fn intermediate(_: &mut Machine, _: &Expr, _: &Value) -> Result<()> {
        Ok(())
    }

    /// Returns whether [`Hooks::parsed`] needs to be called.
    fn watches_parsing(_: &Machine) -> bool {
        false
    }

    /// Receives a string that a template assigns to a variable, or discards with a period.
    fn parsed(_: &mut Machine, _is_kept: bool, _: &Value) -> Result<()> {
        Ok(())
    }
}

/// The hooks of the fast path. Nothing observes the program, so clauses run as compiled nodes.
pub(crate) struct Unwatched;

impl Hooks for Unwatched {
    #[inline(always)]
    fn result(machine: &mut Machine, root: &RootExpr) -> Result<Value> {
        #[cold]
        #[inline(never)]
        fn compile_and_run(machine: &mut Machine, root: &RootExpr) -> super::Evaluated {
            let Some(specializer) = machine.specializer else {
                return expressions::evaluate::<Unwatched>(machine, &root.operand.expr).into();
            };
            root.cache.get_or_init(|| (specializer.value)(machine, root)).evaluate(machine)
        }
        match root.cache.get() {
            Some(node) => node.evaluate(machine),
            None => compile_and_run(machine, root),
        }
        .get()
    }

    #[inline(always)]
    fn step(machine: &mut Machine, step: &Step, cache: &StepCache, clause: &Clause) -> Result<()> {
        #[cold]
        #[inline(never)]
        fn compile_and_run(
            machine: &mut Machine,
            step: &Step,
            cache: &StepCache,
            clause: &Clause,
        ) -> Result<()> {
            let Some(specializer) = machine.specializer else {
                return instructions::perform::<Unwatched>(machine, step, clause);
            };
            cache.get_or_init(|| (specializer.step)(machine, step)).perform(machine, step, clause)
        }
        match cache.get() {
            Some(node) => node.perform(machine, step, clause),
            None => compile_and_run(machine, step, cache, clause),
        }
    }
}

/// Runs one clause's work, together with the hooks and checks that surround every clause.
#[inline(always)]
pub(super) fn run_clause<H: Hooks, T>(
    machine: &mut Machine,
    clause: &Clause,
    kind: ClauseKind,
    mut work: impl FnMut(&mut Machine) -> Result<T>,
) -> Result<T> {
    macro_rules! located {
        ($outcome:expr) => {
            match $outcome {
                Ok(done) => done,
                Err(fault) => return Err(locate::<H>(machine, fault, clause)),
            }
        };
    }
    loop {
        let was_shown = located!(H::begin_clause(machine, clause, kind));
        let done = located!(work(machine));
        // On the fast path the two flags are equal, and the next clause is about to test the second.
        let is_watched = if H::WATCHES { machine.is_watched() } else { machine.needs_slow_path() };
        if is_watched {
            located!(conditions::end_clause(machine, clause.line));
        }
        if !located!(H::repeats_clause(machine, clause, kind, was_shown)) {
            return Ok(done);
        }
    }
}

/// Reports a clause that does no work, such as THEN or END, to the hooks.
#[inline(always)]
pub(super) fn pass_clause<H: Hooks>(machine: &mut Machine, clause: &Clause) -> Result<()> {
    let begun = H::begin_clause(machine, clause, ClauseKind::Passing);
    begun.map(drop).map_err(|fault| locate::<H>(machine, fault, clause))
}

/// Adds a clause's location to an error, and reports the error to the hooks if it is new.
#[cold]
#[inline(never)]
pub(super) fn locate<H: Hooks>(machine: &mut Machine, fault: Error, clause: &Clause) -> Error {
    let is_new = fault.trail().is_empty();
    let fault = fault.in_clause(&clause.location);
    if is_new {
        H::failed(machine, &fault);
    }
    fault
}
