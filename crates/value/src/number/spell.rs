//! Spelling, which converts a value that is held as a number to its characters.

use rexx_decimal::{
    Coefficient, DecimalFault, DecimalResult, ExponentForm, Figures, Word, eight_digits,
};

use crate::storage::repr::INLINE_BYTES;
use crate::{Str, StringType, Value};

impl Value {
    /// The characters of a number.
    #[inline(never)]
    pub(crate) fn spell(&self) -> Str {
        self.spell_inline()
    }

    #[inline(always)]
    pub(crate) fn spell_inline(&self) -> Str {
        let string_type = self.string_type();
        match self.as_word() {
            Some(Word { coefficient: whole @ 0..100, exponent: 0 }) => {
                let (tens, units) = (whole as u8 / 10, whole as u8 % 10);
                let pair = u16::from_le_bytes([b'0' + tens, b'0' + units]);
                let (packed, length) = if tens == 0 { (pair >> 8, 1) } else { (pair, 2) };
                Str::inline(packed.into(), length, string_type, false)
            }
            Some(Word { coefficient: whole @ 0..100_000_000, exponent: 0 }) => {
                let (packed, length) = spell_digits(whole, 1);
                Str::inline(packed.into(), length, string_type, false)
            }
            Some(word)
                if word.coefficient.abs() < 100_000_000 && (-6..=0).contains(&word.exponent) =>
            {
                spell_short(word, string_type)
            }
            _ => self.spell_long(string_type),
        }
    }

    #[inline(never)]
    fn spell_long(&self, string_type: StringType) -> Str {
        if let Some(whole) = self.as_int() {
            return ascii(itoa::Buffer::new().format(whole).as_bytes(), string_type);
        }
        if let Some(word) = self.as_word() {
            return spell_figures(&word.to_number().figures(ExponentForm::Scientific), string_type);
        }
        self.as_big().map_or_else(|| self.to_str(), |big| big.spelling(string_type))
    }
}

/// The most characters that are put together on the stack.
pub(super) const FEW_CHARACTERS: usize = 96;

/// Spells a number. If it is long, the caller must have checked that there is memory for it.
#[inline(always)]
pub(super) fn spell_figures<C: Coefficient>(figures: &Figures<C>, string_type: StringType) -> Str {
    let length = figures.length();
    if length <= INLINE_BYTES {
        let mut text = [0; 16];
        figures.write(&mut text[..length]);
        return Str::inline_from(&text, length, string_type);
    }
    spell_many(figures, Vec::new(), string_type)
}

/// Like [`spell_figures`], but uses `room` if there are more than [`FEW_CHARACTERS`].
#[inline(never)]
pub(super) fn spell_many<C: Coefficient>(
    figures: &Figures<C>,
    mut room: Vec<u8>,
    string_type: StringType,
) -> Str {
    if let Some(text) = [0; FEW_CHARACTERS].get_mut(..figures.length()) {
        figures.write(text);
        return ascii(text, string_type);
    }
    room.resize(figures.length(), 0);
    figures.write(&mut room);
    Str::narrow_owned(room, string_type)
}

/// Reserves memory for a number's characters, if there are so many that allocating it later might
/// fail.
#[inline(always)]
pub(super) fn room_for<C: Coefficient>(figures: &Figures<C>) -> DecimalResult<Vec<u8>> {
    let mut room = Vec::new();
    if figures.length() > 1 << 14 {
        room.try_reserve_exact(figures.length()).map_err(|_| DecimalFault::NoRoom)?;
    }
    Ok(room)
}

/// The characters of a number of up to eight digits and six decimal places.
#[inline(never)]
fn spell_short(word: Word, string_type: StringType) -> Str {
    let places = word.exponent.unsigned_abs() as usize;
    let (digits, mut length) = spell_digits(word.coefficient.abs(), places + 1);
    let mut packed = u128::from(digits);
    if places > 0 {
        let whole_bits = 8 * (length - places);
        let fraction = u128::from(digits >> whole_bits) << 8 | u128::from(b'.');
        (packed, length) =
            (u128::from(digits & !(u64::MAX << whole_bits)) | fraction << whole_bits, length + 1);
    }
    if word.coefficient < 0 {
        (packed, length) = (packed << 8 | u128::from(b'-'), length + 1);
    }
    Str::inline(packed, length, string_type, false)
}

/// Returns from `least` to eight digits, packed as a little-endian number, and their count.
#[inline(always)]
fn spell_digits(whole: i64, least: usize) -> (u64, usize) {
    let digits = eight_digits::split(whole as u32);
    let zeros = (digits.trailing_zeros() as usize / 8).min(8 - least);
    ((digits | eight_digits::ZEROS) >> (8 * zeros), 8 - zeros)
}

#[inline]
fn ascii(bytes: &[u8], string_type: StringType) -> Str {
    Str::narrow(bytes, string_type).expect("a short string needs no long allocation")
}
