//! Numbers as characters: results of arithmetic, FORMAT and TRUNC.

use std::iter::repeat_n;

use rexx_error::limits;

use crate::{Decimal, Form, Numeric};

/// Passes the pieces of a result of arithmetic to `write`. Such a result has a positive
/// exponent only if it needs exponential notation.
pub(crate) fn write_number(
    negative: bool,
    digits: &[u8],
    exponent: i64,
    form: Form,
    mut write: impl FnMut(&[u8]),
) {
    let magnitude = digits.len() as i64 + exponent - 1;
    let shown = if exponent > 0 || magnitude < -6 { form.shown_exponent(magnitude) } else { 0 };
    let point = magnitude + 1 - shown;
    if negative {
        write(b"-");
    }
    if point <= 0 {
        write(&b"0.00000"[..(2 - point) as usize]);
        write(digits);
    } else {
        let (whole, fraction) = digits.split_at(point as usize);
        write(whole);
        if !fraction.is_empty() {
            write(b".");
            write(fraction);
        }
    }
    if shown != 0 {
        write(if shown > 0 { b"E+" } else { b"E-" });
        write(itoa::Buffer::new().format(shown.unsigned_abs()).as_bytes());
    }
}

/// The arguments of FORMAT after the number.
#[derive(Clone, Copy, Debug, Default)]
pub struct Layout {
    /// The width of the sign and the integer part.
    pub before: Option<usize>,
    /// The number of decimal places.
    pub after: Option<usize>,
    /// The width of the exponent's digits; 0 forbids an exponent.
    pub exponent_width: Option<usize>,
    /// The most integer digits written without an exponent.
    pub exponent_trigger: Option<usize>,
}

/// Why a number cannot be laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LayoutFault {
    /// The integer part needs more room.
    Before,
    /// The exponent needs more room.
    Exponent,
    /// The result is over the limit on a string.
    TooLong,
}

impl Decimal {
    /// The characters of a number from [`Decimal::as_written`].
    pub fn text(&self, form: Form) -> Vec<u8> {
        let digits = self.coefficient.to_digits();
        if self.exponent == 0 && !self.negative {
            // `into_vec` would copy inline digits one at a time.
            return if digits.spilled() { digits.into_vec() } else { digits.to_vec() };
        }
        let mut text = Vec::with_capacity(digits.len() + 14);
        let write = |piece: &[u8]| text.extend_from_slice(piece);
        write_number(self.negative, &digits, self.exponent, form, write);
        text
    }

    /// What TRUNC gives for a number already rounded to DIGITS.
    pub fn trunc(&self, places: usize) -> Result<Vec<u8>, LayoutFault> {
        let places = bounded(places)?;
        let cut = self.at_exponent(self.exponent.max(-places)).into_owned();
        Decimal::new(cut.negative, cut.coefficient, cut.exponent).plain(None, places, 0)
    }

    /// What FORMAT gives for a number already rounded to DIGITS.
    pub fn format(&self, layout: Layout, numeric: &Numeric) -> Result<Vec<u8>, LayoutFault> {
        let trigger = layout.exponent_trigger.unwrap_or(numeric.digits()) as i64;
        let magnitude = if self.is_zero() { 0 } else { self.magnitude() };
        let exponential = layout.exponent_width != Some(0)
            && (magnitude >= trigger || magnitude < -6 || trigger == 0);
        let shown_for =
            |magnitude| if exponential { numeric.form().shown_exponent(magnitude) } else { 0 };
        let mut shown = shown_for(magnitude);
        let mut number = self.clone();
        let places = layout.after.map_or(Ok((shown - number.exponent).max(0)), bounded)?;
        if number.exponent < shown - places {
            number.round_off((shown - places - number.exponent) as usize, usize::MAX);
            if !number.is_zero() {
                shown = shown_for(number.magnitude());
                number.rescale(shown - places);
            }
        }
        number.exponent -= shown;
        let width = layout.exponent_width.map(bounded).transpose()?.map(|width| width as usize);
        let mut text = number.plain(layout.before, places, width.unwrap_or(0) + 12)?;
        if shown != 0 {
            let digits = shown.unsigned_abs().to_string();
            let zeros = width.map_or(Some(0), |width| width.checked_sub(digits.len()));
            text.extend_from_slice(if shown > 0 { b"E+" } else { b"E-" });
            text.extend(repeat_n(b'0', zeros.ok_or(LayoutFault::Exponent)?));
            text.extend_from_slice(digits.as_bytes());
        } else if exponential && let Some(width) = width {
            text.extend(repeat_n(b' ', width + 2));
        }
        Ok(text)
    }

    /// Without an exponent, to `places` that are at least as many as the number has.
    fn plain(
        &self,
        before: Option<usize>,
        places: i64,
        spare: usize,
    ) -> Result<Vec<u8>, LayoutFault> {
        let digits = self.coefficient.to_digits();
        let point = digits.len() as i64 + self.exponent;
        let needed = point.max(1) as usize + usize::from(self.negative);
        let before = before.unwrap_or(needed);
        let blanks = before.checked_sub(needed).ok_or(LayoutFault::Before)?;
        let length = bounded(before.saturating_add((places + places.signum()) as usize))? as usize;
        let mut text = Vec::new();
        text.try_reserve_exact(length + spare).map_err(|_| LayoutFault::TooLong)?;
        text.resize(blanks, b' ');
        text.extend(self.negative.then_some(b'-'));
        let (whole, fraction) = digits.split_at(point.clamp(0, digits.len() as i64) as usize);
        text.extend_from_slice(whole);
        text.resize(before, b'0');
        if places > 0 {
            text.push(b'.');
            text.extend(repeat_n(b'0', (-point).max(0) as usize));
            text.extend_from_slice(fraction);
            text.resize(length, b'0');
        }
        Ok(text)
    }
}

fn bounded(length: usize) -> Result<i64, LayoutFault> {
    if length <= limits::STRING_BYTES { Ok(length as i64) } else { Err(LayoutFault::TooLong) }
}
