//! What the rules of arithmetic need from an unsigned integer.

use crate::{DecimalResult, Halt};

/// An unsigned integer that holds the digits of a number. Any operation that can lengthen it can
/// fail with [`crate::DecimalFault::NoRoom`].
pub trait Coefficient: Sized + Default + Ord + From<u64> {
    /// Every integer of this many digits fits, if memory allows.
    const DIGITS: usize;

    /// Copies the integer, or fails if memory is short.
    fn copy(&self) -> DecimalResult<Self>;

    /// The integer, if it fits a machine word.
    fn to_u64(&self) -> Option<u64>;

    /// The integer in base 2^64, least significant first.
    fn to_binary(&self, halt: &dyn Halt) -> DecimalResult<impl AsRef<[u64]>>;

    /// Fills `field` with ASCII digits, with zeros on the left. It has room for them all.
    fn write_digits(&self, field: &mut [u8]);

    /// Whether this is zero.
    fn is_zero(&self) -> bool;

    /// The number of decimal digits; zero has none.
    fn digit_count(&self) -> usize;

    /// Whether there are more digits than this. It may be quicker than counting them.
    #[inline(always)]
    fn exceeds(&self, digits: usize) -> bool {
        self.digit_count() > digits
    }

    /// The number of zeros at the end; zero has none.
    fn trailing_zeros(&self) -> usize;

    /// Multiplies by 10^`places`.
    fn shift_up(&mut self, places: usize) -> DecimalResult<()>;

    /// Divides by 10^`places`, truncating, and tells whether the first digit lost was 5 or more.
    fn shift_down(&mut self, places: usize) -> bool;

    /// Adds 1 if `carry` is set. A digit has just been shifted out, so there is room.
    fn carry(&mut self, carry: bool);

    /// Replaces this integer with the sum or, if `subtract` is set, with the absolute difference.
    /// Returns whether the difference was negative.
    fn combine(&mut self, other: &Self, subtract: bool) -> DecimalResult<bool>;

    /// Returns at least the first `wanted` digits of the product, and the number of digits that
    /// were cut off after them.
    fn multiply(
        &self,
        other: &Self,
        wanted: usize,
        halt: &dyn Halt,
    ) -> DecimalResult<(Self, usize)>;

    /// The quotient and remainder of this × 10^`places`. `divisor` is not zero.
    fn divide(&self, places: usize, divisor: &Self, halt: &dyn Halt)
    -> DecimalResult<(Self, Self)>;
}
