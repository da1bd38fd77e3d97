//! The process in which one test runs.

use rexx_error::{Result, visible};
use rexx_eval::{Ending, Session};
use rexx_streams::{os, reason};
use serde_json::json;

use super::outcome::Failure;
use crate::hints::with_advice;
use crate::measuring::{self, Totals};
use crate::options::Options;
use crate::options::tools::WorkerTask;
use crate::run;
use crate::script::Script;
use crate::task::Task;

/// The test's current directory, within the scratch directory.
pub(super) const WORK_DIRECTORY: &str = "work";

/// The file in the scratch directory that receives the failure, if any, and the measurements.
pub(super) const VERDICT_FILE: &str = "verdict.json";

/// Runs the test and writes the verdict. Returns the exit status, which is 0 if it was written.
pub(super) fn run(task: &WorkerTask, options: &Options) -> u8 {
    let mut session = Session::new(options.setup.registry, options.setup.unicode);
    measuring::start(&mut session, &options.tools);
    let ending = run_test(&mut session, task, options);
    let has_losses = run::finish(&mut session, Ok(Ending::Continues)) != 0;
    let failure = match ending {
        Err(fault) => Some(Failure::of_error(&with_advice(fault, options))),
        Ok(Ending::Exit(Some(value))) if value.sign() != Some(0) && !value.to_str().is_empty() => {
            let value = visible(value.to_str().bytes());
            Some(Failure::of_message(format!("The test ended with EXIT {value}")))
        }
        Ok(Ending::ClosedPipe) => {
            Some(Failure::of_message("The test wrote to a closed pipe".into()))
        }
        Ok(_) if has_losses => {
            Some(Failure::of_message("The test's output was not all saved".into()))
        }
        Ok(_) => None,
    };
    let verdict =
        json!([failure.as_ref().map(Failure::to_json), Totals::of(&mut session).to_json()]);
    std::fs::write(task.scratch.join(VERDICT_FILE), verdict.to_string()).is_err().into()
}

fn run_test(session: &mut Session, task: &WorkerTask, options: &Options) -> Result<Ending> {
    let script = || Script::File(task.file.clone());
    // The file is named as the user named it, so it is read before the directory changes.
    let (saved, path) = script().load(options.setup.dialect)?;
    std::env::set_current_dir(task.scratch.join(WORK_DIRECTORY))
        .map_err(|failure| rexx_error::error!(48, 1, reason(&failure)))?;
    run::prepare(session, &Task::Script(script(), Vec::new()), options)?;
    // Without handlers the test is still stopped, but its place is not reported.
    let _ = os::halt_on_signals(session.interrupt());
    let program = session.read(saved.source, path)?;
    session.start_routine(&program, task.name.as_encoded_bytes())
}
