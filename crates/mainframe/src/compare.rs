//! The comparisons that commands make.

use std::cmp::Ordering;

use rexx_decimal::Numeral;
use rexx_value::Str;

/// Whether each of less, equal and greater satisfies it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Relation([bool; 3]);

impl Relation {
    pub const EQ: Relation = Relation([false, true, false]);
    pub const NE: Relation = Relation([true, false, true]);
    pub const LT: Relation = Relation([true, false, false]);
    pub const LE: Relation = Relation([true, true, false]);
    pub const GT: Relation = Relation([false, false, true]);
    pub const GE: Relation = Relation([false, true, true]);

    /// The one with this upper-case name or sign, as ISPF writes them.
    pub fn named(name: &str) -> Option<Relation> {
        Some(match name {
            "EQ" | "=" => Relation::EQ,
            "NE" | "¬=" | "^=" | "\\=" => Relation::NE,
            "LT" | "<" => Relation::LT,
            "LE" | "<=" | "NG" | "¬>" => Relation::LE,
            "GT" | ">" => Relation::GT,
            "GE" | ">=" | "NL" | "¬<" => Relation::GE,
            _ => return None,
        })
    }

    pub fn holds(self, order: Ordering) -> bool {
        self.0[(order as i8 + 1) as usize]
    }
}

/// The order of two numbers by all their digits, or else of two strings without outer blanks.
pub fn as_rexx(left: &Str, right: &Str) -> Ordering {
    let number = |bytes| Numeral::scan(bytes).filter(|numeral| numeral.is_within_limits());
    match (number(left.bytes()), number(right.bytes())) {
        (Some(first), Some(second)) => first.exact_order(second),
        _ => left.loose_order(right),
    }
}

/// The order of two strings, of which the shorter is padded if there is a pad.
pub fn order(left: &[u8], right: &[u8], pad: Option<&[u8]>) -> Ordering {
    let Some(pad) = pad else { return left.cmp(right) };
    let length = left.len().max(right.len());
    left.iter()
        .chain(pad.iter().cycle())
        .take(length)
        .cmp(right.iter().chain(pad.iter().cycle()).take(length))
}
