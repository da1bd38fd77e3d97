//! TIME, which gives the time of day or the elapsed time, or converts a time to another format.

use std::time::Duration;

use jiff::SignedDuration;
use jiff::civil::Time;
use rexx_decimal::Word;

use super::date_time::{
    not_in_format, nothing_to_convert, now, push_number, take_digits, unix_time,
};
use rexx_runtime::prelude::*;

pub(super) fn time(call: &mut Call) -> Result<Value> {
    let (format, given_format) =
        (call.arguments.letter(0).unwrap_or(b'N'), call.arguments.letter(2).unwrap_or(b'N'));
    let given = call.arguments.optional(1);
    match (format, given) {
        (_, None) if call.arguments.has(2) => return Err(nothing_to_convert(call, given_format)),
        (b'O', Some(_)) if given_format == b'T' => {}
        (b'E' | b'R' | b'O' | b'J', Some(_)) => {
            return Err(error!(40, 29, call.name(), vec![format]));
        }
        (b'E' | b'R', None) => return elapsed(call, format == b'R'),
        (b'J', None) => return seconds(call, rexx_streams::os::processor_time()),
        _ => {}
    }
    let wrong = |call: &Call| not_in_format(call, given_format);
    let given = given.filter(|_| given_format != b'T');
    let given =
        given.map(|given| read(given, given_format).ok_or_else(|| wrong(call))).transpose()?;
    if let Some(time) = given.filter(|_| format != b'T') {
        return shown(call, time, format);
    }
    let moment = if given_format == b'T' { unix_time(call) } else { Some(now(call)) };
    let moment = moment.ok_or_else(|| wrong(call))?;
    match (format, given) {
        (b'O', _) => call.int(i64::from(moment.offset().seconds()) * 1_000_000),
        (b'T', None) => call.int(moment.timestamp().as_second()),
        (b'T', Some(time)) => {
            let today = moment.with().time(time).build().map_err(|_| wrong(call))?;
            call.int(today.timestamp().as_second())
        }
        _ => shown(call, moment.time(), format),
    }
}

fn elapsed(call: &mut Call, reset: bool) -> Result<Value> {
    let now = call.program.now();
    let start = *call.program.stopwatch();
    if reset || start.is_none() {
        *call.program.stopwatch() = Some(now);
    }
    start.map_or_else(
        || call.int(0),
        |start| seconds(call, now.duration_since(start).unwrap_or_default()),
    )
}

fn seconds(call: &Call, duration: Duration) -> Result<Value> {
    match i64::try_from(duration.as_micros()) {
        Ok(coefficient @ 1..) => {
            Ok(Value::from_word(Word { coefficient, exponent: -6 }, call.default))
        }
        _ => call.text("0.000000"),
    }
}

fn seconds_in(format: u8) -> Option<i64> {
    [(b'H', 3600), (b'M', 60), (b'S', 1)]
        .into_iter()
        .find(|&(letter, _)| letter == format)
        .map(|(_, seconds)| seconds)
}

fn shown(call: &Call, time: Time, format: u8) -> Result<Value> {
    if let Some(unit) = seconds_in(format) {
        return call.int(time.duration_since(Time::midnight()).as_secs() / unit);
    }
    let mut text = Builder::default();
    write(time, format, &mut text)?;
    call.text(text.bytes())
}

/// Writes a time in the Civil, Long or Normal format.
fn write(time: Time, format: u8, text: &mut Builder) -> Result<()> {
    let (hour, width) =
        if format == b'C' { ((time.hour() + 11) % 12 + 1, 1) } else { (time.hour(), 2) };
    push_number(text, hour, width)?;
    text.push(b":")?;
    push_number(text, time.minute(), 2)?;
    if format == b'C' {
        return text.push(if time.hour() < 12 { b"am" } else { b"pm" });
    }
    text.push(b":")?;
    push_number(text, time.second(), 2)?;
    if format == b'L' {
        text.push(b".")?;
        push_number(text, time.millisecond(), 3)?;
        push_number(text, time.microsecond(), 3)?;
    }
    Ok(())
}

fn read(given: &Str, format: u8) -> Option<Time> {
    if let Some(unit) = seconds_in(format) {
        let seconds = given.as_value().whole(9)? * unit;
        return Time::midnight().checked_add(SignedDuration::from_secs(seconds)).ok();
    }
    let mut text = given.bytes();
    let [mut hour, minute, second, thousandths, millionths] = [2, 2, 2, 3, 3].map(|width| {
        if let [b':' | b'.', rest @ ..] = text {
            text = rest;
        }
        i32::from(take_digits(&mut text, width).unwrap_or(0))
    });
    if format == b'C' {
        hour = hour % 12 + if text.eq_ignore_ascii_case(b"pm") { 12 } else { 0 };
    }
    let nanoseconds = (thousandths * 1000 + millionths) * 1000;
    let time = Time::new(hour as i8, minute as i8, second as i8, nanoseconds).ok()?;
    // The parsing above is lenient, so the text is accepted only if writing the time gives it back.
    let mut written = Builder::default();
    write(time, format, &mut written).ok()?;
    let is_given = |text: &[u8]| written.bytes().eq_ignore_ascii_case(text);
    match (format, given.bytes()) {
        // A civil hour may have a leading zero, and hour 00 is hour 12.
        (b'C', [b'0', b'0', rest @ ..]) => is_given(&[b"12", rest].concat()),
        (b'C', [b'0', rest @ ..]) => is_given(rest),
        (_, text) => is_given(text),
    }
    .then_some(time)
}
