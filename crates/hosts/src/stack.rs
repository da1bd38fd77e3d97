//! The commands on the data stack's buffers, and on the stacks themselves.

use rexx_streams::Queue;

use crate::failure::{Done, fail, invalid};
use crate::words::{split_word, upper};
use rexx_runtime::RunningProgram;

const COMMANDS: &str = "MAKEBUF DROPBUF DESBUF NEWSTACK DELSTACK QBUF QELEM QSTACK";

pub(crate) fn has(verb: &str) -> bool {
    COMMANDS.split(' ').any(|known| known == verb)
}

pub(crate) fn run(program: &mut dyn RunningProgram, text: &[u8]) -> Done<i32> {
    let (verb, operand) = split_word(text);
    let (operand, queue) = (upper(operand.trim_ascii()), &mut program.streams().queues.current);
    let answer = match &upper(verb)[..] {
        "DROPBUF" => return drop_buffer(queue, &operand),
        _ if !operand.is_empty() => return invalid(format!("it takes no operand: {operand}")),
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
        "QSTACK" => queue.stacks(),
        // SENTRIES, which only CMS has.
        _ => queue.count(),
    };
    Ok(answer.try_into().unwrap_or(i32::MAX))
}

fn drop_buffer(queue: &mut Queue, operand: &str) -> Done<i32> {
    let number = if operand.is_empty() { Ok(queue.buffers()) } else { operand.parse() };
    match number {
        Err(_) => fail(1, format!("\"{operand}\" is not the number of a buffer")),
        Ok(number) if number > queue.buffers() => Ok(2),
        Ok(number) => {
            queue.drop_buffers(number);
            Ok(0)
        }
    }
}
