//! The ISPEXEC environment: the ISPF services that need no screen.

mod copying;
mod data_sets;
mod libraries;
mod management;
mod messages;
mod pools;
mod service;
mod tables;
mod tailoring;

use rexx_error::{Result, error};
use rexx_runtime::words::split_verb;
use rexx_runtime::{Environment, RunningProgram};

use self::libraries::LibraryDefinitions;
use self::pools::Pools;
use self::service::Service;
use crate::console;
use crate::execs::OnError;
use crate::failure::{CommandFailure, CommandResult, FailureCodes, invalid, unsupported};
use crate::operands::{Keywords, split};
use crate::variables::set;
use crate::words::look_up;

const SEVERE: i32 = 20;
const CODES: FailureCodes = FailureCodes { system: SEVERE, invalid: SEVERE };

/// The lowest return code that is an error. Lower codes are normal results.
const LEAST_ERROR: i32 = 12;

const SERVICES: &[&[(&str, Service)]] = &[
    &[
        ("CONTROL", control),
        ("FTCLOSE", tailoring::close),
        ("FTERASE", tailoring::erase),
        ("FTINCL", tailoring::include),
        ("FTOPEN", tailoring::open),
        ("GETMSG", messages::get),
        ("LIBDEF", libraries::libdef),
        ("LMCOPY", copying::copy),
        ("SELECT", select),
        ("SETMSG", messages::set),
        ("VERASE", pools::verase),
        ("VGET", pools::vget),
        ("VPUT", pools::vput),
    ],
    tables::SERVICES,
    management::SERVICES,
    data_sets::SERVICES,
];

const NEED_A_SCREEN: &str = "ADDPOP BRIF BROWSE DISPLAY DSLIST EDIF EDIT EDREC LMDDISP LMMDISP \
    MEMLIST PQUERY REMPOP TBDISPL VIEW VIIF";

fn service_named(name: &str) -> Option<Service> {
    SERVICES.iter().find_map(|services| look_up(name, services))
}

/// Splits a request into the service's name and its operands. ISPEXEC may come first, as it must
/// under TSO.
fn split_service(text: &[u8]) -> (String, &[u8]) {
    match split_verb(text) {
        (verb, rest) if verb == "ISPEXEC" => split_verb(rest),
        service => service,
    }
}

/// Names the unimplemented feature that a request needs, if its text shows one.
pub(crate) fn unsupported_features(text: &[u8]) -> Option<String> {
    let (name, operands) = split_service(text);
    let selects_other = name == "SELECT"
        && ["PGM(", "PANEL("]
            .iter()
            .any(|kind| rexx_runtime::words::upper(operands).contains(kind));
    match &name[..] {
        _ if name.is_empty() || name.contains(char::from(rexx_runtime::commands::COMPUTED)) => None,
        "ISREDIT" => Some("the ISREDIT environment".into()),
        _ if selects_other => Some("SELECT of a program or a panel".into()),
        _ => service_named(&name).is_none().then(|| format!("the ISPF service {name}")),
    }
}

/// Substitutes the variables in a request, runs its service, and returns the return code.
pub(crate) fn run(program: &mut dyn RunningProgram, text: &[u8]) -> Result<i32> {
    let (name, operands) = split_service(text);
    let code = match service_named(&name) {
        Some(service) => pools::substituted(program, operands, b"&")
            .and_then(|operands| service(program, &split(&String::from_utf8_lossy(&operands)))),
        None if NEED_A_SCREEN.split(' ').any(|known| known == name) => {
            unsupported("a service that needs a screen")
        }
        None => unsupported("this service"),
    };
    code.or_else(|failure| failed(program, &name, failure))
}

/// Describes a service's failure in the ZERR variables, and handles it as CONTROL ERRORS has
/// chosen.
fn failed(program: &mut dyn RunningProgram, service: &str, failure: CommandFailure) -> Result<i32> {
    let (on_error, is_ours) =
        (*program.state().part::<OnError>(), matches!(failure, CommandFailure::Unsupported(_)));
    let (code, why) = failure.explain(program, CODES)?;
    let message = format!("{service}: {why}");
    let details = [
        ("ZERRSM", &format!("{service} failed")[..]),
        ("ZERRLM", &message),
        ("ZERRMSG", "ISRZ002"),
    ];
    if let Err(failure) =
        details.into_iter().try_for_each(|(name, value)| set(program, name, value))
    {
        failure.explain(program, CODES)?;
    }
    match on_error {
        OnError::Cancel if code >= LEAST_ERROR => return Err(error!(48, 1, message)),
        _ if is_ours => program.complain(&message),
        OnError::Report => console::message(program, &message)?,
        _ => {}
    }
    Ok(code)
}

/// Runs CONTROL, whose ERRORS operand chooses whether an error in a service ends the exec.
fn control(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    let operands: Vec<String> =
        operands.iter().map(|operand| operand.to_ascii_uppercase()).collect();
    match operands.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["ERRORS", "RETURN"] => *program.state().part::<OnError>() = OnError::Return,
        ["ERRORS"] | ["ERRORS", "CANCEL"] => *program.state().part::<OnError>() = OnError::Cancel,
        // These only say how later panels are shown.
        ["DISPLAY" | "NONDISPL" | "NOCMD" | "SPLIT" | "REFLIST" | "PASSTHRU", ..] => {}
        _ => return unsupported(format!("CONTROL {}", operands.join(" "))),
    }
    Ok(0)
}

/// Runs SELECT CMD, which runs a TSO command, optionally with its own application and shared pool.
fn select(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    let keywords = Keywords::read(
        operands,
        "CMD= NEWAPPL? NEWPOOL PASSLIB MODE= LANG= SCRNAME= NEST SUSPEND",
    )?;
    let command = keywords.required("CMD")?;
    let application =
        keywords.word("NEWAPPL").map(|name| if name.is_empty() { "ISP".into() } else { name });
    if application
        .as_ref()
        .is_some_and(|name| name.len() > 4 || crate::files::check_name(name, "").is_err())
    {
        return invalid("an application's name has up to four letters and digits");
    }
    let is_apart = application.is_some() || keywords.has("NEWPOOL");
    let state = program.state();
    let hides_libraries = application.is_some() && !keywords.has("PASSLIB");
    let libraries = hides_libraries.then(|| std::mem::take(state.part::<LibraryDefinitions>()));
    let outer = is_apart.then(|| state.part::<Pools>().enter(application));
    let ended = crate::execs::as_task(program, |program| {
        rexx_runtime::commands::perform(program, &Environment::named(b"TSO"), command.as_bytes())
    });
    if let Some(outer) = outer {
        program.state().part::<Pools>().leave(outer);
    }
    if let Some(libraries) = libraries {
        *program.state().part::<LibraryDefinitions>() = libraries;
    }
    Ok(if ended.as_ref().is_ok_and(|ended| ended.has_failed) { SEVERE } else { ended?.code })
}

/// Runs the TSO command ISPSTART, which here does the same as SELECT.
pub(crate) fn ispstart(program: &mut dyn RunningProgram, operands: &[u8]) -> CommandResult<i32> {
    select(program, &split(&String::from_utf8_lossy(operands)))
}
