//! Signals, received and sent.

use std::io;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use rexx_error::{HaltReason, Interrupt};
use rustix::process;
use signal_hook::consts::{SIGCHLD, SIGHUP, SIGINT, SIGTERM, SIGXFSZ};
use signal_hook::flag;

use super::c_library::is_ignored;

/// Makes Ctrl-C, SIGTERM and SIGHUP request a halt. It also catches SIGXFSZ, so that exceeding the
/// limit on file size fails the write and does not end the process.
pub fn halt_on_signals(interrupt: &Interrupt) -> io::Result<()> {
    flag::register_usize(SIGINT, interrupt.flag(), HaltReason::Keyboard as usize)?;
    flag::register_usize(SIGTERM, interrupt.flag(), HaltReason::Terminated as usize)?;
    // A signal that is already ignored, as under `nohup`, stays ignored.
    if !is_ignored(SIGHUP) {
        flag::register_usize(SIGHUP, interrupt.flag(), HaltReason::HungUp as usize)?;
    }
    // While SIGCHLD is ignored, the system throws each child's status away.
    if is_ignored(SIGCHLD) {
        flag::register(SIGCHLD, Arc::default())?;
    }
    flag::register(SIGXFSZ, Arc::default()).map(drop)
}

/// Returns a flag that, while it is set, lets SIGTERM or SIGHUP end the process at once.
pub fn termination_switch() -> io::Result<Arc<AtomicBool>> {
    let switch = Arc::new(AtomicBool::new(false));
    flag::register_conditional_default(SIGTERM, switch.clone())?;
    if !is_ignored(SIGHUP) {
        flag::register_conditional_default(SIGHUP, switch.clone())?;
    }
    Ok(switch)
}

/// A signal to send.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signal(pub(super) process::Signal);

impl Signal {
    /// A request to end, which the process may handle.
    pub const TERMINATE: Signal = Signal(process::Signal::TERM);
    /// An order to end, which the process cannot handle or ignore.
    pub const KILL: Signal = Signal(process::Signal::KILL);

    /// The signal with this number, or this upper-case name with or without its SIG.
    pub fn named(name: &str) -> Option<Signal> {
        let full_name = format!("SIG{}", name.strip_prefix("SIG").unwrap_or(name));
        let by_name = || {
            (1..32).find(|&number| signal_hook::low_level::signal_name(number) == Some(&full_name))
        };
        process::Signal::from_named_raw(name.parse().ok().or_else(by_name)?).map(Signal)
    }

    /// The return code of a process that this signal ends, which is minus its number.
    pub fn return_code(self) -> i32 {
        -self.0.as_raw()
    }

    /// The signal that has asked this process to halt.
    pub fn for_halt(reason: HaltReason) -> Signal {
        match reason {
            HaltReason::Keyboard => Signal(process::Signal::INT),
            HaltReason::HungUp => Signal(process::Signal::HUP),
            _ => Signal::TERMINATE,
        }
    }
}
