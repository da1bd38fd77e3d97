//! Unsigned integers of any size, in base 10^9.

mod divide;
mod multiply;

use std::cmp::Ordering;

use smallvec::SmallVec;

use crate::eight_digits;
use crate::word::{POWERS, digit_count};

const BASE: u32 = 1_000_000_000;
const WIDE_BASE: u64 = BASE as u64;
const LIMB_DIGITS: usize = 9;

type Limbs = SmallVec<[u32; 12]>;

/// Limbs from least significant to most, the last one not zero.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Natural(Limbs);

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
    fn trimmed(mut limbs: Limbs) -> Natural {
        limbs.truncate(significant(&limbs).len());
        Natural(limbs)
    }

    /// The number that these ASCII digits spell.
    pub fn from_digits(digits: &[u8]) -> Natural {
        let (top, full) = digits.as_rchunks::<LIMB_DIGITS>();
        let top = top.iter().fold(0, |limb, digit| limb * 10 + u32::from(digit - b'0'));
        let mut limbs = Limbs::from_elem(top, full.len() + 1);
        for (limb, &[first, ref rest @ ..]) in limbs.iter_mut().zip(full.iter().rev()) {
            let rest = eight_digits::combine(u64::from_le_bytes(*rest) ^ eight_digits::ZEROS);
            *limb = u32::from(first - b'0') * 100_000_000 + rest;
        }
        Natural::trimmed(limbs)
    }

    /// The ASCII digits; zero is `0`.
    pub fn to_digits(&self) -> SmallVec<[u8; 64]> {
        let spell = |limb: u32| {
            let mut digits = [b'0' + (limb / 100_000_000) as u8; LIMB_DIGITS];
            let rest = eight_digits::split(limb % 100_000_000) | eight_digits::ZEROS;
            digits[1..].copy_from_slice(&rest.to_le_bytes());
            digits
        };
        let mut digits = SmallVec::from_elem(0, self.digit_count().max(1));
        let (top, full) = digits.as_rchunks_mut::<LIMB_DIGITS>();
        full.iter_mut().rev().zip(&self.0).for_each(|(place, &limb)| *place = spell(limb));
        top.copy_from_slice(&spell(self.0.last().copied().unwrap_or(0))[LIMB_DIGITS - top.len()..]);
        digits
    }

    pub fn to_i64(&self) -> Option<i64> {
        let push = |sum: i64, &limb| sum.checked_mul(BASE.into())?.checked_add(i64::from(limb));
        self.0.iter().rev().try_fold(0, push)
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub fn digit_count(&self) -> usize {
        let Some((&top, rest)) = self.0.split_last() else { return 0 };
        rest.len() * LIMB_DIGITS + digit_count(top.into())
    }

    pub fn trailing_zeros(&self) -> usize {
        let Some(first) = self.0.iter().position(|&limb| limb != 0) else { return 0 };
        let (mut limb, mut zeros) = (self.0[first], first * LIMB_DIGITS);
        while limb % 10 == 0 {
            (limb, zeros) = (limb / 10, zeros + 1);
        }
        zeros
    }

    /// Multiplies by 10^`places`.
    pub fn shift_up(&mut self, places: usize) {
        if self.is_zero() {
            return;
        }
        if !places.is_multiple_of(LIMB_DIGITS) {
            self.multiply_add(POWERS[places % LIMB_DIGITS] as u32, 0);
        }
        let (length, zeros) = (self.0.len(), places / LIMB_DIGITS);
        if zeros > 0 {
            self.0.resize(length + zeros, 0);
            self.0.copy_within(..length, zeros);
            self.0[..zeros].fill(0);
        }
    }

    /// Divides by 10^`places`, truncating.
    pub fn shift_down(&mut self, places: usize) {
        let (length, dropped) = (self.0.len(), places / LIMB_DIGITS);
        if dropped >= length {
            return self.0.clear();
        }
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
    }

    /// Divides by 10^`places`, rounding half up. `places` is at least 1.
    pub fn round_off(&mut self, places: usize) {
        let (limb, place) = ((places - 1) / LIMB_DIGITS, (places - 1) % LIMB_DIGITS);
        let first_dropped = self.0.get(limb).map_or(0, |limb| limb / POWERS[place] as u32 % 10);
        self.shift_down(places);
        if first_dropped >= 5 {
            self.add_limbs(&[1]);
        }
    }

    pub fn add(&mut self, other: &Natural) {
        self.add_limbs(&other.0);
    }

    fn add_limbs(&mut self, other: &[u32]) {
        if self.0.len() < other.len() {
            self.0.resize(other.len(), 0);
        }
        if add_into(&mut self.0, other) {
            self.0.push(1);
        }
    }

    /// Subtracts a number that is no larger.
    pub fn subtract(&mut self, other: &Natural) {
        subtract_from(&mut self.0, &other.0);
        self.0.truncate(significant(&self.0).len());
    }

    /// Multiplies by `factor`, which is not zero, then adds `addend`.
    pub fn multiply_add(&mut self, factor: u32, addend: u32) {
        let mut carry = u64::from(addend);
        for limb in self.0.iter_mut() {
            let total = u64::from(*limb) * u64::from(factor) + carry;
            (*limb, carry) = ((total % WIDE_BASE) as u32, total / WIDE_BASE);
        }
        while carry != 0 {
            self.0.push((carry % WIDE_BASE) as u32);
            carry /= WIDE_BASE;
        }
    }
}

/// A constant divisor lets the compiler multiply instead.
fn shift_limbs<const DIVISOR: u32>(limbs: &mut [u32], dropped: usize) {
    for from in dropped..limbs.len() {
        let above = limbs.get(from + 1).map_or(0, |above| above % DIVISOR);
        limbs[from - dropped] = limbs[from] / DIVISOR + above * (BASE / DIVISOR);
    }
}

fn significant(limbs: &[u32]) -> &[u32] {
    &limbs[..limbs.iter().rposition(|&limb| limb != 0).map_or(0, |last| last + 1)]
}

/// Adds limbs to at least as many, and tells whether a carry is left over.
fn add_into(sum: &mut [u32], addend: &[u32]) -> bool {
    let (low, high) = sum.split_at_mut(addend.len());
    let mut carry = false;
    for (limb, &other) in low.iter_mut().zip(addend) {
        let total = *limb + other + u32::from(carry);
        carry = total >= BASE;
        *limb = total - if carry { BASE } else { 0 };
    }
    for limb in high {
        if !carry {
            break;
        }
        carry = *limb == BASE - 1;
        *limb = if carry { 0 } else { *limb + 1 };
    }
    carry
}

/// Subtracts limbs from a number that is no smaller.
fn subtract_from(difference: &mut [u32], subtrahend: &[u32]) {
    let (low, high) = difference.split_at_mut(subtrahend.len());
    let mut borrow = false;
    for (limb, &other) in low.iter_mut().zip(subtrahend) {
        let taken = other + u32::from(borrow);
        borrow = *limb < taken;
        *limb = *limb + if borrow { BASE } else { 0 } - taken;
    }
    for limb in high {
        if !borrow {
            break;
        }
        borrow = *limb == 0;
        *limb = if borrow { BASE - 1 } else { *limb - 1 };
    }
}
