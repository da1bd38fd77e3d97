//! One call of a function, as its body sees it: the arguments, the errors and the result.

use std::fmt::Display;
use std::time::Duration;

use rexx_decimal::{Arithmetic, Decimal, DecimalFault};
use rexx_error::{Error, Result, error};
use rexx_value::{Str, StringType, Value};

use crate::arguments::Arguments;
use crate::declaration::Function;
use crate::program::RunningProgram;

/// What the body of a function is given: its checked arguments and the running program.
///
/// The methods make results of the right string type, and errors that name the function and point
/// at the faulty argument. An `index` counts arguments from 0.
pub struct Call<'a> {
    /// The declaration of the function that is being called.
    pub declared: &'static Function,
    /// The arguments, each in the form that its parameter asks for.
    pub arguments: Arguments<'a>,
    /// The program that made the call.
    pub program: &'a mut dyn RunningProgram,
    /// The type of a result that has no main string.
    pub default: StringType,
}

/// Makes a function's body from one that is generic over a [`View`](rexx_value::View).
///
/// `viewed!(0, body)` calls `body(view, call)` with a view of argument 0. The body serves all four
/// string types, and is compiled a second time without the Unicode paths for narrow strings.
#[macro_export]
macro_rules! viewed {
    ($index:literal, $body:ident) => {{
        #[inline(never)]
        fn wide(call: &Call) -> Result<Value> {
            $body(call.arguments.string($index), call)
        }
        #[inline(always)]
        fn any(call: &mut Call) -> Result<Value> {
            match call.arguments.string($index).narrow_view() {
                Some(narrow) => $body(narrow, call),
                None => wide(&Call { program: &mut *call.program, ..*call }),
            }
        }
        any
    }};
}

impl Call<'_> {
    /// Error 40.`minor`, whose message names the argument and its value.
    #[cold]
    pub fn bad_argument(&self, minor: u16, index: usize) -> Error {
        error!(40, minor, self.name(), index + 1, self.shown(index)).blaming(index)
    }

    /// Error 40.`minor`, whose message has only the value of the argument.
    #[cold]
    pub fn bad_value(&self, minor: u16, index: usize) -> Error {
        error!(40, minor, self.name(), self.shown(index)).blaming(index)
    }

    /// Makes error 40 with the message "NAME argument N must be `wanted`; found ...".
    #[cold]
    pub fn must_be(&self, index: usize, wanted: impl Display) -> Error {
        let found = self.shown(index).into_str();
        let found = String::from_utf8_lossy(&found.bytes()[..found.len().min(250)]);
        Error::unlisted(
            40,
            format!("{} argument {} must be {wanted}; found \"{found}\"", self.name(), index + 1),
        )
        .blaming(index)
    }

    /// The function's name in upper case, for a message.
    pub fn name(&self) -> String {
        self.declared.title()
    }

    /// The value of an argument, for a message. It is the null string if the argument was omitted.
    pub fn shown(&self, index: usize) -> Value {
        self.arguments.value(index).cloned().unwrap_or_default()
    }

    /// Reads an argument as a number, without rounding it. Raises error 40.11 if it is not one.
    pub fn number(&self, index: usize) -> Result<Decimal> {
        let value = self.arguments.value(index).ok_or_else(|| self.bad_argument(11, index))?;
        value.decimal().and_then(|number| number.copy()).map_err(|fault| match fault {
            DecimalFault::NoRoom => Error::out_of_memory(),
            _ => self.bad_argument(11, index),
        })
    }

    /// Reads an argument as a number of seconds. Raises error 40 if it is negative or no number.
    pub fn duration(&self, index: usize) -> Result<Duration> {
        let seconds = self.number(index)?;
        if seconds.is_negative() {
            return Err(self.bad_argument(13, index));
        }
        Ok(crate::clock::duration(seconds))
    }

    /// Returns a context for calculating to `digits` digits, which a halt can interrupt.
    pub fn arithmetic(&self, digits: usize) -> Arithmetic<'_> {
        Arithmetic { digits, interrupt: self.program.interrupt() }
    }

    /// The error for a fault in a calculation on the first argument.
    #[cold]
    pub fn calculation_failed(&self, fault: DecimalFault) -> Error {
        match fault {
            DecimalFault::Domain => self.must_be(0, "a number for which the function has a value"),
            _ => self.arithmetic(self.program.numeric().digits()).error(
                fault,
                &self.name(),
                "of",
                &self.shown(0),
            ),
        }
    }

    /// Raises error 95 in restricted mode. Call it before reaching outside the interpreter.
    pub fn permit(&mut self) -> Result<()> {
        let name = self.name();
        self.program.streams().process.permit(&name)
    }

    /// Makes a result from a whole number. One that does not fit an `i64` becomes `i64::MAX`.
    #[inline(always)]
    pub fn int(&self, whole: impl TryInto<i64>) -> Result<Value> {
        Ok(Value::int(whole.try_into().unwrap_or(i64::MAX), self.default))
    }

    /// Makes the result `1` or `0`.
    #[inline(always)]
    pub fn logical(&self, truth: bool) -> Result<Value> {
        Ok(Value::logical(truth, self.default))
    }

    /// Makes a result of exactly these bytes. It has the default type if that can hold them
    /// unaltered; see [`Str::unaltered`].
    #[inline]
    pub fn text(&self, text: impl AsRef<[u8]>) -> Result<Value> {
        Str::unaltered(text.as_ref(), self.default).map(Value::from)
    }
}

/// A result of type BYTES.
#[inline]
pub fn bytes_result(bytes: Vec<u8>) -> Result<Value> {
    Str::from_vec(bytes, StringType::Bytes).map(Value::from)
}
