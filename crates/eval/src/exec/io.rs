//! The lines that the language itself writes and reads, which a [`Terminal`](super::Terminal)
//! may take over.

use rexx_error::Result;
use rexx_runtime::stream_fault;
use rexx_streams::{Standard, Unit};
use rexx_value::Value;

use super::conditions::{poll, resume_after};
use super::context::Context;
use super::machine::Machine;

#[inline]
pub(super) fn say(machine: &mut Machine, line: &[u8]) -> Result<()> {
    if let Some(terminal) = machine.externals.terminal()
        && terminal.say(&mut Context::new(machine), line)?
    {
        return poll(machine);
    }
    let written = machine.shared.streams_mut().standard(Standard::Output).write(Unit::Line, line);
    written.or_else(|fault| stream_fault(machine, b"", fault)).and_then(|()| poll(machine))
}

/// Writes a line of trace output, or another message from the interpreter itself.
pub(super) fn write_error(machine: &mut Machine, line: &str) -> Result<()> {
    if let Some(terminal) = machine.externals.terminal()
        && terminal.trace(&mut Context::new(machine), line.as_bytes())?
    {
        return Ok(());
    }
    // There is nowhere left to report a failure to write here.
    let _ =
        machine.shared.streams_mut().standard(Standard::Error).write(Unit::Line, line.as_bytes());
    Ok(())
}

/// Reads a line for PULL or for a trace pause. At the end of input, raises NOTREADY and returns
/// `None`.
pub(super) fn read_typed(
    machine: &mut Machine,
    is_pause: bool,
    line: u32,
) -> Result<Option<Value>> {
    if let Some(terminal) = machine.externals.terminal()
        && let Some(typed) = terminal.read_line(&mut Context::new(machine), is_pause)?
    {
        return Ok(Some(typed));
    }
    read_input(machine, line)
}

/// Reads a line of standard input. At the end of input, raises NOTREADY and returns `None`.
pub(super) fn read_input(machine: &mut Machine, line: u32) -> Result<Option<Value>> {
    loop {
        let default = machine.settings.default_type();
        match machine.shared.streams_mut().standard(Standard::Input).read_line(default) {
            Ok(text) => return Ok(Some(text.into())),
            Err(fault) => match stream_fault(machine, b"", fault) {
                Ok(()) => return Ok(None),
                Err(fault) => resume_after(machine, fault, line)?,
            },
        }
    }
}
