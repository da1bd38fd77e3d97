//! The changes that NUMERIC and OPTIONS make to the settings.

use rexx_decimal::{ExponentForm, Numeric};
use rexx_error::{Error, Result, error, limits, printable};
use rexx_parser::ast::NumericSetting;
use rexx_value::{Coercion, StringType, Value};

use crate::state::TypeOptions;

/// The settings after a NUMERIC instruction. No value means the default.
pub(crate) fn numeric(
    old: &Numeric,
    setting: NumericSetting,
    value: Option<Value>,
) -> Result<Numeric> {
    let whole = |default: usize, least: i64, minor: u16| {
        let Some(value) = &value else { return Ok(default) };
        let whole = value.whole(old.digits().max(9)).or_else(|| value.whole(18));
        let whole = whole.filter(|&whole| whole >= least);
        whole.map(|whole| whole as usize).ok_or_else(|| error!(26, minor, value))
    };
    let (digits, fuzz, form) = match setting {
        NumericSetting::Digits => (whole(9, 1, 5)?, old.fuzz(), old.form()),
        NumericSetting::Fuzz => (old.digits(), whole(0, 0, 6)?, old.form()),
        NumericSetting::Form => (old.digits(), old.fuzz(), form(value)?),
    };
    if digits > limits::DIGITS {
        return Err(error!(33, 2, digits));
    }
    if digits <= fuzz {
        return Err(error!(33, 1, digits, fuzz));
    }
    Ok(Numeric::new(digits, fuzz, form))
}

fn form(name: Option<Value>) -> Result<ExponentForm> {
    match name.map(Value::into_str).as_ref().map(|name| name.bytes()) {
        None | Some([b'S' | b's', ..]) => Ok(ExponentForm::Scientific),
        Some([b'E' | b'e', ..]) => Ok(ExponentForm::Engineering),
        Some(name) => Err(error!(33, 3, name)),
    }
}

/// The types after one word of OPTIONS, which takes its value from `rest`. `None` if the word is
/// not about types.
pub(crate) fn type_option<'a>(
    old: TypeOptions,
    word: &[u8],
    rest: &mut impl Iterator<Item = &'a [u8]>,
) -> Option<Result<TypeOptions>> {
    let (choices, value, types);
    match word {
        b"DEFAULTSTRING" => {
            (choices, value) = ("BYTES CODEPOINTS GRAPHEMES TEXT NONE", rest.next().unwrap_or(b""));
            let default = StringType::named(if value == b"NONE" { b"BYTES" } else { value });
            types = default.map(|default| TypeOptions { default, ..old });
        }
        b"COERCIONS" => {
            choices = "PROMOTE PRESERVE DEMOTE LEFT RIGHT NONE";
            value = rest.next().unwrap_or(b"");
            types = Coercion::named(value).map(|coercion| TypeOptions { coercion, ..old });
        }
        _ => return None,
    }
    Some(types.ok_or_else(|| {
        let (option, found) = (printable(word), printable(&value[..value.len().min(100)]));
        let message =
            format!("OPTIONS {option} must be followed by one of {choices}; found \"{found}\"");
        Error::unlisted(33, message)
    }))
}
