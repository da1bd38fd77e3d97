//! Reading a string as a number.

use std::cmp::Ordering;

use rexx_error::limits;

use crate::{Decimal, Natural, Word};

/// Whether `byte` is a blank between words or around a number.
#[inline(always)]
pub fn is_blank(byte: u8) -> bool {
    byte <= b' ' && (byte == b' ' || (9..=13).contains(&byte))
}

/// The parts of a string that has the syntax of a number.
#[derive(Clone, Copy, Debug)]
pub struct Numeral<'a> {
    negative: bool,
    whole: &'a [u8],
    fraction: &'a [u8],
    /// The exponent as it is written. A very large one is clamped to a value beyond the limit.
    exponent: i64,
}

impl<'a> Numeral<'a> {
    /// The parts of `text`, if it has the syntax of a number.
    #[inline]
    pub fn scan(text: &'a [u8]) -> Option<Numeral<'a>> {
        let (negative, rest) = sign(span(text, is_blank).1);
        let (whole, rest) = digits(span(rest, is_blank).1);
        let (fraction, mut rest) = rest.strip_prefix(b".").map_or((&rest[..0], rest), digits);
        if whole.is_empty() && fraction.is_empty() {
            return None;
        }
        let mut exponent = 0;
        if let [b'e' | b'E', after @ ..] = rest {
            let (negative, after) = sign(after);
            let (written, after) = digits(after);
            if written.is_empty() {
                return None;
            }
            let push = |sum: i64, digit: &u8| (sum * 10 + i64::from(digit - b'0')).min(1 << 40);
            exponent = written.iter().fold(0, push) * if negative { -1 } else { 1 };
            rest = after;
        }
        let numeral = Numeral { negative, whole, fraction, exponent };
        rest.iter().all(|&byte| is_blank(byte)).then_some(numeral)
    }

    /// The number, if it fits a machine word.
    #[inline]
    pub fn to_word(self) -> Option<Word> {
        if self.whole.len() > 19 && self.whole[0] != b'0' {
            return None;
        }
        let mut coefficient: i64 = 0;
        for part in [self.whole, self.fraction] {
            for digit in part {
                coefficient = coefficient.checked_mul(10)?.checked_add(i64::from(digit - b'0'))?;
            }
        }
        let coefficient = if self.negative { -coefficient } else { coefficient };
        Word::new(coefficient, self.exponent - self.fraction.len() as i64)
    }

    /// Returns whether the number is negative, the digits before the period, the digits after it,
    /// and the exponent.
    pub fn parts(self) -> (bool, &'a [u8], &'a [u8], i64) {
        (self.negative, self.whole, self.fraction, self.exponent)
    }

    /// Whether the exponent has at most nine digits, as written and in scientific notation.
    pub fn is_within_limits(self) -> bool {
        self.exponent.abs().max(self.magnitude().unwrap_or(0).abs()) <= limits::EXPONENT
    }

    /// Compares two numbers by all their digits, without allocating. Both must be within the
    /// limits.
    pub fn exact_order(self, other: Numeral) -> Ordering {
        let sign =
            |numeral: Numeral| numeral.magnitude().map(|_| 1 - 2 * i8::from(numeral.negative));
        sign(self).unwrap_or(0).cmp(&sign(other).unwrap_or(0)).then_with(|| {
            let length = self.significant().count().max(other.significant().count());
            let [left, right] = [self, other]
                .map(|numeral| numeral.significant().chain(std::iter::repeat(b'0')).take(length));
            let size = self.magnitude().cmp(&other.magnitude()).then_with(|| left.cmp(right));
            if self.negative { size.reverse() } else { size }
        })
    }

    fn significant(self) -> impl Iterator<Item = u8> {
        self.whole.iter().chain(self.fraction).copied().skip_while(|&digit| digit == b'0')
    }

    /// The exponent in scientific notation, unless the number is zero.
    fn magnitude(self) -> Option<i64> {
        let zeros = self.whole.iter().chain(self.fraction).position(|&digit| digit != b'0')?;
        Some(self.exponent + self.whole.len() as i64 - zeros as i64 - 1)
    }

    /// The number, if it is within the limits and there is memory for it.
    pub fn to_decimal(self) -> Option<Decimal> {
        let coefficient = Natural::from_digits(self.whole, self.fraction).ok()?;
        let exponent = self.exponent - self.fraction.len() as i64;
        self.is_within_limits().then(|| Decimal::new(self.negative, coefficient, exponent))
    }
}

#[inline(always)]
fn span(text: &[u8], belongs: impl Fn(u8) -> bool) -> (&[u8], &[u8]) {
    text.split_at(text.iter().position(|&byte| !belongs(byte)).unwrap_or(text.len()))
}

#[inline(always)]
fn digits(text: &[u8]) -> (&[u8], &[u8]) {
    // Testing a whole chunk without stopping early lets the compiler do it in one step.
    let is_digits =
        |chunk: &&[u8; 16]| chunk.iter().fold(true, |all, byte| all & byte.is_ascii_digit());
    let known = 16 * text.as_chunks().0.iter().take_while(is_digits).count();
    text.split_at(known + span(&text[known..], |byte| byte.is_ascii_digit()).0.len())
}

#[inline(always)]
fn sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [b'-', rest @ ..] => (true, rest),
        [b'+', rest @ ..] => (false, rest),
        _ => (false, text),
    }
}
