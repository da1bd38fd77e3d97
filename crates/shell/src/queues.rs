//! The queue, its buffers and named queues.

use rexx_streams::{Queue, Queues, Standard, Unit};

use rexx_runtime::RunningProgram;
use rexx_runtime::matching::upper_key;
use rexx_runtime::prelude::*;

pub(crate) static FAMILY: Family = Family {
    title: "Queues",
    reference: include_str!("../reference/queues.md"),
    functions: &[
        added("BUFTYPE", 0, &[], buftype),
        extra("DESBUF", 0, &[], |call| on_queue(call, |queue| Ok(drop_from(queue, 0)))),
        extra("DROPBUF", 0, &[whole("number")], dropbuf),
        extra("MAKEBUF", 0, &[], |call| {
            on_queue(call, |queue| queue.make_buffer().map(|()| queue.buffers() as i64))
        }),
        extra("RXQUEUE", 1, &[letter("CDEGOS"), plain("name")], rxqueue),
    ],
};

fn on_queue(call: &mut Call, operation: impl FnOnce(&mut Queue) -> Result<i64>) -> Result<Value> {
    let answer = operation(&mut call.program.streams().queues.current)?;
    call.int(answer)
}

fn buftype(call: &mut Call) -> Result<Value> {
    let (queue, mut listing) = (&call.program.streams().queues.current, Builder::default());
    listing.push(format!("==> Lines: {}\n", queue.count()).as_bytes())?;
    for (number, lines) in queue.contents().collect::<Vec<_>>().into_iter().enumerate().rev() {
        listing.push(format!("==> Buffer: {number}\n").as_bytes())?;
        for line in lines {
            [b"\"", line.to_str().bytes(), b"\"\n"]
                .iter()
                .try_for_each(|part| listing.push(part))?;
        }
    }
    listing.push(b"==> End of Stack")?;
    let written =
        call.program.streams().standard(Standard::Error).write(Unit::Line, listing.bytes());
    written.or_else(|fault| rexx_runtime::stream_fault(call.program, b"", fault))?;
    call.text("")
}

fn drop_from(queue: &mut Queue, number: usize) -> i64 {
    queue.drop_buffers(number);
    queue.buffers() as i64
}

fn dropbuf(call: &mut Call) -> Result<Value> {
    let given = call.arguments.whole(0).unwrap_or(-1);
    on_queue(call, |queue| {
        // A negative number counts back from the newest buffer.
        let number =
            if given < 0 { (queue.buffers() as i64 + 1 + given).max(0) } else { given } as usize;
        Ok(if number > queue.buffers() { -2 } else { drop_from(queue, number) })
    })
}

/// The upper-case name of the queue that a string names. A queue that was made with a BYTES name,
/// in which only ASCII letters were changed, is also found by the same bytes in another type.
fn queue_name(queues: &Queues, written: &Str) -> Result<Vec<u8>> {
    let classic = written.clone().convert(StringType::Bytes)?.upper()?;
    let name = if queues.exists(classic.bytes()) { classic } else { upper_key(written)? };
    memory::copy(name.bytes())
}

/// The queue that a connection of ADDRESS WITH names. Such a name has lost its type, so it is read
/// as Unicode text if that finds a queue, and otherwise in the default type.
pub(crate) fn connected<'a>(
    program: &'a mut dyn RunningProgram,
    written: &[u8],
) -> Result<&'a mut Queue> {
    let default = program.default_type();
    let queues = &mut program.streams().queues;
    if written.is_empty() {
        return Ok(&mut queues.current);
    }
    let mut name = queue_name(queues, &Str::unaltered(written, StringType::Graphemes)?)?;
    if !queues.exists(&name) {
        name = queue_name(queues, &Str::unaltered(written, default)?)?;
    }
    Ok(queues.named(&name))
}

fn rxqueue(call: &mut Call) -> Result<Value> {
    let (action, written) = (call.arguments.letter(0), call.arguments.optional(1));
    let queues = &call.program.streams().queues;
    let mut name = written.map_or(Ok(Vec::new()), |written| queue_name(queues, written))?;
    if name.is_empty() && !matches!(action, Some(b'C' | b'G')) {
        return Err(call.bad_argument(if call.arguments.has(1) { 21 } else { 5 }, 1));
    }
    let queues = &mut call.program.streams().queues;
    let (current, exists) = (queues.name().to_vec(), queues.exists(&name));
    match action {
        Some(b'C') => {
            if exists || name.is_empty() {
                name = (1..)
                    .map(|number| format!("QUEUE{number}").into_bytes())
                    .find(|name| !queues.exists(name))
                    .unwrap_or(name);
            }
            queues.named(&name);
            call.text(name)
        }
        Some(b'D') => {
            let deleted = queues.delete(&name);
            call.int(if deleted {
                0
            } else if exists {
                5
            } else {
                9
            })
        }
        Some(b'E') => call.logical(exists),
        Some(b'O') => {
            queues.named(&name);
            call.int(0)
        }
        Some(b'S') => {
            queues.select(&name);
            call.text(current)
        }
        _ => call.text(current),
    }
}
