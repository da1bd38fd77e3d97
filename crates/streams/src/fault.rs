//! The ways in which input and output go wrong.

use std::io;

use rexx_error::Error;

/// The result of an operation on a stream.
pub type StreamResult<T> = Result<T, StreamFault>;

/// Why an operation on a stream did not happen.
#[derive(Debug, thiserror::Error)]
pub enum StreamFault {
    /// There is nothing more to read.
    #[error("the end of the stream has been reached")]
    End,
    /// The operating system reported an error.
    #[error(transparent)]
    System(#[from] io::Error),
    /// A position is outside the stream.
    #[error("the position is outside the stream")]
    OutOfBounds,
    /// The stream has no positions, as with a pipe or a terminal.
    #[error("the stream cannot be positioned")]
    Transient,
    /// The reader of standard output has closed its end of the pipe.
    #[error("the reader of standard output has closed the pipe")]
    ClosedPipe,
    /// The operation raised a Rexx error, such as a request to halt.
    #[error(transparent)]
    Raised(#[from] Error),
}

/// Returns the system's message for an error, without the "(os error N)" that Rust appends.
pub fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_owned()
}
