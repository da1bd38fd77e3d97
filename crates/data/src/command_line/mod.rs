//! GETOPTIONS: the program's arguments, read as its usage text describes them.

mod usage;

use std::ffi::OsString;

use lexopt::{Arg, Parser};
use rexx_streams::{Standard, Unit, os};
use rexx_unicode::NormalForm;

use self::usage::DeclaredOption;
use rexx_runtime::prelude::*;

pub(crate) static FAMILY: Family = Family {
    title: "Command-line options",
    reference: include_str!("../../reference/command-line-options.md"),
    functions: &[added("GETOPTIONS", 2, &[plain("usage"), stem("stem")], getoptions)],
};

const WRONG_USAGE: u8 = 2;

/// The reason why GETOPTIONS ends the program instead of returning.
enum EarlyExit {
    Help,
    Wrong(String),
}

/// The result of parsing the program's arguments.
struct ParsedArguments {
    /// The last value that was given for each option. A flag's value is the null string.
    values: Vec<Option<OsString>>,
    operands: Vec<OsString>,
}

/// The index of the option with this spelling, or of the only option whose long name starts with
/// it.
fn find(options: &[DeclaredOption], written: &str) -> std::result::Result<usize, EarlyExit> {
    let having = |passes: &dyn Fn(&str) -> bool| -> Vec<usize> {
        let has_it = |&index: &usize| options[index].spellings.iter().any(|it| passes(it));
        (0..options.len()).filter(has_it).take(2).collect()
    };
    let exact = having(&|spelling| spelling == written);
    if written == "--help" || written == "-h" && exact.is_empty() {
        return Err(EarlyExit::Help);
    }
    let is_abbreviation = exact.is_empty() && written.len() > 2 && written.starts_with("--");
    match if is_abbreviation { having(&|it| it.starts_with(written)) } else { exact }[..] {
        [index] if options[index].spellings.contains(&"--help") => Err(EarlyExit::Help),
        [index] => Ok(index),
        [first, second] => Err(EarlyExit::Wrong(format!(
            "option {written} could be --{} or --{}",
            options[first].name(),
            options[second].name()
        ))),
        _ => Err(EarlyExit::Wrong(format!("unknown option {written}"))),
    }
}

/// Reads the arguments. With `composes`, a long name is put in NFC, as it is in a TEXT usage.
fn parse(
    options: &[DeclaredOption],
    arguments: &[Vec<u8>],
    composes: bool,
) -> std::result::Result<ParsedArguments, EarlyExit> {
    let mut parser = Parser::from_args(arguments.iter().map(|argument| os::name(argument)));
    let mut given = ParsedArguments { values: vec![None; options.len()], operands: Vec::new() };
    let is_negative_number = |argument: &std::ffi::OsStr| match argument.as_encoded_bytes() {
        bytes @ [b'-', b'0'..=b'9' | b'.', ..] => {
            rexx_decimal::Numeral::scan(bytes).is_some()
                && !options
                    .iter()
                    .flat_map(|it| &it.spellings)
                    .any(|it| it.as_bytes() == &bytes[..2])
        }
        _ => false,
    };
    loop {
        if let Some(number) =
            parser.try_raw_args().and_then(|mut it| it.next_if(is_negative_number))
        {
            given.operands.push(number);
            continue;
        }
        let written = match parser.next() {
            Ok(Some(Arg::Short(letter))) => format!("-{letter}"),
            Ok(Some(Arg::Long(name))) if composes => format!("--{}", NormalForm::Nfc.apply(name)),
            Ok(Some(Arg::Long(name))) => format!("--{name}"),
            Ok(Some(Arg::Value(operand))) => {
                given.operands.push(operand);
                continue;
            }
            Ok(None) => return Ok(given),
            Err(lexopt::Error::UnexpectedValue { option, .. }) => {
                return Err(EarlyExit::Wrong(format!("option {option} takes no value")));
            }
            Err(other) => return Err(EarlyExit::Wrong(other.to_string())),
        };
        let index = find(options, &written)?;
        let value = if options[index].takes_value { parser.value() } else { Ok(OsString::new()) };
        given.values[index] =
            Some(value.map_err(|_| EarlyExit::Wrong(format!("option {written} needs a value")))?);
    }
}

/// Says why the program ends, and gives the error that ends it.
fn stop(call: &mut Call, stop: EarlyExit) -> Result<Error> {
    let message;
    let (stream, text, status) = match stop {
        EarlyExit::Help => {
            let usage = call.arguments.bytes(0);
            (Standard::Output, usage.strip_suffix(b"\n").unwrap_or(usage), 0)
        }
        EarlyExit::Wrong(why) => {
            let path = call.program.command_line().first().map(|path| os::name(path));
            let name = path.as_ref().and_then(|path| std::path::Path::new(path).file_name());
            let name = name.unwrap_or("rexx".as_ref()).display();
            let why = rexx_error::printable(why.as_bytes());
            message = format!("{name}: {why}\nTry '{name} --help'.");
            (Standard::Error, message.as_bytes(), WRONG_USAGE)
        }
    };
    let written = call.program.streams().standard(stream).write(Unit::Line, text);
    written.or_else(|fault| rexx_runtime::stream_fault(call.program, b"", fault))?;
    Ok(call.program.exit(status))
}

/// The tail for each option: its name as a symbol, with `_` for `-`.
fn tails(call: &Call, options: &[DeclaredOption]) -> Result<Vec<Vec<u8>>> {
    let mut taken = hashbrown::HashSet::new();
    memory::list::collect(options.iter().map(|option| {
        let mut tail = memory::copy(
            rexx_runtime::stem_list::tail_for_name(option.name().as_bytes())?.bytes(),
        )?;
        tail.iter_mut().filter(|byte| **byte == b'-').for_each(|byte| *byte = b'_');
        if tail.iter().all(u8::is_ascii_digit)
            || !memory::list::insert(&mut taken, memory::copy(&tail)?)?
        {
            let spelling = option.spellings[0];
            let problem =
                format_args!("{spelling} needs a long name of its own to serve as its tail");
            return Err(call.argument_error(0, problem));
        }
        Ok(tail)
    }))
}

fn getoptions(call: &mut Call) -> Result<Value> {
    let (list, options) = (call.stem(1)?, usage::declarations(call)?);
    let tails = tails(call, &options)?;
    let arguments = call.program.command_line().get(1..).unwrap_or_default();
    let is_text = call.arguments.string(0).string_type() == StringType::Text;
    let given = match parse(&options, arguments, is_text) {
        Ok(given) => given,
        Err(why) => return Err(stop(call, why)?),
    };
    list.clear()?;
    for ((option, tail), value) in options.iter().zip(tails).zip(&given.values) {
        let text = value.as_ref().map(|value| value.as_encoded_bytes()).or(option.default);
        let value = match option.takes_value {
            true => call.text(text.unwrap_or_default())?,
            false => call.logical(value.is_some())?,
        };
        list.set_named(&tail, value)?;
    }
    call.int(list.fill(given.operands.iter().map(|it| call.text(it.as_encoded_bytes())))?)
}
