//! The effect of a file's `::OPTIONS` on the code in that file.

use rexx_error::Result;
use rexx_parser::ast::{Condition, FileOptions, NumericSetting, TrapKind};
use rexx_value::Value;

use super::machine::Machine;
use crate::ir::LabelId;

/// Changes the current settings as the running file's options ask.
#[inline]
pub(super) fn apply(machine: &mut Machine) -> Result<()> {
    let options = machine.running.module().options();
    if options != FileOptions::default() {
        machine.settings.set_numeric(options.applied_to(machine.settings.numeric())?);
        reset_novalue(machine);
    }
    Ok(())
}

/// Gives NOVALUE the trap with which the running file's code starts, which is usually none.
pub(super) fn reset_novalue(machine: &mut Machine) {
    let is_error = machine.running.module().options().novalue_is_error;
    let trap = is_error.then_some((TrapKind::Signal, LabelId::SYNTAX_ERROR));
    machine.settings.set_trap(Condition::NoValue, trap);
}

/// Returns the value that a NUMERIC instruction with no expression restores, if the running file's
/// options give one.
pub(super) fn numeric_default(machine: &Machine, setting: NumericSetting) -> Result<Option<Value>> {
    let options = machine.running.module().options();
    let whole = |number: usize| Ok(machine.settings.whole(number as i64));
    match setting {
        NumericSetting::Digits => options.digits.map(whole),
        NumericSetting::Fuzz => options.fuzz.map(whole),
        NumericSetting::Form => {
            options.form.map(|form| machine.settings.text(form.name().as_bytes()))
        }
    }
    .transpose()
}
