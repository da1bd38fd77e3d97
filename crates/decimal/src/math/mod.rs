//! Roots, logarithms and trigonometry to any precision.
//!
//! Each function is worked out with guard digits, in a form that loses none to cancellation,
//! and then rounded.

mod exponential;
mod trigonometry;

pub use trigonometry::Angle;

use crate::arithmetic::within_limits;
use crate::{Arithmetic, Coefficient, Decimal, DecimalFault, DecimalResult, Natural};

/// The extra digits of precision that intermediate results carry.
const GUARD_DIGITS: usize = 25;

/// A function of one number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MathFunction {
    /// The square root.
    Sqrt,
    /// The power of e.
    Exp,
    /// The natural logarithm.
    Log,
    /// The logarithm to base ten.
    Log10,
    /// The hyperbolic sine.
    Sinh,
    /// The hyperbolic cosine.
    Cosh,
    /// The hyperbolic tangent.
    Tanh,
    /// The sine.
    Sin(Angle),
    /// The cosine.
    Cos(Angle),
    /// The tangent.
    Tan(Angle),
    /// The cotangent.
    Cotan(Angle),
    /// The inverse sine.
    ArcSin(Angle),
    /// The inverse cosine.
    ArcCos(Angle),
    /// The inverse tangent.
    ArcTan(Angle),
}

impl Arithmetic<'_> {
    /// The value of `function` at `x`.
    pub fn evaluate(self, function: MathFunction, x: &Decimal) -> DecimalResult<Decimal> {
        let working = self.with_digits(self.digits + GUARD_DIGITS);
        let ratio = |(above, below): (Decimal, Decimal)| {
            if below.is_zero() { Err(DecimalFault::Domain) } else { working.divide(&above, &below) }
        };
        self.finish(match function {
            MathFunction::Sqrt => working.sqrt(x),
            MathFunction::Exp => working.exp(x),
            MathFunction::Log => working.log(x),
            MathFunction::Log10 => ratio((working.log(x)?, working.log(&10.into())?)),
            MathFunction::Sinh => Ok(working.sinh_cosh(x)?.0),
            MathFunction::Cosh => Ok(working.sinh_cosh(x)?.1),
            MathFunction::Tanh if x.magnitude() >= 9 => Ok(x.sign().into()),
            MathFunction::Tanh => ratio(working.sinh_cosh(x)?),
            MathFunction::Sin(unit) => Ok(working.sin_cos(x, unit)?.0),
            MathFunction::Cos(unit) => Ok(working.sin_cos(x, unit)?.1),
            MathFunction::Tan(unit) => ratio(working.sin_cos(x, unit)?),
            MathFunction::Cotan(unit) => {
                working.sin_cos(x, unit).and_then(|(sin, cos)| ratio((cos, sin)))
            }
            MathFunction::ArcSin(unit) => working.angle_of(x, &working.other_side(x)?, unit),
            MathFunction::ArcCos(unit) => working.angle_of(&working.other_side(x)?, x, unit),
            MathFunction::ArcTan(unit) => working.angle_of(x, &1.into(), unit),
        }?)
    }

    /// The number π.
    pub fn pi(self) -> DecimalResult<Decimal> {
        self.finish(self.with_digits(self.digits + GUARD_DIGITS).half_turn(Angle::Radians)?)
    }

    /// `base` to any power.
    pub fn raise(self, base: &Decimal, power: &Decimal) -> DecimalResult<Decimal> {
        let working = self.with_digits(self.digits + GUARD_DIGITS + 10);
        if base.is_zero() && power.sign() != 0 {
            return if power.is_negative() {
                Err(DecimalFault::Domain)
            } else {
                Ok(Decimal::default())
            };
        }
        self.finish(if power.is_integer() && power.magnitude() < working.digits as i64 {
            working.power(base, power)?
        } else {
            working.exp(&working.multiply(&working.log(base)?, power)?)?
        })
    }

    fn finish(self, result: Decimal) -> DecimalResult<Decimal> {
        within_limits(result.rounded(self.digits).without_trailing_zeros())
    }

    /// Sums a series, given its first term and a way from each term to the next.
    fn series(
        self,
        first: Decimal,
        mut next: impl FnMut(&Decimal, i64) -> DecimalResult<Decimal>,
    ) -> DecimalResult<Decimal> {
        let (mut sum, mut term) = (first.copy()?, first);
        for index in 1.. {
            self.interrupt.check()?;
            term = next(&term, index)?;
            if term.is_zero() || term.magnitude() < sum.magnitude() - self.digits as i64 {
                break;
            }
            sum = self.add(&sum, &term)?;
        }
        Ok(sum)
    }

    /// Sums x + x·y/3 + x·y²/5 + ..., which is atanh x for y = x², and atan x for y = -x².
    fn odd_reciprocal_series(self, x: Decimal, y: &Decimal) -> DecimalResult<Decimal> {
        let mut power = x.copy()?;
        self.series(x, |_, index| {
            power = self.multiply(&power, y)?;
            self.divide(&power, &(2 * index + 1).into())
        })
    }

    /// Sums x + x·y/3! + x·y²/5! + ..., which is sinh x for y = x², and sin x for y = -x².
    fn odd_factorial_series(self, x: Decimal, y: &Decimal) -> DecimalResult<Decimal> {
        self.series(x, |term, n| {
            self.divide(&self.multiply(term, y)?, &(2 * n * (2 * n + 1)).into())
        })
    }

    fn sqrt(self, x: &Decimal) -> DecimalResult<Decimal> {
        if x.sign() <= 0 {
            return if x.is_negative() {
                Err(DecimalFault::Domain)
            } else {
                Ok(Decimal::default())
            };
        }
        let exponent = (x.magnitude() - 2 * self.digits as i64).div_euclid(2);
        let root = self.whole_root(&x.coefficient_at(2 * exponent)?)?;
        Ok(Decimal::new(false, root, exponent))
    }

    /// The square root rounded down, by Newton's method from the root of the upper half.
    fn whole_root(self, square: &Natural) -> DecimalResult<Natural> {
        if let Some(small) = square.to_u64() {
            return Ok(Natural::from(small.isqrt()));
        }
        let places = square.digit_count() / 4;
        let mut upper = square.copy()?;
        upper.shift_down(2 * places);
        let mut root = self.whole_root(&upper)?;
        root.multiply_add(1, 1)?;
        root.shift_up(places)?;
        loop {
            let (mut next, _) = square.divide(0, &root, self.interrupt)?;
            next.combine(&root, false)?;
            next.divide_short(2);
            if next >= root {
                return Ok(root);
            }
            root = next;
        }
    }
}
