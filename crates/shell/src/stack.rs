//! The commands on the data stack's buffers, and on the stacks themselves.

use rexx_error::Result;
use rexx_runtime::words::{split_verb, upper};
use rexx_runtime::{Environment, RunningProgram, UniversalCommands};

use crate::console;

const COMMANDS: [&str; 8] =
    ["MAKEBUF", "DROPBUF", "DESBUF", "NEWSTACK", "DELSTACK", "QBUF", "QELEM", "QSTACK"];

/// DROPBUF's return code for an operand that is not a number.
const BAD_NUMBER: i32 = 1;
/// DROPBUF's return code for a buffer that does not exist.
const NO_SUCH_BUFFER: i32 = 2;
/// The return code of the other commands when they are given an operand.
const BAD_OPERAND: i32 = 20;

/// MAKEBUF, NEWSTACK and the rest, which work in every environment.
pub(crate) struct StackCommands;

impl UniversalCommands for StackCommands {
    fn has(&self, verb: &str) -> bool {
        COMMANDS.contains(&verb)
    }

    /// None of these commands waits for anything.
    fn honours_timeout(&self) -> bool {
        true
    }

    fn run(
        &self,
        program: &mut dyn RunningProgram,
        _: &Environment,
        command: &[u8],
    ) -> Result<i32> {
        let (verb, operand) = split_verb(command);
        let operand = upper(operand.trim_ascii());
        if verb == "DROPBUF" {
            return drop_buffer(program, &operand);
        }
        if !operand.is_empty() {
            console::message(program, &format!("{verb}: it takes no operand: {operand}"))?;
            return Ok(BAD_OPERAND);
        }
        let queue = &mut program.streams().queues.current;
        let answer = match &verb[..] {
            "MAKEBUF" => queue.make_buffer().map(|()| queue.buffers())?,
            "NEWSTACK" => queue.new_stack().map(|()| 0)?,
            "DESBUF" => {
                queue.drop_buffers(0);
                0
            }
            "DELSTACK" => {
                queue.delete_stack();
                0
            }
            "QBUF" => queue.buffers(),
            "QELEM" => queue.count_in_buffer(),
            _ => queue.stacks(),
        };
        Ok(answer.try_into().unwrap_or(i32::MAX))
    }
}

fn drop_buffer(program: &mut dyn RunningProgram, operand: &str) -> Result<i32> {
    let queue = &mut program.streams().queues.current;
    let number = if operand.is_empty() { Ok(queue.buffers()) } else { operand.parse() };
    match number {
        Err(_) => {
            let message = format!("DROPBUF: \"{operand}\" is not the number of a buffer");
            console::message(program, &message).map(|()| BAD_NUMBER)
        }
        Ok(number) if number > queue.buffers() => Ok(NO_SUCH_BUFFER),
        Ok(number) => {
            queue.drop_buffers(number);
            Ok(0)
        }
    }
}
