//! The modes in which a file is opened, and the events that a handle or socket can be polled for.

/// What a file is opened for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// The file is only read.
    Read,
    /// The file is written, at first in append mode. It is created if it does not exist.
    Append,
}

/// The state of a handle that a wait is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ready {
    /// Data has arrived, or the end of the data.
    ToRead,
    /// There is room to write.
    ToWrite,
}

/// What a socket is watched for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interest {
    /// Data, the end of the data or a new connection has arrived.
    Read,
    /// There is room to send, or an attempt to connect has finished.
    Write,
    /// Out-of-band data has arrived.
    Exception,
}
