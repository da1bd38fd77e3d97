//! The circular functions and their inverses.

use std::cmp::Ordering;

use crate::{Arithmetic, Decimal, DecimalFault, DecimalResult};

/// The largest exponent that an angle may have. Reducing an angle takes as many digits of π as its
/// exponent.
const LARGEST_ANGLE: i64 = 10_000;

/// The unit of an angle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Angle {
    /// 360 to a turn.
    Degrees,
    /// 2π to a turn.
    Radians,
    /// 400 to a turn.
    Grades,
}

impl Arithmetic<'_> {
    /// Returns half a turn in `unit`: 180, 200 or π.
    pub(super) fn half_turn(self, unit: Angle) -> DecimalResult<Decimal> {
        // Machin: π = 16 atan(1/5) - 4 atan(1/239).
        let part = |times: i64, inverse: i64| {
            let mut power = self.divide(&Decimal::from(times), &inverse.into())?;
            self.series(power.copy()?, |_, index| {
                power = self.divide(&power, &(-inverse * inverse).into())?;
                self.divide(&power, &(2 * index + 1).into())
            })
        };
        match unit {
            Angle::Degrees => Ok(180.into()),
            Angle::Grades => Ok(200.into()),
            Angle::Radians => self.subtract(&part(16, 5)?, &part(4, 239)?),
        }
    }

    pub(super) fn sin_cos(self, x: &Decimal, unit: Angle) -> DecimalResult<(Decimal, Decimal)> {
        // Taking away whole quarter turns cancels as many digits as x has.
        let cancelled = x.magnitude().max(0) as usize + x.length();
        if x.magnitude() > LARGEST_ANGLE {
            return Err(DecimalFault::Domain);
        }
        let wide = self.with_digits(self.digits + cancelled);
        let quarter = wide.divide(&wide.half_turn(unit)?, &2.into())?;
        let (mut quarters, mut rest) = wide.divide_whole(&x.copy()?.with_sign(false), &quarter)?;
        let mut quadrant = quarters.coefficient.divide_short(4);
        if wide.add(&rest, &rest)?.compare_size(&quarter)? == Ordering::Greater {
            (rest, quadrant) = (wide.subtract(&rest, &quarter)?, quadrant + 1);
        }
        let radians = self.convert(rest, unit, Angle::Radians)?;
        let square = self.multiply(&radians, &radians)?.with_sign(true);
        let mut sin = self.odd_factorial_series(radians, &square)?;
        let mut cos = self.sqrt(&self.subtract(&1.into(), &self.multiply(&sin, &sin)?)?)?;
        for _ in 0..quadrant {
            let negative = !sin.is_negative();
            (sin, cos) = (cos, sin.with_sign(negative));
        }
        let negative = sin.is_negative() != x.is_negative();
        Ok((sin.with_sign(negative), cos))
    }

    /// Computes √(1 - x²), the third side of a right triangle with hypotenuse 1.
    pub(super) fn other_side(self, x: &Decimal) -> DecimalResult<Decimal> {
        let (exact, one) = (self.with_digits(self.digits + x.length()), Decimal::from(1));
        self.sqrt(&self.multiply(&exact.subtract(&one, x)?, &exact.add(&one, x)?)?)
    }

    /// Computes the angle of the point (x, y). If x is negative, y must not be.
    pub(super) fn angle_of(self, y: &Decimal, x: &Decimal, unit: Angle) -> DecimalResult<Decimal> {
        let steep = y.compare_size(x)? == Ordering::Greater;
        let slope = if steep { self.divide(x, y)? } else { self.divide(y, x)? };
        let mut angle = self.convert(self.arctan(slope.with_sign(false))?, Angle::Radians, unit)?;
        if steep {
            angle = self.subtract(&self.divide(&self.half_turn(unit)?, &2.into())?, &angle)?;
        }
        if x.is_negative() {
            angle = self.subtract(&self.half_turn(unit)?, &angle)?;
        }
        Ok(angle.with_sign(y.is_negative()))
    }

    fn arctan(self, mut x: Decimal) -> DecimalResult<Decimal> {
        let (one, mut factor) = (Decimal::from(1), 1);
        while !x.is_zero() && x.magnitude() > -3 {
            let secant = self.sqrt(&self.add(&one, &self.multiply(&x, &x)?)?)?;
            (x, factor) = (self.divide(&x, &self.add(&one, &secant)?)?, factor * 2);
        }
        let square = self.multiply(&x, &x)?.with_sign(true);
        self.multiply(&self.odd_reciprocal_series(x, &square)?, &factor.into())
    }

    fn convert(self, angle: Decimal, from: Angle, to: Angle) -> DecimalResult<Decimal> {
        if from == to {
            return Ok(angle);
        }
        self.divide(&self.multiply(&angle, &self.half_turn(to)?)?, &self.half_turn(from)?)
    }
}
