//! What commands display, and the ways of catching it: OUTTRAP, MSG and CMS's halt of typing.

use std::cell::RefCell;
use std::io::{self, IsTerminal, Write};
use std::rc::Rc;

use rexx_error::Result;
use rexx_streams::{Standard, Unit};
use rexx_value::memory;

use crate::failure::{Done, unsupported};
use crate::outtrap::Trap;
use crate::words::upper;
use rexx_runtime::{RunningProgram, stream_fault};

#[derive(Default)]
pub(crate) struct Console {
    /// How many commands have their output caught.
    catchers: usize,
    /// The running exec's OUTTRAP.
    pub trap: Option<Trap>,
    /// The messages so far of a command whose errors are redirected.
    pub kept_messages: Option<Vec<u8>>,
    pub hides_messages: bool,
    pub has_halted_typing: bool,
}

impl Console {
    pub fn is_caught(&self) -> bool {
        self.catchers > 0
    }
}

/// Writes a line of a command's response.
pub(crate) fn display(program: &mut dyn RunningProgram, line: impl AsRef<[u8]>) -> Done {
    let console = &program.state().part::<crate::Hosts>().console;
    if console.has_halted_typing && !console.is_caught() {
        return Ok(());
    }
    Ok(program.streams().standard(Standard::Output).write(Unit::Line, line.as_ref())?)
}

/// Clears the screen, if there is one.
pub(crate) fn clear(program: &mut dyn RunningProgram, operands: &[u8]) -> Done<i32> {
    if !operands.trim_ascii().is_empty() {
        return unsupported(format!("the operand {}", upper(operands.trim_ascii())));
    }
    if io::stdout().is_terminal() && !program.streams().is_redirected(Standard::Output) {
        program.streams().standard(Standard::Output).write(Unit::Byte, b"\x1B[H\x1B[2J")?;
    }
    Ok(0)
}

/// Says what went wrong, unless the program has asked not to hear.
pub(crate) fn message(program: &mut dyn RunningProgram, message: &str) -> Result<()> {
    let console = &mut program.state().part::<crate::Hosts>().console;
    if console.hides_messages {
        return Ok(());
    }
    if let Some(kept) = &mut console.kept_messages {
        memory::reserve(kept, message.len() + 1)?;
        kept.extend(message.bytes().chain(*b"\n"));
        return Ok(());
    }
    if console.is_caught() {
        let output = program.streams().standard(Standard::Output);
        let written = output.write(Unit::Line, message.as_bytes());
        return written.or_else(|fault| stream_fault(program, b"", fault));
    }
    if !console.has_halted_typing {
        program.complain(message);
    }
    Ok(())
}

#[derive(Clone, Default)]
struct Caught(Rc<RefCell<Vec<u8>>>);

impl Write for Caught {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut caught = self.0.borrow_mut();
        memory::reserve(&mut caught, bytes.len()).map_err(|_| io::ErrorKind::OutOfMemory)?;
        caught.extend_from_slice(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Does some work, and also gives what it would have displayed, messages included.
pub(crate) fn catch<T>(
    program: &mut dyn RunningProgram,
    work: impl FnOnce(&mut dyn RunningProgram) -> T,
) -> (T, Vec<u8>) {
    let caught = Caught::default();
    let diversion = program.streams().divert_output(Box::new(caught.clone()));
    program.state().part::<crate::Hosts>().console.catchers += 1;
    // A stage that was suspended now would leave the others' output diverted.
    let stage = program.state().part::<crate::Hosts>().stage.take();
    let result = work(program);
    program.state().part::<crate::Hosts>().stage = stage;
    program.state().part::<crate::Hosts>().console.catchers -= 1;
    program.streams().restore_output(diversion);
    (result, caught.0.take())
}

/// The lines of some output, without their ends.
pub(crate) fn lines(output: &[u8]) -> impl Iterator<Item = &[u8]> {
    output
        .split_inclusive(|&byte| byte == b'\n')
        .map(|line| line.strip_suffix(b"\r\n").or_else(|| line.strip_suffix(b"\n")).unwrap_or(line))
}
