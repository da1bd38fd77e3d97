//! The form for calls of labels.

use std::rc::{Rc, Weak};

use rexx_error::Result;
use rexx_value::Value;

use super::Choosing;
use super::operands::Operand;
use super::templates::Parameters;
use crate::exec::routines::Heading;
use crate::exec::{
    Action, Entry, Evaluate, Evaluated, Machine, Perform, Step, calls, parse, routines,
};
use crate::ir::{Call, Clause, LabelId, Procedure, Routine};
use crate::state::Hidden;

/// A call of a label that gives every argument, and offers no stem.
pub(super) struct OfLabel {
    /// It is gone once the REPL has defined the label afresh.
    entry: Weak<Entry>,
    function: Option<LabelId>,
    line: u32,
    arguments: Box<[Operand]>,
    /// What the routine's first statement names, if that only names its arguments.
    parameters: Parameters,
    /// The index of the first statement that is left to run.
    body: usize,
    call: Rc<Call>,
}

/// The form that is compiled for the way in which the routine begins.
macro_rules! by_heading {
    ($call:ident) => {
        match ($call.scope(), $call.own_parameters()) {
            (SHARED, _) => Box::new(Scoped::<SHARED>($call)),
            (PRIVATE, Some(1)) => Box::new(Scoped::<PRIVATE, 1>($call)),
            (PRIVATE, Some(2)) => Box::new(Scoped::<PRIVATE, 2>($call)),
            (PRIVATE, Some(3)) => Box::new(Scoped::<PRIVATE, 3>($call)),
            (PRIVATE, _) => Box::new(Scoped::<PRIVATE>($call)),
            (_, Some(1)) => Box::new(Scoped::<EXPOSING, 1>($call)),
            (_, Some(2)) => Box::new(Scoped::<EXPOSING, 2>($call)),
            (_, Some(3)) => Box::new(Scoped::<EXPOSING, 3>($call)),
            _ => Box::new(Scoped::<EXPOSING>($call)),
        }
    };
}

impl OfLabel {
    pub fn new(choosing: Choosing, call: &Rc<Call>) -> Option<OfLabel> {
        let Routine::Label(label) = call.routine else { return None };
        let entry = routines::entry_of(choosing.machine, label).ok()?;
        let arguments = call.arguments.iter().map(|given| {
            given
                .as_ref()
                .filter(|given| !calls::offers_stem(given))
                .map(|given| choosing.operand(&given.expr))
        });
        let parameters = match entry.block.get(entry.body).map(|first| &first.action) {
            Some(Action::Step(step, _)) if let Step::Parse(parse) = &**step => {
                Parameters::of(parse)
            }
            _ => None,
        };
        Some(OfLabel {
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
        by_heading!(self)
    }

    pub fn into_subroutine(self) -> Box<dyn Perform> {
        by_heading!(self)
    }

    /// How many arguments there are, if the routine names each and exposes none of those names.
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
        match self.entry.upgrade().as_deref().map(Heading::of) {
            Some(Heading { has_procedure: false, .. }) => SHARED,
            Some(Heading { exposes: None, .. }) => PRIVATE,
            _ => EXPOSING,
        }
    }
}

/// Which of its caller's variables a routine sees: all, none, or some.
const SHARED: u8 = 0;
const PRIVATE: u8 = 1;
const EXPOSING: u8 = 2;

/// Unless `COUNT` is 0, there are that many arguments, and each goes to a PROCEDURE's own variable.
struct Scoped<const SCOPE: u8, const COUNT: usize = 0>(OfLabel);

impl<const SCOPE: u8, const COUNT: usize> Scoped<SCOPE, COUNT> {
    /// The items, with their number as a constant if it is one.
    #[inline(always)]
    fn counted<T>(items: &[T]) -> &[T] {
        if COUNT == 0 { items } else { &items[..COUNT] }
    }

    /// Does the work of the routine's PARSE ARG.
    #[inline(always)]
    fn name_arguments(&self, machine: &mut Machine) -> [Hidden<Value>; COUNT] {
        let slots = Self::counted(self.0.parameters.slots());
        if COUNT == 0 {
            parse::bind_arguments(machine, slots);
        }
        std::array::from_fn(
            #[inline(always)]
            |index| {
                let value = parse::argument(machine, index);
                machine.variables_mut().hide(slots[index], value)
            },
        )
    }

    #[inline(always)]
    fn result<T>(
        &self,
        machine: &mut Machine,
        finish: impl Fn(Option<Value>) -> Result<T>,
    ) -> Result<T> {
        let (form, arguments) = (&self.0, Self::counted(&self.0.arguments));
        for argument in arguments {
            let value = argument.value(machine)?;
            machine.calls_mut().push(Some(value));
        }
        let base = machine.calls().base() - arguments.len();
        let outcome = match routines::may_nest_at_once(machine) {
            true if let Some(entry) = form.entry.upgrade() => {
                let exposes = entry.exposes.as_deref().filter(|_| SCOPE == EXPOSING);
                let heading = Heading { has_procedure: SCOPE != SHARED, exposes, body: form.body };
                routines::set_signal_line(machine, form.line);
                routines::call_at_once(
                    machine,
                    (&entry, heading),
                    (base, form.function),
                    #[inline(always)]
                    |machine| self.name_arguments(machine),
                    finish,
                )
            }
            _ => {
                std::hint::cold_path();
                calls::pushed(machine, &form.call, base).and_then(finish)
            }
        };
        machine.calls_mut().pop_values::<COUNT>(base);
        outcome.map_err(|fault| fault.at(form.call.span))
    }
}

impl<const SCOPE: u8, const COUNT: usize> Evaluate for Scoped<SCOPE, COUNT> {
    fn evaluate(&self, machine: &mut Machine) -> Evaluated {
        self.result(machine, |result| calls::required(&self.0.call, result)).into()
    }
}

impl<const SCOPE: u8, const COUNT: usize> Perform for Scoped<SCOPE, COUNT> {
    fn perform(&self, machine: &mut Machine, _: &Step, _: &Clause) -> Result<()> {
        self.result(machine, Ok).map(|result| calls::set_result(machine, result))
    }
}
