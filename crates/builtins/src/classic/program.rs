//! Functions on the state of the running program.

use rexx_error::Code;
use rexx_runtime::Connection;

use rexx_runtime::SymbolValue;
use rexx_runtime::prelude::*;

pub(crate) static FAMILY: Family = Family {
    title: "The running program",
    reference: include_str!("../../reference/program.md"),
    functions: &specialized![
        standard("ADDRESS", 0, &[letter("EINO")], address),
        standard("ARG", 0, &[position("number"), letter("ENO")], arg),
        extra("ARGV", 0, &[count("number")], argv),
        standard("CONDITION", 0, &[letter("CDEIS")], condition),
        standard("ERRORTEXT", 1, &[number("number"), letter("NS")], errortext),
        standard("QUEUED", 0, &[], |call| {
            let count = call.program.streams().queues.current.count();
            call.int(count)
        }),
        standard("SOURCELINE", 0, &[position("number")], sourceline),
        standard("SYMBOL", 1, &[plain("name")], symbol),
        standard("TRACE", 0, &[plain("setting")], trace),
        standard("VALUE", 1, &[plain("name"), any("new"), plain("pool")], value),
    ],
};

fn address(call: &mut Call) -> Result<Value> {
    let environment = call.program.environment();
    let Some(channel) = b"IOE".iter().position(|&letter| Some(letter) == call.arguments.letter(0))
    else {
        return call.text(&environment.name);
    };
    let Connection { kind, name, append } = &environment.connections[channel];
    let position = match (channel, append) {
        (0, _) => "INPUT",
        (_, true) => "APPEND",
        (_, false) => "REPLACE",
    };
    call.text([position.as_bytes(), kind.name().as_bytes(), name].join(&b' ').trim_ascii_end())
}

fn arg(call: &mut Call) -> Result<Value> {
    let arguments = call.program.arguments();
    if !call.arguments.has(0) {
        return if call.arguments.has(1) {
            Err(call.bad_argument(5, 0))
        } else {
            call.int(arguments.len())
        };
    }
    let argument = arguments.get(call.arguments.index(0)).and_then(Option::as_ref);
    match call.arguments.letter(1) {
        Some(b'E') => call.logical(argument.is_some()),
        Some(b'O') => call.logical(argument.is_none()),
        _ => Ok(argument.cloned().unwrap_or_else(|| Str::empty(call.default).into())),
    }
}

fn argv(call: &mut Call) -> Result<Value> {
    let words = call.program.command_line();
    match call.arguments.size(0) {
        Some(number) => call.text(words.get(number).map_or(&[][..], Vec::as_slice)),
        None => call.int(words.len().saturating_sub(1)),
    }
}

fn condition(call: &mut Call) -> Result<Value> {
    let trapped = call.program.trapped();
    match call.arguments.letter(0) {
        Some(b'C') => call.text(trapped.name),
        Some(b'D') => call.text(trapped.description),
        Some(b'E') => call.text(trapped.extra),
        Some(b'S') => call.text(trapped.state),
        _ => call.text(trapped.instruction),
    }
}

fn errortext(call: &mut Call) -> Result<Value> {
    // The subcode is a count, not a fraction: 40.1 and 40.10 differ.
    let number = call.number(0)?.in_notation(&Default::default());
    let number = number
        .map_err(|fault| call.calculation_failed(fault))?
        .text(rexx_decimal::ExponentForm::Scientific);
    let number = String::from_utf8_lossy(&number);
    let (major, minor) = number.split_once('.').unwrap_or((&number, "0"));
    let in_range = minor.trim_end_matches('0') <= "9";
    let major = major
        .parse()
        .ok()
        .filter(|&major| major <= 99 && in_range)
        .ok_or_else(|| call.bad_value(17, 0))?;
    let is_subcode = !minor.starts_with('0') || minor.trim_matches('0').is_empty();
    let code = minor.parse().ok().filter(|_| is_subcode).map(|minor| Code { major, minor });
    call.text(code.and_then(Code::text).unwrap_or_default())
}

fn sourceline(call: &mut Call) -> Result<Value> {
    let source = call.program.source();
    match call.arguments.size(0) {
        None => call.int(source.line_count()),
        Some(number) if number <= source.line_count() => {
            call.text(&source.text()[source.line_range(number)])
        }
        Some(number) => Err(error!(40, 34, call.name(), number, source.line_count())),
    }
}

fn symbol(call: &mut Call) -> Result<Value> {
    let kind = match call.program.symbol(call.arguments.bytes(0))? {
        SymbolValue::Bad => "BAD",
        SymbolValue::Literal(_) => "LIT",
        SymbolValue::Variable(_) => "VAR",
    };
    call.text(kind)
}

fn trace(call: &mut Call) -> Result<Value> {
    let previous = call.program.trace(call.arguments.optional(0).map(Str::bytes));
    previous.map_err(|_| error!(40, 28, call.name(), 1, "ACEFILNOR", call.shown(0)))
}

fn value(call: &mut Call) -> Result<Value> {
    let (name, new) = (call.arguments.bytes(0), call.arguments.value(1));
    if call.arguments.has(2) {
        return environment_value(call);
    }
    let (SymbolValue::Literal(old) | SymbolValue::Variable(old)) = call.program.symbol(name)?
    else {
        return Err(call.bad_value(26, 0));
    };
    match new {
        Some(new) if !call.program.assign(name, new.clone())? => Err(call.bad_value(26, 0)),
        _ => Ok(old),
    }
}

fn environment_value(call: &mut Call) -> Result<Value> {
    if !matches!(&*call.arguments.keyword(2), "ENVIRONMENT" | "SYSTEM" | "OS2ENVIRONMENT") {
        return Err(call.bad_value(37, 2));
    }
    let (name, process) = (call.arguments.bytes(0), &mut call.program.streams().process);
    let old = process.variable(name).unwrap_or_default();
    match call.arguments.value(1) {
        Some(new) if !process.set_variable(name, Some(new.to_str().bytes()))? => {
            Err(call.bad_value(36, 0))
        }
        _ => call.text(old),
    }
}
