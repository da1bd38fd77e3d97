//! Rexx programs that commands run, which the mainframe calls execs.

use std::path::Path;

use rexx_error::Result;
use rexx_runtime::{Exec, RunningProgram};
use rexx_shell::console::Console;
use rexx_shell::programs::{FATAL, described};
use rexx_shell::stand_ins::{no_code, return_code};
use rexx_value::Value;

use crate::failure::{CommandFailure, CommandResult, invalid};
use crate::files::{Allocations, OpenFileKey, OpenFiles};
use crate::outtrap::OutputTrap;
use crate::session::Execs;
use crate::variables::text;

/// What follows an error in an ISPF service, as CONTROL ERRORS has chosen. It lasts for one exec.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum OnError {
    #[default]
    Report,
    Return,
    Cancel,
}

/// Runs an exec as a command, and returns its return code. If the exec ends with an error, `failed`
/// maps the error's number to the return code.
pub(crate) fn run(
    program: &mut dyn RunningProgram,
    (name, file): (&str, &Path),
    argument: &[u8],
    environment: &str,
    failed: fn(u8) -> i32,
) -> CommandResult<i32> {
    let argument = Some(argument.trim_ascii_start()).filter(|argument| !argument.is_empty());
    let argument = argument.map(|argument| text(program, argument).map(Value::from)).transpose()?;
    let state = program.state();
    // Unlike a routine that is called, a command starts with MSG on.
    let hid_messages = std::mem::take(&mut state.part::<Console>().hides_messages);
    let (trap, on_error) = (state.part::<Option<OutputTrap>>().take(), *state.part::<OnError>());
    state.part::<Execs>().running.push(name.to_owned());
    let result = program.run_exec(&Exec {
        file: file.as_os_str().as_encoded_bytes(),
        arguments: argument.as_slice(),
        environment: environment.as_bytes(),
        shares_variables: false,
    });
    let state = program.state();
    state.part::<Execs>().running.pop();
    state.part::<Console>().hides_messages = hid_messages;
    (*state.part(), *state.part()) = (trap, on_error);
    exit_code(program, result, failed)
}

/// Converts the result of an exec to a return code. An error that is not fatal is reported and ends
/// only the exec; `failed` maps its number to the return code.
pub fn exit_code(
    program: &mut dyn RunningProgram,
    result: Result<Option<Value>>,
    failed: fn(u8) -> i32,
) -> CommandResult<i32> {
    match result {
        Ok(None) => Ok(0),
        Ok(Some(result)) => return_code(&result).map_or_else(|| invalid(no_code(&result)), Ok),
        Err(error) if error.is_transfer() || FATAL.contains(&error.code().major) => {
            Err(CommandFailure::Raised(error))
        }
        Err(error) => {
            program.complain(&described(&error));
            Ok(failed(error.code().major))
        }
    }
}

/// Does some work as a task of its own, whose end closes the data sets that it has opened.
pub(crate) fn as_task<T>(
    program: &mut dyn RunningProgram,
    work: impl FnOnce(&mut dyn RunningProgram) -> Result<T>,
) -> CommandResult<T> {
    let were_open = open_names(program);
    let result = work(program);
    let opened = open_names(program).into_iter().filter(|name| !were_open.contains(name));
    let close = |name: String| {
        let closed =
            program.state().part::<OpenFiles>().close(&OpenFileKey::Allocated(name.clone()));
        closed.map_err(|failure| failure.for_file(name))
    };
    let closed = opened.map(close).fold(Ok(()), CommandResult::and);
    let result = result?;
    closed.map(|()| result)
}

/// Lists the DD names whose files are open.
fn open_names(program: &mut dyn RunningProgram) -> Vec<String> {
    let allocated = program.state().part::<Allocations>().by_name.keys();
    let mut names: Vec<String> = allocated.cloned().collect();
    let open_files = program.state().part::<OpenFiles>();
    names.retain(|name| open_files.has(&OpenFileKey::Allocated(name.clone())));
    names
}
