//! The program that is waiting for a C handler, which the handler's own calls must reach.
//!
//! Invariant: the thread's pointer is set only while C code runs, and is null while Rust code
//! uses the frame. So there is never more than one way to the frame's context.

use std::cell::Cell;
use std::{ptr, vec};

use rexx_error::{Error, Result};
use rexx_eval::Context;
use rexx_value::Value;

use crate::environment_sync;

thread_local! {
    static CURRENT: Cell<*mut ()> = const { Cell::new(ptr::null_mut()) };
}

/// One call of a handler.
pub(crate) struct HandlerFrame<'a> {
    pub context: Context<'a>,
    /// The variables that `RXSHV_NEXTV` has yet to give.
    pub listing: Option<vec::IntoIter<(Vec<u8>, Value)>>,
    /// An error, EXIT or SIGNAL from a routine that was called back. It cannot pass through C, so
    /// it goes on when the handler returns.
    pub escape: Option<Error>,
}

/// Puts the last pointer back, even after a panic.
struct Restore(*mut ());

impl Drop for Restore {
    #[inline]
    fn drop(&mut self) {
        CURRENT.set(self.0);
    }
}

/// Calls C, which may use the context meanwhile.
#[inline]
pub(crate) fn lend<T>(context: &mut Context, call: impl FnOnce() -> T) -> (T, Result<()>) {
    // C has its own buffer for standard output, so each side sends what it has written.
    context.streams().flush();
    environment_sync::changes(context);
    let mut frame = HandlerFrame { context: context.reborrow(), listing: None, escape: None };
    let restore = Restore(CURRENT.replace(ptr::from_mut(&mut frame).cast()));
    let answer = call();
    drop(restore);
    flush_c_output();
    (answer, frame.escape.map_or(Ok(()), Err))
}

/// Works with the innermost frame, if a program is waiting on this thread.
#[inline]
pub(crate) fn with_current<T>(work: impl FnOnce(Option<&mut HandlerFrame>) -> T) -> T {
    let restore = Restore(CURRENT.replace(ptr::null_mut()));
    // SAFETY: `lend` keeps the frame alive and untouched while the pointer is set, and it has just
    // been taken. `work` cannot keep the reference, whose lifetimes it does not choose.
    work(unsafe { restore.0.cast::<HandlerFrame>().as_mut() })
}

/// Sends what C has written to standard output.
#[inline]
pub(crate) fn flush_c_output() {
    #[cfg(target_os = "linux")]
    unsafe extern "C" {
        static stdout: *mut libc::FILE;
    }
    // Where the stream has no such name, a null pointer flushes them all.
    #[cfg(not(target_os = "linux"))]
    let stdout = ptr::null_mut();
    // SAFETY: the C library keeps this stream valid.
    unsafe { libc::fflush(stdout) };
}
