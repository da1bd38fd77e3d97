//! `--test`: finding the tests, running each, and reporting on them.
//!
//! Each test runs in a *worker*, which is this command started again with the same options. A
//! process of its own is what lets a test be stopped whatever it is doing, and lets the output of
//! its commands be collected. The worker leaves its verdict in a file.

mod capture;
mod discovery;
mod junit;
mod outcome;
mod supervisor;
mod worker;

use std::ffi::OsString;
use std::io::{self, Write};

use rexx_error::{Interrupt, printable};
use rexx_streams::os;

use self::discovery::Test;
use self::outcome::{Failure, Outcome};
use crate::measuring::{self, Totals};
use crate::options::Options;
use crate::report;

/// Runs the tests under the paths, and returns the exit status.
pub(crate) fn test(options: &Options, paths: &[OsString]) -> u8 {
    if let Some(task) = &options.tools.worker {
        return worker::run(task, options);
    }
    let (files, has_every_path) = discovery::test_files(paths);
    let tests = Vec::from_iter(files.iter().flat_map(|file| discovery::tests_in(file, options)));
    if tests.is_empty() {
        report::plain(match options.tools.filters.is_empty() {
            true => "rexx: no test_ routine was found in a *_test.rex or *_test.rxu file",
            false => "rexx: no test's name matches --filter",
        });
    }
    let interrupt = Interrupt::default();
    // Without handlers a signal still ends the run, only less gently.
    let _ = os::halt_on_signals(&interrupt);
    let (mut results, mut totals) = (Vec::new(), Totals::default());
    for test in tests.iter().take_while(|_| !interrupt.is_requested()) {
        let outcome = match &test.fault {
            Some(fault) => Outcome::failed(Failure::of_error(fault)),
            None => supervisor::run(test, options, &interrupt, &mut totals),
        };
        print(&entry(test, &outcome));
        results.push((test, outcome));
    }
    if results.len() < tests.len() {
        report::plain(&format!("rexx: interrupted, with {} not run", tests.len() - results.len()));
    }
    let tools = &options.tools;
    let has_junit =
        tools.junit.iter().all(|file| measuring::save(file, junit::document(&results).as_bytes()));
    let has_reports = measuring::write_reports(&totals, tools) && has_junit;
    let passed = results.iter().filter(|(_, outcome)| outcome.failure.is_none()).count();
    print(&format!("{passed} passed, {} failed", results.len() - passed));
    u8::from(tests.is_empty() || passed < tests.len() || !has_every_path || !has_reports)
}

/// Returns what is printed for one test. The output of a test that has passed is left out.
fn entry(test: &Test, outcome: &Outcome) -> String {
    let file = printable(test.file.as_os_str().as_encoded_bytes());
    let title = format!("{file} {}", printable(test.title.as_bytes()));
    let Some(failure) = &outcome.failure else { return format!("ok    {title}") };
    let report = if report::may_colour(&io::stdout()) { &failure.styled } else { &failure.report };
    let mut entry = format!("FAIL  {title}\n{report}\n");
    // A report that is only its message has no place of its own, so it is given the test's.
    if failure.report == failure.message {
        entry += &format!(" --> {file}:{}\n", test.line);
    }
    if !outcome.output.is_empty() {
        entry += "Output:\n";
        entry.extend(outcome.output.lines().map(|line| format!("  {line}\n")));
    }
    entry
}

fn print(text: &str) {
    // The exit status gives the result even if nobody reads the output.
    let _ = writeln!(io::stdout(), "{text}");
}
