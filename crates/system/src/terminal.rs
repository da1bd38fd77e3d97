//! The terminal's screen and keys.

use std::io::{self, IsTerminal};

use rexx_streams::{Standard, Unit, os};

use rexx_runtime::prelude::*;
use rexx_runtime::stream_fault;

pub(crate) static FAMILY: Family = Family {
    title: "The terminal",
    reference: include_str!("../reference/terminal.md"),
    functions: &[
        extra("BEEP", 0, &[count("hertz"), count("milliseconds")], |call| {
            to_terminal(call, b"\x07").and_then(|()| call.text(""))
        }),
        extra("SysCls", 0, &[], |call| {
            to_terminal(call, b"\x1B[H\x1B[2J").and_then(|()| call.int(0))
        }),
        added("SysCurPos", 0, &[count("row"), count("column")], cursor_position),
        added("SysCurState", 1, &[plain("ON|OFF")], cursor_state),
        extra("SysGetKey", 0, &[letter("EN"), number("seconds")], get_key),
        added("SysGetLine", 0, &[plain("prompt")], get_line),
        extra("SysTextScreenSize", 0, &[], screen_size),
    ],
};

/// Whether the terminal has failed to tell where its cursor is, and so is not asked again.
#[derive(Default)]
struct IsMute(bool);

fn has_screen(call: &mut Call) -> bool {
    !call.program.streams().is_redirected(Standard::Output) && io::stdout().is_terminal()
}

fn write(call: &mut Call, unit: Unit, bytes: &[u8]) -> Result<()> {
    let written = call.program.streams().standard(Standard::Output).write(unit, bytes);
    written.or_else(|fault| stream_fault(call.program, b"", fault))
}

fn to_terminal(call: &mut Call, control: &[u8]) -> Result<()> {
    if has_screen(call) { write(call, Unit::Byte, control) } else { Ok(()) }
}

fn cursor_position(call: &mut Call) -> Result<Value> {
    if call.arguments.has(0) != call.arguments.has(1) {
        return Err(error!(40, 5, call.name(), if call.arguments.has(0) { 2 } else { 1 }));
    }
    let mut place = None;
    if has_screen(call) && !call.program.state().part::<IsMute>().0 {
        let answer = os::cursor_place();
        call.program.state().part::<IsMute>().0 = answer.is_err();
        place = answer.ok().flatten();
    }
    if let [Some(row), Some(column)] = [0, 1].map(|index| call.arguments.size(index)) {
        to_terminal(call, format!("\x1B[{};{}H", row + 1, column + 1).as_bytes())?;
    }
    let (row, column) = place.unwrap_or_default();
    call.text(format!("{row} {column}"))
}

fn cursor_state(call: &mut Call) -> Result<Value> {
    match &*call.arguments.keyword(0) {
        "ON" => to_terminal(call, b"\x1B[?25h")?,
        "OFF" => to_terminal(call, b"\x1B[?25l")?,
        _ => return Err(call.must_be(0, "ON or OFF")),
    }
    call.int(0)
}

fn get_line(call: &mut Call) -> Result<Value> {
    write(call, Unit::Character, call.arguments.bytes(0))?;
    match call.program.streams().standard(Standard::Input).read_line(call.default) {
        Ok(line) => Ok(line.into()),
        Err(fault) => stream_fault(call.program, b"", fault).and_then(|()| call.text("")),
    }
}

fn get_key(call: &mut Call) -> Result<Value> {
    let (echo, wants_text) = (call.arguments.letter(0) != Some(b'N'), call.default.is_unicode());
    let timeout = call.arguments.has(1).then(|| call.duration(1)).transpose()?;
    let input = call.program.streams().standard(Standard::Input);
    let key = os::with_single_keys(echo, || {
        if let Some(timeout) = timeout.filter(|timeout| !timeout.is_zero())
            && !input.becomes_readable(timeout)?
        {
            return Ok(Vec::new());
        }
        // The first byte of a UTF-8 character gives its length. All its bytes are read together, so
        // that a HALT between them loses none.
        let first = input.peek(1)?.first().filter(|_| wants_text);
        let length = first.map_or(1, |first| first.leading_ones().clamp(1, 4));
        Ok(input.read(Unit::Byte, length as usize)?.0.bytes().to_vec())
    });
    let key = key.or_else(|fault| stream_fault(call.program, b"", fault).map(|()| Vec::new()))?;
    call.text(key)
}

fn screen_size(call: &mut Call) -> Result<Value> {
    let (rows, columns) = os::terminal_size().unwrap_or_default();
    call.text(format!("{rows} {columns}"))
}
