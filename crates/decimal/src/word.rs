//! Arithmetic on numbers that fit a machine word.

use std::cmp::Ordering;
use std::ops::Deref;

use smallvec::SmallVec;

use crate::format::write_number;
use crate::{Form, Numeric, Operator};

/// The powers of ten that fit 64 bits.
pub(crate) const POWERS: [u64; 20] = {
    let mut powers = [1; 20];
    let mut index = 1;
    while index < 20 {
        powers[index] = powers[index - 1] * 10;
        index += 1;
    }
    powers
};

/// Exponents stay this far inside the limit, so that no word operation overflows it.
const LARGEST_EXPONENT: i64 = 100_000_000;

/// The number of decimal digits in `value`; 0 has none.
#[inline(always)]
pub(crate) fn digit_count(value: u64) -> usize {
    let estimate = ((64 - value.leading_zeros() as usize) * 1233) >> 12;
    estimate + usize::from(value >= POWERS[estimate])
}

/// The number `coefficient` × 10^`exponent`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Word {
    /// The digits, with the sign. Never `i64::MIN`.
    pub coefficient: i64,
    /// The power of ten; 0 for zero.
    pub exponent: i32,
}

/// The characters of a [`Word`], held without allocating.
#[derive(Clone, Debug, Default)]
pub struct WordText(SmallVec<[u8; 32]>);

impl Deref for WordText {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.0
    }
}

impl Word {
    /// The whole number `coefficient`.
    #[inline(always)]
    pub const fn whole(coefficient: i64) -> Word {
        Word { coefficient, exponent: 0 }
    }

    /// This number, unless its exponent is near the limit.
    #[inline(always)]
    pub(crate) fn new(coefficient: i64, exponent: i64) -> Option<Word> {
        let word =
            Word { coefficient, exponent: if coefficient == 0 { 0 } else { exponent as i32 } };
        (exponent.abs() <= LARGEST_EXPONENT).then_some(word)
    }

    /// The characters of a result of arithmetic.
    pub fn text(self) -> WordText {
        let mut text = SmallVec::new();
        let mut digits = itoa::Buffer::new();
        let digits = digits.format(self.coefficient.unsigned_abs()).as_bytes();
        let (negative, exponent) = (self.coefficient < 0, self.exponent.into());
        let write = |piece: &[u8]| text.extend_from_slice(piece);
        write_number(negative, digits, exponent, Form::Scientific, write);
        WordText(text)
    }

    /// The result of an operation, or `None` if the general path must give it.
    #[inline(always)]
    pub fn apply(self, operator: Operator, other: Word, numeric: &Numeric) -> Option<Word> {
        if !numeric.fits(self.coefficient) || !numeric.fits(other.coefficient) {
            return None;
        }
        match operator {
            Operator::Add => self.add(other, numeric),
            Operator::Subtract => {
                self.add(Word { coefficient: -other.coefficient, ..other }, numeric)
            }
            Operator::Multiply => self.multiply(other, numeric),
            Operator::Divide => self.divide(other, numeric),
            Operator::Quotient | Operator::Remainder => self.divide_whole(operator, other, numeric),
            Operator::Power => self.power(other, numeric),
        }
    }

    /// The order of two numbers, or `None` if rounding might decide it.
    #[inline(always)]
    pub fn compare(self, other: Word, numeric: &Numeric) -> Option<Ordering> {
        match self.aligned(other) {
            Some((left, right, _)) if numeric.all_compare_exactly([left, right]) => {
                Some(left.cmp(&right))
            }
            _ => self.compare_long(other, numeric),
        }
    }

    #[inline(never)]
    fn compare_long(self, other: Word, numeric: &Numeric) -> Option<Ordering> {
        let (left, right) = (self.coefficient, other.coefficient);
        if !numeric.compares_exactly(left) || !numeric.compares_exactly(right) {
            return None;
        }
        if self.exponent == other.exponent || left.signum() != right.signum() {
            return Some(left.cmp(&right));
        }
        let Some((left, right, _)) = self.aligned(other) else {
            let top = |word: Word| word.length() as i64 + i64::from(word.exponent);
            let gap = top(self) - top(other);
            return (gap.abs() > 1).then(|| (gap * left.signum()).cmp(&0));
        };
        // Rounding can hide a difference only in the digits past DIGITS - FUZZ.
        let width = digit_count(left.unsigned_abs().max(right.unsigned_abs()));
        let hidden = width.saturating_sub(numeric.digits() - numeric.fuzz());
        (hidden == 0 || left.abs_diff(right) >= POWERS[hidden]).then(|| left.cmp(&right))
    }

    #[inline(always)]
    fn length(self) -> usize {
        digit_count(self.coefficient.unsigned_abs())
    }

    /// Both coefficients at the lower exponent, and that exponent.
    #[inline(always)]
    fn aligned(self, other: Word) -> Option<(i64, i64, i32)> {
        let places = self.exponent.abs_diff(other.exponent) as usize;
        Some(match self.exponent >= other.exponent {
            true => (scaled(self.coefficient, places)?, other.coefficient, other.exponent),
            false => (self.coefficient, scaled(other.coefficient, places)?, self.exponent),
        })
    }

    #[inline]
    fn add(self, other: Word, numeric: &Numeric) -> Option<Word> {
        if self.coefficient == 0 || other.coefficient == 0 {
            let kept = if self.coefficient == 0 { other } else { self };
            return finish(kept.coefficient, kept.exponent.into(), numeric);
        }
        if let Some((left, right, exponent)) = self.aligned(other)
            && let Some(sum) = left
                .checked_add(right)
                .filter(|&sum| numeric.fits(left) && numeric.fits(right) && numeric.fits(sum))
        {
            return finish(sum, exponent.into(), numeric);
        }
        let (high, low) =
            if self.exponent >= other.exponent { (self, other) } else { (other, self) };
        let digits = numeric.digits();
        let mut shift = (high.exponent - low.exponent) as usize;
        let mut width = (high.length() + shift).max(low.length());
        let (mut addend, mut exponent) = (low.coefficient, i64::from(low.exponent));
        if width > digits + 1 {
            let cut = width - (digits + 1);
            addend = if cut > 18 { 0 } else { addend / POWERS[cut] as i64 };
            (shift, width, exponent) = (shift - cut, digits + 1, exponent + cut as i64);
        }
        if width > 18 {
            return None;
        }
        let sum = high.coefficient * POWERS[shift] as i64 + addend;
        let significant = width + usize::from(sum.unsigned_abs() >= POWERS[width]);
        if significant <= digits {
            return finish(sum, exponent, numeric);
        }
        let excess = significant - digits;
        let size = sum.unsigned_abs();
        let kept = if excess == 1 { (size + 5) / 10 } else { (size + 50) / 100 };
        finish_rounded(sum < 0, kept, exponent + excess as i64, numeric)
    }

    #[inline]
    fn multiply(self, other: Word, numeric: &Numeric) -> Option<Word> {
        let exponent = i64::from(self.exponent) + i64::from(other.exponent);
        let negative = (self.coefficient < 0) != (other.coefficient < 0);
        match self.coefficient.checked_mul(other.coefficient) {
            Some(product) if numeric.fits(product) => finish(product, exponent, numeric),
            Some(product) => round(negative, product.unsigned_abs(), exponent, numeric),
            None => {
                let product = i128::from(self.coefficient) * i128::from(other.coefficient);
                round_wide(negative, product.unsigned_abs(), exponent, numeric)
            }
        }
    }

    fn divide(self, other: Word, numeric: &Numeric) -> Option<Word> {
        let exponent = i64::from(self.exponent) - i64::from(other.exponent);
        let quotient = if self.coefficient.checked_rem(other.coefficient)? == 0 {
            Word::new(self.coefficient / other.coefficient, exponent)?
        } else if numeric.digits() > 17 && !quotient_ends(self.coefficient, other.coefficient) {
            // With more DIGITS than a word holds, only an exact quotient will do.
            return None;
        } else {
            let shift = numeric.digits().min(17) + 1 + other.length() - self.length().min(18);
            let scale = 10u128.checked_pow(shift as u32)?;
            let dividend = u128::from(self.coefficient.unsigned_abs()).checked_mul(scale)?;
            let divisor = u128::from(other.coefficient.unsigned_abs());
            let negative = (self.coefficient < 0) != (other.coefficient < 0);
            let (size, exponent) = (dividend / divisor, exponent - shift as i64);
            if numeric.digits() <= 17 {
                round_wide(negative, size, exponent, numeric)?
            } else {
                let size = i64::try_from(size).ok().filter(|_| size * divisor == dividend)?;
                Word::new(if negative { -size } else { size }, exponent)?
            }
        };
        quotient.finish_without_zeros(numeric)
    }

    fn divide_whole(self, operator: Operator, other: Word, numeric: &Numeric) -> Option<Word> {
        let (dividend, divisor, exponent) = self.aligned(other)?;
        let quotient = dividend.checked_div(divisor).filter(|&quotient| numeric.fits(quotient))?;
        match (operator, dividend % divisor) {
            (Operator::Quotient, _) => Some(Word::whole(quotient)),
            _ if quotient == 0 => finish(self.coefficient, self.exponent.into(), numeric),
            (_, rest) => finish(rest, exponent.into(), numeric).filter(|_| numeric.fits(rest)),
        }
    }

    fn power(self, other: Word, numeric: &Numeric) -> Option<Word> {
        let times = u32::try_from(other.coefficient.abs()).ok().filter(|_| other.exponent == 0)?;
        if self.exponent == 0
            && other.coefficient >= 0
            && let Some(power) =
                self.coefficient.checked_pow(times).filter(|&power| numeric.fits(power))
        {
            return Some(Word::whole(power));
        }
        let working_digits = numeric.digits() + digit_count(times.into()) + 1;
        let (working, mut power) = (Numeric::new(working_digits, 0, Form::Scientific), self);
        for bit in (0..times.checked_ilog2()?).rev() {
            power = power.multiply(power, &working)?;
            if times >> bit & 1 == 1 {
                power = power.multiply(self, &working)?;
            }
        }
        if other.coefficient < 0 {
            power = Word::whole(1).divide(power, &working)?;
        }
        if !numeric.fits(power.coefficient) {
            power = round(
                power.coefficient < 0,
                power.coefficient.unsigned_abs(),
                power.exponent.into(),
                numeric,
            )?;
        }
        power.finish_without_zeros(numeric)
    }

    #[inline]
    fn finish_without_zeros(self, numeric: &Numeric) -> Option<Word> {
        let Word { mut coefficient, mut exponent } = self;
        while coefficient % 10 == 0 && coefficient != 0 {
            (coefficient, exponent) = (coefficient / 10, exponent + 1);
        }
        finish(coefficient, exponent.into(), numeric).filter(|_| numeric.fits(coefficient))
    }
}

#[inline(always)]
fn scaled(coefficient: i64, places: usize) -> Option<i64> {
    coefficient.checked_mul(*POWERS[..19].get(places)? as i64)
}

/// Whether a quotient has a last digit. The divisor is not zero.
fn quotient_ends(dividend: i64, divisor: i64) -> bool {
    let mut other_factors = divisor >> divisor.trailing_zeros();
    while other_factors % 5 == 0 {
        other_factors /= 5;
    }
    dividend % other_factors == 0
}

/// Rounds a number that has more than DIGITS digits.
#[inline(always)]
fn round(negative: bool, size: u64, exponent: i64, numeric: &Numeric) -> Option<Word> {
    let excess = digit_count(size).checked_sub(numeric.digits()).filter(|&excess| excess > 0)?;
    let kept = (size / POWERS[excess - 1] + 5) / 10;
    finish_rounded(negative, kept, exponent + excess as i64, numeric)
}

fn round_wide(negative: bool, size: u128, exponent: i64, numeric: &Numeric) -> Option<Word> {
    let cut = (size.ilog10() as usize).checked_sub(numeric.digits())?;
    let size = i64::try_from(size / 10u128.pow(cut as u32)).ok()?;
    round(negative, size as u64, exponent + cut as i64, numeric)
}

/// Takes off the digit that rounding up 99...9 adds.
#[inline(always)]
fn finish_rounded(negative: bool, size: u64, exponent: i64, numeric: &Numeric) -> Option<Word> {
    let (size, exponent) =
        if numeric.fits(size as i64) { (size, exponent) } else { (size / 10, exponent + 1) };
    finish(if negative { -(size as i64) } else { size as i64 }, exponent, numeric)
}

/// Gives a result the coefficient and exponent that its characters would be read as.
#[inline(always)]
fn finish(coefficient: i64, exponent: i64, numeric: &Numeric) -> Option<Word> {
    if (-6..=0).contains(&exponent) || coefficient == 0 {
        return Word::new(coefficient, exponent);
    }
    let before_point = digit_count(coefficient.unsigned_abs()) as i64 + exponent;
    if exponent > 0 && before_point <= numeric.digits() as i64 {
        return scaled(coefficient, exponent as usize).map(Word::whole);
    }
    let plain = exponent < 0 && before_point >= -5;
    Word::new(coefficient, exponent).filter(|_| plain || numeric.form() == Form::Scientific)
}
