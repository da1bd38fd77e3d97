//! Unsigned integers of any size, in base 10^9.

mod bases;
mod divide;
mod integer;
mod limbs;
mod multiply;
mod transform;

pub use integer::Natural;
use limbs::{LIMB_DIGITS, add_into, padded, shift_limbs, significant};

use crate::binary::POWERS;
use crate::{Binary, Coefficient, DecimalResult, Halt, eight_digits};

impl Coefficient for Natural {
    const DIGITS: usize = usize::MAX;

    #[inline]
    fn copy(&self) -> DecimalResult<Natural> {
        padded(&self.0, self.0.len()).map(Natural)
    }

    #[inline]
    fn to_u64(&self) -> Option<u64> {
        self.to_fixed::<1>()?.to_u64()
    }

    fn to_binary(&self, halt: &dyn Halt) -> DecimalResult<impl AsRef<[u64]>> {
        self.to_words(halt)
    }

    fn write_digits(&self, field: &mut [u8]) {
        let mut limbs = self.0.iter();
        let mut next = || {
            let limb = limbs.next().copied().unwrap_or(0);
            let mut digits = [b'0' + (limb / 100_000_000) as u8; LIMB_DIGITS];
            let rest = eight_digits::split(limb % 100_000_000) | eight_digits::ZEROS;
            digits[1..].copy_from_slice(&rest.to_le_bytes());
            digits
        };
        let (top, full) = field.as_rchunks_mut();
        full.iter_mut().rev().for_each(|place| *place = next());
        top.copy_from_slice(&next()[LIMB_DIGITS - top.len()..]);
    }

    #[inline]
    fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    fn digit_count(&self) -> usize {
        let Some((&top, rest)) = self.0.split_last() else { return 0 };
        rest.len() * LIMB_DIGITS + Binary::<1>::from(u64::from(top)).digit_count()
    }

    fn trailing_zeros(&self) -> usize {
        let Some(first) = self.0.iter().position(|&limb| limb != 0) else { return 0 };
        let (mut limb, mut zeros) = (self.0[first], first * LIMB_DIGITS);
        while limb % 10 == 0 {
            (limb, zeros) = (limb / 10, zeros + 1);
        }
        zeros
    }

    fn shift_up(&mut self, places: usize) -> DecimalResult<()> {
        if self.is_zero() {
            return Ok(());
        }
        if !places.is_multiple_of(LIMB_DIGITS) {
            self.multiply_add(POWERS[places % LIMB_DIGITS], 0)?;
        }
        let (length, zeros) = (self.0.len(), places / LIMB_DIGITS);
        if zeros > 0 {
            self.grow(length + zeros)?;
            self.0.copy_within(..length, zeros);
            self.0[..zeros.min(length)].fill(0);
        }
        Ok(())
    }

    fn shift_down(&mut self, places: usize) -> bool {
        let Some(first_lost) = places.checked_sub(1) else { return false };
        let (limb, place) = (first_lost / LIMB_DIGITS, first_lost % LIMB_DIGITS);
        let first_lost = self.0.get(limb).map_or(0, |limb| limb / POWERS[place] as u32 % 10);
        let length = self.0.len();
        let dropped = length.min(places / LIMB_DIGITS);
        let limbs = &mut self.0[..];
        match places % LIMB_DIGITS {
            0 => limbs.copy_within(dropped.., 0),
            1 => shift_limbs::<10>(limbs, dropped),
            2 => shift_limbs::<100>(limbs, dropped),
            3 => shift_limbs::<1_000>(limbs, dropped),
            4 => shift_limbs::<10_000>(limbs, dropped),
            5 => shift_limbs::<100_000>(limbs, dropped),
            6 => shift_limbs::<1_000_000>(limbs, dropped),
            7 => shift_limbs::<10_000_000>(limbs, dropped),
            _ => shift_limbs::<100_000_000>(limbs, dropped),
        }
        let kept = significant(&limbs[..length - dropped]).len();
        self.0.truncate(kept);
        first_lost >= 5
    }

    fn carry(&mut self, carry: bool) {
        if carry && (self.is_zero() || add_into(&mut self.0, &[1])) {
            self.0.push(1);
        }
    }

    fn combine(&mut self, other: &Natural, subtract: bool) -> DecimalResult<bool> {
        if !subtract {
            return self.add_limbs(&other.0).map(|()| false);
        }
        let flipped = *self < *other;
        if flipped {
            let smaller = std::mem::replace(self, other.copy()?);
            self.subtract_limbs(&smaller.0);
        } else {
            self.subtract_limbs(&other.0);
        }
        Ok(flipped)
    }

    fn multiply(
        &self,
        other: &Natural,
        _: usize,
        halt: &dyn Halt,
    ) -> DecimalResult<(Natural, usize)> {
        Ok((multiply::multiply(&self.0, &other.0, halt)?, 0))
    }

    fn divide(
        &self,
        places: usize,
        divisor: &Natural,
        halt: &dyn Halt,
    ) -> DecimalResult<(Natural, Natural)> {
        let mut dividend = self.copy()?;
        dividend.shift_up(places)?;
        dividend.divide_by(&divisor.0, halt)
    }
}
