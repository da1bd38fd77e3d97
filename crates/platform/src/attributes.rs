//! The attributes that DOS, OS/2 and Windows give a file.

use std::fmt;

/// Archive, Directory, Hidden, Read-only and System, in the order that SysFileTree has them.
const LETTERS: [(char, u32); 5] = [('A', 0x20), ('D', 0x10), ('H', 2), ('R', 1), ('S', 4)];

const DIRECTORY: u32 = LETTERS[1].1;
const READ_ONLY: u32 = LETTERS[3].1;

/// A file's attributes, as the system's bits. They are shown as in `A--R-`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Attributes(pub u32);

impl Attributes {
    /// The attributes of a file on a system that stores none.
    pub fn implied(is_directory: bool, is_writable: bool) -> Attributes {
        let directory = if is_directory { DIRECTORY } else { 0 };
        Attributes(if is_writable { directory } else { directory | READ_ONLY })
    }
}

impl fmt::Display for Attributes {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let shown = LETTERS.map(|(letter, bit)| if self.0 & bit == 0 { '-' } else { letter });
        formatter.write_str(&String::from_iter(shown))
    }
}

/// A pattern that says of each attribute whether it is set, clear or unspecified.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct AttributeMask {
    set: u32,
    clear: u32,
}

impl AttributeMask {
    /// Parses up to five characters, one for each attribute: `+` is set, `-` is clear and `*` is
    /// unspecified.
    pub fn read(text: &[u8]) -> Option<AttributeMask> {
        let mut mask = AttributeMask::default();
        for (index, sign) in text.iter().enumerate() {
            match (sign, LETTERS.get(index)?.1) {
                (b'+', bit) => mask.set |= bit,
                (b'-', bit) => mask.clear |= bit,
                (b'*', _) => {}
                _ => return None,
            }
        }
        Some(mask)
    }

    /// Whether the mask leaves every attribute unspecified.
    pub fn is_open(self) -> bool {
        self == AttributeMask::default()
    }

    /// Whether the attributes match the mask.
    pub fn matches(self, Attributes(bits): Attributes) -> bool {
        bits & (self.set | self.clear) == self.set
    }

    /// Sets and clears attributes as the mask says. The Directory attribute never changes.
    pub fn applied_to(self, Attributes(bits): Attributes) -> Attributes {
        Attributes((bits | self.set) & !self.clear & !DIRECTORY | bits & DIRECTORY)
    }
}

#[test]
fn a_mask_picks_and_changes_attributes() {
    let mask = |text: &str| AttributeMask::read(text.as_bytes());
    let file = Attributes(0x21);
    assert_eq!(file.to_string(), "A--R-");
    assert!(mask("+-*+").unwrap().matches(file) && !mask("***-*").unwrap().matches(file));
    assert_eq!(mask("-++**").unwrap().applied_to(file).to_string(), "--HR-");
    assert_eq!((mask("+++++*"), mask("A")), (None, None));
}
