//! The result of one test.

use std::time::Duration;

use rexx_error::{Error, visible};
use serde_json::{Value, json};

use crate::report;

/// The result of running a test.
pub(super) struct Outcome {
    /// The reason why it failed, or `None` if it passed.
    pub failure: Option<Failure>,
    /// All that it wrote to standard output and standard error, safe to print.
    pub output: String,
    pub time: Duration,
}

impl Outcome {
    /// Returns the outcome of a test that could not be started.
    pub fn failed(failure: Failure) -> Outcome {
        Outcome { failure: Some(failure), output: String::new(), time: Duration::ZERO }
    }
}

/// The reason why a test failed.
pub(super) struct Failure {
    /// The reason in one line.
    pub message: String,
    /// The reason in full, with the clause and the calls if they are known.
    pub report: String,
    /// The report in colour.
    pub styled: String,
}

impl Failure {
    pub fn of_error(fault: &Error) -> Failure {
        Failure {
            message: format!("Error {}: {}", fault.code(), visible(fault.message())),
            report: report::of_error(fault, false),
            styled: report::of_error(fault, true),
        }
    }

    /// Makes a failure that has no place in the program.
    pub fn of_message(message: String) -> Failure {
        Failure { report: message.clone(), styled: message.clone(), message }
    }

    /// Makes a failure with this message, followed by the report of `detail` if there is one.
    pub fn with_detail(message: String, detail: Option<Failure>) -> Failure {
        let Some(Failure { report, styled, .. }) = detail else {
            return Failure::of_message(message);
        };
        let [report, styled] = [report, styled].map(|detail| format!("{message}\n{detail}"));
        Failure { message, report, styled }
    }

    pub fn to_json(&self) -> Value {
        json!([self.message, self.report, self.styled])
    }

    /// Reads what [`Failure::to_json`] has written, or a null for a test that has passed.
    pub fn from_json(value: Value) -> serde_json::Result<Option<Failure>> {
        let parts: Option<[String; 3]> = serde_json::from_value(value)?;
        Ok(parts.map(|[message, report, styled]| Failure { message, report, styled }))
    }
}
