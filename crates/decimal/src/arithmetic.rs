//! The arithmetic operators at any precision.

use std::cmp::Ordering;

use rexx_error::{Error, Insert, Interrupt, error, limits};

use crate::Decimal;

/// The result of a calculation.
pub type Outcome<T> = Result<T, Fault>;

/// An arithmetic operator with two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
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

impl Operator {
    /// As a program writes it.
    pub fn symbol(self) -> &'static str {
        ["+", "-", "*", "/", "%", "//", "**"][self as usize]
    }
}

/// Why a calculation has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// The exponent is too large.
    Overflow,
    /// The exponent is too small.
    Underflow,
    /// The divisor is zero.
    DivisionByZero,
    /// The power is not a whole number.
    PowerNotWhole,
    /// The whole quotient has more than DIGITS digits.
    QuotientTooLong,
    /// The function has no value for the argument.
    Domain,
    /// The program was asked to halt.
    Halted,
}

impl Fault {
    #[inline]
    pub(crate) fn check(interrupt: &Interrupt) -> Outcome<()> {
        if interrupt.is_requested() { Err(Fault::Halted) } else { Ok(()) }
    }
}

/// The general path: calculations to a number of significant digits.
#[derive(Clone, Copy, Debug)]
pub struct Arithmetic<'a> {
    /// The precision.
    pub digits: usize,
    /// Makes a long calculation give up.
    pub interrupt: &'a Interrupt,
}

impl Arithmetic<'_> {
    /// `left operator right`.
    pub fn apply(self, operator: Operator, left: &Decimal, right: &Decimal) -> Outcome<Decimal> {
        if left.length().max(right.length()) > self.digits + 1 {
            return self.apply(
                operator,
                &left.truncated(self.digits + 1),
                &right.truncated(self.digits + 1),
            );
        }
        within_limits(match operator {
            Operator::Add => self.add(left, right),
            Operator::Subtract => self.subtract(left, right),
            Operator::Multiply => self.multiply(left, right)?,
            Operator::Divide => self.divide(left, right)?,
            Operator::Quotient => self.divide_whole(left, right)?.0,
            Operator::Remainder => self.divide_whole(left, right)?.1,
            Operator::Power => self.power(left, right)?,
        })
    }

    /// The order of two numbers: the sign of their difference at this precision.
    pub fn compare(self, left: &Decimal, right: &Decimal) -> Ordering {
        if left.sign() != right.sign() {
            return left.sign().cmp(&right.sign());
        }
        let gap = left.magnitude() - right.magnitude();
        if gap.abs() > 1 {
            return (gap * left.sign()).cmp(&0);
        }
        if left.exponent == right.exponent && left.length().max(right.length()) <= self.digits {
            let order = left.coefficient.cmp(&right.coefficient);
            return if left.negative { order.reverse() } else { order };
        }
        self.subtract(left, right).sign().cmp(&0)
    }

    /// The standard's error for a fault in `left operation right`.
    #[cold]
    pub fn error(
        self,
        fault: Fault,
        left: &dyn Insert,
        operation: &str,
        right: &dyn Insert,
    ) -> Error {
        match fault {
            Fault::Overflow => error!(42, 1, left, operation, right),
            Fault::Underflow => error!(42, 2, left, operation, right),
            Fault::DivisionByZero => error!(42, 3),
            Fault::PowerNotWhole => error!(26, 8, right),
            Fault::QuotientTooLong => {
                error!(26, if operation == "%" { 11 } else { 12 }, left, right, self.digits)
            }
            Fault::Domain => Error::unlisted(40, format!("{operation} has no value there")),
            Fault::Halted => Error::halted(self.interrupt.reason()),
        }
    }

    pub(crate) fn with_digits(self, digits: usize) -> Self {
        Arithmetic { digits, ..self }
    }

    pub(crate) fn add(self, left: &Decimal, right: &Decimal) -> Decimal {
        self.sum(left, right, right.negative)
    }

    pub(crate) fn subtract(self, left: &Decimal, right: &Decimal) -> Decimal {
        self.sum(left, right, !right.negative)
    }

    fn sum(self, left: &Decimal, right: &Decimal, right_negative: bool) -> Decimal {
        if right.is_zero() {
            return left.clone().rounded(self.digits);
        }
        if left.is_zero() {
            return right.clone().with_sign(right_negative).rounded(self.digits);
        }
        let top = left.magnitude().max(right.magnitude()) + 1;
        let low = left.exponent.min(right.exponent).max(top - (self.digits as i64 + 1));
        let (mut sum, addend) = (left.at_exponent(low).into_owned(), right.at_exponent(low));
        if left.negative == right_negative {
            sum.coefficient.add(&addend.coefficient);
        } else if sum.coefficient > addend.coefficient {
            sum.coefficient.subtract(&addend.coefficient);
        } else {
            let mut larger = addend.into_owned().coefficient;
            larger.subtract(&sum.coefficient);
            sum = Decimal::new(right_negative, larger, low);
        }
        // Digits are counted from the operands' top place, even if subtraction has emptied it.
        let significant = ((top - low) as usize).max(sum.length());
        if significant > self.digits {
            sum.round_off(significant - self.digits, self.digits);
        }
        sum
    }

    pub(crate) fn multiply(self, left: &Decimal, right: &Decimal) -> Outcome<Decimal> {
        let product = left.coefficient.multiply(&right.coefficient, self.interrupt)?;
        let negative = left.negative != right.negative;
        Ok(Decimal::new(negative, product, left.exponent + right.exponent).rounded(self.digits))
    }

    pub(crate) fn divide(self, left: &Decimal, right: &Decimal) -> Outcome<Decimal> {
        if right.is_zero() {
            return Err(Fault::DivisionByZero);
        }
        let divide_shifted = |shift: usize| {
            let mut dividend = left.coefficient.clone();
            dividend.shift_up(shift);
            let (quotient, rest) = dividend.divide(&right.coefficient, self.interrupt)?;
            let exponent = left.exponent - right.exponent - shift as i64;
            Ok((Decimal::new(left.negative != right.negative, quotient, exponent), rest.is_zero()))
        };
        let full_shift = (self.digits + 1 + right.length()).saturating_sub(left.length());
        // A quotient that ends at all ends within four places for each digit of the divisor.
        let ending_shift = 4 * right.length();
        let short = if full_shift > 4 * ending_shift + 60 {
            Some(divide_shifted(ending_shift)?)
        } else {
            None
        };
        let quotient = match short {
            Some((quotient, true)) => quotient,
            _ => divide_shifted(full_shift)?.0,
        };
        Ok(quotient.rounded(self.digits).without_trailing_zeros())
    }

    /// The whole quotient and the remainder.
    pub(crate) fn divide_whole(
        self,
        left: &Decimal,
        right: &Decimal,
    ) -> Outcome<(Decimal, Decimal)> {
        if right.is_zero() {
            return Err(Fault::DivisionByZero);
        }
        if left.compare_size(right) == Ordering::Less {
            return Ok((Decimal::default(), left.clone().rounded(self.digits)));
        }
        if left.magnitude() - right.magnitude() > self.digits as i64 {
            return Err(Fault::QuotientTooLong);
        }
        let low = left.exponent.min(right.exponent);
        let dividend = left.at_exponent(low).into_owned().coefficient;
        let (quotient, rest) =
            dividend.divide(&right.at_exponent(low).coefficient, self.interrupt)?;
        if quotient.digit_count() > self.digits {
            return Err(Fault::QuotientTooLong);
        }
        let quotient = Decimal::new(left.negative != right.negative, quotient, 0);
        Ok((quotient, Decimal::new(left.negative, rest, low).rounded(self.digits)))
    }

    pub(crate) fn power(self, base: &Decimal, power: &Decimal) -> Outcome<Decimal> {
        let power = power.to_whole(self.digits).ok_or(Fault::PowerNotWhole)?;
        let working = self.with_digits(self.digits + power.length().max(1) + 1);
        let bytes = power.to_bytes(self.interrupt)?;
        let bits = bytes.iter().flat_map(|byte| (0..8).rev().map(move |bit| byte >> bit & 1 == 1));
        let mut result = Decimal::from(1);
        for bit in bits.skip_while(|bit| !bit) {
            Fault::check(self.interrupt)?;
            result = working.multiply(&result, &result)?;
            if bit {
                result = working.multiply(&result, base)?;
            }
            if result.magnitude().abs() > 2 * limits::EXPONENT {
                let grows = (result.magnitude() > 0) != power.negative;
                return Err(if grows { Fault::Overflow } else { Fault::Underflow });
            }
        }
        if power.negative {
            result = working.divide(&Decimal::from(1), &result)?;
        }
        Ok(result.rounded(self.digits).without_trailing_zeros())
    }
}

#[inline]
pub(crate) fn within_limits(result: Decimal) -> Outcome<Decimal> {
    match result.magnitude() {
        magnitude if magnitude > limits::EXPONENT => Err(Fault::Overflow),
        magnitude if magnitude < -limits::EXPONENT => Err(Fault::Underflow),
        _ => Ok(result),
    }
}
