//! Between a program's bytes and the system's UTF-16.
//!
//! A name is UTF-8, in which a surrogate without its partner is written like any other code
//! point. That is how the standard library gives names, so any of them can be used again.

use std::ffi::OsString;
use std::io;
use std::os::windows::ffi::{OsStrExt, OsStringExt};
use std::path::Path;

use windows_sys::Win32::Globalization::{CP_ACP, MultiByteToWideChar};

/// Converts bytes to a file name or other string for the operating system.
pub fn name(bytes: &[u8]) -> OsString {
    str::from_utf8(bytes).map_or_else(|_| OsString::from_wide(&wide(bytes, CP_ACP)), OsString::from)
}

/// Converts bytes to UTF-16. Bytes that are not UTF-8 are assumed to be text in `code_page`.
pub(super) fn wide(mut bytes: &[u8], code_page: u32) -> Vec<u16> {
    let mut units = Vec::with_capacity(bytes.len());
    while let Some(chunk) = bytes.utf8_chunks().next() {
        units.extend(chunk.valid().encode_utf16());
        bytes = &bytes[chunk.valid().len()..];
        let length = match *bytes {
            [] => 0,
            [0xED, second @ 0xA0..=0xBF, third @ 0x80..=0xBF, ..] => {
                units.push(0xD000 | u16::from(second & 0x3F) << 6 | u16::from(third & 0x3F));
                3
            }
            _ => {
                // The ASCII byte after the run may be the second of a double-byte character.
                let run = bytes.iter().take_while(|byte| !byte.is_ascii()).count();
                let length = bytes.len().min(run + 1);
                units.extend(in_code_page(&bytes[..length], code_page));
                length
            }
        };
        bytes = &bytes[length..];
    }
    units
}

fn in_code_page(bytes: &[u8], code_page: u32) -> Vec<u16> {
    let (mut units, length) = (vec![0; bytes.len()], bytes.len().min(i32::MAX as usize) as i32);
    // SAFETY: both buffers have `length` items at least.
    let count = unsafe {
        MultiByteToWideChar(code_page, 0, bytes.as_ptr(), length, units.as_mut_ptr(), length)
    };
    units.truncate(count as usize);
    units
}

pub(super) fn before_null(units: &[u16]) -> OsString {
    OsString::from_wide(units.split(|&unit| unit == 0).next().unwrap_or_default())
}

/// Converts a path to null-terminated UTF-16, adding the `\\?\` prefix if it is long.
pub(super) fn wide_path(path: &Path) -> io::Result<Vec<u16>> {
    /// The longest path that every system call accepts without the prefix.
    const SHORT: usize = 247;
    let whole = std::path::absolute(path)?;
    let marked = match whole.as_os_str().as_encoded_bytes() {
        bytes if bytes.contains(&0) => return Err(io::ErrorKind::InvalidInput.into()),
        bytes @ [b'\\', b'\\', b'?' | b'.', ..] => bytes.to_vec(),
        bytes if bytes.len() <= SHORT => bytes.to_vec(),
        [b'\\', b'\\', share @ ..] => [br"\\?\UNC\", share].concat(),
        bytes => [br"\\?\", bytes].concat(),
    };
    Ok(name(&marked).encode_wide().chain([0]).collect())
}

#[test]
fn a_name_with_an_unpaired_surrogate_comes_back() {
    let odd = OsString::from_wide(&[0x61, 0xD800, 0xE9, 0xD83D, 0xDE00, 0xDC01]);
    assert_eq!(name(odd.as_encoded_bytes()), odd);
}

#[test]
fn bytes_that_are_not_utf8_are_read_in_the_code_page() {
    assert_eq!(String::from_utf16(&wide(b"\xC9\xCD\xBB x \xC3\xA9", 437)).unwrap(), "╔═╗ x é");
}
