//! Unsigned integers in a fixed number of machine words.

mod powers;
mod words;

use std::cmp::Ordering;

pub(crate) use powers::POWERS;
use powers::{WIDE_POWERS, WORD_DIGITS};

use crate::{Coefficient, DecimalFault, DecimalResult, Halt, eight_digits};

/// An integer in one to four words, least significant first. One word holds 19 digits, two hold
/// 38 and four hold 77; arithmetic needs two more than its precision.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Binary<const WORDS: usize>([u64; WORDS]);

impl<const WORDS: usize> Default for Binary<WORDS> {
    #[inline(always)]
    fn default() -> Self {
        Binary([0; WORDS])
    }
}

impl<const WORDS: usize> From<u64> for Binary<WORDS> {
    #[inline(always)]
    fn from(value: u64) -> Self {
        let mut words = [0; WORDS];
        words[0] = value;
        Binary(words)
    }
}

impl<const WORDS: usize> Ord for Binary<WORDS> {
    #[inline(always)]
    fn cmp(&self, other: &Self) -> Ordering {
        self.halves().cmp(&other.halves())
    }
}

impl<const WORDS: usize> PartialOrd for Binary<WORDS> {
    #[inline(always)]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<const WORDS: usize> Binary<WORDS> {
    #[inline(always)]
    pub(crate) fn words(&self) -> &[u64] {
        &self.0
    }

    /// The upper and lower 128 bits. The compiler does better with these than with loops over
    /// words.
    #[inline(always)]
    fn halves(&self) -> (u128, u128) {
        let word = |index: usize| if index < WORDS { u128::from(self.0[index]) } else { 0 };
        (word(3) << 64 | word(2), word(1) << 64 | word(0))
    }

    /// The integer with these halves, without the words that do not fit.
    #[inline(always)]
    fn from_halves(high: u128, low: u128) -> Self {
        Self::wrapped(&[low as u64, (low >> 64) as u64, high as u64, (high >> 64) as u64])
    }

    /// The integer in as many of these words as fit.
    #[inline(always)]
    fn wrapped(words: &[u64]) -> Self {
        let mut kept = [0; WORDS];
        for (index, word) in kept.iter_mut().enumerate() {
            *word = if index < words.len() { words[index] } else { 0 };
        }
        Binary(kept)
    }

    #[inline(always)]
    fn is_less(&self, other: &Self) -> bool {
        let ((high, low), (other_high, other_low)) = (self.halves(), other.halves());
        (high < other_high) | (high == other_high) & (low < other_low)
    }

    /// The sum, without what overflows.
    #[inline(always)]
    fn wrapping_add(&self, other: &Self) -> Self {
        let ((high, low), (other_high, other_low)) = (self.halves(), other.halves());
        let (low, carry) = low.overflowing_add(other_low);
        Self::from_halves(high.wrapping_add(other_high).wrapping_add(carry.into()), low)
    }

    /// The two's complement if `negate` is set. There is no branch, as signs are hard to predict.
    #[inline(always)]
    fn negated_if(&self, negate: bool) -> Self {
        let ((high, low), mask) = (self.halves(), u128::from(negate).wrapping_neg());
        Self::from_halves(high ^ mask, low ^ mask).wrapping_add(&u64::from(negate).into())
    }

    /// The integer in these words, if it fits.
    #[inline(always)]
    pub(crate) fn from_words(words: &[u64]) -> Option<Self> {
        let mut excess = 0;
        for word in words.split_at(WORDS.min(words.len())).1 {
            excess |= word;
        }
        if excess == 0 { Some(Self::wrapped(words)) } else { None }
    }

    /// Puts `count` digits, at most 19, on the end, unless that overflows.
    #[inline(always)]
    pub(crate) fn push_digits(&mut self, digits: u64, count: usize) -> Option<()> {
        (words::multiply_add(&mut self.0, POWERS[count], digits) == 0).then_some(())
    }

    /// Takes off the last 1 to 19 digits and gives them.
    #[inline(always)]
    pub(crate) fn take_digits(&mut self, count: usize) -> u64 {
        words::take_digits(&mut self.0, count)
    }
}

impl<const WORDS: usize> Coefficient for Binary<WORDS> {
    const DIGITS: usize = digits_in(64 * WORDS);

    #[inline(always)]
    fn copy(&self) -> DecimalResult<Self> {
        Ok(*self)
    }

    #[inline(always)]
    fn to_u64(&self) -> Option<u64> {
        Binary::<1>::from_words(&self.0).map(|Binary([word])| word)
    }

    #[inline(always)]
    fn to_binary(&self, _: &dyn Halt) -> DecimalResult<impl AsRef<[u64]>> {
        Ok(self.0)
    }

    #[inline]
    fn write_digits(&self, field: &mut [u8]) {
        let mut rest = *self;
        let mut next = || eight_digits::split(rest.take_digits(8) as u32) | eight_digits::ZEROS;
        let (top, full) = field.as_rchunks_mut();
        full.iter_mut().rev().for_each(|place| *place = next().to_le_bytes());
        let mut digits = next();
        for place in top.iter_mut().rev() {
            digits = digits.rotate_left(8);
            *place = digits as u8;
        }
    }

    #[inline(always)]
    fn is_zero(&self) -> bool {
        let (high, low) = self.halves();
        high | low == 0
    }

    #[inline(always)]
    fn digit_count(&self) -> usize {
        let (mut top, mut bits) = (self.0[0], 64);
        for index in 1..WORDS {
            (top, bits) =
                if self.0[index] == 0 { (top, bits) } else { (self.0[index], 64 * (index + 1)) };
        }
        let estimate = digits_in(bits - (top | 1).leading_zeros() as usize);
        estimate + usize::from(self.exceeds(estimate))
    }

    #[inline(always)]
    fn exceeds(&self, digits: usize) -> bool {
        digits <= Self::DIGITS && !self.is_less(&Self::wrapped(&WIDE_POWERS[digits]))
    }

    #[inline(always)]
    fn trailing_zeros(&self) -> usize {
        // Since 2^64 is 1 modulo 5, the sum of the words equals the whole integer modulo 5.
        let fifths = self.0.iter().fold(0, |sum, word| sum + word % 5);
        if (self.0[0] % 2) | (fifths % 5) != 0 || self.is_zero() {
            return 0;
        }
        let (mut rest, mut zeros) = (*self, 0);
        let mut last = rest.take_digits(16);
        while last == 0 {
            (last, zeros) = (rest.take_digits(16), zeros + 16);
        }
        for step in [8, 4, 2, 1] {
            if last.is_multiple_of(POWERS[step]) {
                (last, zeros) = (last / POWERS[step], zeros + step);
            }
        }
        zeros
    }

    #[inline(always)]
    fn shift_up(&mut self, places: usize) -> DecimalResult<()> {
        words::shift_up(&mut self.0, places).ok_or(DecimalFault::NoRoom)
    }

    #[inline(always)]
    fn shift_down(&mut self, places: usize) -> bool {
        words::shift_down(&mut self.0, places)
    }

    #[inline(always)]
    fn carry(&mut self, carry: bool) {
        *self = self.wrapping_add(&u64::from(carry).into());
    }

    #[inline(always)]
    fn combine(&mut self, other: &Self, subtract: bool) -> DecimalResult<bool> {
        let total = self.wrapping_add(&other.negated_if(subtract));
        let (flipped, overflows) =
            (subtract & self.is_less(other), !subtract & total.is_less(self));
        *self = total.negated_if(flipped);
        if overflows { Err(DecimalFault::NoRoom) } else { Ok(flipped) }
    }

    #[inline(always)]
    fn multiply(&self, other: &Self, wanted: usize, _: &dyn Halt) -> DecimalResult<(Self, usize)> {
        let mut product = [[0; WORDS]; 2];
        let product = product.as_flattened_mut();
        for (row, factor) in self.0.iter().enumerate() {
            let mut carry = 0;
            for (place, &word) in product[row..].iter_mut().zip(&other.0) {
                (*place, carry) = factor.carrying_mul_add(word, *place, carry);
            }
            product[row + WORDS] = carry;
        }
        if let Some(whole) = Self::from_words(product) {
            return Ok((whole, 0));
        }
        if wanted >= Self::DIGITS {
            return Err(DecimalFault::NoRoom);
        }
        // The product has as many digits as its factors together, or one fewer.
        let cut = self.digit_count() + other.digit_count() - Self::DIGITS;
        words::shift_down(product, cut);
        Ok((Self::from_words(product).ok_or(DecimalFault::NoRoom)?, cut))
    }

    #[inline(always)]
    fn divide(&self, places: usize, divisor: &Self, _: &dyn Halt) -> DecimalResult<(Self, Self)> {
        // The dividend may be twice as long, and long division needs one word more.
        let mut room = [self.0, [0; WORDS], [0; WORDS]];
        let dividend = &mut room.as_flattened_mut()[..=2 * WORDS];
        words::shift_up(&mut dividend[..2 * WORDS], places).ok_or(DecimalFault::NoRoom)?;
        let fitted = |words: &[u64]| Self::from_words(words).ok_or(DecimalFault::NoRoom);
        if let Some(divisor) = divisor.to_u64() {
            let rest = words::divide_short(&mut dividend[..2 * WORDS], divisor);
            return Ok((fitted(dividend)?, rest.into()));
        }
        let (mut divisor, mut quotient) = (divisor.0, [[0; WORDS]; 3]);
        let width = if WORDS == 2 { 2 } else { words::significant(&divisor) };
        words::divide_long(dividend, &mut divisor[..width], quotient.as_flattened_mut());
        Ok((fitted(quotient.as_flattened())?, fitted(dividend)?))
    }
}

/// The logarithm of 2^`bits` to base ten, rounded down. 1233 / 4096 approximates the logarithm of
/// 2.
#[inline(always)]
const fn digits_in(bits: usize) -> usize {
    (bits * 1233) >> 12
}

const _: () =
    assert!(Binary::<1>::DIGITS == WORD_DIGITS && Binary::<4>::DIGITS + 1 == WIDE_POWERS.len());

#[test]
fn digits_are_counted_on_both_sides_of_every_power_of_ten() {
    for (zeros, &power) in WIDE_POWERS.iter().enumerate() {
        let mut number = Binary(power);
        assert_eq!((number.digit_count(), number.trailing_zeros()), (zeros + 1, zeros));
        number.combine(&1.into(), true).unwrap();
        assert_eq!((number.digit_count(), number.trailing_zeros()), (zeros, 0));
    }
}
