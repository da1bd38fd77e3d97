//! Multiplication by a number-theoretic transform, in time near n log n.
//!
//! The factors are cut into pieces of six digits. Every sum of products of pieces is less than
//! the prime 2^64 - 2^32 + 1, so their convolution modulo that prime is exact.

use crate::fault::zeros;
use crate::{DecimalResult, Halt};

const PRIME: u64 = 0xFFFF_FFFF_0000_0001;

/// A generator of the multiplicative group modulo [`PRIME`].
const GENERATOR: u64 = 7;

/// The base of the pieces, each of which has six digits.
const PIECE: u64 = 1_000_000;

/// The most limbs in a product. They make 2^22 pieces, which bounds the memory and the time
/// between looks at the halt flag.
pub(super) const MOST_LIMBS: usize = (1 << 22) / 3 * 2;

/// Blocks up to this length are transformed in the cache, without recursion.
const BLOCK: usize = 1 << 11;

/// Fills `result`, which has as many limbs as the factors together.
pub(super) fn multiply(
    left: &[u32],
    right: &[u32],
    result: &mut [u32],
    halt: &dyn Halt,
) -> DecimalResult<()> {
    let length = (result.len().div_ceil(2) * 3).next_power_of_two();
    let roots = roots(length)?;
    let transformed = |limbs: &[u32]| {
        let mut pieces = pieces(limbs, length)?;
        forward(&mut pieces, &roots, halt).map(|()| pieces)
    };
    let (mut product, scale) = (transformed(left)?, power(length as u64, PRIME - 2));
    if std::ptr::eq(left, right) {
        product.iter_mut().for_each(|item| *item = times(times(*item, *item), scale));
    } else {
        for (item, other) in product.iter_mut().zip(transformed(right)?) {
            *item = times(times(*item, other), scale);
        }
    }
    backward(&mut product, &roots, halt)?;
    // Going back with the same roots leaves all but the first item in reverse order.
    product[1..].reverse();
    let mut carry = 0;
    for (limbs, sums) in result.chunks_mut(2).zip(product.as_chunks::<3>().0) {
        let [low, middle, high] = sums.map(|sum| {
            let total = sum + carry;
            carry = total / PIECE;
            (total % PIECE) as u32
        });
        let pair = [low + middle % 1_000 * 1_000_000, middle / 1_000 + high * 1_000];
        limbs.copy_from_slice(&pair[..limbs.len()]);
    }
    Ok(())
}

/// Cuts each pair of limbs into three pieces, and pads the result with zeros to `length`.
fn pieces(limbs: &[u32], length: usize) -> DecimalResult<Vec<u64>> {
    let mut pieces = zeros(length)?;
    for (three, two) in pieces.as_chunks_mut().0.iter_mut().zip(limbs.chunks(2)) {
        let (low, high) = (u64::from(two[0]), u64::from(two.get(1).copied().unwrap_or(0)));
        *three = [low % PIECE, low / PIECE + high % 1_000 * 1_000, high / 1_000];
    }
    Ok(pieces)
}

/// Builds the table of roots. For each power of two n, the n entries from index n are the first n
/// powers of a root of unity of order 2n.
fn roots(length: usize) -> DecimalResult<Vec<u64>> {
    let mut roots = zeros(length)?;
    roots[1] = 1;
    for order in (2..=length.ilog2()).map(|bits| 1 << bits) {
        let root = power(GENERATOR, (PRIME - 1) / order as u64);
        for index in order / 4..order / 2 {
            (roots[2 * index], roots[2 * index + 1]) = (roots[index], times(roots[index], root));
        }
    }
    Ok(roots)
}

/// Transforms `items` in place, leaving the result in bit-reversed order.
fn forward(items: &mut [u64], roots: &[u64], halt: &dyn Halt) -> DecimalResult<()> {
    let butterfly = |low, high, root| (plus(low, high), times(minus(low, high), root));
    if items.len() <= BLOCK {
        (0..items.len().ilog2()).rev().for_each(|bits| pass(items, 1 << bits, roots, butterfly));
        return halt.check();
    }
    let half = items.len() / 2;
    pass(items, half, roots, butterfly);
    items.chunks_mut(half).try_for_each(|part| forward(part, roots, halt))
}

/// Transforms items that are in bit-reversed order, leaving the result in natural order.
fn backward(items: &mut [u64], roots: &[u64], halt: &dyn Halt) -> DecimalResult<()> {
    let butterfly = |low, high, root| {
        let turned = times(high, root);
        (plus(low, turned), minus(low, turned))
    };
    if items.len() <= BLOCK {
        (0..items.len().ilog2()).for_each(|bits| pass(items, 1 << bits, roots, butterfly));
        return halt.check();
    }
    let half = items.len() / 2;
    items.chunks_mut(half).try_for_each(|part| backward(part, roots, halt))?;
    pass(items, half, roots, butterfly);
    Ok(())
}

/// Combines the items that are `half` apart.
#[inline(always)]
fn pass(
    items: &mut [u64],
    half: usize,
    roots: &[u64],
    butterfly: impl Fn(u64, u64, u64) -> (u64, u64),
) {
    for block in items.chunks_exact_mut(2 * half) {
        let (lows, highs) = block.split_at_mut(half);
        for ((low, high), &root) in lows.iter_mut().zip(highs).zip(&roots[half..]) {
            (*low, *high) = butterfly(*low, *high, root);
        }
    }
}

#[inline(always)]
fn minus(left: u64, right: u64) -> u64 {
    let (difference, borrow) = left.overflowing_sub(right);
    std::hint::select_unpredictable(borrow, difference.wrapping_add(PRIME), difference)
}

#[inline(always)]
fn plus(left: u64, right: u64) -> u64 {
    minus(left, PRIME - right)
}

#[inline(always)]
fn times(left: u64, right: u64) -> u64 {
    // Modulo the prime, 2^64 is 2^32 - 1 and 2^96 is -1.
    let (low, high) = left.carrying_mul(right, 0);
    let low = if low >= PRIME { low - PRIME } else { low };
    plus(minus(low, high >> 32), (high & 0xFFFF_FFFF) * 0xFFFF_FFFF)
}

fn power(base: u64, exponent: u64) -> u64 {
    (0..64).rev().fold(1, |power, bit| {
        times(times(power, power), if exponent >> bit & 1 == 1 { base } else { 1 })
    })
}
