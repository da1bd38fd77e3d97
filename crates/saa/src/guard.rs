//! Keeps a panic from unwinding into C.

use std::panic::{AssertUnwindSafe, catch_unwind};

/// Runs the body of an exported call, which gives `on_panic` rather than unwind into C.
#[inline]
pub(crate) fn guarded<T>(on_panic: T, body: impl FnOnce() -> T) -> T {
    catch_unwind(AssertUnwindSafe(body)).unwrap_or(on_panic)
}
