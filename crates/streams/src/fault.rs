//! The ways in which input and output go wrong.

use std::io;

use rexx_error::Error;

/// The result of an operation on a stream.
pub type StreamResult<T> = Result<T, StreamFault>;

/// Why an operation on a stream did not happen.
#[derive(Debug)]
pub enum StreamFault {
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

impl From<io::Error> for StreamFault {
    fn from(error: io::Error) -> StreamFault {
        StreamFault::System(error)
    }
}

impl From<Error> for StreamFault {
    fn from(error: Error) -> StreamFault {
        StreamFault::Raised(error)
    }
}

/// The system's words for an error, without its number.
pub fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_owned()
}
