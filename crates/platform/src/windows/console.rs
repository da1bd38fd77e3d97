//! The console, which is read and written as UTF-16, whatever its code page.

use std::collections::VecDeque;
use std::fs::File;
use std::io;
use std::os::windows::io::AsRawHandle;
use std::ptr;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use windows_sys::Win32::Foundation::{ERROR_OPERATION_ABORTED, GetLastError, SetLastError};
use windows_sys::Win32::System::Console::{
    ENABLE_LINE_INPUT, ENABLE_PROCESSED_OUTPUT, ENABLE_VIRTUAL_TERMINAL_PROCESSING, GetConsoleMode,
    GetConsoleOutputCP, INPUT_RECORD, KEY_EVENT, KEY_EVENT_RECORD, PeekConsoleInputW,
    ReadConsoleInputW, ReadConsoleW, SetConsoleMode, WriteConsoleW,
};

use super::{checked, text};

/// The most units that are read, or bytes that are written, at once.
const PIECE: usize = 8192;

const CONTROL_Z: u16 = 0x1A;

/// What has been typed and not yet read.
struct TypeAhead {
    bytes: VecDeque<u8>,
    /// The first half of a character whose second is still to come.
    surrogate: Option<u16>,
    /// Whether we must echo single keys, since the console echoes only in line mode.
    echoes: bool,
}

static TYPED: Mutex<TypeAhead> =
    Mutex::new(TypeAhead { bytes: VecDeque::new(), surrogate: None, echoes: false });

/// The start of a character whose other bytes are still to be written.
static UNFINISHED: Mutex<Vec<u8>> = Mutex::new(Vec::new());

fn locked<T>(state: &Mutex<T>) -> MutexGuard<'_, T> {
    state.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The console's modes; `None` if this is no console.
pub(super) fn mode(console: &File) -> Option<u32> {
    let mut mode = 0;
    // SAFETY: the call only fills `mode`.
    (unsafe { GetConsoleMode(console.as_raw_handle(), &mut mode) } != 0).then_some(mode)
}

/// Changes the modes, if the console has the new ones.
pub(super) fn set_mode(console: &File, mode: u32) {
    // SAFETY: the call takes no pointer.
    unsafe { SetConsoleMode(console.as_raw_handle(), mode) };
}

pub(super) fn set_echo(echoes: bool) {
    locked(&TYPED).echoes = echoes;
}

/// Makes a screen obey escape sequences, as OS/2's and every Unix terminal do.
pub(super) fn obey_escapes(screen: &File) {
    const WANTED: u32 = ENABLE_PROCESSED_OUTPUT | ENABLE_VIRTUAL_TERMINAL_PROCESSING;
    if let Some(mode) = mode(screen).filter(|mode| mode & WANTED != WANTED) {
        set_mode(screen, mode | WANTED);
    }
}

pub(super) fn write(screen: &File, bytes: &[u8]) -> io::Result<usize> {
    if bytes.contains(&0x1B) {
        obey_escapes(screen);
    }
    let (mut unfinished, taken) = (locked(&UNFINISHED), bytes.len().min(PIECE));
    let mut whole = [&unfinished, &bytes[..taken]].concat();
    let last = whole.utf8_chunks().last().map_or(&[][..], |chunk| chunk.invalid());
    let could_go_on = str::from_utf8(last).is_err_and(|fault| fault.error_len().is_none());
    *unfinished = whole.split_off(whole.len() - if could_go_on { last.len() } else { 0 });
    // SAFETY: the call takes nothing.
    write_units(screen, &text::wide(&whole, unsafe { GetConsoleOutputCP() })).map(|()| taken)
}

fn write_units(screen: &File, mut units: &[u16]) -> io::Result<()> {
    while !units.is_empty() {
        let (handle, length, mut count) = (screen.as_raw_handle(), units.len() as u32, 0);
        // SAFETY: `units` has `length` items.
        checked(unsafe { WriteConsoleW(handle, units.as_ptr(), length, &mut count, ptr::null()) })?;
        units =
            units.get(count as usize..).filter(|_| count > 0).ok_or(io::ErrorKind::WriteZero)?;
    }
    Ok(())
}

/// Returns the UTF-16 units for a key event: its character, or a null and its scan code, as on
/// OS/2.
fn units_of(key: &KEY_EVENT_RECORD) -> Vec<u16> {
    const ALT: u16 = 0x12;
    // SAFETY: both members of the union are plain numbers.
    match (key.bKeyDown != 0, unsafe { key.uChar.UnicodeChar }, key.wVirtualKeyCode) {
        // The keys that move the cursor, Insert, Delete, and F1 to F12.
        (true, 0, 0x21..=0x28 | 0x2D | 0x2E | 0x70..=0x7B) => vec![0, key.wVirtualScanCode],
        // A character typed by its number comes when Alt is let go.
        (true, unit @ 1.., _) | (false, unit @ 1.., ALT) => vec![unit],
        _ => Vec::new(),
    }
}

/// Returns the next key, discarding any other events before it. The key is consumed only if `taken`
/// is true.
fn next_key(keys: &File, taken: bool) -> io::Result<Option<Vec<u16>>> {
    loop {
        let (handle, mut record, mut count) = (keys.as_raw_handle(), INPUT_RECORD::default(), 0);
        // SAFETY: there is room for the one record.
        checked(unsafe { PeekConsoleInputW(handle, &mut record, 1, &mut count) })?;
        if count == 0 {
            return Ok(None);
        }
        let is_key = u32::from(record.EventType) == KEY_EVENT;
        // SAFETY: the type tells which member of the union is filled.
        let units = if is_key { units_of(unsafe { &record.Event.KeyEvent }) } else { Vec::new() };
        if taken || units.is_empty() {
            // SAFETY: there is room for the one record.
            checked(unsafe { ReadConsoleInputW(handle, &mut record, 1, &mut count) })?;
        }
        if !units.is_empty() {
            return Ok(Some(units));
        }
    }
}

/// Whether something has been typed. Reading a line then waits for the rest of it.
pub(super) fn has_input(keys: &File) -> io::Result<bool> {
    Ok(!locked(&TYPED).bytes.is_empty() || next_key(keys, false)?.is_some())
}

/// Reads a line from the console, or returns `None` if Ctrl-C has interrupted it.
fn next_line(keys: &File) -> io::Result<Option<Vec<u16>>> {
    let (handle, mut units, mut count) = (keys.as_raw_handle(), vec![0u16; PIECE], 0);
    // SAFETY: `units` has `PIECE` items. The last error is this thread's own.
    let (result, error) = unsafe {
        SetLastError(0);
        let room = units.as_mut_ptr().cast();
        (ReadConsoleW(handle, room, PIECE as u32, &mut count, ptr::null()), GetLastError())
    };
    if error == ERROR_OPERATION_ABORTED {
        // The Ctrl-C handler runs on another thread, so it is given time to request the halt.
        std::thread::sleep(Duration::from_millis(20));
        return Ok(None);
    }
    checked(result)?;
    units.truncate(if units[0] == CONTROL_Z { 0 } else { count as usize });
    Ok(Some(units))
}

/// Reads UTF-8; `None` if the read must be tried again.
pub(super) fn read(keys: &File, mode: u32, buffer: &mut [u8]) -> io::Result<Option<usize>> {
    let (mut typed, by_lines) = (locked(&TYPED), mode & ENABLE_LINE_INPUT != 0);
    if typed.bytes.is_empty() {
        let found = if by_lines { next_line(keys)? } else { next_key(keys, true)? };
        let Some(found) = found else { return Ok(None) };
        let mut units: Vec<u16> = typed.surrogate.take().into_iter().chain(found).collect();
        typed.surrogate = units.pop_if(|last| (0xD800..0xDC00).contains(last));
        if units.is_empty() && typed.surrogate.is_some() {
            return Ok(None);
        }
        if typed.echoes && !by_lines && units.first() != Some(&0) {
            // A failure to echo is ignored, so that the key is not lost.
            let screen = File::options().write(true).open("CONOUT$");
            let _ = screen.and_then(|screen| write_units(&screen, &units));
        }
        typed.bytes.extend(String::from_utf16_lossy(&units).bytes());
    }
    io::Read::read(&mut typed.bytes, buffer).map(Some)
}
