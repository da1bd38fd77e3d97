//! The options for tests, coverage and profiling.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::Duration;

use lexopt::prelude::*;
use lexopt::{Error, Parser};
use rexx_streams::{os, reason};

/// The hidden option with which `--test` starts the process for each test.
pub(crate) const WORKER_OPTION: &str = "test-worker";

/// The form in which a profile is wanted.
pub(crate) enum Profile {
    /// Tables on standard error.
    Summary,
    /// Folded stacks in this file.
    Folded(PathBuf),
}

/// The one test that a worker process runs.
pub(crate) struct WorkerTask {
    /// The directory that the runner has made for the test.
    pub scratch: PathBuf,
    pub file: OsString,
    /// The test's name, in upper case.
    pub name: OsString,
}

/// The options that go with `--test`, and those that measure a run.
#[derive(Default)]
pub(crate) struct ToolOptions {
    /// The texts of `--filter`. If there are any, a test's name must contain one of them.
    pub filters: Vec<String>,
    pub junit: Option<PathBuf>,
    /// The time that each test may take. Zero sets no limit.
    pub timeout: Option<Duration>,
    pub coverage: Option<PathBuf>,
    pub profile: Option<Profile>,
    pub worker: Option<WorkerTask>,
}

impl ToolOptions {
    /// Takes the long option with this name, and returns whether it is one of these.
    pub fn take(&mut self, name: &str, parser: &mut Parser) -> Result<bool, Error> {
        match name {
            "coverage" => self.coverage = Some(report_file(name, parser.value()?)?),
            "filter" => self.filters.push(parser.value()?.string()?),
            "junit" => self.junit = Some(report_file(name, parser.value()?)?),
            "profile" => {
                let file = parser.optional_value().map(|file| report_file(name, file));
                self.profile = Some(file.transpose()?.map_or(Profile::Summary, Profile::Folded));
            }
            "timeout" => self.timeout = Some(parser.value()?.parse_with(seconds)?),
            WORKER_OPTION => {
                let (scratch, file) = (parser.value()?.into(), parser.value()?);
                self.worker = Some(WorkerTask { scratch, file, name: parser.value()? });
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    pub fn measures(&self) -> bool {
        self.coverage.is_some() || self.profile.is_some()
    }

    /// Refuses any of these options that would have no effect.
    pub fn check(&self, runs_tests: bool, runs_code: bool) -> Result<(), Error> {
        let needs_tests =
            !self.filters.is_empty() || self.junit.is_some() || self.timeout.is_some();
        if needs_tests && !runs_tests {
            Err("--filter, --junit and --timeout go only with --test".into())
        } else if self.measures() && !runs_code {
            Err("--coverage and --profile go only with a program that is run, or --test".into())
        } else {
            Ok(())
        }
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.ok_or("it must be a number of seconds, or 0 for no limit")
}

/// Returns the absolute path of a report, if it looks as if it can be written when the run ends.
fn report_file(option: &str, name: OsString) -> Result<PathBuf, Error> {
    let name = Path::new(&name);
    let refusal = |why: &str| format!("--{option} cannot write {}: {why}", name.display());
    // If the file's name is left out, the name of the script would be taken for it.
    let is_extension =
        |end: &&str| name.extension().is_some_and(|own| own.eq_ignore_ascii_case(end));
    if os::PROGRAM_EXTENSIONS.iter().any(is_extension) {
        return Err(refusal("that is the name of a Rexx program, not of a report").into());
    }
    let path = std::path::absolute(name).map_err(|failure| refusal(&reason(&failure)))?;
    match path.parent().unwrap_or(&path).metadata() {
        Err(failure) => Err(refusal(&reason(&failure)).into()),
        Ok(_) if path.is_dir() => Err(refusal("it is a directory").into()),
        Ok(_) => Ok(path),
    }
}
