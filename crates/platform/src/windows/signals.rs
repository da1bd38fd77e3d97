//! The console's control events, which stand for signals.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};
use std::time::Duration;

use rexx_error::{HaltReason, Interrupt};
use windows_sys::Win32::System::Console::{
    CTRL_BREAK_EVENT, CTRL_C_EVENT, CTRL_CLOSE_EVENT, SetConsoleCtrlHandler,
};

use super::checked;

/// How long the system lets a process live once its console is closed.
const LAST_MOMENTS: Duration = Duration::from_secs(5);

static INTERRUPTS: Mutex<Vec<Interrupt>> = Mutex::new(Vec::new());
static ENDS_AT_ONCE: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// Handles a console control event, on a thread that the system starts. Returning 0 lets the system
/// end the process.
extern "system" fn on_event(event: u32) -> i32 {
    let reason = match event {
        CTRL_C_EVENT | CTRL_BREAK_EVENT => HaltReason::Keyboard,
        _ if ENDS_AT_ONCE.load(Ordering::Relaxed) => return 0,
        CTRL_CLOSE_EVENT => HaltReason::HungUp,
        _ => HaltReason::Terminated,
    };
    for interrupt in INTERRUPTS.lock().unwrap_or_else(PoisonError::into_inner).iter() {
        interrupt.request(reason);
    }
    if reason != HaltReason::Keyboard {
        // The process is ended as soon as this returns, so the program must finish first.
        std::thread::sleep(LAST_MOMENTS);
    }
    1
}

/// Makes Ctrl-C, Ctrl-Break and the closing of the console request a halt.
pub fn halt_on_signals(interrupt: &Interrupt) -> io::Result<()> {
    INTERRUPTS.lock().unwrap_or_else(PoisonError::into_inner).push(interrupt.clone());
    // SAFETY: the handler lasts as long as the process, and may run on any thread.
    checked(unsafe { SetConsoleCtrlHandler(Some(on_event), 1) })
}

/// Returns a flag that, while it is set, lets the closing of the console end the process at once.
pub fn termination_switch() -> io::Result<Arc<AtomicBool>> {
    Ok(Arc::clone(&ENDS_AT_ONCE))
}

/// A signal to send, by its number on Unix. INT is Ctrl-Break, and the others end a process.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signal(i32);

impl Signal {
    const HANG_UP: Signal = Signal(1);
    pub(super) const INTERRUPT: Signal = Signal(2);
    /// A request to end, which the process may handle.
    pub const TERMINATE: Signal = Signal(15);
    /// An order to end, which the process cannot handle or ignore.
    pub const KILL: Signal = Signal(9);

    /// The signal with this number, or this upper-case name with or without its SIG.
    pub fn named(name: &str) -> Option<Signal> {
        match name.strip_prefix("SIG").unwrap_or(name) {
            "HUP" | "1" => Some(Signal::HANG_UP),
            "INT" | "2" => Some(Signal::INTERRUPT),
            "KILL" | "9" => Some(Signal::KILL),
            "TERM" | "15" => Some(Signal::TERMINATE),
            _ => None,
        }
    }

    /// The return code of a process that this signal ends, which is minus its number.
    pub fn return_code(self) -> i32 {
        -self.0
    }

    /// The signal that has asked this process to halt.
    pub fn for_halt(reason: HaltReason) -> Signal {
        match reason {
            HaltReason::Keyboard => Signal::INTERRUPT,
            HaltReason::HungUp => Signal::HANG_UP,
            _ => Signal::TERMINATE,
        }
    }

    /// The exit code for a process that this signal ends. Read as a return code, it is minus the
    /// signal's number, as on Unix.
    pub(super) fn exit_code(self) -> u32 {
        self.return_code() as u32
    }
}
