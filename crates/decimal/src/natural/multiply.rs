//! Multiplication of long integers. Their lengths decide between the schoolbook method, Karatsuba's
//! method and a number-theoretic transform.

use super::integer::Natural;
use super::limbs::{Limbs, WIDE_BASE, add_into, padded, significant, subtract_from};
use super::transform;
use crate::fault::zeros;
use crate::{DecimalResult, Halt};

/// The length in limbs from which Karatsuba's method is the quicker.
const KARATSUBA_LIMBS: usize = 96;

/// The length in limbs from which a transform is the quickest.
const TRANSFORM_LIMBS: usize = 2_000;

/// The most limbs of the longer factor that are processed between two checks for a request to halt.
const PIECE_LIMBS: usize = 4_096;

/// How many products of two limbs can be summed, with a carry, in 64 bits.
const ROWS_PER_CARRY: usize = 16;

pub(super) fn multiply(left: &[u32], right: &[u32], halt: &dyn Halt) -> DecimalResult<Natural> {
    if let (&[factor @ (1..)], other) | (other, &[factor @ (1..)]) = (left, right) {
        let mut product = Natural::from_limbs(other)?;
        return product.multiply_add(factor.into(), 0).map(|()| product);
    }
    product(left, right, halt).map(Natural::trimmed)
}

/// Multiplies two integers. The result is not trimmed: it has as many limbs as the factors have
/// together.
fn product(left: &[u32], right: &[u32], halt: &dyn Halt) -> DecimalResult<Limbs> {
    let (long, short) = if left.len() >= right.len() { (left, right) } else { (right, left) };
    let is_short = short.len() < KARATSUBA_LIMBS;
    if is_short && long.len() <= PIECE_LIMBS {
        return schoolbook(long, short);
    }
    halt.check()?;
    let mut result = padded(&[], long.len() + short.len())?;
    if short.len() >= TRANSFORM_LIMBS
        && long.len() <= 4 * short.len()
        && result.len() <= transform::MOST_LIMBS
    {
        transform::multiply(long, short, &mut result, halt)?;
    } else if short.len() <= long.len().div_ceil(2) {
        let step = if is_short { PIECE_LIMBS } else { short.len() };
        for (index, piece) in long.chunks(step).enumerate() {
            halt.check()?;
            add_into(&mut result[index * step..], &product(piece, short, halt)?);
        }
    } else {
        karatsuba(long, short, &mut result, halt)?;
    }
    Ok(result)
}

/// Multiplies by Karatsuba's method. `short` must be more than half as long as `long`.
fn karatsuba(
    long: &[u32],
    short: &[u32],
    result: &mut [u32],
    halt: &dyn Halt,
) -> DecimalResult<()> {
    let half = long.len().div_ceil(2);
    let low = product(&long[..half], &short[..half], halt)?;
    let high = product(&long[half..], &short[half..], halt)?;
    let sum_of_halves = |limbs: &[u32]| {
        let mut sum = padded(&limbs[..half], half + 1)?;
        add_into(&mut sum, &limbs[half..]);
        Ok(Natural::trimmed(sum).0)
    };
    let mut middle = product(&sum_of_halves(long)?, &sum_of_halves(short)?, halt)?;
    subtract_from(&mut middle, significant(&low));
    subtract_from(&mut middle, significant(&high));
    result[..2 * half].copy_from_slice(&low);
    result[2 * half..].copy_from_slice(&high);
    add_into(&mut result[half..], significant(&middle));
    Ok(())
}

/// Multiplies by the schoolbook method. Carries are propagated only once in [`ROWS_PER_CARRY`]
/// rows.
fn schoolbook(long: &[u32], short: &[u32]) -> DecimalResult<Limbs> {
    let length = long.len() + short.len();
    let (mut on_stack, mut on_heap) = ([0u64; 32], Vec::new());
    if length > on_stack.len() {
        on_heap = zeros(length)?;
    }
    let columns = on_stack.get_mut(..length).unwrap_or(&mut on_heap);
    for (batch, rows) in short.chunks(ROWS_PER_CARRY).enumerate() {
        let columns = &mut columns[batch * ROWS_PER_CARRY..][..long.len() + rows.len()];
        for (row, &factor) in rows.iter().enumerate() {
            for (column, &limb) in columns[row..].iter_mut().zip(long) {
                *column += u64::from(limb) * u64::from(factor);
            }
        }
        let mut carry = 0;
        for column in columns {
            let total = *column + carry;
            (*column, carry) = (total % WIDE_BASE, total / WIDE_BASE);
        }
    }
    let mut limbs = padded(&[], length)?;
    limbs.iter_mut().zip(columns).for_each(|(limb, column)| *limb = *column as u32);
    Ok(limbs)
}
