//! Compiled nodes for calls of internal routines.

use std::rc::{Rc, Weak};

use rexx_error::Result;
use rexx_value::Value;

use super::NodeCompiler;
use super::operands::Operand;
use super::templates::Parameters;
use crate::exec::routines::Prologue;
use crate::exec::{
    Action, EntryPoint, Evaluate, Evaluated, Machine, Perform, Step, calls, parse, routines,
};
use crate::ir::{CallSite, CallTarget, Clause, LabelId, Procedure};
use crate::state::Shadowed;

/// A call of an internal routine in which no argument is omitted or is a stem.
pub(super) struct LabelCall {
    /// The routine's entry point. It is dropped if the REPL defines the label again.
    entry: Weak<EntryPoint>,
    function: Option<LabelId>,
    line: u32,
    arguments: Box<[Operand]>,
    /// The variables of the routine's first statement, if that is a PARSE ARG that only names the
    /// arguments.
    parameters: Parameters,
    /// The index of the first statement that is left to run.
    body: usize,
    call: Rc<CallSite>,
}

/// Boxes the [`ScopedCall`] that suits the routine's PROCEDURE and its number of parameters.
macro_rules! by_prologue {
    ($call:ident) => {
        match ($call.scope(), $call.own_parameters()) {
            (SHARED, _) => Box::new(ScopedCall::<SHARED>($call)),
            (PRIVATE, Some(1)) => Box::new(ScopedCall::<PRIVATE, 1>($call)),
            (PRIVATE, Some(2)) => Box::new(ScopedCall::<PRIVATE, 2>($call)),
            (PRIVATE, Some(3)) => Box::new(ScopedCall::<PRIVATE, 3>($call)),
            (PRIVATE, _) => Box::new(ScopedCall::<PRIVATE>($call)),
            (_, Some(1)) => Box::new(ScopedCall::<EXPOSING, 1>($call)),
            (_, Some(2)) => Box::new(ScopedCall::<EXPOSING, 2>($call)),
            (_, Some(3)) => Box::new(ScopedCall::<EXPOSING, 3>($call)),
            _ => Box::new(ScopedCall::<EXPOSING>($call)),
        }
    };
}

impl LabelCall {
    pub fn new(compiler: NodeCompiler, call: &Rc<CallSite>) -> Option<LabelCall> {
        let CallTarget::Label(label) = call.routine else { return None };
        let entry = routines::entry_of(compiler.machine, label).ok()?;
        let arguments = call.arguments.iter().map(|given| {
            given
                .as_ref()
                .filter(|given| !calls::offers_stem(given))
                .map(|given| compiler.operand(&given.expr))
        });
        let parameters = match entry.block.get(entry.body).map(|first| &first.action) {
            Some(Action::Step(step, _)) if let Step::Parse(parse) = &**step => {
                Parameters::of(parse)
            }
            _ => None,
        };
        Some(LabelCall {
            entry: Rc::downgrade(&entry),
            function: call.is_function.then_some(label),
            line: call.line,
            arguments: arguments.collect::<Option<_>>()?,
            body: entry.body + usize::from(parameters.is_some()),
            parameters: parameters.unwrap_or_default(),
            call: call.clone(),
        })
    }

    pub fn into_function(self) -> Box<dyn Evaluate> {
        by_prologue!(self)
    }

    pub fn into_subroutine(self) -> Box<dyn Perform> {
        by_prologue!(self)
    }

    /// Returns the number of arguments, if the routine names each and exposes none of those names.
    fn own_parameters(&self) -> Option<usize> {
        let slots = self.parameters.slots();
        let are_own = match self.entry.upgrade()?.exposes.as_deref() {
            None => true,
            Some(Procedure::Fixed(exposed)) => {
                !slots.iter().any(|slot| exposed.simple.contains(slot))
            }
            Some(Procedure::Computed(_)) => false,
        };
        (are_own && slots.len() == self.arguments.len()).then_some(slots.len())
    }

    fn scope(&self) -> u8 {
        match self.entry.upgrade().as_deref().map(Prologue::of) {
            Some(Prologue { has_procedure: false, .. }) => SHARED,
            Some(Prologue { exposes: None, .. }) => PRIVATE,
            _ => EXPOSING,
        }
    }
}

/// The routine has no PROCEDURE, and so sees all of its caller's variables.
const SHARED: u8 = 0;
/// The routine has a PROCEDURE that exposes nothing.
const PRIVATE: u8 = 1;
/// The routine has a PROCEDURE EXPOSE.
const EXPOSING: u8 = 2;

/// A call that is specialized for the routine's `SCOPE`. A `COUNT` of 1 to 3 means that each of
/// that many arguments goes to a local variable; the caller's shadowed values are then saved on the
/// native stack, not on the heap. A `COUNT` of 0 stands for any other call.
struct ScopedCall<const SCOPE: u8, const COUNT: usize = 0>(LabelCall);

impl<const SCOPE: u8, const COUNT: usize> ScopedCall<SCOPE, COUNT> {
    /// Returns the items as a slice whose length is a compile-time constant, unless `COUNT` is 0.
    #[inline(always)]
    fn counted<T>(items: &[T]) -> &[T] {
        if COUNT == 0 { items } else { &items[..COUNT] }
    }

    /// Does the work of the routine's PARSE ARG.
    #[inline(always)]
    fn name_arguments(&self, machine: &mut Machine) -> [Shadowed<Value>; COUNT] {
        let slots = Self::counted(self.0.parameters.slots());
        if COUNT == 0 {
            parse::bind_arguments(machine, slots);
        }
        std::array::from_fn(
            #[inline(always)]
            |index| {
                let value = parse::argument(machine, index);
                machine.variables_mut().shadow(slots[index], value)
            },
        )
    }

    /// Evaluates the arguments, calls the routine, and passes its result to `finish`.
    #[inline(always)]
    fn result<T>(
        &self,
        machine: &mut Machine,
        finish: impl Fn(Option<Value>) -> Result<T>,
    ) -> Result<T> {
        let (node, arguments) = (&self.0, Self::counted(&self.0.arguments));
        for argument in arguments {
            let value = argument.value(machine)?;
            machine.calls_mut().push(Some(value));
        }
        let base = machine.calls().base() - arguments.len();
        let outcome = match routines::can_call_fast(machine) {
            true if let Some(entry) = node.entry.upgrade() => {
                let exposes = entry.exposes.as_deref().filter(|_| SCOPE == EXPOSING);
                let prologue =
                    Prologue { has_procedure: SCOPE != SHARED, exposes, body: node.body };
                routines::set_signal_line(machine, node.line);
                routines::call_fast(
                    machine,
                    (&entry, prologue),
                    (base, node.function),
                    #[inline(always)]
                    |machine| self.name_arguments(machine),
                    finish,
                )
            }
            _ => {
                std::hint::cold_path();
                calls::call_pushed(machine, &node.call, base).and_then(finish)
            }
        };
        machine.calls_mut().pop_values::<COUNT>(base);
        outcome.map_err(|fault| fault.at(node.call.span))
    }
}

impl<const SCOPE: u8, const COUNT: usize> Evaluate for ScopedCall<SCOPE, COUNT> {
    fn evaluate(&self, machine: &mut Machine) -> Evaluated {
        self.result(machine, |result| calls::required_result(&self.0.call, result)).into()
    }
}

impl<const SCOPE: u8, const COUNT: usize> Perform for ScopedCall<SCOPE, COUNT> {
    fn perform(&self, machine: &mut Machine, _: &Step, _: &Clause) -> Result<()> {
        self.result(machine, Ok).map(|result| calls::set_result(machine, result))
    }
}
