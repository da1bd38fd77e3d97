//! Arithmetic on values, with the narrowest coefficient that can do the work.
//!
//! Each operation is tried with two machine words, then four, and then a coefficient of any length.
//! The fault `NoRoom` from one width sends it on to the next. The generic steps are
//! `#[inline(always)]` so that each operator and width gets code of its own.

use std::cmp::Ordering;

use rexx_decimal::{
    Arithmetic, ArithmeticOperator, Binary, Coefficient, DecimalFault, DecimalResult, FormatLayout,
    LayoutFault, NeverHalt, Number, Numeric,
};
use rexx_error::Interrupt;

use super::big::Storable;
use super::spell::{FEW_CHARACTERS, room_for, spell_figures, spell_many};
use crate::{StringType, Value};

/// An operation on two numbers that can run with any width of coefficient.
trait Operation: Copy {
    type Result;

    fn run<C: Storable>(self, left: &Number<C>, right: &Number<C>) -> DecimalResult<Self::Result>;
}

#[derive(Clone, Copy)]
struct Calculation<'a> {
    operator: ArithmeticOperator,
    numeric: &'a Numeric,
    interrupt: &'a Interrupt,
    string_type: StringType,
}

impl Operation for Calculation<'_> {
    type Result = Value;

    #[inline(always)]
    fn run<C: Storable>(self, left: &Number<C>, right: &Number<C>) -> DecimalResult<Value> {
        let arithmetic = Arithmetic { digits: self.numeric.digits(), interrupt: self.interrupt };
        let result = arithmetic.apply(self.operator, left, right)?;
        Value::from_number(result, self.numeric, self.string_type)
    }
}

#[derive(Clone, Copy)]
struct Comparison {
    digits: usize,
}

impl Operation for Comparison {
    type Result = Ordering;

    #[inline(always)]
    fn run<C: Storable>(self, left: &Number<C>, right: &Number<C>) -> DecimalResult<Ordering> {
        Arithmetic { digits: self.digits, interrupt: &NeverHalt }.order(left, right)
    }
}

#[derive(Clone, Copy)]
enum Style {
    Format(FormatLayout),
    Trunc(usize),
}

/// The operation of FORMAT or TRUNC. It adds the second number, which is zero, to the first and
/// lays out the sum.
#[derive(Clone, Copy)]
struct LayingOut<'a> {
    style: Style,
    numeric: &'a Numeric,
    string_type: StringType,
}

impl LayingOut<'_> {
    #[inline(always)]
    fn of(self, value: &Value) -> DecimalResult<Result<Value, LayoutFault>> {
        match value.word().filter(|word| self.numeric.fits(word.coefficient)) {
            Some(word) => self.of_rounded(word.to_number()),
            None => narrowest(self, value, &Value::int(0, self.string_type), self.numeric.digits()),
        }
    }

    #[inline(always)]
    fn of_rounded<C: Coefficient>(
        self,
        mut number: Number<C>,
    ) -> DecimalResult<Result<Value, LayoutFault>> {
        let figures = match self.style {
            Style::Format(layout) => number.format(layout, self.numeric),
            Style::Trunc(places) => number.trunc(places),
        };
        Ok(Ok(match figures {
            Err(fault) => return Ok(Err(fault)),
            Ok(figures) if let Some(word) = figures.to_word() => {
                Value::from_word(word, self.string_type)
            }
            Ok(figures) if figures.length() <= FEW_CHARACTERS => {
                spell_figures(&figures, self.string_type).into()
            }
            Ok(figures) => spell_many(&figures, room_for(&figures)?, self.string_type).into(),
        }))
    }
}

impl Operation for LayingOut<'_> {
    type Result = Result<Value, LayoutFault>;

    fn run<C: Storable>(self, number: &Number<C>, zero: &Number<C>) -> DecimalResult<Self::Result> {
        let arithmetic = Arithmetic { digits: self.numeric.digits(), interrupt: &NeverHalt };
        self.of_rounded(arithmetic.apply(ArithmeticOperator::Add, number, zero)?)
    }
}

/// Tries the operation with two words, then four, and then a coefficient of any length.
#[inline(always)]
fn narrowest<W: Operation>(
    work: W,
    left: &Value,
    right: &Value,
    digits: usize,
) -> DecimalResult<W::Result> {
    if digits + 2 <= Binary::<2>::DIGITS
        && let Some(first) = left.fixed::<2>()
        && let Some(second) = right.fixed::<2>()
    {
        match work.run(&first, &second) {
            Err(DecimalFault::NoRoom) => {}
            outcome => return outcome,
        }
    }
    in_four_words(work, left, right)
}

/// Tries the operation with four words. Even if DIGITS is more than four words hold, this works for
/// short results that are exact.
#[inline(never)]
fn in_four_words<W: Operation>(work: W, left: &Value, right: &Value) -> DecimalResult<W::Result> {
    if let Some(first) = left.fixed::<4>()
        && let Some(second) = right.fixed::<4>()
    {
        match work.run(&first, &second) {
            Err(DecimalFault::NoRoom) => {}
            outcome => return outcome,
        }
    }
    in_limbs(work, left, right)
}

#[inline(never)]
fn in_limbs<W: Operation>(work: W, left: &Value, right: &Value) -> DecimalResult<W::Result> {
    work.run(&*left.decimal()?, &*right.decimal()?)
}

impl Value {
    /// Computes `left operator right` for any values. [`rexx_decimal::Word::apply`] gives the same
    /// result faster, where it applies.
    #[inline]
    pub fn calculate(
        operator: ArithmeticOperator,
        left: &Value,
        right: &Value,
        numeric: &Numeric,
        interrupt: &Interrupt,
        string_type: StringType,
    ) -> DecimalResult<Value> {
        // With the operator as a constant, each rule is a small function of its own.
        macro_rules! by {
            ($operator:expr) => {{
                #[inline(never)]
                fn rule(
                    left: &Value,
                    right: &Value,
                    numeric: &Numeric,
                    interrupt: &Interrupt,
                    string_type: StringType,
                ) -> DecimalResult<Value> {
                    let work = Calculation { operator: $operator, numeric, interrupt, string_type };
                    narrowest(work, left, right, numeric.digits())
                }
                rule(left, right, numeric, interrupt, string_type)
            }};
        }
        match operator {
            ArithmeticOperator::Add => by!(ArithmeticOperator::Add),
            ArithmeticOperator::Subtract => by!(ArithmeticOperator::Subtract),
            ArithmeticOperator::Multiply => by!(ArithmeticOperator::Multiply),
            ArithmeticOperator::Divide => by!(ArithmeticOperator::Divide),
            ArithmeticOperator::Quotient => by!(ArithmeticOperator::Quotient),
            ArithmeticOperator::Remainder => by!(ArithmeticOperator::Remainder),
            ArithmeticOperator::Power => by!(ArithmeticOperator::Power),
        }
    }

    /// The order of two values under DIGITS and FUZZ, if both are numbers. The only fault is a
    /// lack of room.
    #[inline(never)]
    pub fn order(
        left: &Value,
        right: &Value,
        numeric: &Numeric,
    ) -> DecimalResult<Option<Ordering>> {
        let digits = numeric.digits() - numeric.fuzz();
        match narrowest(Comparison { digits }, left, right, digits) {
            Err(DecimalFault::NotNumber) => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    /// Computes the result of FORMAT. The outer fault comes from rounding to DIGITS, or from a lack
    /// of memory.
    #[inline]
    pub fn format(
        &self,
        layout: FormatLayout,
        numeric: &Numeric,
        string_type: StringType,
    ) -> DecimalResult<Result<Value, LayoutFault>> {
        LayingOut { style: Style::Format(layout), numeric, string_type }.of(self)
    }

    /// Computes the result of TRUNC. It fails as [`Value::format`] does.
    #[inline]
    pub fn trunc(
        &self,
        places: usize,
        numeric: &Numeric,
        string_type: StringType,
    ) -> DecimalResult<Result<Value, LayoutFault>> {
        LayingOut { style: Style::Trunc(places), numeric, string_type }.of(self)
    }

    /// Returns the number, if the value is one and fits in `WORDS` words.
    #[inline(always)]
    pub fn fixed<const WORDS: usize>(&self) -> Option<Number<Binary<WORDS>>> {
        if let Some(word) = self.as_word() {
            return Some(word.into());
        }
        match self.as_big().and_then(|big| big.fixed()) {
            Some(number) => number.resized(),
            None => {
                std::hint::cold_path();
                self.read_fixed()
            }
        }
    }

    #[inline(never)]
    fn read_fixed<const WORDS: usize>(&self) -> Option<Number<Binary<WORDS>>> {
        match self.as_str() {
            Some(string) if let Some(known) = string.known_decimal() => known.to_fixed(),
            Some(string) if string.bytes().len() > FEW_CHARACTERS => None,
            Some(string) if let Some(word) = string.read_word() => Some(word.into()),
            _ => self.decimal().ok()?.to_fixed(),
        }
    }
}
