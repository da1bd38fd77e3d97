//! What all ISPF services share: their signature, and helpers for their operands and results.

use rexx_runtime::RunningProgram;

use crate::failure::{CommandResult, invalid};
use crate::operands::Keywords;
use crate::variables::set;

/// Carries out a service, given its operands.
pub(super) type Service = fn(&mut dyn RunningProgram, &[&str]) -> CommandResult<i32>;

/// The first operand, which names a table or a member, and the keywords after it.
pub(super) fn named(operands: &[&str], known: &str) -> CommandResult<(String, Keywords)> {
    let Some((name, rest)) = operands.split_first() else { return invalid("a name is missing") };
    Ok((crate::files::check_name(name, "table, member or DD")?, Keywords::read(rest, known)?))
}

/// Sets the variable that a keyword names, if it was given.
pub(super) fn set_result(
    program: &mut dyn RunningProgram,
    keywords: &Keywords,
    keyword: &str,
    value: impl AsRef<[u8]>,
) -> CommandResult {
    keywords.get(keyword).map_or(Ok(()), |variable| set(program, variable, value))
}
