//! What all ISPF services share: their signature, and the parsing of their first operand.

use rexx_runtime::RunningProgram;

use crate::failure::{CommandResult, invalid};
use crate::operands::Keywords;

/// Carries out a service, given its operands.
pub(super) type Service = fn(&mut dyn RunningProgram, &[&str]) -> CommandResult<i32>;

/// Parses the first operand as the name of a table, member or DD, and the rest as keywords.
pub(super) fn named(operands: &[&str], known: &str) -> CommandResult<(String, Keywords)> {
    let Some((name, rest)) = operands.split_first() else { return invalid("a name is missing") };
    Ok((crate::files::check_name(name, "table, member or DD")?, Keywords::read(rest, known)?))
}
