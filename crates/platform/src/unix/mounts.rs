//! The file systems that are mounted.

use std::io;
use std::path::{Path, PathBuf};

use crate::Mount;

impl Mount {
    /// All mounted file systems, where the system lists them. Unix has no drive to start from.
    pub fn all_from(_drive: &[u8]) -> Vec<Mount> {
        let table = std::fs::read("/proc/self/mounts").unwrap_or_default();
        let mount = |line: &[u8]| {
            let mut fields = line.split(|&byte| byte == b' ').map(unescaped);
            Some(Mount {
                device: fields.next()?,
                place: fields.next()?,
                kind: fields.next()?.display().to_string(),
            })
        };
        table.split(|&byte| byte == b'\n').filter_map(mount).collect()
    }

    /// The drives that are not in use, of which Unix has none.
    pub fn free_from(_drive: &[u8]) -> Vec<PathBuf> {
        Vec::new()
    }

    /// The file system that holds a file.
    pub fn holding(path: &Path) -> Option<Mount> {
        let path = path.canonicalize().ok()?;
        let above = Mount::all_from(b"").into_iter().filter(|mount| path.starts_with(&mount.place));
        above.max_by_key(|mount| mount.place.as_os_str().len())
    }

    /// Whether it is reached over a network.
    pub fn is_remote(&self) -> bool {
        ["nfs", "nfs4", "cifs", "smb3", "smbfs", "afs", "ceph", "9p", "fuse.sshfs"]
            .contains(&&*self.kind)
    }

    /// Whether it is an optical disc.
    pub fn is_optical(&self) -> bool {
        ["iso9660", "udf"].contains(&&*self.kind)
    }

    /// Whether it is held in memory.
    pub fn is_in_memory(&self) -> bool {
        ["tmpfs", "ramfs"].contains(&&*self.kind)
    }

    /// Whether its device can be taken out.
    pub fn is_removable(&self) -> bool {
        let device =
            Path::new("/sys/class/block").join(self.device.file_name().unwrap_or_default());
        // A partition's directory is inside its disk's.
        ["removable", "../removable"]
            .iter()
            .any(|flag| std::fs::read(device.join(flag)).is_ok_and(|flag| flag.starts_with(b"1")))
    }
}

/// Decodes a field of the mount table, which writes a blank or a backslash as a backslash and three
/// octal digits.
fn unescaped(field: &[u8]) -> PathBuf {
    let mut pieces = field.split(|&byte| byte == b'\\');
    let mut bytes = pieces.next().unwrap_or_default().to_vec();
    for (digits, rest) in pieces.filter_map(|piece| piece.split_at_checked(3)) {
        bytes.push(digits.iter().fold(0, |byte, digit| byte << 3 | digit & 7));
        bytes.extend_from_slice(rest);
    }
    super::name(&bytes).into()
}

/// The space free to this user and the total space, in bytes, of a file's file system.
pub fn space(path: &Path) -> io::Result<(u64, u64)> {
    let status = rustix::fs::statvfs(path)?;
    Ok((
        status.f_bavail.saturating_mul(status.f_frsize),
        status.f_blocks.saturating_mul(status.f_frsize),
    ))
}

/// Where the system keeps its settings.
pub fn system_directory() -> PathBuf {
    "/etc".into()
}

/// The file of the running kernel, or its traditional name.
pub fn boot_place() -> String {
    let words = std::fs::read_to_string("/proc/cmdline").unwrap_or_default();
    let found = words.split_whitespace().find_map(|word| word.strip_prefix("BOOT_IMAGE="));
    found.unwrap_or("/vmunix").into()
}
