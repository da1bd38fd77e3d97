//! The return codes that TSO's commands share.

use crate::failure::FailureCodes;

pub(super) const FAILED: i32 = 12;
pub(super) const CODES: FailureCodes = FailureCodes { system: FAILED, invalid: FAILED };
