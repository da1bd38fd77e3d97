//! Powers of e, logarithms and the hyperbolic functions.

use crate::{Arithmetic, Decimal, DecimalFault, DecimalResult};

impl Arithmetic<'_> {
    pub(super) fn exp(self, x: &Decimal) -> DecimalResult<Decimal> {
        if x.magnitude() >= 10 {
            return Err(if x.is_negative() {
                DecimalFault::Underflow
            } else {
                DecimalFault::Overflow
            });
        }
        // The series is quick for a small x. Squaring undoes each halving, and doubles the error.
        let halvings = ((x.magnitude() + 1) * 4 + self.digits.isqrt() as i64).max(0) as usize;
        let working = self.with_digits(self.digits + halvings / 3 + 1);
        let scale = working.power(&Decimal::from(2), &(halvings as i64).into())?;
        let x = working.divide(x, &scale)?;
        let next = |term: &Decimal, n: i64| working.divide(&working.multiply(term, &x)?, &n.into());
        let small = working.series(1.into(), next)?;
        (0..halvings).try_fold(small, |power, _| working.multiply(&power, &power))
    }

    pub(super) fn log(self, x: &Decimal) -> DecimalResult<Decimal> {
        if x.sign() <= 0 {
            return Err(DecimalFault::Domain);
        }
        // Square roots bring x near 1, where the series is quick.
        let working = self.with_digits(self.digits + 10);
        let (one, two) = (Decimal::from(1), Decimal::from(2));
        let (mut x, mut factor) = (x.copy()?, Decimal::from(2));
        let distance = loop {
            let distance = self.with_digits(working.digits.max(x.length())).subtract(&x, &one)?;
            if distance.is_zero() || distance.magnitude() < -4 {
                break distance;
            }
            (x, factor) = (working.sqrt(&x)?, working.multiply(&factor, &two)?);
        };
        let z = working.divide(&distance, &working.add(&x, &one)?)?;
        let square = working.multiply(&z, &z)?;
        self.multiply(&working.odd_reciprocal_series(z, &square)?, &factor)
    }

    pub(super) fn sinh_cosh(self, x: &Decimal) -> DecimalResult<(Decimal, Decimal)> {
        let grown = self.exp(&x.copy()?.with_sign(false))?;
        let shrunk = self.divide(&1.into(), &grown)?;
        let half = |number: Decimal| self.divide(&number, &2.into());
        let sinh = if x.magnitude() < 0 {
            self.odd_factorial_series(x.copy()?, &self.multiply(x, x)?)?
        } else {
            half(self.subtract(&grown, &shrunk)?)?.with_sign(x.is_negative())
        };
        Ok((sinh, half(self.add(&grown, &shrunk)?)?))
    }
}
