//! The four string types and the rules for mixing them.

use rexx_error::{Result, error};

/// The type of a string, which decides what counts as one character.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(u8)]
pub enum StringType {
    /// A byte: the classic string.
    #[default]
    Bytes,
    /// A code point of well-formed UTF-8.
    Codepoints,
    /// An extended grapheme cluster of well-formed UTF-8.
    Graphemes,
    /// An extended grapheme cluster of well-formed UTF-8 that is kept in NFC.
    Text,
}

impl StringType {
    /// Every type, in the order of promotion.
    pub const ALL: [StringType; 4] =
        [StringType::Bytes, StringType::Codepoints, StringType::Graphemes, StringType::Text];

    /// The name that programs use.
    pub fn name(self) -> &'static str {
        ["BYTES", "CODEPOINTS", "GRAPHEMES", "TEXT"][self as usize]
    }

    /// The type with this name, in any case.
    pub fn named(name: &[u8]) -> Option<StringType> {
        StringType::ALL.into_iter().find(|known| name.eq_ignore_ascii_case(known.name().as_bytes()))
    }

    /// Whether strings of this type are well-formed UTF-8.
    #[inline]
    pub fn is_unicode(self) -> bool {
        self != StringType::Bytes
    }

    /// Whether a character is a grapheme cluster.
    #[inline]
    pub(crate) fn has_clusters(self) -> bool {
        self >= StringType::Graphemes
    }
}

/// The setting of OPTIONS COERCIONS.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Coercion {
    /// The result has the later of the two types in [`StringType::ALL`].
    #[default]
    Promote,
    /// The result has the earlier of the two types in [`StringType::ALL`].
    Demote,
    /// The type of the left operand.
    Left,
    /// The type of the right operand.
    Right,
    /// Like `Promote`, but a join gives GRAPHEMES where TEXT would normalize its bytes, and BYTES
    /// where they are ill-formed.
    Preserve,
    /// Mixing types is error 88.
    None,
}

impl Coercion {
    /// The setting with this upper-case name.
    pub fn named(name: &[u8]) -> Option<Coercion> {
        Some(match name {
            b"PROMOTE" => Coercion::Promote,
            b"DEMOTE" => Coercion::Demote,
            b"LEFT" => Coercion::Left,
            b"RIGHT" => Coercion::Right,
            b"PRESERVE" => Coercion::Preserve,
            b"NONE" => Coercion::None,
            _ => return None,
        })
    }

    /// The type of an operator's result.
    #[inline]
    pub fn result_type(self, left: StringType, right: StringType) -> Result<StringType> {
        match self {
            _ if left == right => Ok(left),
            Coercion::Promote | Coercion::Preserve => Ok(left.max(right)),
            Coercion::Demote => Ok(left.min(right)),
            Coercion::Left => Ok(left),
            Coercion::Right => Ok(right),
            Coercion::None => Err(error!(88, 1, left.name(), right.name())),
        }
    }
}
