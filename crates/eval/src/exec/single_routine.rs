//! Running one routine of a file in place of its main code, as a test runner does.

use rexx_error::{Error, Result};
use rexx_value::Value;

use super::blocks::Flow;
use super::context::Context;
use super::externals;
use super::machine::Machine;
use super::modules::LoadedProgram;
use super::programs::{self, InitialSettings, Invocation, Start};
use crate::state::Unwind;

/// Runs the `::ROUTINE` or label that has this upper-case name, after loading the files that the
/// program requires. Returns the value of its EXIT, if it ends with one.
pub(crate) fn run_single_routine(
    machine: &mut Machine,
    program: &LoadedProgram,
    name: &[u8],
    initial: &InitialSettings,
) -> Result<Option<Value>> {
    let routine = program.module.routine(name, false);
    let start = Start { invocation: Invocation::Subroutine, ..Start::default() };
    machine.install(routine.as_ref().unwrap_or(program), &start, initial);
    let outcome = programs::run_as_main(machine, |machine| match &routine {
        Some(routine) => programs::run_entry(machine, &routine.start)
            .map(|flow| if let Flow::Return(_) = flow { Flow::Next } else { flow }),
        None => {
            externals::require(machine)?;
            Context::new(machine).call_label(name, &[]).map(|_| Flow::Next)
        }
    });
    outcome.map_err(quitting_as_error)
}

/// Turns a request to end the whole program into an error at the same place.
fn quitting_as_error(fault: Error) -> Error {
    let Some(Unwind::Quit(status)) = fault.destination() else { return fault };
    let ended = Error::unlisted(98, format!("The program was ended with status {status}"));
    fault.trail().iter().fold(ended, |ended, place| ended.in_clause(place).leaving_call())
}
