//! PIPE: CMS Pipelines.
//!
//! `scan` reads a specification, `plan` makes its stages and joins them, and `dispatcher` runs
//! them in turn. A stage is an `async` function over a `port`. It holds its input record until its
//! output has been taken, so one record is on its way at a time, in an order that can be foreseen.

mod arguments;
mod command;
mod coroutine;
mod dispatcher;
mod link;
mod matching;
mod plan;
mod port;
mod range;
mod rexx_stage;
mod scan;
mod sieve;
mod stages;

use rexx_error::Result;
use rexx_runtime::Registry;

use self::plan::Plan;
use self::scan::Item;
use rexx_mainframe::failure::Codes;
use rexx_runtime::RunningProgram;

/// The environment in which a stage written in Rexx starts.
pub(crate) const STAGE_ENVIRONMENT: &[u8] = b"PIPE";

/// The return codes, which are the numbers of IBM's messages.
mod code {
    pub const BAD_OPTION: i32 = -14;
    pub const NULL_STAGE: i32 = -17;
    pub const NO_SUCH_STAGE: i32 = -27;
    pub const UNDEFINED_LABEL: i32 = -46;
    pub const DUPLICATE_LABEL: i32 = -47;
    pub const BAD_CONNECTOR: i32 = -101;
    pub const STALLED: i32 = -4095;
    pub const BAD_RANGE: i32 = 54;
    pub const NO_NUMBER: i32 = 58;
    pub const NO_DELIMITER: i32 = 60;
    pub const MUST_BE_FIRST: i32 = 87;
    pub const BAD_OPERAND: i32 = 111;
    pub const EXCESS: i32 = 112;
    pub const MISSING: i32 = 113;
    pub const FILE_ERROR: i32 = 124;
    pub const CANNOT_BE_FIRST: i32 = 127;
    pub const NO_FILE: i32 = 146;
    pub const NO_SECONDARY: i32 = 222;
    pub const TOO_MANY_STREAMS: i32 = 264;
}

const CODES: Codes = Codes { system: code::FILE_ERROR, invalid: code::BAD_OPERAND };

/// Adds the package to a registry. It must come after the mainframe's, so that OUTTRAP does not
/// catch the commands that a stage sends to its pipeline.
pub fn register(registry: &mut Registry) {
    registry.add_universal_commands(&command::Pipe);
    registry.add_environment(&command::StageEnvironment);
    registry.add_hooks(&command::StageEnvironment);
}

/// Runs a pipeline specification, and gives its return code.
pub(crate) fn run(program: &mut dyn RunningProgram, specification: &[u8]) -> Result<i32> {
    let ran = Plan::read(program, specification).and_then(|plan| dispatcher::run(program, plan));
    ran.or_else(|failure| failure.report(program, "PIPE", CODES))
}

/// The stages of a specification that are not built in, and the commands of those that run one.
pub(crate) fn lacks(registry: &Registry, specification: &[u8]) -> Vec<String> {
    let items = scan::scan(specification).unwrap_or_default().into_iter().flatten();
    let texts = items
        .filter_map(|item| if let Item::Stage { text, .. } = item { Some(text) } else { None });
    texts.flat_map(|text| stages::lacks(registry, &text)).collect()
}

/// The return code of a pipeline: the most negative of its stages', or else the greatest.
fn aggregate(first: i32, second: i32) -> i32 {
    if first.min(second) < 0 { first.min(second) } else { first.max(second) }
}
