//! How a calculation fails or gives up.

use rexx_error::{HaltReason, Interrupt};

/// The result of a calculation.
pub type DecimalResult<T> = Result<T, DecimalFault>;

/// Why a calculation has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
// A narrower representation would split a word of the number that shares a `Result` with it.
#[repr(u64)]
pub enum DecimalFault {
    /// An operand is not a number.
    #[error("an operand is not a number")]
    NotNumber,
    /// The exponent is too large.
    #[error("the exponent is too large")]
    Overflow,
    /// The exponent is too small.
    #[error("the exponent is too small")]
    Underflow,
    /// The divisor is zero.
    #[error("the divisor is zero")]
    DivisionByZero,
    /// The power is not a whole number.
    #[error("the power is not a whole number")]
    PowerNotWhole,
    /// The whole quotient has more than DIGITS digits.
    #[error("the whole quotient has more than DIGITS digits")]
    QuotientTooLong,
    /// The function has no value for the argument.
    #[error("the function has no value for the argument")]
    Domain,
    /// The digits do not fit the coefficient, or memory.
    #[error("there is no room for the digits")]
    NoRoom,
    /// The program was asked to halt.
    #[error("the program was asked to halt")]
    Halted,
}

/// A source of requests to halt, which long calculations poll.
pub trait Halt {
    /// The waiting request to halt, which stays waiting.
    fn reason(&self) -> Option<HaltReason>;

    /// Fails if a request is waiting.
    fn check(&self) -> DecimalResult<()>;
}

impl Halt for Interrupt {
    fn reason(&self) -> Option<HaltReason> {
        Interrupt::reason(self)
    }

    #[inline]
    fn check(&self) -> DecimalResult<()> {
        Interrupt::check(self).map_err(|_| DecimalFault::Halted)
    }
}

/// A [`Halt`] that never asks to halt, for work that takes no longer than reading its operands.
#[derive(Clone, Copy, Debug)]
pub struct NeverHalt;

impl Halt for NeverHalt {
    fn reason(&self) -> Option<HaltReason> {
        None
    }

    #[inline]
    fn check(&self) -> DecimalResult<()> {
        Ok(())
    }
}

/// An empty vector with room for `length` items.
pub(crate) fn with_room<T>(length: usize) -> DecimalResult<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(length).map_err(|_| DecimalFault::NoRoom)?;
    Ok(items)
}

/// Allocates a vector of `length` zeros.
pub(crate) fn zeros<T: Copy + Default>(length: usize) -> DecimalResult<Vec<T>> {
    let mut items = with_room(length)?;
    items.resize(length, T::default());
    Ok(items)
}
