//! The CMS environment.

mod copyfile;
mod files;
mod globalv;
mod listfile;
mod loaded;
mod tokens;

use rexx_error::Result;
use rexx_runtime::commands::{UNKNOWN_COMMAND, explain_missing_environment};
use rexx_runtime::words::{split_verb, split_word, upper};
use rexx_runtime::{Environment, RunningProgram};
use rexx_shell::console::Console;

use crate::command::{CommandHandler, subcom};
use crate::failure::{CommandResult, FailureCodes, fail, unsupported};
use crate::words::look_up;
use crate::{console, execs};

pub use self::files::closed_path;
pub use self::loaded::program_file;

pub(crate) const CODES: FailureCodes = FailureCodes { system: 100, invalid: 24 };

const COMMANDS: &[(&str, CommandHandler)] = &[
    ("CMDCALL", |program, command| {
        Ok(rexx_runtime::commands::perform(program, &Environment::named(b"CMS"), command)?.code)
    }),
    ("CONWAIT", |program, _| {
        program.streams().flush();
        Ok(0)
    }),
    ("COPYfile", copyfile::command),
    ("CP", control),
    ("ERASE", files::erase),
    ("EXec", |program, operands| {
        let (name, argument) = split_word(operands);
        exec(program, &upper(name), argument)
    }),
    ("EXECDrop", loaded::unload),
    ("EXECLoad", loaded::load),
    ("FINIS", files::finis),
    ("GLOBALV", globalv::command),
    ("Listfile", listfile::command),
    ("Rename", files::rename),
    ("SENTRIES", |program, _| {
        Ok(program.streams().queues.current.count().try_into().unwrap_or(i32::MAX))
    }),
    ("SET", set),
    ("STATE STATEW ESTATE ESTATEW", files::state),
    ("SUBCOM", subcom),
    ("Type", files::type_file),
    ("VMFCLEAR", console::clear),
];

/// Names the unimplemented feature that a command needs, if its text shows one.
pub(crate) fn unsupported_features(verb: &str, operands: &[u8]) -> Option<String> {
    let first = upper(split_word(operands).0);
    match verb {
        "CP" => Some("the CP environment".into()),
        "SET" if first != "CMSTYPE" => Some("the CMS command SET".into()),
        _ => look_up(verb, COMMANDS).is_none().then(|| format!("the CMS command {verb}")),
    }
}

/// Runs a CMS command, and returns its return code. A name that is not built in is looked for as an
/// exec.
pub(crate) fn run(program: &mut dyn RunningProgram, text: &[u8]) -> Result<i32> {
    let (verb, operands) = split_verb(text);
    let code = match look_up(&verb, COMMANDS) {
        Some(command) => command(program, operands),
        None => exec(program, &verb, operands),
    };
    code.or_else(|failure| failure.report(program, &verb, CODES))
}

/// Returns the return code of an exec that ends with this Rexx error.
pub fn error_code(number: u8) -> i32 {
    20_000 + i32::from(number)
}

/// Runs the exec with this name as a command.
fn exec(program: &mut dyn RunningProgram, name: &str, argument: &[u8]) -> CommandResult<i32> {
    if let Some(path) = program_file(program, name, "EXEC") {
        return execs::run(program, (name, &path), argument, "CMS", error_code);
    }
    // As on CMS, a command that is neither built in nor an exec is passed to CP.
    let code =
        rexx_shell::stand_ins::answer(program, b"CP", &[name.as_bytes(), argument].concat())?;
    code.map_or_else(
        || fail(UNKNOWN_COMMAND, "there is no such CMS command here, and no such exec"),
        Ok,
    )
}

/// Sends a command to CP, which exists only if the user has supplied a stand-in.
pub(crate) fn control(program: &mut dyn RunningProgram, command: &[u8]) -> CommandResult<i32> {
    let code = rexx_shell::stand_ins::answer(program, b"CP", command.trim_ascii_start())?;
    code.map_or_else(
        || fail(UNKNOWN_COMMAND, explain_missing_environment(program.registry(), b"CP")),
        Ok,
    )
}

/// Runs SET CMSTYPE, which halts (HT) or resumes (RT) output to the terminal.
fn set(program: &mut dyn RunningProgram, operands: &[u8]) -> CommandResult<i32> {
    let operands = upper(operands);
    match operands.split_ascii_whitespace().collect::<Vec<_>>()[..] {
        ["CMSTYPE", state @ ("HT" | "RT")] => {
            program.state().part::<Console>().has_halted_typing = state == "HT"
        }
        _ => return unsupported(format!("SET {}", operands.trim())),
    }
    Ok(0)
}
