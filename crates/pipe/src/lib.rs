//! PIPE: CMS Pipelines.
//!
//! `scan` reads a specification, `plan` makes its stages and joins them, and `dispatcher` runs
//! them in turn. A stage is an `async` function over a `port`. It holds its input record until its
//! output has been taken, so one record is on its way at a time, in an order that can be foreseen.

mod arguments;
mod code;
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
mod stages;

use rexx_runtime::Registry;

/// Adds the package to a registry. It must come after the mainframe's, so that OUTTRAP does not
/// catch the commands that a stage sends to its pipeline.
pub fn register(registry: &mut Registry) {
    registry.add_universal_commands(&command::Pipe);
    registry.add_environment(&command::StageEnvironment);
    registry.add_hooks(&command::StageEnvironment);
}
