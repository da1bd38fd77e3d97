//! The settings of the NUMERIC instruction.

use crate::binary::POWERS;

/// How a number with an exponent is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExponentForm {
    /// One digit before the point.
    Scientific,
    /// An exponent that is a multiple of three.
    Engineering,
}

impl ExponentForm {
    /// What `FORM()` gives.
    pub fn name(self) -> &'static str {
        match self {
            ExponentForm::Scientific => "SCIENTIFIC",
            ExponentForm::Engineering => "ENGINEERING",
        }
    }

    /// The exponent shown for a number whose scientific exponent is `magnitude`.
    pub(crate) fn shown_exponent(self, magnitude: i64) -> i64 {
        match self {
            ExponentForm::Scientific => magnitude,
            ExponentForm::Engineering => magnitude - magnitude.rem_euclid(3),
        }
    }
}

/// NUMERIC DIGITS, FUZZ and FORM.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Numeric {
    /// The largest machine integer that has no more than DIGITS digits.
    largest: u64,
    /// The largest machine integer that has no more than DIGITS - FUZZ digits.
    largest_compared: u64,
    digits: u32,
    fuzz: u32,
    form: ExponentForm,
}

impl Default for Numeric {
    fn default() -> Numeric {
        Numeric::new(9, 0, ExponentForm::Scientific)
    }
}

impl Numeric {
    /// These settings. `digits` must exceed `fuzz` and be within the limit.
    pub fn new(digits: usize, fuzz: usize, form: ExponentForm) -> Numeric {
        let largest =
            |digits: usize| if digits < 19 { POWERS[digits] - 1 } else { i64::MAX as u64 };
        Numeric {
            largest: largest(digits),
            largest_compared: largest(digits - fuzz),
            digits: digits as u32,
            fuzz: fuzz as u32,
            form,
        }
    }

    /// NUMERIC DIGITS.
    #[inline]
    pub fn digits(&self) -> usize {
        self.digits as usize
    }

    /// NUMERIC FUZZ.
    pub fn fuzz(&self) -> usize {
        self.fuzz as usize
    }

    /// NUMERIC FORM.
    pub fn form(&self) -> ExponentForm {
        self.form
    }

    /// Whether `whole` has no more than DIGITS digits. `i64::MIN` never fits.
    #[inline(always)]
    pub fn fits(&self, whole: i64) -> bool {
        (whole as u64).wrapping_add(self.largest) <= self.largest * 2
    }

    /// Whether each of `wholes` has no more than DIGITS digits.
    #[inline(always)]
    pub fn all_fit<const COUNT: usize>(&self, wholes: [i64; COUNT]) -> bool {
        all_within(wholes, self.largest)
    }

    /// Whether each of `wholes` has no more than DIGITS - FUZZ digits, so that comparing them needs
    /// no rounding.
    #[inline(always)]
    pub fn all_compare_exactly<const COUNT: usize>(&self, wholes: [i64; COUNT]) -> bool {
        all_within(wholes, self.largest_compared)
    }

    /// Whether a comparison sees every digit of `whole`.
    #[inline(always)]
    pub fn compares_exactly(&self, whole: i64) -> bool {
        (whole as u64).wrapping_add(self.largest_compared) <= self.largest_compared * 2
    }
}

#[inline(always)]
fn all_within<const COUNT: usize>(wholes: [i64; COUNT], largest: u64) -> bool {
    // One comparison settles it for numbers that are small and not negative, as most are.
    if wholes.iter().fold(0, |bits, &whole| bits | whole as u64) <= largest {
        return true;
    }
    std::hint::cold_path();
    wholes.iter().all(|whole| whole.unsigned_abs() <= largest)
}
