//! The tail of a compound variable, as a key.

use rexx_error::Result;

use crate::repr::INLINE_BYTES;
use crate::{Str, StringType, Value, scan};

/// The bits that each number has in a tail of one, two and three numbers. The count is above them.
const PART_BITS: [u32; 3] = [60, 30, 20];

/// The tail of a compound variable. Equal bytes always give the same variant.
#[derive(Clone, Debug)]
pub enum Tail {
    /// One to three whole numbers, without signs or leading zeros, packed together.
    Numbered(u64),
    /// Anything else.
    Named(Str),
}

impl Tail {
    /// The tail that these numbers make when joined by periods, if they can be packed.
    #[inline(always)]
    pub fn of_numbers<const COUNT: usize>(numbers: [i64; COUNT]) -> Option<Tail> {
        pack_numbers(numbers).map(Tail::Numbered)
    }

    /// The tail that a string spells.
    #[inline(always)]
    pub fn of_str(name: Str) -> Tail {
        let first = name
            .packed()
            .map_or_else(|| name.bytes().first().copied(), |(packed, _)| Some(packed as u8));
        let numbered = first.filter(u8::is_ascii_digit).and_then(|_| read_numbers(name.bytes()));
        numbered.map_or(Tail::Named(name), Tail::Numbered)
    }

    /// The tail that some values make when joined by periods, if it is short enough to be inline.
    #[inline(always)]
    pub fn of_values<'a>(mut parts: impl Iterator<Item = Option<&'a Value>>) -> Option<Tail> {
        let spell = |part: &Value| part.as_str().map_or_else(|| part.spell().packed(), Str::packed);
        let (mut packed, mut length) = spell(parts.next()??)?;
        for part in parts {
            let (bytes, count) = spell(part?)?;
            if length + count >= INLINE_BYTES {
                return None;
            }
            packed |= scan::shifted_up(bytes << 8 | u128::from(b'.'), length);
            length += count + 1;
        }
        Some(Tail::of_str(Str::inline(packed, length, StringType::Bytes, false)))
    }

    /// The tail that these bytes spell.
    pub fn of_bytes(name: &[u8]) -> Result<Tail> {
        Str::new(name, StringType::Bytes).map(Tail::of_str)
    }

    /// The characters.
    pub fn to_bytes(&self) -> Vec<u8> {
        match self {
            Tail::Named(name) => name.bytes().to_vec(),
            Tail::Numbered(packed) => {
                let last = (packed >> PART_BITS[0]) as u32;
                let bits = PART_BITS[last as usize];
                let part = |index: u32| (packed >> (index * bits) & ((1 << bits) - 1)).to_string();
                (0..=last).rev().map(part).collect::<Vec<_>>().join(".").into_bytes()
            }
        }
    }
}

#[inline(never)]
fn read_numbers(name: &[u8]) -> Option<u64> {
    // The longest that can be packed is three numbers of seven digits.
    if name.len() > 23 {
        return None;
    }
    let (mut numbers, mut count) = ([0i64; 3], 0);
    for part in name.split(|&byte| byte == b'.') {
        if matches!(part, [] | [b'0', _, ..]) {
            return None;
        }
        let number = numbers.get_mut(count)?;
        for digit in part {
            *number =
                number.checked_mul(10)?.checked_add(char::from(*digit).to_digit(10)?.into())?;
        }
        count += 1;
    }
    match count {
        1 => pack_numbers([numbers[0]]),
        2 => pack_numbers([numbers[0], numbers[1]]),
        _ => pack_numbers(numbers),
    }
}

#[inline(always)]
fn pack_numbers<const COUNT: usize>(numbers: [i64; COUNT]) -> Option<u64> {
    let (bits, mut packed) = (PART_BITS[COUNT - 1], COUNT as u64 - 1);
    for number in numbers {
        if number as u64 >> bits != 0 {
            return None;
        }
        packed = packed << bits | number as u64;
    }
    Some(packed)
}
