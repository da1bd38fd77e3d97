//! The [`Natural`] type and its basic operations.

use std::cmp::Ordering;

use super::limbs::{LIMB_DIGITS, Limbs, WIDE_BASE, add_into, padded, significant, subtract_from};
use crate::{DecimalFault, DecimalResult, eight_digits};

/// An unsigned integer of any size.
///
/// It is stored as limbs in base 10^9, least significant first. The last limb is never zero, so
/// zero has no limbs. A decimal base makes counting, shifting and writing digits cheap. A short
/// integer is stored inline, without allocating.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Natural(pub(super) Limbs);

impl Clone for Natural {
    fn clone(&self) -> Natural {
        Natural(Limbs::from_slice(&self.0))
    }
}

impl From<u64> for Natural {
    #[inline]
    fn from(value: u64) -> Natural {
        let (mut limbs, above) = ([0; _], value / WIDE_BASE);
        limbs[..3].copy_from_slice(
            &[value % WIDE_BASE, above % WIDE_BASE, above / WIDE_BASE].map(|limb| limb as u32),
        );
        let length =
            usize::from(value > 0) + usize::from(above > 0) + usize::from(above >= WIDE_BASE);
        Natural(Limbs::from_buf_and_len(limbs, length))
    }
}

impl Ord for Natural {
    fn cmp(&self, other: &Natural) -> Ordering {
        let by_limbs = || self.0.iter().rev().cmp(other.0.iter().rev());
        self.0.len().cmp(&other.0.len()).then_with(by_limbs)
    }
}

impl PartialOrd for Natural {
    fn partial_cmp(&self, other: &Natural) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Natural {
    pub(super) fn trimmed(mut limbs: Limbs) -> Natural {
        limbs.truncate(significant(&limbs).len());
        Natural(limbs)
    }

    pub(super) fn from_limbs(limbs: &[u32]) -> DecimalResult<Natural> {
        padded(limbs, limbs.len()).map(Natural::trimmed)
    }

    /// The number that two runs of ASCII digits spell together.
    pub(crate) fn from_digits(first: &[u8], second: &[u8]) -> DecimalResult<Natural> {
        let read = |limb: u32, digits: &[u8]| {
            digits.iter().fold(limb, |limb, digit| limb * 10 + u32::from(digit - b'0'))
        };
        let read_full = |&[first, ref rest @ ..]: &[u8; LIMB_DIGITS]| {
            let rest = eight_digits::combine(u64::from_le_bytes(*rest) ^ eight_digits::ZEROS);
            u32::from(first - b'0') * 100_000_000 + rest
        };
        // One limb may have digits from both runs.
        let (second_top, low) = second.as_rchunks();
        let (first, first_end) =
            first.split_at(first.len().saturating_sub(LIMB_DIGITS - second_top.len()));
        let (top, high) = first.as_rchunks();
        let mut limbs = padded(&[], low.len() + high.len() + 2)?;
        let values = (low.iter().rev().map(read_full))
            .chain([read(read(0, first_end), second_top)])
            .chain(high.iter().rev().map(read_full))
            .chain([read(0, top)]);
        values.enumerate().for_each(|(index, value)| limbs[index] = value);
        Ok(Natural::trimmed(limbs))
    }

    /// Lengthens the limbs with zeros.
    pub(super) fn grow(&mut self, length: usize) -> DecimalResult<()> {
        if length > self.0.len() {
            self.0.try_reserve_exact(length - self.0.len()).map_err(|_| DecimalFault::NoRoom)?;
            self.0.resize(length, 0);
        }
        Ok(())
    }

    pub(super) fn push(&mut self, limb: u32) -> DecimalResult<()> {
        self.0.try_reserve_exact(1).map_err(|_| DecimalFault::NoRoom)?;
        self.0.push(limb);
        Ok(())
    }

    pub(super) fn add_limbs(&mut self, other: &[u32]) -> DecimalResult<()> {
        self.grow(other.len())?;
        if add_into(&mut self.0, other) { self.push(1) } else { Ok(()) }
    }

    /// Subtracts a number that is no larger.
    pub(super) fn subtract_limbs(&mut self, other: &[u32]) {
        subtract_from(&mut self.0, other);
        self.0.truncate(significant(&self.0).len());
    }

    /// Multiplies by `factor`, which is from 1 to 2^32, then adds `addend`.
    pub(crate) fn multiply_add(&mut self, factor: u64, addend: u32) -> DecimalResult<()> {
        let mut carry = u64::from(addend);
        for limb in self.0.iter_mut() {
            let total = u64::from(*limb) * factor + carry;
            (*limb, carry) = ((total % WIDE_BASE) as u32, total / WIDE_BASE);
        }
        while carry != 0 {
            self.push((carry % WIDE_BASE) as u32)?;
            carry /= WIDE_BASE;
        }
        Ok(())
    }
}
