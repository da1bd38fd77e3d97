//! The console's size and modes.

use std::io;
use std::os::windows::io::AsRawHandle;

use windows_sys::Win32::System::Console::{
    CONSOLE_SCREEN_BUFFER_INFO, ENABLE_ECHO_INPUT, ENABLE_LINE_INPUT, GetConsoleScreenBufferInfo,
};

use super::handle::with_standard;
use super::{checked, console};
use crate::Standard;

fn screen(standard: Standard) -> io::Result<CONSOLE_SCREEN_BUFFER_INFO> {
    with_standard(standard, |file| {
        let mut screen = CONSOLE_SCREEN_BUFFER_INFO::default();
        // SAFETY: the call only fills `screen`.
        checked(unsafe { GetConsoleScreenBufferInfo(file.as_raw_handle(), &mut screen) })?;
        Ok(screen)
    })
}

/// The rows and columns of the terminal, if a standard stream is one.
pub fn terminal_size() -> Option<(u16, u16)> {
    let window = screen(Standard::Output).or_else(|_| screen(Standard::Error)).ok()?.srWindow;
    Some(((window.Bottom - window.Top + 1) as u16, (window.Right - window.Left + 1) as u16))
}

/// Runs `read` with line editing turned off, so that each key arrives at once. If standard input is
/// not a terminal, this just runs `read`.
pub fn with_single_keys<T>(echo: bool, read: impl FnOnce() -> T) -> T {
    let Ok(Some(normal)) = with_standard(Standard::Input, |keys| Ok(console::mode(keys))) else {
        return read();
    };
    let set = |mode, echo| {
        console::set_echo(echo);
        // If the console will not change, the key comes after Enter.
        let _ = with_standard(Standard::Input, |keys| {
            console::set_mode(keys, mode);
            Ok(())
        });
    };
    set(normal & !(ENABLE_LINE_INPUT | ENABLE_ECHO_INPUT), echo);
    let key = read();
    set(normal, false);
    key
}

/// The cursor's row and column, from 0.
pub fn cursor_place() -> io::Result<Option<(u32, u32)>> {
    let screen = screen(Standard::Output)?;
    let (cursor, window) = (screen.dwCursorPosition, screen.srWindow);
    Ok(Some(((cursor.Y - window.Top).max(0) as u32, (cursor.X - window.Left).max(0) as u32)))
}
