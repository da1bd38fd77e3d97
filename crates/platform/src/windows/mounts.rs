//! Listing the drives, and querying their types and free space.

use std::io;
use std::path::{Component, Path, PathBuf};
use std::ptr::null_mut;

use windows_sys::Win32::Storage::FileSystem::{
    GetDiskFreeSpaceExW, GetDriveTypeW, GetLogicalDrives, GetVolumeInformationW,
};
use windows_sys::Win32::System::SystemInformation::GetSystemDirectoryW;
use windows_sys::Win32::System::WindowsProgramming::{
    DRIVE_CDROM, DRIVE_RAMDISK, DRIVE_REMOTE, DRIVE_REMOVABLE,
};

use super::text::{before_null, wide_path};
use super::{checked, filled};
use crate::Mount;

/// The root of a drive or share, as the system takes it.
fn root(place: &Path) -> io::Result<Vec<u16>> {
    let mut root = place.as_os_str().to_owned();
    root.push("\\");
    wide_path(root.as_ref())
}

fn drive_of(path: &Path) -> Option<PathBuf> {
    let first = path.components().next().filter(|first| matches!(first, Component::Prefix(_)))?;
    let drive = first.as_os_str();
    Some(if drive.len() == 2 { drive.to_ascii_uppercase().into() } else { drive.into() })
}

/// Lists the drives that are in use, or those that are not, starting at `first` or by default at C.
fn letters(first: &[u8], in_use: bool) -> impl Iterator<Item = PathBuf> {
    // SAFETY: the call takes nothing.
    let used = unsafe { GetLogicalDrives() };
    let first = first.first().map_or(b'C', u8::to_ascii_uppercase).max(b'A');
    (first..=b'Z')
        .filter(move |letter| (used >> (letter - b'A') & 1 == 1) == in_use)
        .map(|letter| format!("{}:", char::from(letter)).into())
}

impl Mount {
    /// Queries a drive's label and file system, or returns `None` if the drive is not ready.
    fn at(place: &Path) -> Option<Mount> {
        const ROOM: u32 = 261;
        let (root, [mut label, mut kind]) = (root(place).ok()?, [[0; ROOM as usize]; 2]);
        let (label_room, kind_room, none) = (label.as_mut_ptr(), kind.as_mut_ptr(), null_mut());
        // SAFETY: the root ends with a null, and both buffers have `ROOM` items.
        checked(unsafe {
            GetVolumeInformationW(
                root.as_ptr(),
                label_room,
                ROOM,
                none,
                none,
                none,
                kind_room,
                ROOM,
            )
        })
        .ok()?;
        let kind = before_null(&kind).display().to_string();
        Some(Mount { device: before_null(&label).into(), place: place.into(), kind })
    }

    /// The drives from the `first` on. None is asked for its label or type, which could be slow.
    pub fn all_from(first: &[u8]) -> Vec<Mount> {
        let unasked = |place| Mount { device: PathBuf::new(), place, kind: String::new() };
        letters(first, true).map(unasked).collect()
    }

    /// The drives from the `first` on that are not in use.
    pub fn free_from(first: &[u8]) -> Vec<PathBuf> {
        letters(first, false).collect()
    }

    /// The file system that holds a file.
    pub fn holding(path: &Path) -> Option<Mount> {
        Mount::at(&drive_of(&std::path::absolute(path).ok()?).filter(|_| path.exists())?)
    }

    fn is(&self, medium: u32) -> bool {
        // SAFETY: the root ends with a null.
        root(&self.place).is_ok_and(|root| unsafe { GetDriveTypeW(root.as_ptr()) } == medium)
    }

    /// Whether it is reached over a network.
    pub fn is_remote(&self) -> bool {
        self.is(DRIVE_REMOTE)
    }

    /// Whether it is an optical disc.
    pub fn is_optical(&self) -> bool {
        self.is(DRIVE_CDROM)
    }

    /// Whether it is held in memory.
    pub fn is_in_memory(&self) -> bool {
        self.is(DRIVE_RAMDISK)
    }

    /// Whether its device can be taken out.
    pub fn is_removable(&self) -> bool {
        self.is(DRIVE_REMOVABLE)
    }
}

/// The bytes that this user may still fill, and all the bytes, of the drive at a place.
pub fn space(place: &Path) -> io::Result<(u64, u64)> {
    let (root, mut free, mut total) = (root(place)?, 0, 0);
    // SAFETY: the root ends with a null, and the call only fills the two numbers.
    checked(unsafe { GetDiskFreeSpaceExW(root.as_ptr(), &mut free, &mut total, null_mut()) })?;
    Ok((free, total))
}

/// Where the system keeps its own programs.
pub fn system_directory() -> PathBuf {
    // SAFETY: the buffer has `length` items.
    let found = filled(|room, length| unsafe { GetSystemDirectoryW(room, length) } > 0);
    found.unwrap_or_default().into()
}

/// The drive that Windows is on.
pub fn boot_place() -> String {
    drive_of(&system_directory()).unwrap_or_default().display().to_string()
}
