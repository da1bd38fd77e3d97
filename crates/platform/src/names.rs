//! How the names of files and of environment variables are read and compared.

use std::ffi::OsString;

/// A system's rules for names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameRules {
    /// Parts are separated by `/`, and case counts.
    Unix,
    /// A drive may come first, parts are separated by `\` or `/`, and case does not count.
    Dos,
}

impl NameRules {
    /// Whether a byte separates the parts of a path.
    pub fn is_separator(self, byte: u8) -> bool {
        byte == b'/' || byte == b'\\' && self == NameRules::Dos
    }

    /// The length of the drive's letter and colon with which a path starts: 2, or 0.
    pub fn drive_length(self, path: &[u8]) -> usize {
        match (self, path) {
            (NameRules::Dos, [letter, b':', ..]) if letter.is_ascii_alphabetic() => 2,
            _ => 0,
        }
    }

    /// Splits a drive-relative path such as `D:name` into the drive and the rest. Returns `None`
    /// for any other path.
    pub fn relative_to_drive(self, path: &[u8]) -> Option<(&[u8], &[u8])> {
        let (drive, rest) = path.split_at(self.drive_length(path));
        let is_rooted = rest.first().is_some_and(|&byte| self.is_separator(byte));
        (!drive.is_empty() && !is_rooted).then_some((drive, rest))
    }

    /// Where a path's first wildcard is.
    pub fn first_wildcard(self, path: &[u8]) -> Option<usize> {
        let (wildcards, start): (&[u8], usize) = match self {
            NameRules::Unix => (b"*?[\\", 0),
            NameRules::Dos => (b"*?", if path.starts_with(br"\\?\") { 4 } else { 0 }),
        };
        (start..path.len()).find(|&index| wildcards.contains(&path[index]))
    }

    /// Where the last part of a path starts.
    pub fn name_start(self, path: &[u8]) -> usize {
        let last = path.iter().rposition(|&byte| self.is_separator(byte));
        last.map_or(self.drive_length(path), |last| last + 1)
    }

    /// Whether a name, when joined to a directory, can only refer to a file in that directory.
    /// Under DOS rules a colon marks a drive or an alternate data stream, and a device name such as
    /// `NUL` refers to the device whatever its extension.
    pub fn is_plain_name(self, name: &[u8]) -> bool {
        let stem = name.split(|&byte| byte == b'.').next().unwrap_or(name).to_ascii_uppercase();
        let is_device = matches!(
            &stem[..],
            b"AUX"
                | b"CON"
                | b"CONIN$"
                | b"CONOUT$"
                | b"NUL"
                | b"PRN"
                | [b'C', b'O', b'M', b'1'..=b'9']
                | [b'L', b'P', b'T', b'1'..=b'9']
        );
        let is_special = self == NameRules::Dos && (is_device || name.contains(&b':'));
        self.name_start(name) == 0 && !is_special
    }

    /// Folds a name's case where case does not count, so that all its spellings compare equal.
    pub fn folded(self, name: OsString) -> OsString {
        if self == NameRules::Unix {
            return name;
        }
        // Windows compares one UTF-16 unit at a time, so ß is not SS.
        let upper = |character: char| match character.to_uppercase() {
            mut upper if upper.len() == 1 && character.len_utf16() == 1 => {
                upper.next().filter(|upper| upper.is_ascii() == character.is_ascii())
            }
            _ => None,
        };
        let mut folded = Vec::with_capacity(name.len());
        for chunk in name.as_encoded_bytes().utf8_chunks() {
            let letters = chunk.valid().chars().map(|letter| upper(letter).unwrap_or(letter));
            folded.extend(letters.collect::<String>().bytes());
            folded.extend(chunk.invalid());
        }
        crate::name(&folded)
    }
}

#[cfg(test)]
mod tests {
    use super::NameRules::{Dos, Unix};

    #[test]
    fn a_backslash_and_a_drive_mean_something_only_to_dos() {
        assert_eq!([Unix, Dos].map(|rules| rules.name_start(br"C:\a/b\c")), [5, 7]);
        assert_eq!([Unix, Dos].map(|rules| rules.name_start(b"C:name")), [0, 2]);
        assert_eq!(Dos.relative_to_drive(b"d:name"), Some((&b"d:"[..], &b"name"[..])));
        assert_eq!(Dos.relative_to_drive(br"d:\name"), None);
        assert_eq!(Unix.relative_to_drive(b"d:name"), None);
    }

    #[test]
    fn devices_drives_and_streams_are_not_plain_names_to_dos() {
        for name in ["nul", "AUX.DATA", "Com1.x", "c:a.b", "ab:c.d", r"a\b"] {
            let are_plain = [Unix, Dos].map(|rules| rules.is_plain_name(name.as_bytes()));
            assert_eq!(are_plain, [true, false], "{name}");
        }
        assert!(Dos.is_plain_name(b"NULL") && Dos.is_plain_name(b"MY.CON"));
        assert!(!Unix.is_plain_name(b"a/b"));
    }

    #[test]
    fn the_mark_of_a_long_path_is_no_wildcard() {
        assert_eq!(Dos.first_wildcard(br"\\?\C:\[a]\?"), Some(11));
    }

    #[test]
    fn dos_folds_one_letter_at_a_time() {
        assert_eq!(Dos.folded("straße-é-я-ı".into()), "STRAßE-É-Я-ı");
        assert_eq!(Unix.folded("é".into()), "é");
    }
}
