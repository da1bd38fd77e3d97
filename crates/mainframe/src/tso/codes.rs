//! The return codes that TSO's commands share.

use crate::failure::Codes;

pub(super) const FAILED: i32 = 12;
pub(super) const CODES: Codes = Codes { system: FAILED, invalid: FAILED };
