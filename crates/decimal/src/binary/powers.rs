//! Powers of ten in binary, and division by them without a divide instruction.

/// The exponent of the largest power of ten that fits a word.
pub(super) const WORD_DIGITS: usize = 19;

/// The powers of ten that fit four words, least significant word first.
pub(super) static WIDE_POWERS: [[u64; 4]; 78] = {
    let mut powers = [[1, 0, 0, 0]; 78];
    let mut zeros = 1;
    while zeros < powers.len() {
        let (mut word, mut carry) = (0, 0);
        while word < 4 {
            let total = powers[zeros - 1][word] as u128 * 10 + carry;
            (powers[zeros][word], carry) = (total as u64, total >> 64);
            word += 1;
        }
        zeros += 1;
    }
    powers
};

/// The powers of ten that fit one word.
pub(crate) const POWERS: [u64; WORD_DIGITS + 1] = {
    let (mut powers, mut zeros) = ([1; _], 1);
    while zeros <= WORD_DIGITS {
        powers[zeros] = powers[zeros - 1] * 10;
        zeros += 1;
    }
    powers
};

/// What turns a division by one power of ten into multiplications.
#[derive(Clone, Copy)]
struct Reciprocal {
    /// 2^(64 + `shift`) / 5^zeros, rounded up. It is exact for any dividend below 2^63.
    factor: u64,
    shift: u32,
    /// The shift that sets the power's top bit.
    normalizing: u32,
    /// (2^128 - 1) / the power so shifted, without its top bit.
    inverse: u64,
}

/// The reciprocal of each power of ten, indexed by its exponent. Entry 0 is unused.
static RECIPROCALS: [Reciprocal; WORD_DIGITS + 1] = {
    let mut table = [Reciprocal { factor: 0, shift: 0, normalizing: 0, inverse: 0 }; _];
    let mut zeros = 1;
    while zeros <= WORD_DIGITS {
        let (power, fives) = (POWERS[zeros], (POWERS[zeros] >> zeros) as u128);
        let (shift, normalizing) = (fives.ilog2(), power.leading_zeros());
        table[zeros] = Reciprocal {
            factor: (1u128 << (64 + shift)).div_ceil(fives) as u64,
            shift,
            normalizing,
            inverse: (u128::MAX / (power << normalizing) as u128) as u64,
        };
        zeros += 1;
    }
    table
};

/// Divides `high` × 2^64 + `low` by 10^`zeros`, and returns the quotient and remainder. `zeros` is
/// from 1 to 19, and `high` must be less than the divisor.
#[inline(always)]
pub(super) fn divide_by_power(high: u64, low: u64, zeros: usize) -> (u64, u64) {
    let (power, Reciprocal { factor, shift, normalizing, inverse }) =
        (POWERS[zeros], RECIPROCALS[zeros]);
    debug_assert!(zeros > 0 && high < power);
    if high == 0 {
        let quotient = (low >> zeros).carrying_mul(factor, 0).1 >> shift;
        return (quotient, low - quotient * power);
    }
    // Möller and Granlund's division of two words by one.
    let dividend = (u128::from(high) << 64 | u128::from(low)) << (normalizing % 64);
    let divisor = power << normalizing;
    let estimate = (u128::from(inverse) * (dividend >> 64)).wrapping_add(dividend);
    let mut quotient = ((estimate >> 64) as u64).wrapping_add(1);
    let mut rest = (dividend as u64).wrapping_sub(quotient.wrapping_mul(divisor));
    let too_large = rest > estimate as u64;
    quotient = quotient.wrapping_sub(too_large.into());
    rest = std::hint::select_unpredictable(too_large, rest.wrapping_add(divisor), rest);
    if rest >= divisor {
        std::hint::cold_path();
        (quotient, rest) = (quotient + 1, rest - divisor);
    }
    (quotient, rest >> normalizing)
}

#[test]
fn multiplying_by_a_reciprocal_is_dividing() {
    for (zeros, &power) in POWERS.iter().enumerate().skip(1) {
        let last_multiple = u64::MAX / power * power;
        for high in [0, 1, power / 2, power - 1] {
            for low in [0, 1, power - 1, power, last_multiple - 1, last_multiple, u64::MAX] {
                let (dividend, power) = (u128::from(high) << 64 | u128::from(low), power as u128);
                let expected = ((dividend / power) as u64, (dividend % power) as u64);
                assert_eq!(divide_by_power(high, low, zeros), expected);
            }
        }
    }
}
