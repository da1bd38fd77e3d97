//! Information about this process and the machine that it runs on.

use std::io;
use std::ptr::null_mut;
use std::time::Duration;

use windows_sys::Wdk::System::SystemServices::RtlGetVersion;
use windows_sys::Wdk::System::Threading::{NtQueryInformationProcess, ProcessBasicInformation};
use windows_sys::Win32::Foundation::FILETIME;
use windows_sys::Win32::System::SystemInformation::{
    ComputerNameDnsHostname, GetComputerNameExW, OSVERSIONINFOW,
};
use windows_sys::Win32::System::Threading::{
    ABOVE_NORMAL_PRIORITY_CLASS, BELOW_NORMAL_PRIORITY_CLASS, GetCurrentProcess,
    GetCurrentThreadId, GetPriorityClass, GetProcessTimes, HIGH_PRIORITY_CLASS,
    IDLE_PRIORITY_CLASS, NORMAL_PRIORITY_CLASS, PROCESS_BASIC_INFORMATION, SetPriorityClass,
};

use super::{checked, filled};

/// Each class of priority, and the niceness that it stands for.
const CLASSES: [(u32, i32); 5] = [
    (HIGH_PRIORITY_CLASS, -20),
    (ABOVE_NORMAL_PRIORITY_CLASS, -10),
    (NORMAL_PRIORITY_CLASS, 0),
    (BELOW_NORMAL_PRIORITY_CLASS, 10),
    (IDLE_PRIORITY_CLASS, 19),
];

/// Returns the system name, host name, release, version and machine type, as `uname` does.
pub fn uname() -> [Vec<u8>; 5] {
    let size = size_of::<OSVERSIONINFOW>() as u32;
    let mut version = OSVERSIONINFOW { dwOSVersionInfoSize: size, ..Default::default() };
    // SAFETY: the structure holds its own size.
    unsafe { RtlGetVersion(&mut version) };
    // SAFETY: the buffer has `length` items.
    let host = filled(|room, mut length| unsafe {
        GetComputerNameExW(ComputerNameDnsHostname, room, &mut length) != 0
    });
    [
        "WINNT".into(),
        host.unwrap_or_default().into_encoded_bytes(),
        format!("{}.{}", version.dwMajorVersion, version.dwMinorVersion).into(),
        version.dwBuildNumber.to_string().into(),
        std::env::consts::ARCH.into(),
    ]
}

/// The processor time that this process has used.
pub fn processor_time() -> Duration {
    let [mut start, mut end, mut kernel, mut user] = [FILETIME::default(); 4];
    // SAFETY: the call only fills the four times.
    unsafe { GetProcessTimes(GetCurrentProcess(), &mut start, &mut end, &mut kernel, &mut user) };
    let ticks =
        |time: FILETIME| u64::from(time.dwHighDateTime) << 32 | u64::from(time.dwLowDateTime);
    Duration::from_nanos((ticks(kernel) + ticks(user)) * 100)
}

/// The id of the process that started this one.
pub fn parent_id() -> u32 {
    let mut found = PROCESS_BASIC_INFORMATION::default();
    let (size, room) = (size_of_val(&found) as u32, (&raw mut found).cast());
    // SAFETY: `found` is of the type that is asked for.
    unsafe {
        NtQueryInformationProcess(
            GetCurrentProcess(),
            ProcessBasicInformation,
            room,
            size,
            null_mut(),
        )
    };
    found.InheritedFromUniqueProcessId as u32
}

/// The system's id for this thread.
pub fn thread_id() -> i64 {
    // SAFETY: the call takes nothing.
    unsafe { GetCurrentThreadId() }.into()
}

/// This process's nice value, from -20 (the highest priority) to 19 (the lowest).
pub fn niceness() -> io::Result<i32> {
    // SAFETY: neither call takes a pointer.
    let class = unsafe { GetPriorityClass(GetCurrentProcess()) };
    checked(class as i32)?;
    Ok(CLASSES.iter().find(|(known, _)| *known == class).unwrap_or(&CLASSES[0]).1)
}

/// Sets this process's priority class to the one nearest to a nice value.
pub fn set_niceness(niceness: i32) -> io::Result<()> {
    let nearest = CLASSES.iter().min_by_key(|(_, known)| known.abs_diff(niceness));
    let class = nearest.map_or(NORMAL_PRIORITY_CLASS, |(class, _)| *class);
    // SAFETY: neither call takes a pointer.
    checked(unsafe { SetPriorityClass(GetCurrentProcess(), class) })
}

/// Tells whether a thread can start safely, as here it always can.
pub fn prepare_for_thread() -> bool {
    true
}

/// Converts a program's whole-number result to an exit status. `low_byte` is the number's lowest
/// byte, which is used if the number does not fit. A nonzero result never becomes 0.
pub fn exit_status(whole: i64, low_byte: u8) -> i32 {
    let unsigned = |_| u32::try_from(whole).map(u32::cast_signed);
    i32::try_from(whole).or_else(unsigned).unwrap_or(low_byte.max(1).into())
}
