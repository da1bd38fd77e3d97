//! `--coverage` and `--profile`: measuring a session, and writing the reports.

mod lcov;
mod profile;
mod totals;

use std::path::Path;

use rexx_eval::Session;
use rexx_streams::{reason, replace_file};

pub(crate) use totals::Totals;

use crate::options::tools::{Profile, ToolOptions};
use crate::report;

/// Starts to measure the session, if the options ask for that.
pub(crate) fn start(session: &mut Session, options: &ToolOptions) {
    if options.measures() {
        session.start_measuring(options.profile.is_some());
    }
}

/// Writes the reports on a session that has ended with `status`, and returns the exit status.
pub(crate) fn finish(session: &mut Session, options: &ToolOptions, status: i32) -> i32 {
    let is_written = !options.measures() || write_reports(&Totals::of(session), options);
    if is_written || status != 0 { status } else { 1 }
}

/// Writes each report that the options ask for, and returns whether all could be written.
pub(crate) fn write_reports(totals: &Totals, options: &ToolOptions) -> bool {
    let has_coverage = options.coverage.iter().all(|file| save(file, &lcov::tracefile(totals)));
    match &options.profile {
        Some(Profile::Folded(file)) => {
            return save(file, profile::folded_stacks(totals).as_bytes()) && has_coverage;
        }
        Some(Profile::Summary) => report::plain(&profile::summary(totals)),
        None => {}
    }
    has_coverage
}

/// Writes a report to a file, and returns whether it could. A failure is reported.
pub(crate) fn save(file: &Path, content: &[u8]) -> bool {
    let complain = |failure: &std::io::Error| {
        report::plain(&format!("rexx: cannot write {}: {}", file.display(), reason(failure)));
    };
    replace_file(file, content).inspect_err(complain).is_ok()
}
