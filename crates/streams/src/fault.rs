//! The ways in which input and output go wrong.

use std::io;

use rexx_error::Error;

/// The result of an operation on a stream.
pub type Outcome<T> = Result<T, Fault>;

/// Why an operation on a stream did not happen.
#[derive(Debug)]
pub enum Fault {
    /// There is nothing more to read.
    End,
    /// The system refused.
    System(io::Error),
    /// A position is outside the stream.
    OutOfBounds,
    /// The stream has no positions.
    Transient,
    /// Nobody reads standard output any more.
    ClosedPipe,
    /// A Rexx error.
    Raised(Error),
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Fault {
        Fault::System(error)
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Fault {
        Fault::Raised(error)
    }
}

/// The system's words for an error, without its number.
pub fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_owned()
}
