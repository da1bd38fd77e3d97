//! Rexx programs that commands run: execs, and the routines that stand in for environments.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rexx_error::{Error, Result, error, printable};
use rexx_value::Value;

use crate::dispatch::Family;
use crate::failure::{Done, Failure, invalid};
use crate::variables::text;
use crate::words::upper;
use crate::{cms, identity, tso};
use rexx_runtime::{Exec, RunningProgram};

/// The errors that end the caller too: a halt, memory, nesting, and a refusal under `-r`.
const FATAL: [u8; 4] = [4, 5, 11, 95];

#[derive(Default)]
pub(crate) struct Execs {
    /// The names of those that are running as commands.
    running: Vec<String>,
    /// The files of the stand-ins, by environment.
    pub stand_ins: BTreeMap<Vec<u8>, Vec<u8>>,
    /// The environment in which the program started, if one was chosen.
    pub start: Vec<u8>,
}

impl Execs {
    pub fn current(&self) -> Option<&str> {
        self.running.last().map(String::as_str)
    }
}

/// The file of an external routine that only the mainframe's search finds: a member of SYSEXEC
/// or SYSPROC, or in CMS the file `name.exec`.
pub fn exec_file(program: &mut dyn RunningProgram, name: &[u8]) -> Option<PathBuf> {
    let name = upper(name);
    tso::routine(program, &name).or_else(|| {
        identity::system(program).filter(|&system| system == Family::Cms)?;
        cms::program_file(program, &name, "EXEC")
    })
}

/// Runs an exec as a command, and gives its return code. `failed` gives that for an error in it.
pub(crate) fn run(
    program: &mut dyn RunningProgram,
    (name, file): (&str, &Path),
    argument: &[u8],
    environment: &str,
    failed: fn(u8) -> i32,
) -> Done<i32> {
    let argument = Some(argument.trim_ascii_start()).filter(|argument| !argument.is_empty());
    let argument = argument.map(|argument| text(program, argument).map(Value::from)).transpose()?;
    let hosts = program.state().part::<crate::Hosts>();
    // Unlike a routine that is called, a command starts with MSG on.
    let hid_messages = std::mem::take(&mut hosts.console.hides_messages);
    let saved = (hosts.console.trap.take(), hid_messages, hosts.dialog.on_error);
    hosts.execs.running.push(name.to_owned());
    let result = program.run_exec(&Exec {
        file: file.as_os_str().as_encoded_bytes(),
        arguments: argument.as_slice(),
        environment: environment.as_bytes(),
        shares_variables: false,
    });
    let hosts = program.state().part::<crate::Hosts>();
    hosts.execs.running.pop();
    (hosts.console.trap, hosts.console.hides_messages, hosts.dialog.on_error) = saved;
    ending(program, result, failed)
}

/// The return code of an exec that has ended so. An error in it is reported, and ends only it.
pub(crate) fn ending(
    program: &mut dyn RunningProgram,
    result: Result<Option<Value>>,
    failed: fn(u8) -> i32,
) -> Done<i32> {
    match result {
        Ok(None) => Ok(0),
        Ok(Some(result)) => return_code(&result).map_or_else(|| invalid(no_code(&result)), Ok),
        Err(error) if error.is_transfer() || FATAL.contains(&error.code().major) => {
            Err(Failure::Raised(error))
        }
        Err(error) => {
            program.complain(&described(&error));
            Ok(failed(error.code().major))
        }
    }
}

fn return_code(result: &Value) -> Option<i32> {
    if result.to_str().is_empty() { Some(0) } else { result.whole(18)?.try_into().ok() }
}

fn no_code(result: &Value) -> String {
    format!("its result, \"{}\", is not a return code", printable(result.to_str().bytes()))
}

fn described(error: &Error) -> String {
    let place = error.location().map(|at| format!(" in {}, line {}", at.source.name(), at.line()));
    let (number, message) = (error.code().major, String::from_utf8_lossy(error.message()));
    format!("Error {number}{}: {message}", place.unwrap_or_default())
}

/// Lets the routine that stands in for an environment answer a command, if there is one.
pub(crate) fn stand_in(
    program: &mut dyn RunningProgram,
    environment: &[u8],
    command: &[u8],
) -> Result<Option<i32>> {
    // While it runs, its own commands to that environment reach the real one.
    let Some(file) = program.state().part::<crate::Hosts>().execs.stand_ins.remove(environment)
    else {
        return Ok(None);
    };
    let result = text(program, command).and_then(|command| {
        let (file, arguments) = (&file[..], &[command.into()]);
        program.run_exec(&Exec { file, arguments, environment: b"SYSTEM", shares_variables: true })
    });
    program.state().part::<crate::Hosts>().execs.stand_ins.insert(environment.to_vec(), file);
    let Some(result) = result? else { return Ok(Some(0)) };
    let failure = || format!("the routine for {}: {}", printable(environment), no_code(&result));
    return_code(&result).map(Some).ok_or_else(|| error!(48, 1, failure()))
}
