//! Transfers of control that must leave an expression, and so travel as a special kind of error.

use rexx_error::{Error, Result};
use rexx_value::{Str, StringType, Value, memory};

use super::settings::RaisedCondition;
use crate::ir::LabelId;

/// The reason for a transfer of control, carried by [`Error::transfer`].
pub(crate) enum Unwind {
    /// EXIT in an internal routine ends its program, which may be an external routine.
    Exit(Option<SendableValue>),
    /// Every program ends, with this status.
    Quit(u8),
    /// The reader of the output has closed the pipe.
    ClosedPipe,
    /// A SIGNAL trap has fired.
    Trap(RaisedCondition),
    /// A SIGNAL typed at a pause is leaving the paused clause.
    Signal(LabelId),
    Return(Option<SendableValue>),
}

impl From<Unwind> for Error {
    #[cold]
    fn from(unwind: Unwind) -> Error {
        Error::transfer(unwind)
    }
}

/// A copy of a value that an error can carry. Errors are `Send`, and values are not.
pub(crate) struct SendableValue(Vec<u8>, StringType);

impl SendableValue {
    pub fn of(value: Option<Value>) -> Result<Option<SendableValue>> {
        let carry =
            |string: Str| Ok(SendableValue(memory::copy(string.bytes())?, string.string_type()));
        value.map(Value::into_str).map(carry).transpose()
    }

    pub fn value(carried: Option<&SendableValue>) -> Result<Option<Value>> {
        carried.map(|carried| Str::new(&carried.0, carried.1).map(Value::from)).transpose()
    }
}
