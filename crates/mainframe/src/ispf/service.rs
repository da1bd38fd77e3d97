//! What all ISPF services share: their signature, and the parsing of their first operand.

use rexx_runtime::RunningProgram;

use crate::failure::{CommandResult, invalid};
use crate::operands::Keywords;

/// Carries out a service, given its operands.
pub(super) type Service = fn(&mut dyn RunningProgram, &[&str]) -> CommandResult<i32>;

/// The first operand, which names a table or a member, and the keywords after it.
pub(super) fn named(operands: &[&str], known: &str) -> CommandResult<(String, Keywords)> {
    let Some((name, rest)) = operands.split_first() else { return invalid("a name is missing") };
    Ok((crate::files::check_name(name, "table, member or DD")?, Keywords::read(rest, known)?))
}
