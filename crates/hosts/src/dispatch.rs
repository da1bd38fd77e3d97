//! Choosing who carries out a command.

use rexx_error::{Result, error, printable};
use rexx_streams::Launcher;

use crate::failure::{Codes, Done};
use crate::support::home_of;
use crate::words::{check_room_to_read, split_verb};
use crate::{cms, execio, execs, ispf, outtrap, pipe, redirection, shell, stack, tso};
use rexx_runtime::{Completion, Environment, RunningProgram};

/// The return code for a command or an environment that does not exist, as on the mainframe.
pub(crate) const UNKNOWN: i32 = -3;

/// A shell's statuses for a command that it cannot read, and for one that it cannot find.
const NOT_RUN: [i32; 2] = [2, rexx_streams::os::NOT_FOUND];

/// How many commands can be running, each inside the last.
const DEEPEST: usize = 250;

/// Carries out a command, given what follows its name.
pub(crate) type Command = fn(&mut dyn RunningProgram, &[u8]) -> Done<i32>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Family {
    Shell(Launcher),
    Tso,
    Cms,
    Ispf,
    /// That of a stage written in Rexx.
    Stage,
}

impl Family {
    /// The family of the environment with this upper-case name, for a program that began in `start`.
    pub fn of(name: &[u8], start: &[u8]) -> Option<Family> {
        match name {
            b"TSO" | b"MVS" => Some(Family::Tso),
            pipe::STAGE_ENVIRONMENT => Some(Family::Stage),
            b"ISPEXEC" => Some(Family::Ispf),
            b"CMS" => Some(Family::Cms),
            b"COMMAND" | b"" if start == b"CMS" => Some(Family::Cms),
            _ => Launcher::of_environment(name).map(Family::Shell),
        }
    }
}

/// Runs a command in an environment.
pub fn perform(
    program: &mut dyn RunningProgram,
    environment: &Environment,
    text: &[u8],
) -> Result<Completion> {
    check_room_to_read(text)?;
    if environment.name.eq_ignore_ascii_case(pipe::STAGE_ENVIRONMENT)
        && program.state().part::<crate::Hosts>().stage.is_some()
        && !is_universal(&split_verb(text).0)
    {
        return pipe::stage_command(program, text).map(Completion::of);
    }
    if program.state().part::<crate::Hosts>().depth >= DEEPEST {
        return Err(error!(11, 1, format!("commands can be nested {DEEPEST} deep")));
    }
    program.state().part::<crate::Hosts>().depth += 1;
    let completion = outtrap::around(program, |program| dispatch(program, environment, text));
    program.state().part::<crate::Hosts>().depth -= 1;
    completion
}

/// Whether a command works in every environment.
fn is_universal(verb: &str) -> bool {
    matches!(verb, "EXECIO" | "PIPE") || stack::has(verb)
}

fn dispatch(
    program: &mut dyn RunningProgram,
    environment: &Environment,
    text: &[u8],
) -> Result<Completion> {
    let (name, connections) = (environment.name.to_ascii_uppercase(), &environment.connections);
    if program.state().part::<crate::Hosts>().execs.stand_ins.contains_key(&name) {
        let answer = |program: &mut dyn RunningProgram| execs::stand_in(program, &name, text);
        let code = redirection::around(program, connections, answer)?;
        return Ok(Completion::of(code.unwrap_or(UNKNOWN)));
    }
    let Some(family) = Family::of(&name, &program.state().part::<crate::Hosts>().execs.start)
    else {
        program.streams().process.permit("a command")?;
        program.complain(&absence(&name));
        return Ok(Completion::of(UNKNOWN));
    };
    let (verb, operands) = split_verb(text);
    let code = match (family, &verb[..]) {
        (_, "EXECIO") => execio::run(program, operands, family == Family::Cms)?,
        _ if stack::has(&verb) => stack::run(program, text)
            .or_else(|failure| failure.report(program, &verb, Codes { system: 20, invalid: 20 }))?,
        (Family::Shell(launcher), verb) if verb != "PIPE" => {
            let ended = shell::run(program, launcher, environment, text)?;
            if let Some(home) = home_of(verb, operands).filter(|_| NOT_RUN.contains(&ended.code)) {
                program.complain(&format!("{verb} needs ADDRESS {home}, or --address {home}"));
            }
            return Ok(ended);
        }
        _ => redirection::around(program, connections, |program| match family {
            _ if verb.is_empty() && operands.is_empty() => Ok(0),
            _ if verb == "PIPE" => pipe::run(program, operands),
            Family::Tso => tso::run(program, text),
            Family::Ispf => ispf::run(program, text),
            Family::Cms => cms::run(program, text),
            Family::Shell(_) | Family::Stage => {
                program.complain("the PIPE environment is only for a stage of a pipeline");
                Ok(UNKNOWN)
            }
        })?,
    };
    Ok(Completion::of(code))
}

/// SUBCOM: 0 if there is an environment with this name, or else 1.
pub(crate) fn subcom(program: &mut dyn RunningProgram, operands: &[u8]) -> Done<i32> {
    let (name, execs) =
        (operands.trim_ascii().to_ascii_uppercase(), &program.state().part::<crate::Hosts>().execs);
    Ok((Family::of(&name, &execs.start).is_none() && !execs.stand_ins.contains_key(&name)).into())
}

/// What to say of an environment that we do not have.
pub(crate) fn absence(name: &[u8]) -> String {
    const MAINFRAME: &str = "ATTACH ATTCHMVS ATTCHPGM CONSOLE CP CPICOMM DSNREXX ISREDIT LINK \
        LINKMVS LINKPGM LU62 OPENVM SDSF SYSCALL XEDIT";
    let name = printable(name);
    match MAINFRAME.split(' ').any(|known| known == name) {
        true => {
            format!("{name} exists only on the mainframe; --host {name}=FILE can stand in for it")
        }
        false => format!("there is no environment {name}"),
    }
}
