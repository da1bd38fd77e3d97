//! The BPXWUNIX function, which runs a shell command with stems, the stack or DD names as its
//! streams.

use rexx_error::{Result, error};
use rexx_runtime::words::upper;
use rexx_runtime::{Connection, ResourceKind, RunningProgram};
use rexx_shell::redirection::run_connected;
use rexx_streams::Launcher;
use rexx_value::Value;

use super::codes::CODES;
use crate::failure::{CommandResult, invalid};
use crate::files::{Allocations, RecordFile, RecordReader, RecordWriter};
use crate::variables::NumberedVariables;

/// The arguments of BPXWUNIX. One that is left out is null.
pub(crate) struct UnixCommand<'a> {
    /// The command.
    pub text: &'a [u8],
    /// Its input, output and errors: each a stem, `STACK` or `DD:name`.
    pub streams: [&'a [u8]; 3],
    /// The stem that holds all of its environment.
    pub environment: &'a [u8],
    /// Whether a login shell runs it.
    pub logs_in: bool,
}

/// The queues through which a DD's records pass. The null byte keeps their names apart from the
/// program's.
const QUEUES: [&[u8]; 3] = [b"\0IN", b"\0OUT", b"\0ERROR"];

/// Runs a command, and returns its exit status.
pub(crate) fn bpxwunix(program: &mut dyn RunningProgram, command: &UnixCommand) -> Result<i32> {
    let code = run(program, command);
    QUEUES.iter().for_each(|name| _ = program.streams().queues.delete(name));
    code.or_else(|failure| {
        Err(error!(48, 1, format!("BPXWUNIX: {}", failure.explain(program, CODES)?.1)))
    })
}

/// Connects the command's streams and runs it. The records of a DD name pass through a private
/// queue.
fn run(program: &mut dyn RunningProgram, command: &UnixCommand) -> CommandResult<i32> {
    program.streams().process.permit("a command")?;
    let mut connections: [Connection; 3] = Default::default();
    let mut targets: [Option<RecordFile>; 3] = Default::default();
    for (index, place) in command.streams.iter().map(|place| upper(place.trim_ascii())).enumerate()
    {
        let (kind, name) = match place.strip_prefix("DD:") {
            _ if place.is_empty() => continue,
            _ if place == "STACK" => (ResourceKind::Fifo, &b""[..]),
            Some(_)
                if index == 2 && command.streams[1].eq_ignore_ascii_case(command.streams[2]) =>
            {
                (ResourceKind::Fifo, QUEUES[1])
            }
            Some(dd) => {
                let Some(target) = Allocations::target(program, dd)? else {
                    return invalid(format!("the file {dd} is not allocated"));
                };
                targets[index] = Some(target);
                (ResourceKind::Fifo, QUEUES[index])
            }
            None => (ResourceKind::Stem, place.as_bytes()),
        };
        connections[index] = Connection { kind, name: name.to_vec(), append: false };
    }
    if let Some(target) = &targets[0] {
        let (default, streams) = (program.default_type(), program.streams());
        let mut reader = RecordReader::open(streams, target)?;
        while let Some(record) = reader.next(streams, default)? {
            streams.queues.named(QUEUES[0]).add(record.into(), false)?;
        }
    }
    let text = shell_text(program, command)?;
    let code = run_connected(program, Launcher::Sh, &text, &connections, None)??;
    for (target, queue) in targets.iter().zip(QUEUES).skip(1) {
        let Some(target) = target else { continue };
        let mut queue = std::mem::take(program.streams().queues.named(queue));
        RecordWriter::all(
            program.streams(),
            target,
            std::iter::from_fn(|| queue.pull().map(Value::into_str)),
        )?;
    }
    Ok(code)
}

/// Builds the text to give a POSIX shell, which sets up any environment and login shell. No other
/// kind of shell would read the command as it is meant.
fn shell_text(program: &mut dyn RunningProgram, command: &UnixCommand) -> CommandResult<Vec<u8>> {
    if command.environment.is_empty() && !command.logs_in {
        return Ok(command.text.to_vec());
    }
    let mut words: Vec<Vec<u8>> = vec![b"exec".into(), b"env".into()];
    if !command.environment.is_empty() {
        words.extend([b"-i".into(), b"--".into()]);
        let stem = NumberedVariables::new(program, command.environment)?;
        for number in 1..=stem.count(program)?.unwrap_or(0) {
            let setting = stem.value(program, number)?;
            if !setting.bytes().contains(&b'=') {
                return invalid(format!("item {number} of the environment is not NAME=value"));
            }
            words.push(setting.bytes().to_vec());
        }
    }
    let option = if command.logs_in { "-lc" } else { "-c" };
    words.extend([b"/bin/sh".into(), option.into(), b"--".into(), command.text.to_vec()]);
    let text = shlex::bytes::try_join(words.iter().map(Vec::as_slice));
    text.or_else(|_| invalid("a command cannot hold a null byte"))
}
