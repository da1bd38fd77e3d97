//! Numbers as characters: results of arithmetic, FORMAT and TRUNC.

use rexx_error::limits;

use crate::{Binary, Coefficient, ExponentForm, Number, Numeric, Word};

/// The arguments of FORMAT after the number.
#[derive(Clone, Copy, Debug, Default)]
pub struct FormatLayout {
    /// The width of the sign and the integer part.
    pub before: Option<usize>,
    /// The number of decimal places.
    pub after: Option<usize>,
    /// The width of the exponent's digits; 0 forbids an exponent.
    pub exponent_width: Option<usize>,
    /// The most integer digits written without an exponent.
    pub exponent_trigger: Option<usize>,
}

/// Why a number cannot be laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum LayoutFault {
    /// The integer part needs more room.
    #[error("the integer part needs more room")]
    Before,
    /// The exponent needs more room.
    #[error("the exponent needs more room")]
    Exponent,
    /// The result is over the limit on a string.
    #[error("the result is over the limit on a string")]
    TooLong,
}

/// The layout of a number that is ready to be written. In order, it has leading blanks, any minus
/// sign, the integer part, any point and decimal places, and the exponent.
#[derive(Debug)]
pub struct Figures<'a, C> {
    number: &'a Number<C>,
    blanks: usize,
    /// The digits before the point: at least one.
    whole: usize,
    /// The digits after the point: at least as many as the number has.
    places: usize,
    /// The exponent that is shown, or 0.
    shown: i64,
    /// The width of the `E`, the sign and the exponent, or of the blanks in their place.
    suffix: usize,
}

impl<C: Coefficient> Number<C> {
    /// The characters of a number from [`Number::in_notation`].
    #[inline(always)]
    pub fn figures(&self, form: ExponentForm) -> Figures<'_, C> {
        let shown = if self.has_exponent() { form.shown_exponent(self.magnitude()) } else { 0 };
        self.figures_with(shown, self.places_with(shown))
    }

    /// Writes the characters of [`Number::figures`] to a new vector.
    pub fn text(&self, form: ExponentForm) -> Vec<u8> {
        let figures = self.figures(form);
        let mut text = vec![0; figures.length()];
        figures.write(&mut text);
        text
    }

    /// Lays out the result of TRUNC, truncating the number in place. It must already be rounded to
    /// DIGITS.
    #[inline(always)]
    pub fn trunc(&mut self, places: usize) -> Result<Figures<'_, C>, LayoutFault> {
        self.cut_to(-(bounded(places)? as i64));
        self.figures_with(0, places).bounded()
    }

    /// Lays out the result of FORMAT, rounding the number in place. It must already be rounded to
    /// DIGITS.
    #[inline(always)]
    pub fn format(
        &mut self,
        layout: FormatLayout,
        numeric: &Numeric,
    ) -> Result<Figures<'_, C>, LayoutFault> {
        let trigger = layout.exponent_trigger.unwrap_or(numeric.digits());
        let exponent_for = |number: &Self, has_one: bool| {
            let magnitude = if number.is_zero() { 0 } else { number.magnitude() };
            let is_large = trigger == 0 || magnitude >= 0 && magnitude as usize >= trigger;
            (layout.exponent_width != Some(0) && (has_one || is_large))
                .then(|| numeric.form().shown_exponent(magnitude))
        };
        let mut exponent = exponent_for(self, self.is_tiny());
        let places = layout.after.map_or(Ok(self.places_with(exponent.unwrap_or(0))), bounded)?;
        let last_place = |exponent: Option<i64>| exponent.unwrap_or(0) - places as i64;
        if self.exponent < last_place(exponent) {
            self.round_off((last_place(exponent) - self.exponent) as usize, usize::MAX);
            // A carry can change the exponent, or call for one.
            exponent = exponent_for(self, exponent.is_some());
            self.cut_to(last_place(exponent));
        }
        let mut figures = self.figures_with(exponent.unwrap_or(0), places);
        if let Some(before) = layout.before {
            let needed = figures.whole + usize::from(self.is_negative());
            figures.blanks = bounded(before)?.checked_sub(needed).ok_or(LayoutFault::Before)?;
        }
        if let (Some(width), Some(_)) = (layout.exponent_width, exponent) {
            if bounded(width)? + 2 < figures.suffix {
                return Err(LayoutFault::Exponent);
            }
            figures.suffix = width + 2;
        }
        figures.bounded()
    }

    /// The number of decimal places that the number has when `shown` is its exponent.
    #[inline(always)]
    fn places_with(&self, shown: i64) -> usize {
        (shown - self.exponent).max(0) as usize
    }

    #[inline(always)]
    fn figures_with(&self, shown: i64, places: usize) -> Figures<'_, C> {
        let whole = (self.magnitude() + 1 - shown).max(1) as usize;
        let suffix = shown.unsigned_abs().checked_ilog10().map_or(0, |digits| digits as usize + 3);
        Figures { number: self, blanks: 0, whole, places, shown, suffix }
    }
}

impl<C: Coefficient> Figures<'_, C> {
    /// The number of characters.
    #[inline(always)]
    pub fn length(&self) -> usize {
        let marks = usize::from(self.number.is_negative()) + usize::from(self.places > 0);
        self.blanks + marks + self.whole + self.places + self.suffix
    }

    /// The word that is spelled with just these characters, if there is one.
    #[inline(always)]
    pub fn to_word(&self) -> Option<Word> {
        let number = self.number;
        if self.blanks + self.suffix > 0 || number.is_tiny() || number.is_zero() && self.places > 0
        {
            return None;
        }
        let mut digits = Binary::<1>::from(number.coefficient.to_u64()?);
        digits.shift_up(self.zeros()).ok()?;
        Number::new(number.is_negative(), digits, -(self.places as i64)).to_word()
    }

    /// Fills `text`, which has [`Figures::length`] bytes.
    #[inline(always)]
    pub fn write(&self, text: &mut [u8]) {
        let (start, rest) = text.split_at_mut(self.blanks + usize::from(self.number.is_negative()));
        fill(start, b' ');
        if self.number.is_negative() {
            start[self.blanks] = b'-';
        }
        let (body, suffix) = rest.split_at_mut(rest.len() - self.suffix);
        let (digits, zeros) = body.split_at_mut(self.whole + self.places - self.zeros());
        self.number.coefficient.write_digits(digits);
        fill(zeros, b'0');
        if self.places > 0 {
            let mut moved = b'.';
            body[self.whole..].iter_mut().for_each(|place| std::mem::swap(place, &mut moved));
        }
        match suffix {
            [letter, sign, digits @ ..] if self.shown != 0 => {
                (*letter, *sign) = (b'E', if self.shown > 0 { b'+' } else { b'-' });
                Binary::<1>::from(self.shown.unsigned_abs()).write_digits(digits);
            }
            _ => fill(suffix, b' '),
        }
    }

    /// The zeros that follow the coefficient's digits.
    #[inline(always)]
    fn zeros(&self) -> usize {
        (self.number.exponent - self.shown + self.places as i64) as usize
    }

    #[inline(always)]
    fn bounded(self) -> Result<Self, LayoutFault> {
        bounded(self.length()).map(|_| self)
    }
}

/// Fills `part` with `byte`. Most parts are empty or one byte long, and calling `memset` for those
/// is slow.
#[inline(always)]
fn fill(part: &mut [u8], byte: u8) {
    match part {
        [] => {}
        [only] => *only = byte,
        _ => part.fill(byte),
    }
}

#[inline(always)]
fn bounded(length: usize) -> Result<usize, LayoutFault> {
    if length <= limits::STRING_BYTES { Ok(length) } else { Err(LayoutFault::TooLong) }
}
