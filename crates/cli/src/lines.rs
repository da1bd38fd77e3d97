//! `-n`: running code for each line of some files.

use std::ffi::{OsStr, OsString};
use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use rexx_error::{Error, Result, Source};
use rexx_eval::{Ending, LineProgram, Session};
use rexx_streams::{Standard, Stream, StreamFault, Streams, reason};
use rexx_value::{Str, StringType};

use crate::report::{self, USAGE_STATUS};
use crate::task::LineTask;

/// The lines of the files, one file after another.
struct InputFiles<'a> {
    /// The files still to be read, with the current one last. Each has its name and its path, which
    /// is `None` for standard input.
    waiting: Vec<(&'a OsStr, Option<PathBuf>)>,
    open: Option<Stream>,
    /// The error that occurred while reading the current file, if any.
    failure: Option<io::Error>,
}

/// Runs the code for each line of the files. A file that cannot be read ends the run with status 2.
/// A missing file is reported before any code runs.
pub(crate) fn run(session: &mut Session, lines: &LineTask) -> Result<Ending> {
    let standard_input = [OsString::from("-")];
    let names = if lines.files.is_empty() { &standard_input[..] } else { &lines.files };
    let mut waiting: Vec<_> = names
        .iter()
        .filter_map(|name| {
            Some((&**name, locate(name).inspect_err(|failure| report_failure(name, failure)).ok()?))
        })
        .collect();
    if waiting.len() < names.len() {
        return exit_with_usage_status(session);
    }
    waiting.reverse();
    let mut input = InputFiles { waiting, open: None, failure: None };
    let part = |name: &str, code: &[OsString]| {
        Arc::new(Source::new(name, code.join("\n".as_ref()).into_encoded_bytes()))
    };
    let outcome = session.run_for_lines(LineProgram {
        begin: Some(part("--begin", &lines.begin)),
        each: part("-n", &lines.each),
        end: Some(part("--end", &lines.end)),
        next_line: &mut |streams, default| input.next_line(streams, default),
    });
    let Some((failure, (name, _))) = input.failure.zip(input.waiting.pop()) else { return outcome };
    report_failure(name, &failure);
    exit_with_usage_status(session)
}

/// The path of a file, which stays right if the code changes the directory.
fn locate(name: &OsStr) -> io::Result<Option<PathBuf>> {
    if name == "-" {
        return Ok(None);
    }
    std::fs::metadata(name).and_then(|_| std::path::absolute(name)).map(Some)
}

fn report_failure(name: &OsStr, failure: &io::Error) {
    report::plain(&format!("rexx: cannot read {}: {}", name.display(), reason(failure)));
}

fn exit_with_usage_status(session: &mut Session) -> Result<Ending> {
    let status = session.context().text(USAGE_STATUS.to_string().as_bytes())?;
    Ok(Ending::Exit(Some(status)))
}

impl InputFiles<'_> {
    fn next_line(&mut self, streams: &mut Streams, default: StringType) -> Result<Option<Str>> {
        while let Some((_, path)) = self.waiting.last() {
            let stream = match path {
                Some(path) => self.open.get_or_insert_with(|| streams.private(path)),
                None => streams.standard(Standard::Input),
            };
            match stream.read_line(default) {
                Ok(line) => return Ok(Some(line)),
                Err(StreamFault::Raised(fault)) => return Err(fault),
                Err(StreamFault::System(failure)) => {
                    let fault = Error::unlisted(48, reason(&failure));
                    self.failure = Some(failure);
                    return Err(fault.trappable(false));
                }
                Err(_) => (self.open, _) = (None, self.waiting.pop()),
            }
        }
        Ok(None)
    }
}
