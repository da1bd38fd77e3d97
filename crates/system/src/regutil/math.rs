//! RegUtil's mathematics: the RxCalc functions, to a number of decimal places.

use rexx_decimal::math::MathFunction;
use rexx_decimal::{FormatLayout, Numeric};
use rexx_error::limits;

use crate::rxmath::{Calculation, angular, evaluate, power};
use rexx_runtime::prelude::*;

const PLACES: Parameter = count("places");
const PLAIN: &[Parameter] = &[number("x"), PLACES];
const ANGULAR: &[Parameter] = &[number("x"), PLACES, letter("DGR")];

const DEFAULT_PLACES: usize = 9;

/// The digits that are calculated beyond the last place, so that rounding twice does no harm.
const GUARD_DIGITS: usize = 20;

/// The most digits before the point. RegUtil's own results end at 309, and without a limit a short
/// argument such as that of `SysExp(1e8)` would ask for hours of work.
const MOST_WHOLE_DIGITS: usize = 1000;

pub(crate) static FAMILY: Family = Family {
    title: "RegUtil's mathematics",
    reference: include_str!("../../reference/regutil-mathematics.md"),
    functions: &[
        added("SysArcCos", 1, ANGULAR, |call| angular(call, MathFunction::ArcCos, to_places)),
        added("SysArcSin", 1, ANGULAR, |call| angular(call, MathFunction::ArcSin, to_places)),
        added("SysArcTan", 1, ANGULAR, |call| angular(call, MathFunction::ArcTan, to_places)),
        added("SysCos", 1, ANGULAR, |call| angular(call, MathFunction::Cos, to_places)),
        added("SysCosH", 1, PLAIN, |call| evaluate(call, MathFunction::Cosh, to_places)),
        added("SysCotan", 1, ANGULAR, |call| angular(call, MathFunction::Cotan, to_places)),
        added("SysExp", 1, PLAIN, |call| evaluate(call, MathFunction::Exp, to_places)),
        added("SysLog", 1, PLAIN, |call| evaluate(call, MathFunction::Log, to_places)),
        added("SysLog10", 1, PLAIN, |call| evaluate(call, MathFunction::Log10, to_places)),
        added("SysPi", 0, &[PLACES], |call| to_places(call, 0, &|arithmetic| arithmetic.pi())),
        added("SysPower", 2, &[number("x"), number("power"), PLACES], |call| {
            power(call, to_places)
        }),
        added("SysSin", 1, ANGULAR, |call| angular(call, MathFunction::Sin, to_places)),
        added("SysSinH", 1, PLAIN, |call| evaluate(call, MathFunction::Sinh, to_places)),
        added("SysSqrt", 1, PLAIN, |call| evaluate(call, MathFunction::Sqrt, to_places)),
        added("SysTan", 1, ANGULAR, |call| angular(call, MathFunction::Tan, to_places)),
        added("SysTanH", 1, PLAIN, |call| evaluate(call, MathFunction::Tanh, to_places)),
    ],
};

/// Works to the decimal places that an argument gives. A first, short calculation shows how many
/// digits come before the point.
fn to_places(call: &Call, index: usize, work: Calculation) -> Result<Value> {
    let places = call.arguments.size(index).unwrap_or(DEFAULT_PLACES);
    let failed = |fault| call.calculation_failed(fault);
    let too_long = || {
        call.argument_error(index, format_args!("the result needs over {} digits", limits::DIGITS))
    };
    let mut estimate = work(call.arithmetic(GUARD_DIGITS)).map_err(failed)?;
    if estimate.is_zero() {
        return call.int(0);
    }
    let whole_digits = estimate.trunc(0).map_err(|_| too_long())?.length();
    if whole_digits > MOST_WHOLE_DIGITS {
        return Err(call.argument_error(0, "the result is too large to write without an exponent"));
    }
    let digits = places.saturating_add(whole_digits + GUARD_DIGITS);
    if digits > limits::DIGITS {
        return Err(too_long());
    }
    let numeric = Numeric::new(digits, 0, call.program.numeric().form());
    let result = work(call.arithmetic(digits)).map_err(failed)?;
    let result = Value::from_number(result, &numeric, call.default).map_err(failed)?;
    let layout =
        FormatLayout { after: Some(places), exponent_width: Some(0), ..FormatLayout::default() };
    result.format(layout, &numeric, call.default).map_err(failed)?.map_err(|_| too_long())
}
