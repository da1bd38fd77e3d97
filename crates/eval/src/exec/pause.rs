//! The pauses of interactive tracing.

use rexx_error::{Result, visible};

use super::blocks::Flow;
use super::conditions::HALT_ERROR;
use super::machine::Machine;
use super::{interpret, io, tracing};
use crate::ir::Clause;
use crate::state::{SendableValue, Unwind};

const EXPLANATION: &str =
    "+++ Interactive trace: Enter goes on, = repeats the clause, TRACE OFF ends. +++";

/// Interprets what the user types. Returns whether the user asked to run the clause again.
#[cold]
pub(super) fn pause(machine: &mut Machine, clause: &Clause) -> Result<bool> {
    if machine.observers.tracer().is_paused() || machine.observers.tracer_mut().skips_pause() {
        return Ok(false);
    }
    if machine.observers.tracer_mut().should_explain() {
        tracing::show_line(machine, None, EXPLANATION)?;
    }
    while_paused(machine, |machine| read_debug_input(machine, clause))
}

/// Runs something that is not traced or trapped, and whose commands leave RC alone.
pub(super) fn while_paused<T>(machine: &mut Machine, work: impl FnOnce(&mut Machine) -> T) -> T {
    let was_paused = machine.observers.tracer_mut().set_paused(true);
    let were_suspended = machine.settings.suspend_traps(true);
    let done = work(machine);
    machine.settings.suspend_traps(were_suspended);
    machine.observers.tracer_mut().set_paused(was_paused);
    done
}

fn read_debug_input(machine: &mut Machine, clause: &Clause) -> Result<bool> {
    while !machine.observers.tracer().has_resumed()
        && let Some(line) = io::read_typed(machine, true, clause.line)?
    {
        let flow = match line.into_str().bytes().trim_ascii() {
            b"" => break,
            b"=" => return Ok(true),
            text => interpret::interpret(machine, text, clause.line),
        };
        match flow {
            Ok(flow) => leave_by(flow)?,
            Err(fault) if fault.is_transfer() || fault.code().major == HALT_ERROR => {
                return Err(fault);
            }
            Err(fault) => {
                let report = format!("+++ Error {}: {}", fault.code(), visible(fault.message()));
                io::write_error(machine, &report)?;
            }
        }
    }
    Ok(false)
}

/// Turns a SIGNAL, RETURN or EXIT typed at a pause into an error that unwinds the paused clause.
pub(super) fn leave_by(flow: Flow) -> Result<()> {
    Err(match flow {
        Flow::Next | Flow::Leave(_) | Flow::Iterate(_) => return Ok(()),
        Flow::Signal(label) => Unwind::Signal(label),
        Flow::Return(result) => Unwind::Return(SendableValue::of(result)?),
        Flow::Exit(result) => Unwind::Exit(SendableValue::of(result)?),
    }
    .into())
}
