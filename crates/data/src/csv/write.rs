//! CSVOUT, which writes the items of a stem as one record.

use rexx_streams::{Side, Unit};

use super::options::CsvOptions;
use super::separator::{self, Separator};
use rexx_runtime::prelude::*;

/// Whether a spreadsheet would evaluate the field as a formula instead of displaying it.
fn is_formula(field: &Value, text: &[u8]) -> bool {
    matches!(text, [b'=' | b'+' | b'-' | b'@' | b'\t' | b'\r', ..]) && field.check_number().is_err()
}

fn push_field(line: &mut Builder, prefix: &[u8], text: &[u8], is_quoted: bool) -> Result<()> {
    if !is_quoted {
        return line.push(prefix).and_then(|()| line.push(text));
    }
    line.push(b"\"").and_then(|()| line.push(prefix))?;
    for piece in text.split_inclusive(|&byte| byte == b'"') {
        line.push(piece)?;
        line.repeat(b"\"", usize::from(piece.ends_with(b"\"")))?;
    }
    line.push(b"\"")
}

pub(super) fn csvout(call: &mut Call) -> Result<Value> {
    let options = CsvOptions::of(call, &["SEPARATOR", "RAW", "LF"], "SEPARATOR c, RAW and LF")?;
    let (list, separator) = (call.stem(1)?, options.separator.unwrap_or(Separator::COMMA));
    let count = call.count_of(&list, 1)?;
    let mut line = Builder::default();
    for number in 1..=count {
        call.program.interrupt().check()?;
        let Some(field) = list.value(number)? else {
            let name = list.name_of(number.to_string().as_bytes());
            return Err(call.argument_error(1, format_args!("{name} is not set")));
        };
        let string = field.to_str();
        let text = string.bytes();
        let prefix: &[u8] = if !options.is_raw && is_formula(&field, text) { b"'" } else { b"" };
        let is_special = |text: &[u8]| {
            separator.may_start_in(text) || text.iter().any(|it| matches!(it, b'"' | b'\r' | b'\n'))
        };
        // Without quotes, such a first field would be read as an empty row, a byte order mark or a
        // `sep=` line.
        let misleads = number == 1
            && (count == 1 && text.iter().all(|byte| *byte <= b' ')
                || text.starts_with("\u{FEFF}".as_bytes())
                || separator::announced(text).is_some()
                || text.eq_ignore_ascii_case(b"sep="));
        line.repeat(separator.bytes(), usize::from(number > 1))?;
        push_field(&mut line, prefix, text, misleads || is_special(prefix) || is_special(text))?;
    }
    let end: &[u8] = if options.ends_with_lf { b"\n" } else { b"\r\n" };
    let unit = if end == b"\n" && end == rexx_streams::os::LINE_END {
        Unit::Line
    } else {
        Unit::Character
    };
    line.repeat(end, usize::from(unit == Unit::Character))?;
    let name = call.arguments.bytes(0);
    let written = call.program.streams().named(name, Side::Write).write(unit, line.bytes());
    let has_failed = written.is_err();
    written.or_else(|fault| rexx_runtime::stream_fault(call.program, name, fault))?;
    call.logical(has_failed)
}
