//! Permissions that are written in octal for SysMkDir, which reads them as decimal.

use rexx_error::Source;

use super::fixes::shown;
use super::syntax::{calls_in, literal_argument};
use crate::diagnostic::{Diagnostic, Fix, Lint};
use crate::walk::Body;

pub(super) fn check(source: &Source, body: Body, found: &mut Vec<Diagnostic>) {
    const NAME: &[u8] = b"SYSMKDIR";
    if body.labels.iter().any(|label| &label.name[..] == NAME) {
        return;
    }
    for call in calls_in(body.statements) {
        if call.routine.name.eq_ignore_ascii_case(NAME)
            && let [_, Some(mode)] = &call.arguments[..]
            && let Some(meant) = meant_as_octal(&literal_argument(call, 1))
        {
            let written = shown(source, mode.span);
            let message = format!("SysMkDir reads the mode {written} as decimal, not as octal");
            found.push(
                Diagnostic::warning(Lint::DecimalMode, message, mode.span)
                    .with_hint(format!("for octal {meant:o}, write {meant}"))
                    .with_fix(Fix::replacing(mode.span, &meant.to_string()).guessed()),
            );
        }
    }
}

/// Returns the value of `digits` in octal, if that is the more likely reading: it lets the owner
/// read the directory, while the decimal reading does not let the owner both read and enter it.
fn meant_as_octal(digits: &[u8]) -> Option<u32> {
    const READ: u32 = 0o400;
    const READ_AND_ENTER: u32 = 0o500;
    let digits = str::from_utf8(digits).ok()?;
    let (octal, decimal) = (u32::from_str_radix(digits, 8).ok()?, digits.parse::<u32>().ok()?);
    let is_usable = decimal & READ_AND_ENTER == READ_AND_ENTER && !digits.starts_with('0');
    (octal <= 0o7777 && octal & READ != 0 && !is_usable).then_some(octal)
}
