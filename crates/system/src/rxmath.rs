//! RxMath, correct to any precision.

use rexx_decimal::math::{Angle, MathFunction};
use rexx_decimal::{Arithmetic, Decimal, DecimalResult, Numeric};
use rexx_error::limits;

use rexx_runtime::prelude::*;

const DIGITS: Parameter = position("digits");
const PLAIN: &[Parameter] = &[number("x"), DIGITS];
const ANGULAR: &[Parameter] = &[number("x"), DIGITS, letter("DGR")];

pub(crate) static FAMILY: Family = Family {
    title: "Mathematics",
    reference: include_str!("../reference/mathematics.md"),
    functions: &[
        extra("MathDropFuncs", 0, &[], |call| call.int(0)),
        extra("MathLoadFuncs", 0, &[plain("ignored")], |call| call.int(0)),
        extra("RxCalcArcCos", 1, ANGULAR, |call| angular(call, MathFunction::ArcCos, to_digits)),
        extra("RxCalcArcSin", 1, ANGULAR, |call| angular(call, MathFunction::ArcSin, to_digits)),
        extra("RxCalcArcTan", 1, ANGULAR, |call| angular(call, MathFunction::ArcTan, to_digits)),
        extra("RxCalcCos", 1, ANGULAR, |call| angular(call, MathFunction::Cos, to_digits)),
        extra("RxCalcCosH", 1, PLAIN, |call| evaluate(call, MathFunction::Cosh, to_digits)),
        extra("RxCalcCotan", 1, ANGULAR, |call| angular(call, MathFunction::Cotan, to_digits)),
        extra("RxCalcExp", 1, PLAIN, |call| evaluate(call, MathFunction::Exp, to_digits)),
        extra("RxCalcLog", 1, PLAIN, |call| evaluate(call, MathFunction::Log, to_digits)),
        extra("RxCalcLog10", 1, PLAIN, |call| evaluate(call, MathFunction::Log10, to_digits)),
        extra("RxCalcPi", 0, &[DIGITS], |call| to_digits(call, 0, &|arithmetic| arithmetic.pi())),
        extra("RxCalcPower", 2, &[number("x"), number("power"), DIGITS], |call| {
            power(call, to_digits)
        }),
        extra("RxCalcSin", 1, ANGULAR, |call| angular(call, MathFunction::Sin, to_digits)),
        extra("RxCalcSinH", 1, PLAIN, |call| evaluate(call, MathFunction::Sinh, to_digits)),
        extra("RxCalcSqrt", 1, PLAIN, |call| evaluate(call, MathFunction::Sqrt, to_digits)),
        extra("RxCalcTan", 1, ANGULAR, |call| angular(call, MathFunction::Tan, to_digits)),
        extra("RxCalcTanH", 1, PLAIN, |call| evaluate(call, MathFunction::Tanh, to_digits)),
    ],
};

/// A calculation that can be done to any number of digits.
pub(crate) type Calculation<'a> = &'a dyn Fn(Arithmetic) -> DecimalResult<Decimal>;

/// A way to do a calculation to the precision that the argument at an index asks for.
type Rounding = fn(&Call, usize, Calculation) -> Result<Value>;

/// Works to the significant digits that an argument gives, or else to NUMERIC DIGITS.
fn to_digits(call: &Call, index: usize, work: Calculation) -> Result<Value> {
    let numeric = call.program.numeric();
    let digits = call.arguments.size(index).unwrap_or(numeric.digits());
    if digits > limits::DIGITS {
        return Err(call.must_be(index, format_args!("at most {}", limits::DIGITS)));
    }
    let result = work(call.arithmetic(digits)).map_err(|fault| call.calculation_failed(fault))?;
    Value::from_number(result, &Numeric::new(digits, 0, numeric.form()), call.default)
        .map_err(|fault| call.calculation_failed(fault))
}

/// Applies a function to the first argument.
pub(crate) fn evaluate(call: &Call, function: MathFunction, rounding: Rounding) -> Result<Value> {
    let x = call.number(0)?;
    rounding(call, 1, &|arithmetic| arithmetic.evaluate(function, &x))
}

/// Applies a function of an angle, or one that gives an angle, in the unit of the third argument.
pub(crate) fn angular(
    call: &Call,
    function: fn(Angle) -> MathFunction,
    rounding: Rounding,
) -> Result<Value> {
    let unit = match call.arguments.letter(2) {
        Some(b'G') => Angle::Grades,
        Some(b'R') => Angle::Radians,
        _ => Angle::Degrees,
    };
    evaluate(call, function(unit), rounding)
}

/// Raises the first argument to the power of the second.
pub(crate) fn power(call: &Call, rounding: Rounding) -> Result<Value> {
    let (base, power) = (call.number(0)?, call.number(1)?);
    rounding(call, 2, &|arithmetic| arithmetic.raise(&base, &power))
}
