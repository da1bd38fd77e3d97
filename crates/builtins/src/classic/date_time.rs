//! What DATE and TIME share: the current moment, and reading and writing fields of digits.

use jiff::{Timestamp, ZonedDateTime};
use rexx_runtime::clock::local_zone;
use rexx_runtime::prelude::*;

/// The program's current moment, in its local time zone.
pub(super) fn now(call: &mut Call) -> ZonedDateTime {
    Timestamp::try_from(call.program.now())
        .unwrap_or_default()
        .to_zoned_datetime(local_zone(call.program))
}

/// The moment that the second argument gives as Unix time.
pub(super) fn unix_time(call: &mut Call) -> Option<ZonedDateTime> {
    Some(
        Timestamp::from_second(call.shown(1).whole(18)?)
            .ok()?
            .to_zoned_datetime(local_zone(call.program)),
    )
}

/// Error 40.19, which says that the second argument is not written in `format`.
pub(super) fn not_in_format(call: &Call, format: u8) -> Error {
    error!(40, 19, call.name(), call.shown(1), vec![format])
}

/// Appends a number below 10,000, with zeros in front to make at least `width` digits.
#[inline(always)]
pub(super) fn push_number(text: &mut Builder, number: impl Into<i32>, width: usize) -> Result<()> {
    let number = number.into().unsigned_abs();
    let pair = |number: u32| [b'0' + (number / 10) as u8, b'0' + (number % 10) as u8];
    match (number, width) {
        (..10, ..2) => text.push(&[b'0' + number as u8]),
        (..100, ..3) => text.push(&pair(number)),
        (..1000, ..4) => text.push(&[pair(number / 100), pair(number % 100)].as_flattened()[1..]),
        _ => text.push([pair(number / 100), pair(number % 100)].as_flattened()),
    }
}

/// Removes from one to `most` digits from the start of `text`, and gives their value. `most` must
/// not exceed four, so that the value fits.
#[inline(always)]
pub(super) fn take_digits(text: &mut &[u8], most: usize) -> Option<i16> {
    let length = text.iter().take(most).take_while(|byte| byte.is_ascii_digit()).count();
    let digits = text.split_off(..length).filter(|_| length > 0)?;
    Some(digits.iter().fold(0, |number, digit| number * 10 + i16::from(digit - b'0')))
}

/// Error 40.19 for a call that describes its input, but omits the input itself.
pub(super) fn nothing_to_convert(call: &Call, format: u8) -> Error {
    not_in_format(call, format)
        .with_hint("argument 2, the value to convert, is omitted; the output format is argument 1")
}
