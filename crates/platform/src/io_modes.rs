//! What something is opened or awaited for.

/// What a file is opened for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// Reading.
    Read,
    /// Writing, at the end until that is changed. The file is made if there is none.
    Append,
}

/// What to wait for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ready {
    /// Data, or the end of it.
    ToRead,
    /// Room for data.
    ToWrite,
}

/// What a socket is watched for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interest {
    /// Data, the end of it, or a connection to accept.
    Read,
    /// Room to send, or the outcome of connecting.
    Write,
    /// Urgent data.
    Exception,
}
