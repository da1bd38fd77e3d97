//! RegUtil's names for the RxCalc functions.

use rexx_runtime::prelude::*;

const DIGITS: Parameter = position("digits");
const PLAIN: &[Parameter] = &[number("x"), DIGITS];
const ANGULAR: &[Parameter] = &[number("x"), DIGITS, letter("DGR")];

macro_rules! alias {
    ($name:literal, $required:literal, $parameters:expr) => {
        added(concat!("Sys", $name), $required, $parameters, |call| {
            run_as(call, concat!("RxCalc", $name))
        })
    };
}

pub(crate) static FAMILY: Family = Family {
    title: "RegUtil's mathematics",
    reference: include_str!("../../reference/regutil-mathematics.md"),
    functions: &[
        alias!("ArcCos", 1, ANGULAR),
        alias!("ArcSin", 1, ANGULAR),
        alias!("ArcTan", 1, ANGULAR),
        alias!("Cos", 1, ANGULAR),
        alias!("CosH", 1, PLAIN),
        alias!("Cotan", 1, ANGULAR),
        alias!("Exp", 1, PLAIN),
        alias!("Log", 1, PLAIN),
        alias!("Log10", 1, PLAIN),
        alias!("Pi", 0, &[DIGITS]),
        alias!("Power", 2, &[number("x"), number("power"), DIGITS]),
        alias!("Sin", 1, ANGULAR),
        alias!("SinH", 1, PLAIN),
        alias!("Sqrt", 1, PLAIN),
        alias!("Tan", 1, ANGULAR),
        alias!("TanH", 1, PLAIN),
    ],
};

fn run_as(call: &mut Call, name: &str) -> Result<Value> {
    let function =
        call.program.registry().function(name.as_bytes()).ok_or_else(|| error!(43, 1, name))?;
    function.run(call)
}
