//! Noticing that a function has been registered, which may take the place of a built-in one.

use std::sync::atomic::{AtomicU64, Ordering};

/// The number of registrations. It is process-wide, since C registers functions without naming an
/// interpreter. A change only makes each interpreter look its functions up again.
static COUNT: AtomicU64 = AtomicU64::new(0);

/// Must be called when an extension gains a function, so that calls which have already run see it.
pub fn note_registration() {
    COUNT.fetch_add(1, Ordering::Relaxed);
}

/// Returns the number of registrations so far.
pub(crate) fn registration_count() -> u64 {
    COUNT.load(Ordering::Relaxed)
}
