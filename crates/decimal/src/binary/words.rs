//! Unsigned integers as slices of machine words, least significant first.

use super::powers::{POWERS, WORD_DIGITS, divide_by_power};

/// The number of words without the zeros on top.
#[inline(always)]
pub(super) fn significant(words: &[u64]) -> usize {
    words.iter().rposition(|&word| word != 0).map_or(0, |top| top + 1)
}

/// Multiplies by `factor` and adds `carry`. Gives what overflows.
#[inline(always)]
pub(super) fn multiply_add(words: &mut [u64], factor: u64, mut carry: u64) -> u64 {
    for word in words {
        (*word, carry) = word.carrying_mul(factor, carry);
    }
    carry
}

/// Multiplies by 10^`places`, unless that overflows.
#[inline(always)]
pub(super) fn shift_up(words: &mut [u64], mut places: usize) -> Option<()> {
    while places > WORD_DIGITS {
        if multiply_add(words, POWERS[WORD_DIGITS], 0) != 0 {
            return None;
        }
        // Any integer but zero soon overflows, so only zero needs an early end to the loop.
        places = if significant(words) == 0 { 0 } else { places - WORD_DIGITS };
    }
    (multiply_add(words, POWERS[places], 0) == 0).then_some(())
}

/// Takes off the last 1 to 19 digits and gives them.
#[inline(always)]
pub(super) fn take_digits(words: &mut [u64], count: usize) -> u64 {
    let mut rest = 0;
    for word in words.iter_mut().rev() {
        (*word, rest) = divide_by_power(rest, *word, count);
    }
    rest
}

/// Divides by 10^`places`, and tells whether the first digit lost was 5 or more.
#[inline(always)]
pub(super) fn shift_down(words: &mut [u64], mut places: usize) -> bool {
    while places > WORD_DIGITS {
        take_digits(words, WORD_DIGITS);
        places = if significant(words) == 0 { 0 } else { places - WORD_DIGITS };
    }
    places > 0 && take_digits(words, places) >= POWERS[places] / 2
}

/// Divides in place by one word, and gives the remainder.
#[inline(always)]
pub(super) fn divide_short(words: &mut [u64], divisor: u64) -> u64 {
    let mut rest = 0;
    for word in words.iter_mut().rev() {
        (*word, rest) = match rest {
            0 if *word < divisor => (0, *word),
            0 => (*word / divisor, *word % divisor),
            _ => divide_pair(rest, *word, divisor),
        };
    }
    rest
}

/// Divides two words by `divisor`, which must be greater than `high`.
#[inline(always)]
fn divide_pair(high: u64, low: u64, divisor: u64) -> (u64, u64) {
    let quotient = ((u128::from(high) << 64 | u128::from(low)) / u128::from(divisor)) as u64;
    (quotient, low.wrapping_sub(quotient.wrapping_mul(divisor)))
}

/// Knuth's algorithm D. The divisor has at least two words, the top one not zero. `rest` starts
/// as the dividend and ends as the remainder; its top word is zero, and `quotient` is as long.
#[inline(always)]
pub(super) fn divide_long(rest: &mut [u64], divisor: &mut [u64], quotient: &mut [u64]) {
    let width = divisor.len();
    let scale = divisor[width - 1].leading_zeros();
    multiply_add(divisor, 1 << scale, 0);
    multiply_add(rest, 1 << scale, 0);
    let top = divisor[width - 1];
    for step in (0..rest.len() - width).rev() {
        let part = &mut rest[step..=step + width];
        // The estimate is never too small, and at most two too large.
        let mut estimate = match (part[width], part[width - 1]) {
            (0, low) if low < top => continue,
            (high, low) if high < top => divide_pair(high, low, top).0,
            _ => u64::MAX,
        };
        let (mut carry, mut overdrawn) = (0, false);
        for (word, &factor) in part.iter_mut().zip(divisor.iter().chain(&[0])) {
            let product;
            (product, carry) = factor.carrying_mul(estimate, carry);
            (*word, overdrawn) = word.borrowing_sub(product, overdrawn);
        }
        while overdrawn {
            let mut carry = false;
            for (word, &addend) in part.iter_mut().zip(divisor.iter().chain(&[0])) {
                (*word, carry) = word.carrying_add(addend, carry);
            }
            (estimate, overdrawn) = (estimate - 1, !carry);
        }
        quotient[step] = estimate;
    }
    for index in 0..width {
        rest[index] =
            ((u128::from(rest[index + 1]) << 64 | u128::from(rest[index])) >> scale) as u64;
    }
}
