//! Information about this process and the machine that it runs on.

use std::io;
use std::time::Duration;

pub use super::c_library::{prepare_for_thread, thread_id};

/// Returns the system name, host name, release, version and machine type, as `uname` does.
pub fn uname() -> [Vec<u8>; 5] {
    let names = rustix::system::uname();
    [names.sysname(), names.nodename(), names.release(), names.version(), names.machine()]
        .map(|name| name.to_bytes().to_vec())
}

/// The processor time that this process has used.
pub fn processor_time() -> Duration {
    rustix::time::clock_gettime(rustix::time::ClockId::ProcessCPUTime)
        .try_into()
        .unwrap_or_default()
}

/// The id of the process that started this one.
pub fn parent_id() -> u32 {
    std::os::unix::process::parent_id()
}

/// This process's nice value, from -20 (the highest priority) to 19 (the lowest).
pub fn niceness() -> io::Result<i32> {
    Ok(rustix::process::getpriority_process(None)?)
}

/// Sets this process's nice value.
pub fn set_niceness(niceness: i32) -> io::Result<()> {
    Ok(rustix::process::setpriority_process(None, niceness)?)
}

/// Converts a program's whole-number result to an exit status. `low_byte` is the number's lowest
/// byte, which is used if the number does not fit. A nonzero result never becomes 0.
pub fn exit_status(whole: i64, low_byte: u8) -> i32 {
    if whole == 0 { 0 } else { low_byte.max(1).into() }
}
