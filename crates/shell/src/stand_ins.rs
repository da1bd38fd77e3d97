//! Rexx routines that stand in for command environments, as `--host NAME=FILE` asks.

use std::collections::BTreeMap;

use rexx_error::{Result, error, printable};
use rexx_runtime::commands::UNKNOWN_COMMAND;
use rexx_runtime::{
    Completion, Environment, Exec, PackageHooks, PackageState, RunCommand, RunningProgram,
};
use rexx_value::{Str, Value};

use crate::redirection;

/// The file of each stand-in, by the upper-case name of its environment.
#[derive(Default)]
struct StandIns(BTreeMap<Vec<u8>, Vec<u8>>);

/// Lets the Rexx routine in `file` answer the commands of an environment.
pub fn add(state: &mut PackageState, environment: &[u8], file: &[u8]) {
    state.part::<StandIns>().0.insert(environment.to_ascii_uppercase(), file.to_vec());
}

/// Whether a routine stands in for the environment with this upper-case name.
pub fn exists(state: &mut PackageState, environment: &[u8]) -> bool {
    state.existing::<StandIns>().is_some_and(|files| files.0.contains_key(environment))
}

/// Gives a command to the stand-in for its environment, if there is one.
pub(crate) struct StandInHooks;

impl PackageHooks for StandInHooks {
    fn around_command(
        &self,
        program: &mut dyn RunningProgram,
        environment: &Environment,
        command: &[u8],
        run: RunCommand,
    ) -> Result<Completion> {
        let name = environment.name.to_ascii_uppercase();
        if !exists(program.state(), &name) {
            return run(program);
        }
        if environment.timeout.is_some() {
            return Err(environment.timeout_error().because("a routine stands in for it"));
        }
        let code = redirection::around(program, &environment.connections, |program| {
            answer(program, &name, command)
        })?;
        Ok(Completion::of(code.unwrap_or(UNKNOWN_COMMAND)))
    }
}

/// Lets the routine that stands in for an environment answer a command, if there is one.
pub fn answer(
    program: &mut dyn RunningProgram,
    environment: &[u8],
    command: &[u8],
) -> Result<Option<i32>> {
    // While the stand-in runs, the commands that it sends to this environment reach the real one.
    let Some(file) = program.state().part::<StandIns>().0.remove(environment) else {
        return Ok(None);
    };
    let result = Str::unaltered(command, program.default_type()).and_then(|command| {
        let (file, arguments) = (&file[..], &[command.into()]);
        program.run_exec(&Exec { file, arguments, environment: b"SYSTEM", shares_variables: true })
    });
    program.state().part::<StandIns>().0.insert(environment.to_vec(), file);
    let Some(result) = result? else { return Ok(Some(0)) };
    let failure = || format!("the routine for {}: {}", printable(environment), no_code(&result));
    return_code(&result).map(Some).ok_or_else(|| error!(48, 1, failure()))
}

/// The return code that the result of an exec stands for, if it is empty or a whole number.
pub fn return_code(result: &Value) -> Option<i32> {
    if result.to_str().is_empty() { Some(0) } else { result.whole(18)?.try_into().ok() }
}

/// The message for a result that is not a return code.
pub fn no_code(result: &Value) -> String {
    format!("its result, \"{}\", is not a return code", printable(result.to_str().bytes()))
}
