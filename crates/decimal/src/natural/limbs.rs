//! Unsigned integers as slices of limbs in base 10^9, least significant first.

use smallvec::SmallVec;

use crate::DecimalResult;
use crate::fault::with_room;

pub(super) const BASE: u32 = 1_000_000_000;
pub(super) const WIDE_BASE: u64 = BASE as u64;
pub(super) const LIMB_DIGITS: usize = 9;

const INLINE_LIMBS: usize = 12;

pub(super) type Limbs = SmallVec<[u32; INLINE_LIMBS]>;

/// A copy of `limbs`, with zeros after it to make `length`.
#[inline]
pub(super) fn padded(limbs: &[u32], length: usize) -> DecimalResult<Limbs> {
    if length <= INLINE_LIMBS {
        let mut inline = [0; _];
        inline[..limbs.len()].copy_from_slice(limbs);
        return Ok(Limbs::from_buf_and_len(inline, length));
    }
    // Two spare limbs let a carry be appended without reallocating.
    let mut copy = with_room(length + 2)?;
    copy.extend_from_slice(limbs);
    copy.resize(length, 0);
    Ok(Limbs::from_vec(copy))
}

/// Drops the lowest `dropped` limbs and divides the rest by `DIVISOR`, a power of ten. The divisor
/// is a constant so that the compiler can multiply instead of dividing.
pub(super) fn shift_limbs<const DIVISOR: u32>(limbs: &mut [u32], dropped: usize) {
    for from in dropped..limbs.len() {
        let above = limbs.get(from + 1).map_or(0, |above| above % DIVISOR);
        limbs[from - dropped] = limbs[from] / DIVISOR + above * (BASE / DIVISOR);
    }
}

/// Returns the limbs without any zeros at the most significant end.
pub(super) fn significant(limbs: &[u32]) -> &[u32] {
    &limbs[..limbs.iter().rposition(|&limb| limb != 0).map_or(0, |last| last + 1)]
}

/// Adds `addend` to `sum`, which has at least as many limbs, and returns whether a carry is left
/// over.
pub(super) fn add_into(sum: &mut [u32], addend: &[u32]) -> bool {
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
pub(super) fn subtract_from(difference: &mut [u32], subtrahend: &[u32]) {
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
