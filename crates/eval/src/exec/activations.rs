//! The running routines as a debugger sees them, and running code in a caller's frame.

use std::mem::{replace, swap};

use rexx_error::Location;

use super::context::{CallRecord, Scope};
use super::machine::Machine;
use super::programs::ProgramState;
use crate::state::{CallFrame, ScopeMarks, Settings, Variables};

/// A routine that is running.
struct Activation {
    record: CallRecord,
    /// The state of its caller at the call.
    caller: CallerState,
    /// The marks that locate the variables which its PROCEDURE hid, if it has a PROCEDURE.
    marks: Option<ScopeMarks>,
    /// The variables that a debugger has added to those which its PROCEDURE hid. The caller gets
    /// them when this routine returns.
    added: Option<Box<Variables>>,
    /// The caller's variables, if this routine is a separate program.
    hidden: Option<Variables>,
}

struct CallerState {
    running: ProgramState,
    settings: Settings,
    frame: CallFrame,
}

/// The running routines, outermost first. There are none without a debugger.
#[derive(Default)]
pub(super) struct Activations(Vec<Activation>);

impl Activations {
    pub fn records(&self) -> impl ExactSizeIterator<Item = &CallRecord> + DoubleEndedIterator {
        self.0.iter().map(|activation| &activation.record)
    }

    pub fn note_location(&mut self, location: &Location) {
        if let Some(last) = self.0.last_mut() {
            last.record.location = Some(location.clone());
        }
    }

    #[inline]
    pub fn note_procedure(&mut self, marks: ScopeMarks) {
        if let Some(last) = self.0.last_mut() {
            last.marks = Some(marks);
        }
    }

    /// Stores the caller's variables where a debugger can reach them. Without a debugger, returns
    /// them.
    pub fn keep_hidden(&mut self, variables: Option<Variables>) -> Option<Variables> {
        let Some(activation) = self.0.last_mut() else { return variables };
        replace(&mut activation.hidden, variables)
    }
}

/// Finds what hides a routine's variables, given the routines that it has called. Returns the index
/// of the first separate program among them, and that of the first PROCEDURE before it.
fn hiders(deeper: &[Activation]) -> (Option<usize>, Option<usize>) {
    let program = deeper.iter().position(|one| one.hidden.is_some());
    let same_program = &deeper[..program.unwrap_or(deeper.len())];
    (program, same_program.iter().position(|one| one.marks.is_some()))
}

/// Records the start of the main program.
pub(super) fn begin_program(machine: &mut Machine, name: &str) {
    machine.activations.0.clear();
    begin_call(machine, |_| name.into());
}

/// Records a call, if there is a debugger. The machine must still be in the caller's state.
#[inline]
pub(super) fn begin_call(machine: &mut Machine, name: impl FnOnce(&Machine) -> Vec<u8>) {
    #[cold]
    #[inline(never)]
    fn push(machine: &mut Machine, name: Vec<u8>) {
        let caller = CallerState {
            running: machine.running.snapshot(),
            settings: machine.settings.snapshot(),
            frame: machine.calls.frame(),
        };
        let record = CallRecord { name, location: None };
        machine.activations.0.push(Activation {
            record,
            caller,
            marks: None,
            added: None,
            hidden: None,
        });
    }
    if machine.observers.has_debugger() {
        push(machine, name(machine));
    }
}

/// Ends a call, and restores any variables that [`Activations::keep_hidden`] stored.
#[inline]
pub(super) fn end_call(machine: &mut Machine) {
    #[cold]
    #[inline(never)]
    fn pop(machine: &mut Machine) {
        let Some(Activation { added, hidden, .. }) = machine.activations.0.pop() else { return };
        added.into_iter().for_each(|added| machine.variables.adopt(*added));
        hidden.into_iter().for_each(|hidden| machine.variables = hidden);
    }
    if machine.observers.has_debugger() {
        pop(machine);
    }
}

/// Lists the variables of the routine with this index, or else of the current one.
pub(super) fn scope(machine: &Machine, call: Option<usize>) -> Scope {
    let deeper = call.and_then(|call| machine.activations.0.get(call + 1..)).unwrap_or_default();
    let (program, procedure) = hiders(deeper);
    let variables = program.and_then(|at| deeper[at].hidden.as_ref()).unwrap_or(&machine.variables);
    let marks = procedure.and_then(|at| deeper[at].marks);
    let mut scope =
        Scope { simple: variables.visible_simple(marks), stems: variables.visible_stems(marks) };
    if let Some(added) = procedure.and_then(|at| deeper[at].added.as_ref()) {
        scope.simple.extend(added.visible_simple(None));
        scope.stems.extend(added.visible_stems(None));
    }
    scope
}

/// Runs `work` as if the routine with this index were the current one.
pub(super) fn in_call<T>(
    machine: &mut Machine,
    call: usize,
    work: impl FnOnce(&mut Machine) -> T,
) -> T {
    if call + 1 >= machine.activations.0.len() {
        return work(machine);
    }
    let mut deeper = machine.activations.0.split_off(call + 1);
    let (program, procedure) = hiders(&deeper);
    let swap_programs = |machine: &mut Machine, deeper: &mut [Activation]| {
        let caller = &mut deeper[0].caller;
        swap(&mut machine.running, &mut caller.running);
        caller.frame = machine.calls.replace_frame(caller.frame);
        if let Some(hidden) = program.and_then(|at| deeper[at].hidden.as_mut()) {
            swap(&mut machine.variables, hidden);
        }
    };
    swap_programs(machine, &mut deeper);
    let settings = replace(&mut machine.settings, deeper[0].caller.settings.snapshot());
    let done = match procedure {
        Some(at) => with_hidden_variables(machine, &mut deeper[at], work),
        None => work(machine),
    };
    machine.settings = settings;
    swap_programs(machine, &mut deeper);
    machine.activations.0.append(&mut deeper);
    done
}

/// Runs `work` on a copy of the variables that a routine's PROCEDURE hid, and stores the changes.
fn with_hidden_variables<T>(
    machine: &mut Machine,
    hider: &mut Activation,
    work: impl FnOnce(&mut Machine) -> T,
) -> T {
    let Some(marks) = hider.marks else { return work(machine) };
    let mut copy = machine.variables.copy_hidden(marks);
    hider.added.take().into_iter().for_each(|added| copy.adopt(*added));
    swap(&mut machine.variables, &mut copy);
    let done = work(machine);
    swap(&mut machine.variables, &mut copy);
    machine.variables.store_hidden(marks, &mut copy);
    hider.added = Some(Box::new(copy));
    done
}
