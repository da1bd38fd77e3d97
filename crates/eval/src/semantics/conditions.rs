//! The effect of raising a condition under the current traps.

use rexx_error::{Error, Result, printable};
use rexx_parser::ast::{Condition, TrapKind};
use rexx_value::Value;

use crate::ir::LabelId;
use crate::state::{RaisedCondition, Settings, Unwind};

/// Raises a condition other than SYNTAX. For a SIGNAL trap, returns an error to propagate. For a
/// CALL trap, returns the condition, which the caller keeps until the clause ends.
pub(crate) fn raise(
    condition: Condition,
    description: &[u8],
    extra: &[u8],
    settings: &Settings,
) -> Result<Option<RaisedCondition>> {
    let Some(trap) = settings.trap(condition).filter(|trap| !trap.is_delayed) else {
        return Ok(None);
    };
    if trap.label == LabelId::SYNTAX_ERROR {
        return Err(unset_variable(description));
    }
    let description = rexx_value::memory::copy(description)?;
    let raised = RaisedCondition { condition, description, extra: extra.to_vec() };
    match trap.kind {
        TrapKind::Signal => Err(Unwind::Trap(raised).into()),
        TrapKind::Call => Ok(Some(raised)),
    }
}

/// Makes the error that takes the place of NOVALUE under `::OPTIONS NOVALUE SYNTAX`.
#[cold]
fn unset_variable(name: &[u8]) -> Error {
    let name = printable(&name[..name.len().min(250)]);
    Error::unlisted(98, format!("Reference to unassigned variable \"{name}\""))
}

/// Raises a condition that only SIGNAL can trap.
pub(crate) fn signal(condition: Condition, description: &[u8], settings: &Settings) -> Result<()> {
    settings.note_if_untrapped(condition, description);
    raise(condition, description, b"", settings).map(|pending| debug_assert!(pending.is_none()))
}

/// Raises LOSTDIGITS for the first of some numbers that has more digits than DIGITS.
#[inline]
pub(crate) fn check_digits(numbers: [&Value; 2], settings: &Settings) -> Result<()> {
    if settings.trap(Condition::LostDigits).is_none() && !settings.notes_untrapped() {
        return Ok(());
    }
    let digits = settings.numeric().digits();
    let too_long = numbers.into_iter().find(|number| number.loses_digits(digits));
    too_long
        .map_or(Ok(()), |number| signal(Condition::LostDigits, number.to_str().bytes(), settings))
}
