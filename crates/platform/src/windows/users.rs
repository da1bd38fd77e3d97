//! The current user's name and home directory.

use std::ffi::OsString;

use windows_sys::Win32::System::WindowsProgramming::GetUserNameW;

use super::filled;

/// The name with which this user has logged on.
pub fn user_name() -> Option<Vec<u8>> {
    // SAFETY: the buffer has `length` items.
    let found = filled(|room, mut length| unsafe { GetUserNameW(room, &mut length) } != 0);
    found.map(OsString::into_encoded_bytes)
}

/// The directory of this user's profile.
pub fn home_directory() -> Option<Vec<u8>> {
    Some(std::env::home_dir()?.into_os_string().into_encoded_bytes())
}
