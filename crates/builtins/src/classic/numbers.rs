//! Arithmetic functions.

use std::cmp::Ordering;

use rexx_decimal::{
    ArithmeticOperator, DecimalFault, DecimalResult, FormatLayout, LayoutFault, Numeric, Word,
};
use rexx_value::NotNumber;

use rexx_runtime::prelude::*;

/// The widest range of RANDOM.
const RANDOM_RANGE: i64 = 100_000;

pub(crate) static FAMILY: Family = Family {
    title: "Numbers",
    reference: include_str!("../../reference/numbers.md"),
    functions: &specialized![
        standard("ABS", 1, &[number("number")], abs),
        standard("DIGITS", 0, &[], |call| call.int(call.program.numeric().digits())),
        standard("FORM", 0, &[], |call| call.text(call.program.numeric().form().name())),
        standard(
            "FORMAT",
            1,
            &[number("number"), count("before"), count("after"), count("expp"), count("expt")],
            format
        ),
        standard("FUZZ", 0, &[], |call| call.int(call.program.numeric().fuzz())),
        standard("MAX", 1, &[number("number")], |call| extreme(call, Ordering::Greater))
            .repeating(),
        standard("MIN", 1, &[number("number")], |call| extreme(call, Ordering::Less)).repeating(),
        standard("RANDOM", 0, &[count("min"), count("max"), count("seed")], random),
        standard("SIGN", 1, &[number("number")], sign),
        standard("TRUNC", 1, &[number("number"), count("places")], trunc),
    ],
};

/// Adds an argument to zero, or subtracts it from zero, which rounds it to NUMERIC DIGITS.
#[inline(always)]
fn signed(
    call: &Call,
    operator: ArithmeticOperator,
    index: usize,
    numeric: &Numeric,
) -> Result<Value> {
    let word = call.arguments.value(index).and_then(Value::word);
    match word.and_then(|word| word.unchanged(numeric)) {
        Some(word) if operator == ArithmeticOperator::Add => {
            Ok(Value::from_word(word, call.default))
        }
        Some(word) => {
            Ok(Value::from_word(Word { coefficient: -word.coefficient, ..word }, call.default))
        }
        None => signed_by_rule(call, operator, index, numeric),
    }
}

#[inline(never)]
fn signed_by_rule(
    call: &Call,
    operator: ArithmeticOperator,
    index: usize,
    numeric: &Numeric,
) -> Result<Value> {
    let (zero, number) = (Value::int(0, call.default), call.shown(index));
    Value::calculate(operator, &zero, &number, numeric, call.program.interrupt(), call.default)
        .map_err(|fault| not_rounded(call, fault, index))
}

#[cold]
fn not_rounded(call: &Call, fault: DecimalFault, index: usize) -> Error {
    match (fault, call.shown(index).check_number()) {
        (DecimalFault::NoRoom, _) => Error::out_of_memory(),
        (_, Err(NotNumber::Syntax)) => call.bad_argument(11, index),
        _ => call.bad_argument(9, index),
    }
}

#[inline(always)]
fn abs(call: &mut Call) -> Result<Value> {
    let is_negative = call.arguments.value(0).and_then(Value::sign) == Some(-1);
    let operator = if is_negative { ArithmeticOperator::Subtract } else { ArithmeticOperator::Add };
    signed(call, operator, 0, &call.program.numeric())
}

#[inline(always)]
fn sign(call: &mut Call) -> Result<Value> {
    let sign = signed(call, ArithmeticOperator::Add, 0, &call.program.numeric())?.sign();
    call.int(sign.ok_or_else(Error::out_of_memory)?)
}

#[inline(always)]
fn extreme(call: &Call, better: Ordering) -> Result<Value> {
    let numeric = &call.program.numeric();
    let mut best = signed(call, ArithmeticOperator::Add, 0, numeric)?;
    for index in 1..call.arguments.0.len() {
        let next = signed(call, ArithmeticOperator::Add, index, numeric)?;
        let words = next.as_word().zip(best.as_word());
        let order = match words.and_then(|(next, best)| next.compare(best, numeric)) {
            None => Value::order(&next, &best, numeric).map_err(|_| Error::out_of_memory())?,
            order => order,
        };
        if order == Some(better) {
            best = next;
        }
    }
    Ok(best)
}

#[inline(always)]
fn laid_out(
    call: &Call,
    text: DecimalResult<std::result::Result<Value, LayoutFault>>,
) -> Result<Value> {
    let too_narrow = |number: usize| error!(40, 38, call.name(), number, call.shown(0));
    text.map_err(|fault| not_rounded(call, fault, 0))?.map_err(|fault| match fault {
        LayoutFault::Before => too_narrow(2),
        LayoutFault::Exponent => too_narrow(4),
        LayoutFault::TooLong => Error::string_too_long(),
    })
}

fn format(call: &mut Call) -> Result<Value> {
    let size = |index| call.arguments.size(index);
    let layout = FormatLayout {
        before: size(1),
        after: size(2),
        exponent_width: size(3),
        exponent_trigger: size(4),
    };
    laid_out(call, call.shown(0).format(layout, &call.program.numeric(), call.default))
}

fn trunc(call: &mut Call) -> Result<Value> {
    laid_out(
        call,
        call.shown(0).trunc(call.arguments.count(1), &call.program.numeric(), call.default),
    )
}

fn random(call: &mut Call) -> Result<Value> {
    let [first, second, seed] = [0, 1, 2].map(|index| call.arguments.whole(index));
    let only_max = call.arguments.0.len() == 1;
    let (min, max) = if only_max {
        (0, first.unwrap_or(0))
    } else {
        (first.unwrap_or(0), second.unwrap_or(999))
    };
    if !(0..=RANDOM_RANGE).contains(&(max - min)) {
        let minor = if min > max { 33 } else { 32 };
        return Err(if only_max {
            call.bad_value(31, 0)
        } else {
            error!(40, minor, call.name(), min as usize, max as usize)
        });
    }
    let generator = call.program.state().part::<Option<fastrand::Rng>>();
    if let Some(seed) = seed {
        *generator = Some(fastrand::Rng::with_seed(seed as u64));
    }
    let chosen = generator.get_or_insert_with(fastrand::Rng::new).i64(min..=max);
    call.int(chosen)
}
