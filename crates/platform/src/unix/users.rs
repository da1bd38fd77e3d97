//! Looking up users and groups in `/etc/passwd` and `/etc/group`.

/// The name that the password file gives this user.
pub fn user_name() -> Option<Vec<u8>> {
    field("/etc/passwd", rustix::process::getuid().as_raw(), 0)
}

/// The home directory that the password file gives this user.
pub fn home_directory() -> Option<Vec<u8>> {
    field("/etc/passwd", rustix::process::getuid().as_raw(), 5)
}

/// The names of a user and a group, or else their numbers.
pub(super) fn owner_names(user: u32, group: u32) -> [String; 2] {
    [("/etc/passwd", user), ("/etc/group", group)].map(|(list, id)| {
        field(list, id, 0)
            .map_or_else(|| id.to_string(), |name| String::from_utf8_lossy(&name).into())
    })
}

/// Returns field number `index` of the entry with this ID, in the file at `list`.
fn field(list: &str, id: u32, index: usize) -> Option<Vec<u8>> {
    let (entries, id) = (std::fs::read(list).ok()?, id.to_string());
    entries.split(|&byte| byte == b'\n').find_map(|entry| {
        let fields: Vec<&[u8]> = entry.split(|&byte| byte == b':').collect();
        fields
            .get(index)
            .filter(|_| fields.get(2) == Some(&id.as_bytes()))
            .map(|field| field.to_vec())
    })
}
