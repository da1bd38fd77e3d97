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
        extra("RxCalcArcCos", 1, ANGULAR, |call| angular(call, MathFunction::ArcCos)),
        extra("RxCalcArcSin", 1, ANGULAR, |call| angular(call, MathFunction::ArcSin)),
        extra("RxCalcArcTan", 1, ANGULAR, |call| angular(call, MathFunction::ArcTan)),
        extra("RxCalcCos", 1, ANGULAR, |call| angular(call, MathFunction::Cos)),
        extra("RxCalcCosH", 1, PLAIN, |call| evaluate(call, MathFunction::Cosh)),
        extra("RxCalcCotan", 1, ANGULAR, |call| angular(call, MathFunction::Cotan)),
        extra("RxCalcExp", 1, PLAIN, |call| evaluate(call, MathFunction::Exp)),
        extra("RxCalcLog", 1, PLAIN, |call| evaluate(call, MathFunction::Log)),
        extra("RxCalcLog10", 1, PLAIN, |call| evaluate(call, MathFunction::Log10)),
        extra("RxCalcPi", 0, &[DIGITS], |call| calculate(call, 0, |arithmetic| arithmetic.pi())),
        extra("RxCalcPower", 2, &[number("x"), number("power"), DIGITS], power),
        extra("RxCalcSin", 1, ANGULAR, |call| angular(call, MathFunction::Sin)),
        extra("RxCalcSinH", 1, PLAIN, |call| evaluate(call, MathFunction::Sinh)),
        extra("RxCalcSqrt", 1, PLAIN, |call| evaluate(call, MathFunction::Sqrt)),
        extra("RxCalcTan", 1, ANGULAR, |call| angular(call, MathFunction::Tan)),
        extra("RxCalcTanH", 1, PLAIN, |call| evaluate(call, MathFunction::Tanh)),
    ],
};

/// Works to the precision that an argument gives, or else to NUMERIC DIGITS.
fn calculate(
    call: &Call,
    index: usize,
    work: impl FnOnce(Arithmetic) -> DecimalResult<Decimal>,
) -> Result<Value> {
    let numeric = call.program.numeric();
    let digits = call.arguments.size(index).unwrap_or(numeric.digits());
    if digits > limits::DIGITS {
        return Err(call.must_be(index, format_args!("at most {}", limits::DIGITS)));
    }
    let result = work(call.arithmetic(digits)).map_err(|fault| call.calculation_failed(fault))?;
    Value::from_number(result, &Numeric::new(digits, 0, numeric.form()), call.default)
        .map_err(|fault| call.calculation_failed(fault))
}

fn evaluate(call: &Call, function: MathFunction) -> Result<Value> {
    let x = call.number(0)?;
    calculate(call, 1, |arithmetic| arithmetic.evaluate(function, &x))
}

fn angular(call: &Call, function: fn(Angle) -> MathFunction) -> Result<Value> {
    let unit = match call.arguments.letter(2) {
        Some(b'G') => Angle::Grades,
        Some(b'R') => Angle::Radians,
        _ => Angle::Degrees,
    };
    evaluate(call, function(unit))
}

fn power(call: &mut Call) -> Result<Value> {
    let (base, power) = (call.number(0)?, call.number(1)?);
    calculate(call, 2, |arithmetic| arithmetic.raise(&base, &power))
}
