//! Division of long integers. Their lengths decide between short division, Knuth's algorithm D, and
//! a recursive method that is about as fast as multiplying.

use super::integer::Natural;
use super::limbs::{BASE, WIDE_BASE, add_into, padded, significant};
use super::multiply::multiply;
use crate::{DecimalResult, Halt};

/// The length in limbs, of both divisor and quotient, from which halving is the quicker.
const HALVING_LIMBS: usize = 24;

impl Natural {
    /// Divides in place and gives the remainder.
    pub(crate) fn divide_short(&mut self, divisor: u32) -> u32 {
        let divisor = u64::from(divisor);
        // The estimate from this reciprocal is at most one too small.
        let reciprocal = u128::from(u64::MAX / divisor);
        let mut rest = 0;
        for limb in self.0.iter_mut().rev() {
            let part = rest * WIDE_BASE + u64::from(*limb);
            let estimate = ((u128::from(part) * reciprocal) >> 64) as u64;
            rest = part - estimate * divisor;
            let short = rest >= divisor;
            *limb = estimate as u32 + u32::from(short);
            rest -= if short { divisor } else { 0 };
        }
        self.0.truncate(significant(&self.0).len());
        rest as u32
    }

    /// The quotient and remainder. The top limb of `divisor` is not zero.
    pub(super) fn divide_by(
        mut self,
        divisor: &[u32],
        halt: &dyn Halt,
    ) -> DecimalResult<(Natural, Natural)> {
        if let &[divisor] = divisor {
            let rest = self.divide_short(divisor);
            return Ok((self, Natural::from(u64::from(rest))));
        }
        // The most limbs that the quotient can have.
        let steps = (self.0.len() + 1).saturating_sub(divisor.len());
        match steps.min(divisor.len()) {
            0 => Ok((Natural::default(), self)),
            1..HALVING_LIMBS => self.long_division(divisor, steps, halt),
            _ if divisor.len() > steps + 1 => self.divide_by_top(divisor, steps + 1, halt),
            _ => {
                let (upper, lower) = self.split(steps / 2)?;
                let (high, rest) = upper.divide_by(divisor, halt)?;
                let (low, rest) = rest.above(&lower.0, steps / 2)?.divide_by(divisor, halt)?;
                Ok((high.above(&low.0, steps / 2)?, rest))
            }
        }
    }

    /// Estimates the quotient from the top `kept` limbs of the divisor, which is one limb more than
    /// the quotient has. The estimate is at most one too large, and the remaining limbs correct it.
    fn divide_by_top(
        self,
        divisor: &[u32],
        kept: usize,
        halt: &dyn Halt,
    ) -> DecimalResult<(Natural, Natural)> {
        let (ignored, top) = divisor.split_at(divisor.len() - kept);
        let (upper, lower) = self.split(ignored.len())?;
        let (mut quotient, rest) = upper.divide_by(top, halt)?;
        let mut rest = rest.above(&lower.0, ignored.len())?;
        let owed = multiply(&quotient.0, significant(ignored), halt)?;
        if rest < owed {
            quotient.subtract_limbs(&[1]);
            rest.add_limbs(divisor)?;
        }
        rest.subtract_limbs(&owed.0);
        Ok((quotient, rest))
    }

    /// Divides by Knuth's algorithm D, which finds one limb of the quotient in each step.
    fn long_division(
        mut self,
        divisor: &[u32],
        steps: usize,
        halt: &dyn Halt,
    ) -> DecimalResult<(Natural, Natural)> {
        let width = divisor.len();
        // Scaling makes the divisor's top limb large, and so each estimate close.
        let scale = BASE / (divisor[width - 1] + 1);
        let mut divisor = Natural::from_limbs(divisor)?;
        divisor.multiply_add(scale.into(), 0)?;
        self.multiply_add(scale.into(), 0)?;
        self.grow(steps + width)?;
        let mut quotient = padded(&[], steps)?;
        for (step, limb) in quotient.iter_mut().enumerate().rev() {
            halt.check()?;
            *limb = divide_step(&mut self.0[step..=step + width], &divisor.0);
        }
        let mut rest = Natural::trimmed(self.0);
        rest.divide_short(scale);
        Ok((Natural::trimmed(quotient), rest))
    }

    /// Splits the integer into its upper limbs and its lowest `count` limbs.
    fn split(mut self, count: usize) -> DecimalResult<(Natural, Natural)> {
        let upper = Natural::from_limbs(&self.0[count..])?;
        self.0.truncate(count);
        Ok((upper, Natural::trimmed(self.0)))
    }

    /// Shifts the integer up by `count` limbs, and puts `lower` in the limbs that this frees.
    fn above(self, lower: &[u32], count: usize) -> DecimalResult<Natural> {
        let mut limbs = padded(lower, count + self.0.len())?;
        limbs[count..].copy_from_slice(&self.0);
        Ok(Natural::trimmed(limbs))
    }
}

/// Subtracts the largest possible multiple of `divisor` from `part`, and returns the multiplier.
/// `part` has one limb more than `divisor`.
fn divide_step(part: &mut [u32], divisor: &[u32]) -> u32 {
    let width = divisor.len();
    let (top, next) = (u64::from(divisor[width - 1]), u64::from(divisor[width - 2]));
    let leading = u64::from(part[width]) * WIDE_BASE + u64::from(part[width - 1]);
    let (mut estimate, mut rest) = (leading / top, leading % top);
    while rest < WIDE_BASE
        && (estimate >= WIDE_BASE
            || estimate * next > rest * WIDE_BASE + u64::from(part[width - 2]))
    {
        (estimate, rest) = (estimate - 1, rest + top);
    }
    if estimate == 0 {
        return 0;
    }
    // Splitting each product by itself keeps the divisions out of the chain of borrows.
    let (mut high, mut borrow) = (0, 0);
    for (limb, &factor) in part.iter_mut().zip(divisor) {
        let product = estimate * u64::from(factor);
        let left = i64::from(*limb) - (product % WIDE_BASE) as i64 - high - borrow;
        borrow = i64::from(left < 0) + i64::from(left < -i64::from(BASE));
        *limb = (left + borrow * i64::from(BASE)) as u32;
        high = (product / WIDE_BASE) as i64;
    }
    let overdrawn = i64::from(part[width]) < high + borrow;
    part[width] = 0;
    if overdrawn {
        add_into(&mut part[..width], divisor);
    }
    estimate as u32 - u32::from(overdrawn)
}
