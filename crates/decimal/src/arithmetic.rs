//! The arithmetic operators, at any precision and for any coefficient.

use std::cmp::Ordering;

use rexx_error::{Error, Insert, error, limits};

use crate::{Coefficient, DecimalFault, DecimalResult, Halt, Number};

/// An arithmetic operator with two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ArithmeticOperator {
    /// `+`
    Add,
    /// `-`
    Subtract,
    /// `*`
    Multiply,
    /// `/`
    Divide,
    /// `%`
    Quotient,
    /// `//`
    Remainder,
    /// `**`
    Power,
}

impl ArithmeticOperator {
    /// Returns the operator as a program writes it.
    pub fn symbol(self) -> &'static str {
        ["+", "-", "*", "/", "%", "//", "**"][self as usize]
    }
}

/// Calculations to a number of significant digits.
#[derive(Clone, Copy)]
pub struct Arithmetic<'a> {
    /// The precision.
    pub digits: usize,
    /// Makes a long calculation give up.
    pub interrupt: &'a dyn Halt,
}

impl Arithmetic<'_> {
    /// Computes `left operator right`.
    #[inline(always)]
    pub fn apply<C: Coefficient>(
        self,
        operator: ArithmeticOperator,
        left: &Number<C>,
        right: &Number<C>,
    ) -> DecimalResult<Number<C>> {
        let most = self.digits + 1;
        if left.coefficient.exceeds(most) || right.coefficient.exceeds(most) {
            return self.apply_to_cut(operator, left.truncated(most)?, right.truncated(most)?);
        }
        within_limits(self.apply_to_short(operator, left, right)?)
    }

    #[inline(never)]
    fn apply_to_cut<C: Coefficient>(
        self,
        operator: ArithmeticOperator,
        left: Number<C>,
        right: Number<C>,
    ) -> DecimalResult<Number<C>> {
        within_limits(self.apply_to_short(operator, &left, &right)?)
    }

    /// Like [`Arithmetic::apply`], for operands that have at most one digit more than the
    /// precision. It does not check the exponent of the result against the limit.
    #[inline(always)]
    pub(crate) fn apply_to_short<C: Coefficient>(
        self,
        operator: ArithmeticOperator,
        left: &Number<C>,
        right: &Number<C>,
    ) -> DecimalResult<Number<C>> {
        match operator {
            ArithmeticOperator::Add | ArithmeticOperator::Subtract => self.sum(
                left,
                right,
                right.is_negative() != (operator == ArithmeticOperator::Subtract),
            ),
            ArithmeticOperator::Multiply => self.multiply(left, right),
            ArithmeticOperator::Divide => self.divide(left, right),
            ArithmeticOperator::Quotient => Ok(self.divide_whole(left, right)?.0),
            ArithmeticOperator::Remainder => Ok(self.divide_whole(left, right)?.1),
            ArithmeticOperator::Power => self.power(left, right),
        }
    }

    /// The order of two numbers: the sign of their difference at this precision.
    #[inline]
    pub fn order<C: Coefficient>(
        self,
        left: &Number<C>,
        right: &Number<C>,
    ) -> DecimalResult<Ordering> {
        if left.sign() != right.sign() {
            return Ok(left.sign().cmp(&right.sign()));
        }
        let gap = left.magnitude() - right.magnitude();
        if gap.abs() > 1 {
            return Ok((gap * left.sign()).cmp(&0));
        }
        if left.exponent == right.exponent && left.length().max(right.length()) <= self.digits {
            let order = left.coefficient.cmp(&right.coefficient);
            return Ok(if left.is_negative() { order.reverse() } else { order });
        }
        Ok(self.subtract(left, right)?.sign().cmp(&0))
    }

    /// The standard's error for a fault in `left operation right`.
    #[cold]
    pub fn error(
        self,
        fault: DecimalFault,
        left: &dyn Insert,
        operation: &str,
        right: &dyn Insert,
    ) -> Error {
        match fault {
            DecimalFault::NotNumber => error!(41, 1, left, operation),
            DecimalFault::Overflow => error!(42, 1, left, operation, right),
            DecimalFault::Underflow => error!(42, 2, left, operation, right),
            DecimalFault::DivisionByZero => error!(42, 3),
            DecimalFault::PowerNotWhole => error!(26, 8, right),
            DecimalFault::QuotientTooLong => {
                error!(26, if operation == "%" { 11 } else { 12 }, left, right, self.digits)
            }
            DecimalFault::Domain => {
                Error::unlisted(40, format!("{operation} is undefined for the given arguments"))
            }
            DecimalFault::NoRoom => Error::out_of_memory(),
            DecimalFault::Halted => Error::halted(self.interrupt.reason()),
        }
    }

    pub(crate) fn with_digits(self, digits: usize) -> Self {
        Arithmetic { digits, ..self }
    }

    pub(crate) fn add<C: Coefficient>(
        self,
        left: &Number<C>,
        right: &Number<C>,
    ) -> DecimalResult<Number<C>> {
        self.sum(left, right, right.is_negative())
    }

    #[inline]
    pub(crate) fn subtract<C: Coefficient>(
        self,
        left: &Number<C>,
        right: &Number<C>,
    ) -> DecimalResult<Number<C>> {
        self.sum(left, right, !right.is_negative())
    }

    #[inline(always)]
    fn sum<C: Coefficient>(
        self,
        left: &Number<C>,
        right: &Number<C>,
        right_negative: bool,
    ) -> DecimalResult<Number<C>> {
        if left.is_zero() || right.is_zero() {
            let (kept, negative) =
                if right.is_zero() { (left, left.is_negative()) } else { (right, right_negative) };
            return Ok(kept.copy()?.with_sign(negative).rounded(self.digits));
        }
        let top = left.magnitude().max(right.magnitude()) + 1;
        let low = left.exponent.min(right.exponent).max(top - (self.digits as i64 + 1));
        let (mut size, subtract) =
            (left.coefficient_at(low)?, left.is_negative() != right_negative);
        let flipped = if right.exponent == low {
            size.combine(&right.coefficient, subtract)?
        } else {
            size.combine(&right.coefficient_at(low)?, subtract)?
        };
        let mut sum = Number::new(left.is_negative() != flipped, size, low);
        // Digits are counted from the operands' top place, even if subtraction has emptied it.
        let width = (top - low) as usize;
        let significant = width + usize::from(sum.coefficient.exceeds(width));
        if significant > self.digits {
            sum.round_off(significant - self.digits, self.digits);
        }
        Ok(sum)
    }

    #[inline(always)]
    pub(crate) fn multiply<C: Coefficient>(
        self,
        left: &Number<C>,
        right: &Number<C>,
    ) -> DecimalResult<Number<C>> {
        let (product, cut) =
            left.coefficient.multiply(&right.coefficient, self.digits + 1, self.interrupt)?;
        let exponent = left.exponent + right.exponent + cut as i64;
        Ok(Number::new(left.is_negative() != right.is_negative(), product, exponent)
            .rounded(self.digits))
    }

    #[inline(always)]
    pub(crate) fn divide<C: Coefficient>(
        self,
        left: &Number<C>,
        right: &Number<C>,
    ) -> DecimalResult<Number<C>> {
        if right.is_zero() {
            return Err(DecimalFault::DivisionByZero);
        }
        let full_shift = (self.digits + 1 + right.length()).saturating_sub(left.length());
        // If a quotient terminates, it does so within four places for each digit of the divisor.
        // That shorter division is tried first if the full one is much longer, or would not fit.
        let ending_shift = (4 * right.length()).min(C::DIGITS.saturating_sub(left.length()));
        let has_room = self.digits + 2 <= C::DIGITS;
        let tries_short = !has_room || full_shift > 4 * ending_shift + 80;
        let mut shift = if tries_short { ending_shift } else { full_shift };
        let quotient = loop {
            let (quotient, rest) =
                left.coefficient.divide(shift, &right.coefficient, self.interrupt)?;
            if shift >= full_shift || rest.is_zero() {
                break quotient;
            }
            if !has_room {
                return Err(DecimalFault::NoRoom);
            }
            shift = full_shift;
        };
        let exponent = left.exponent - right.exponent - shift as i64;
        let quotient = Number::new(left.is_negative() != right.is_negative(), quotient, exponent);
        Ok(quotient.rounded(self.digits).without_trailing_zeros())
    }

    /// The whole quotient and the remainder.
    pub(crate) fn divide_whole<C: Coefficient>(
        self,
        left: &Number<C>,
        right: &Number<C>,
    ) -> DecimalResult<(Number<C>, Number<C>)> {
        if right.is_zero() {
            return Err(DecimalFault::DivisionByZero);
        }
        if left.compare_size(right)? == Ordering::Less {
            return Ok((Number::default(), left.copy()?.rounded(self.digits)));
        }
        if left.magnitude() - right.magnitude() > self.digits as i64 {
            return Err(DecimalFault::QuotientTooLong);
        }
        let low = left.exponent.min(right.exponent);
        let (shift, divisor) = ((left.exponent - low) as usize, right.coefficient_at(low)?);
        let (quotient, rest) = left.coefficient.divide(shift, &divisor, self.interrupt)?;
        if quotient.exceeds(self.digits) {
            return Err(DecimalFault::QuotientTooLong);
        }
        let quotient = Number::new(left.is_negative() != right.is_negative(), quotient, 0);
        Ok((quotient, Number::new(left.is_negative(), rest, low).rounded(self.digits)))
    }

    pub(crate) fn power<C: Coefficient>(
        self,
        base: &Number<C>,
        power: &Number<C>,
    ) -> DecimalResult<Number<C>> {
        let power = power.to_whole(self.digits)?.ok_or(DecimalFault::PowerNotWhole)?;
        let times = power.coefficient_at(0)?;
        let working = self.with_digits(self.digits + times.digit_count().max(1) + 1);
        let words = times.to_binary(self.interrupt)?;
        let words = words.as_ref();
        let length = words
            .iter()
            .rposition(|&word| word != 0)
            .map_or(0, |top| 64 * top + words[top].ilog2() as usize + 1);
        let mut result = Number::from(1);
        for bit in (0..length).rev() {
            self.interrupt.check()?;
            result = working.multiply(&result, &result)?;
            if words[bit / 64] >> (bit % 64) & 1 == 1 {
                result = working.multiply(&result, base)?;
            }
            if result.magnitude().abs() > 2 * limits::EXPONENT {
                let grows = (result.magnitude() > 0) != power.is_negative();
                return Err(if grows { DecimalFault::Overflow } else { DecimalFault::Underflow });
            }
        }
        if power.is_negative() {
            result = working.divide(&Number::from(1), &result)?;
        }
        Ok(result.rounded(self.digits).without_trailing_zeros())
    }
}

/// Returns `result`, or a fault if its exponent is beyond the limit.
#[inline(always)]
pub(crate) fn within_limits<C: Coefficient>(result: Number<C>) -> DecimalResult<Number<C>> {
    // The count of digits matters only near a limit.
    if C::DIGITS < 100 && result.exponent.abs() < limits::EXPONENT - 100 {
        return Ok(result);
    }
    match result.magnitude() {
        magnitude if magnitude > limits::EXPONENT => Err(DecimalFault::Overflow),
        magnitude if magnitude < -limits::EXPONENT => Err(DecimalFault::Underflow),
        _ => Ok(result),
    }
}
