//! The whole numbers in a tail, packed into one word.
//!
//! The low 60 bits hold one number of 60 bits, two of 30 or three of 20, with the first highest.
//! The bits above hold the count less one. So a single number that is not negative packs to itself,
//! and one comparison tests both the form of a key and its bounds.

/// The bits that each number has when there are one, two and three. The count is above them.
const PART_BITS: [u32; 3] = [60, 30, 20];

/// One to three whole numbers, each in two's complement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Numbers(u64);

impl Numbers {
    /// The most numbers that can be packed.
    pub const MOST: usize = PART_BITS.len();

    /// Packs these numbers, if there are not too many and each is small enough.
    #[inline(always)]
    pub fn pack(numbers: &[i64]) -> Option<Numbers> {
        let last = numbers.len().checked_sub(1)?;
        let (bits, mut packed) = (*PART_BITS.get(last)?, last as u64);
        for &number in numbers {
            if (number as u64).wrapping_add(1 << (bits - 1)) >> bits != 0 {
                return None;
            }
            packed = packed << bits | number as u64 & ((1 << bits) - 1);
        }
        Some(Numbers(packed))
    }

    pub fn unpack(self) -> impl Iterator<Item = i64> {
        let last = (self.0 >> PART_BITS[0]) as u32;
        let bits = PART_BITS[last as usize];
        (0..=last)
            .rev()
            .map(move |index| (self.0 << (64 - (index + 1) * bits)) as i64 >> (64 - bits))
    }

    /// Returns the number, if there is just one and it is not negative. Otherwise the result is too
    /// large to index any table.
    #[inline(always)]
    pub fn index(self) -> u64 {
        self.0
    }

    /// Returns the numbers, if there are two and neither is negative. Otherwise one of the results
    /// is at least 2^29.
    #[inline(always)]
    pub fn row_and_column(self) -> (u64, u64) {
        let bits = PART_BITS[1];
        (self.0 >> bits ^ 1 << bits, self.0 & ((1 << bits) - 1))
    }
}

/// The number that a part of a tail spells, if it is spelled just as that number would be.
#[inline]
pub(crate) fn read(part: &[u8]) -> Option<i64> {
    let (sign, digits) = match part {
        [b'0'] => return Some(0),
        [b'1'..=b'9', ..] => (1, part),
        [b'-', b'1'..=b'9', ..] => (-1, &part[1..]),
        _ => return None,
    };
    let add = |size: i64, digit: &u8| {
        size.checked_mul(10)?.checked_add(char::from(*digit).to_digit(10)?.into())
    };
    digits.iter().try_fold(0, add).map(|size| sign * size)
}
