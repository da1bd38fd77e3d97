//! The functions that run commands: capturing their output, quoting for them, and running them
//! beside the program.

use rexx_runtime::{Connection, Environment, ResourceKind};
use rexx_streams::os::{Quoting, Signal};
use rexx_streams::{JobHandle, Launcher};

use rexx_runtime::prelude::*;

const NAME: Parameter = plain("name");

pub(crate) static FAMILY: Family = Family {
    title: "Running commands",
    reference: include_str!("../reference/commands.md"),
    functions: &[
        extra("POPEN", 1, &[plain("command"), stem("stem")], popen),
        extra("SHELLQUOTE", 1, &[STRING, plain("environment")], shellquote),
        added("SPAWN", 1, &[plain("command")], spawn),
        added("SPAWNKILL", 1, &[NAME, plain("signal")], kill),
        added("SPAWNWAIT", 1, &[NAME, number("seconds")], wait),
    ],
};

fn spawn(call: &mut Call) -> Result<Value> {
    let environment = call.program.environment().name.to_ascii_uppercase();
    let launcher = Launcher::of_environment(&environment).ok_or_else(|| {
        let shown = rexx_error::printable(&environment);
        Error::unlisted(
            40,
            format!(
                "SPAWN needs an environment that starts processes, such as SYSTEM; \
                 found \"{shown}\""
            ),
        )
    })?;
    let name = call.program.streams().start_job(launcher, call.arguments.bytes(0))?;
    call.text(name)
}

fn job(call: &mut Call) -> Result<JobHandle> {
    let found = call.program.streams().job(call.arguments.bytes(0));
    found.ok_or_else(|| call.must_be(0, "a name that SPAWN returned"))
}

fn kill(call: &mut Call) -> Result<Value> {
    call.permit()?;
    let job = job(call)?;
    let was_running = if call.arguments.has(1) {
        let signal = Signal::named(&call.arguments.keyword(1));
        job.signal(signal.ok_or_else(|| call.must_be(1, "the name or number of a signal"))?)
    } else {
        job.end()
    };
    call.logical(!was_running)
}

fn wait(call: &mut Call) -> Result<Value> {
    let job = job(call)?;
    let timeout = call.arguments.has(1).then(|| call.duration(1)).transpose()?;
    match call.program.streams().wait_for_job(&job, timeout)? {
        Some(code) => call.int(code),
        None => call.text(""),
    }
}

fn popen(call: &mut Call) -> Result<Value> {
    if call.arguments.has(1) {
        call.stem(1)?;
    }
    let mut environment = Environment::default();
    let kind = if call.arguments.has(1) { ResourceKind::Stem } else { ResourceKind::Fifo };
    environment.connections[1] =
        Connection { kind, name: call.arguments.bytes(1).to_vec(), append: false };
    let completion =
        rexx_runtime::commands::perform(call.program, &environment, call.arguments.bytes(0))?;
    call.int(completion.code)
}

fn shellquote(call: &mut Call) -> Result<Value> {
    let launcher = if call.arguments.has(1) {
        Launcher::of_environment(call.arguments.keyword(1).as_bytes())
            .ok_or_else(|| call.must_be(1, "an environment that starts processes"))?
    } else {
        let current = call.program.environment().name.to_ascii_uppercase();
        Launcher::of_environment(&current).unwrap_or(Launcher::Shell)
    };
    let (string, rules, mut quoted) =
        (call.arguments.string(0), launcher.quoting(), Builder::default());
    if let Some(byte) = rules.impossible().iter().find(|byte| string.bytes().contains(byte)) {
        return Err(call.argument_error(0, format!("a command cannot contain '{byte:02X}'x")));
    }
    rules.quote(string.bytes(), |piece| quoted.push(piece))?;
    let mut word =
        Str::escaped_for_joins(quoted.bytes(), string.string_type(), |word, fragile| {
            let type_alone = Str::unaltered(fragile, StringType::Text)?.string_type();
            word.push(&rules.isolated(word.bytes(), fragile, type_alone != StringType::Text))
        })?;
    if rules == Quoting::PowerShell && word.len() != quoted.bytes().len() {
        word.prepend(Str::new(b"(", word.string_type())?)?;
        word.append(false, &Str::new(b")", word.string_type())?)?;
    }
    Ok(word.into())
}
