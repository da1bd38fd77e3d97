//! The ways in which reading a record can fail.

use rexx_runtime::prelude::*;
use rexx_streams::StreamFault;

/// The most bytes in one record.
pub(super) const RECORD_LIMIT: usize = 16 << 20;

/// The reason why no record was read.
#[derive(Debug, thiserror::Error)]
pub(super) enum CsvFault {
    #[error(transparent)]
    Stream(#[from] StreamFault),
    /// The data is wrong or ambiguous at a line.
    #[error("line {line}: {cause}")]
    Data { line: u64, cause: String },
}

impl From<Error> for CsvFault {
    fn from(error: Error) -> CsvFault {
        CsvFault::Stream(error.into())
    }
}

pub(super) type CsvResult<T> = std::result::Result<T, CsvFault>;

#[cold]
pub(super) fn bad_line<T>(line: u64, cause: impl Into<String>) -> CsvResult<T> {
    Err(CsvFault::Data { line, cause: cause.into() })
}

/// Makes error 23 for a [`CsvFault::Data`] in the input that is called `source`.
#[cold]
pub(super) fn invalid_csv(line: u64, source: &str, cause: &str) -> Error {
    Error::unlisted(23, format!("Invalid CSV in line {line} of {source}: {cause}"))
}
