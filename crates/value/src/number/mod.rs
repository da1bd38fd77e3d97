//! Values as numbers, and numbers as values.

mod big;
mod calculate;
mod read;
mod spell;

use std::borrow::Cow;

pub(crate) use big::Big;
pub use read::NotNumber;
pub(crate) use read::may_start_number;
use rexx_decimal::{Decimal, DecimalFault, DecimalResult, Word};

use crate::{Str, Value};

impl Value {
    /// Converts a string to a number in advance, if the number would be spelled exactly as the
    /// string is. Any other string is returned as it is.
    pub fn preread(string: Str) -> Value {
        let spelled_so = |number: &Value| number.spell().same_bytes(&string);
        let word = string.as_value().word().filter(|word| (-18..=0).contains(&word.exponent));
        let number = word.map(|word| Value::from_word(word, string.string_type()));
        number.filter(spelled_so).unwrap_or_else(|| string.into())
    }

    /// The number, if this is one that fits a machine word.
    #[inline(always)]
    pub fn word(&self) -> Option<Word> {
        match self.as_word() {
            None => self.as_str()?.read_word(),
            word => word,
        }
    }

    /// Returns whether a quick check shows that this is not a number. `false` proves nothing.
    #[inline(always)]
    pub fn is_plainly_not_number(&self) -> bool {
        self.as_str().is_some_and(Str::is_plainly_not_number)
    }

    /// Returns the number in full. Fails if this is not a number, or there is no memory for its
    /// digits.
    #[inline]
    pub fn decimal(&self) -> DecimalResult<Cow<'_, Decimal>> {
        match (self.as_big(), self.as_word(), self.as_str()) {
            (Some(big), ..) => Ok(big.decimal()),
            (_, Some(word), _) => Ok(Cow::Owned(word.into())),
            (.., string) => string.ok_or(DecimalFault::NotNumber)?.read_decimal(),
        }
    }

    /// Whether this is a number. Unlike [`Value::decimal`], this needs no memory.
    #[inline]
    pub fn check_number(&self) -> Result<(), NotNumber> {
        match self.as_str() {
            Some(string) if string.known_decimal().is_none() => string.numeral().map(drop),
            _ => Ok(()),
        }
    }

    /// Returns the sign as -1, 0 or 1, if this is a number.
    #[inline]
    pub fn sign(&self) -> Option<i64> {
        match (self.word(), self.as_big().and_then(Big::fixed)) {
            (Some(word), _) => Some(word.coefficient.signum()),
            (_, Some(number)) => Some(number.sign()),
            _ => Some(self.decimal().ok()?.sign()),
        }
    }

    /// Whether this is a number with a digit other than zero past its first `digits`.
    pub fn loses_digits(&self, digits: usize) -> bool {
        self.decimal().is_ok_and(|number| number.loses_digits(digits))
    }

    /// The number, if it is whole at this many digits; the nearest `i64` if it is too large.
    #[inline(always)]
    pub fn whole(&self, digits: usize) -> Option<i64> {
        match self.as_int() {
            Some(whole) if digits >= 9 && whole.unsigned_abs() < 1_000_000_000 => Some(whole),
            _ => self.read_whole(digits),
        }
    }

    #[inline(never)]
    fn read_whole(&self, digits: usize) -> Option<i64> {
        match self.word() {
            Some(Word { coefficient, exponent: 0 })
                if digits >= 9 && coefficient.unsigned_abs() < 1_000_000_000 =>
            {
                Some(coefficient)
            }
            Some(word) => Some(word.to_number().to_whole(digits).ok()??.saturated()),
            None => Some(self.decimal().ok()?.to_whole(digits).ok()??.saturated()),
        }
    }

    /// Reads a logical value, which must be exactly `0` or `1`.
    #[inline(always)]
    pub fn truth(&self) -> Option<bool> {
        match (self.as_int(), self.as_str().map(Str::bytes)) {
            (Some(0), _) | (_, Some(b"0")) => Some(false),
            (Some(1), _) | (_, Some(b"1")) => Some(true),
            _ => None,
        }
    }
}
