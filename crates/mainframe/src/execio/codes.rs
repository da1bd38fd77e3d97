//! The return codes of EXECIO.

use crate::failure::FailureCodes;

pub(super) const TRUNCATED: i32 = 1;
pub(super) const END_OF_FILE: i32 = 2;
pub(super) const NO_MATCH: i32 = 3;
pub(super) const SEVERE: i32 = 20;
pub(super) const TSO: FailureCodes = FailureCodes { system: SEVERE, invalid: SEVERE };
