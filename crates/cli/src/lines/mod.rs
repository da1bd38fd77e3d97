//! `-n`: running code for each line of some files.

mod in_place;
mod input;

use std::ffi::{OsStr, OsString};
use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use rexx_error::{Result, Source};
use rexx_eval::{Ending, LineProgram, Session};
use rexx_streams::{is_special_file, reason};
use rexx_value::Value;

use crate::hints::warn_of_bare_calls;
use crate::options::Options;
use crate::report::{self, USAGE_STATUS};
use crate::task::LineTask;
use input::{InputFile, InputFiles};

/// Runs the code for each line of the files. A file that cannot be read ends the run with status 2.
/// A missing file is reported before any code runs.
pub(crate) fn run(session: &mut Session, task: &LineTask, options: &Options) -> Result<Ending> {
    if task.is_in_place {
        session.streams().process.permit("--in-place")?;
    }
    let standard_input = [OsString::from("-")];
    let names = if task.files.is_empty() { &standard_input[..] } else { &task.files };
    let files: Vec<InputFile> = names.iter().filter_map(|name| usable_file(name, task)).collect();
    if files.len() < names.len() {
        return exit_with_usage_status(session);
    }
    let parts =
        [("--begin", &task.begin), ("-n", &task.each), ("--end", &task.end)].map(|(name, code)| {
            Arc::new(Source::new(name, code.join("\n".as_ref()).into_encoded_bytes()))
        });
    // Code that has this mistake writes nothing, and so would empty the files.
    if warn_of_bare_calls(&parts, options) && task.is_in_place {
        report::plain("rexx: --in-place does not run code that has this warning");
        return exit_with_usage_status(session);
    }
    let mut input = InputFiles::new(files, task, options.encoding, &mut session.context());
    let [begin, each, end] = parts;
    let program = LineProgram { begin: Some(begin), each, end: Some(end), input: &mut input };
    let outcome = session.run_for_lines(program);
    if let Some((name, failure)) = input.take_read_failure() {
        report_unreadable(name, &failure);
        return exit_with_usage_status(session);
    }
    match &outcome {
        Ok(Ending::Exit(result)) if is_success(result.as_ref()) => {
            input.close_file(session.streams()).map_err(|fault| input.explain(fault)).and(outcome)
        }
        _ => outcome.map_err(|fault| input.explain(fault)),
    }
}

/// Whether the value of an EXIT is anything but a number other than 0.
fn is_success(result: Option<&Value>) -> bool {
    result.and_then(Value::sign).is_none_or(|sign| sign == 0)
}

/// Finds a file, or reports why the task cannot use it.
fn usable_file<'a>(name: &'a OsStr, task: &LineTask) -> Option<InputFile<'a>> {
    let path = locate(name).inspect_err(|failure| report_unreadable(name, failure)).ok()?;
    if task.is_in_place && path.as_deref().is_some_and(is_special_file) {
        let name = name.display();
        report::plain(&format!("rexx: cannot replace {name}: It is not an ordinary file"));
        return None;
    }
    Some(InputFile { name, path })
}

/// The path of a file, which stays right if the code changes the directory.
fn locate(name: &OsStr) -> io::Result<Option<PathBuf>> {
    if name == "-" {
        return Ok(None);
    }
    std::fs::metadata(name).and_then(|_| std::path::absolute(name)).map(Some)
}

fn report_unreadable(name: &OsStr, failure: &io::Error) {
    report::plain(&format!("rexx: cannot read {}: {}", name.display(), reason(failure)));
}

fn exit_with_usage_status(session: &mut Session) -> Result<Ending> {
    let status = session.context().text(USAGE_STATUS.to_string().as_bytes())?;
    Ok(Ending::Exit(Some(status)))
}
