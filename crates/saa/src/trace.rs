//! `RexxSetTrace` and `RexxResetTrace`, with which a handler switches tracing on and off.

use std::ffi::{c_long, c_ulong};

use crate::frame::{self, HandlerFrame};
use crate::guard::guarded;

const OK: c_ulong = 0;
const NOT_FOUND: c_ulong = 1;
const PROCESSING_ERROR: c_ulong = 2;

/// Starts interactive tracing in the program that is waiting for the calling handler.
#[unsafe(no_mangle)]
extern "C" fn RexxSetTrace(_process: c_long, _thread: c_long) -> c_ulong {
    // A question mark toggles interactive tracing, so that is switched off first.
    change_trace(b"'TRACE'('O') 'TRACE'('?I')")
}

/// Ends tracing in the program that is waiting for the calling handler.
#[unsafe(no_mangle)]
extern "C" fn RexxResetTrace(_process: c_long, _thread: c_long) -> c_ulong {
    change_trace(b"'TRACE'('O')")
}

fn change_trace(expression: &[u8]) -> c_ulong {
    let change = |frame: Option<&mut HandlerFrame>| {
        let Some(frame) = frame else { return NOT_FOUND };
        frame.context.evaluate(expression).map_or(PROCESSING_ERROR, |_| OK)
    };
    guarded(PROCESSING_ERROR, || frame::with_current(change))
}
