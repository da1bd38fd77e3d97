//! The TSO and MVS environments, and the TSO/E functions.

mod allocate;
mod allocation;
mod codes;
mod dynamic;
mod execs;
mod free;
mod inquiry;
mod listings;
mod maintenance;
mod unix;
mod wildcards;

use rexx_error::Result;
use rexx_runtime::commands::perform;
use rexx_runtime::words::{split_verb, upper};
use rexx_runtime::{Environment, RunningProgram};

use self::codes::CODES;
use crate::command::{CommandHandler, subcom};
use crate::failure::{CommandFailure, CommandResult};
use crate::operands::{Keywords, split, without_comments};
use crate::session::Profile;
use crate::words::look_up;
use crate::{console, ispf};

pub(crate) use self::dynamic::bpxwdyn;
pub(crate) use self::execs::routine;
pub(crate) use self::inquiry::{listdsi, sysdsn};
pub(crate) use self::unix::{UnixCommand, bpxwunix};

const COMMANDS: &[(&str, CommandHandler)] = &[
    ("ALLOCATE ALLOC", allocate::command),
    ("ALTLIB", execs::altlib),
    ("CLEAR", console::clear),
    ("DELETE DEL", maintenance::delete),
    ("EXEC EX", execs::explicit),
    ("EXECUTIL", execs::executil),
    ("FREE UNALLOC", free::command),
    ("ISPEXEC", |program, request| {
        Ok(perform(program, &Environment::named(b"ISPEXEC"), request.trim_ascii_start())?.code)
    }),
    ("ISPSTART", ispf::ispstart),
    ("ISREDIT", |program, request| {
        Ok(perform(program, &Environment::named(b"ISREDIT"), request.trim_ascii_start())?.code)
    }),
    ("LISTALC LISTA", listings::listalc),
    ("LISTCAT LISTC", listings::listcat),
    ("LISTDS LISTD", listings::listds),
    ("PROFILE PROF", profile),
    ("RENAME REN", maintenance::rename),
    ("REPRO", maintenance::repro),
    ("SUBCOM", subcom),
];

/// Names the unimplemented command or operand that a command needs, if its text shows one.
pub(crate) fn unsupported_features(verb: &str, operands: &[u8]) -> Option<String> {
    let known = match verb {
        "ALLOC" | "ALLOCATE" => allocate::KEYWORDS,
        "FREE" | "UNALLOC" => free::KEYWORDS,
        _ if verb.starts_with('%') || look_up(verb, COMMANDS).is_some() => return None,
        _ => return Some(format!("the TSO command {verb}")),
    };
    let operands = upper(&without_comments(operands));
    let names = split(&operands).into_iter().filter_map(|operand| operand.split('(').next());
    let mut names = names.filter(|name| !name.is_empty() && name.chars().all(char::is_alphabetic));
    let is_lacking =
        |name: &&str| matches!(Keywords::read(&[name], known), Err(CommandFailure::Unsupported(_)));
    names.find(is_lacking).map(|name| format!("{verb}'s operand {name}"))
}

/// Runs a TSO command, and returns its return code. A name that is not built in is looked for as an
/// exec.
pub(crate) fn run(program: &mut dyn RunningProgram, text: &[u8]) -> Result<i32> {
    let (verb, operands) = split_verb(text);
    let code = match look_up(&verb, COMMANDS) {
        // ISPF reads its own requests.
        Some(command) if matches!(&verb[..], "ISPEXEC" | "ISREDIT") => command(program, operands),
        Some(command) => command(program, &without_comments(operands)),
        None => execs::implicit(program, &verb, operands),
    };
    code.or_else(|failure| failure.report(program, &verb, CODES))
}

/// Runs PROFILE, which sets or lists the prefix of data set names. Its other settings have no
/// effect.
fn profile(program: &mut dyn RunningProgram, operands: &[u8]) -> CommandResult<i32> {
    // Nothing here prompts, numbers its messages or hears from other users.
    const KNOWN: &str = "PREFix= NOPREFix PROMpt NOPROMpt MSGid NOMSGid WTPmsg NOWTPmsg INTercom \
        NOINTercom PAUse NOPAUse MODe NOMODe VARStorage= LIst";
    let operands = String::from_utf8_lossy(operands);
    let keywords = Keywords::read(&split(&operands), KNOWN)?;
    if keywords.choice("PREFIX NOPREFIX").is_some() {
        let prefix = keywords.word("PREFIX").map(|name| crate::files::check_name(&name, "prefix"));
        program.state().part::<Profile>().prefix = Some(prefix.transpose()?.unwrap_or_default());
    }
    if keywords.has("LIST") || operands.trim().is_empty() {
        let prefix = crate::session::prefix(program);
        let prefix =
            if prefix.is_empty() { "NOPREFIX".into() } else { format!("PREFIX({prefix})") };
        console::display(program, format!("NOPROMPT NOINTERCOM NOMSGID {prefix}"))?;
    }
    Ok(0)
}
