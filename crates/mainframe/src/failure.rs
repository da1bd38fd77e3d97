//! How a command that we carry out ourselves goes wrong.

use std::fmt::Display;
use std::io;

use rexx_error::{Error, Result};
use rexx_runtime::RunningProgram;
use rexx_shell::console;
use rexx_streams::{StreamFault, reason};

/// The result of a command, or of a step of one.
pub type Done<T = ()> = std::result::Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// One for which the command has a return code of its own, and what to say.
    Code(i32, String),
    /// The system refused, for this reason.
    System(String),
    /// The command is malformed, as this says.
    Invalid(String),
    /// This exists on the mainframe, and not here.
    Unsupported(String),
    /// The same, but it may be malformed instead, and has a return code of its own.
    Doubtful(i32, String),
    ClosedPipe,
    Raised(Error),
}

/// The return codes that one family of commands gives for the failures that any can have.
#[derive(Clone, Copy)]
pub struct Codes {
    pub system: i32,
    pub invalid: i32,
}

pub fn fail<T>(code: i32, message: impl Into<String>) -> Done<T> {
    Err(Failure::Code(code, message.into()))
}

pub fn invalid<T>(message: impl Into<String>) -> Done<T> {
    Err(Failure::Invalid(message.into()))
}

pub fn unsupported<T>(what: impl Into<String>) -> Done<T> {
    Err(Failure::Unsupported(what.into()))
}

impl Failure {
    /// Names the file that the system would not use.
    pub fn of(self, file: impl Display) -> Failure {
        match self {
            Failure::System(why) => Failure::System(format!("cannot use {file}: {why}")),
            other => other,
        }
    }

    /// The return code and the message, or else the error that ends the program.
    pub fn explain(self, program: &mut dyn RunningProgram, codes: Codes) -> Result<(i32, String)> {
        match self {
            Failure::Code(code, message) | Failure::Doubtful(code, message) => Ok((code, message)),
            Failure::System(message) => Ok((codes.system, message)),
            Failure::Invalid(message) => Ok((codes.invalid, message)),
            Failure::Unsupported(what) => Ok((codes.invalid, format!("{what} is not supported"))),
            Failure::ClosedPipe => Err(program.closed_pipe()),
            Failure::Raised(error) => Err(error),
        }
    }

    /// Says what went wrong with `command`, and gives the return code.
    pub fn report(
        self,
        program: &mut dyn RunningProgram,
        command: &str,
        codes: Codes,
    ) -> Result<i32> {
        let is_ours =
            matches!(self, Failure::Unsupported(_) | Failure::Doubtful(..) | Failure::Code(..0, _));
        let (code, message) = self.explain(program, codes)?;
        let message = format!("{command}: {message}");
        if is_ours {
            // The program cannot have meant to hide what does not happen on the mainframe.
            program.complain(&message);
        } else {
            console::message(program, &message)?;
        }
        Ok(code)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        Failure::Raised(error)
    }
}

impl From<io::Error> for Failure {
    fn from(failure: io::Error) -> Failure {
        Failure::System(reason(&failure))
    }
}

impl From<StreamFault> for Failure {
    fn from(fault: StreamFault) -> Failure {
        match fault {
            StreamFault::System(failure) => failure.into(),
            StreamFault::End | StreamFault::OutOfBounds => {
                Failure::System("It has no such line".into())
            }
            StreamFault::Transient => Failure::System("It has no line numbers".into()),
            StreamFault::ClosedPipe => Failure::ClosedPipe,
            StreamFault::Raised(error) => Failure::Raised(error),
        }
    }
}
