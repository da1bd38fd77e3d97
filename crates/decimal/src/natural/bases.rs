//! Conversion between base 10^9 and binary. A long number is split in halves recursively, so that
//! converting it is about as fast as multiplying.

use super::integer::Natural;
use super::limbs::{LIMB_DIGITS, Limbs, WIDE_BASE, significant};
use super::multiply::multiply;
use crate::fault::zeros;
use crate::{Binary, Coefficient, DecimalResult, Halt};

/// Numbers of up to this many words are converted directly, 32 bits at a time.
const DIRECT_WORDS: usize = 32;

impl<const WORDS: usize> From<Binary<WORDS>> for Natural {
    fn from(mut binary: Binary<WORDS>) -> Natural {
        let mut limbs = Limbs::new();
        while !binary.is_zero() {
            let pair = binary.take_digits(2 * LIMB_DIGITS);
            limbs.extend([pair % WIDE_BASE, pair / WIDE_BASE].map(|limb| limb as u32));
        }
        Natural::trimmed(limbs)
    }
}

impl Natural {
    /// Converts the integer to `WORDS` machine words, if it fits.
    #[inline]
    pub(crate) fn to_fixed<const WORDS: usize>(&self) -> Option<Binary<WORDS>> {
        if self.0.len() > Binary::<WORDS>::DIGITS / LIMB_DIGITS + 1 {
            return None;
        }
        let mut binary = Binary::default();
        self.0.iter().rev().try_for_each(|&limb| binary.push_digits(limb.into(), LIMB_DIGITS))?;
        Some(binary)
    }

    /// The integer in these words of base 2^64, least significant first.
    pub(crate) fn from_words(words: &[u64], halt: &dyn Halt) -> DecimalResult<Natural> {
        join(words, &scales(words.len(), halt)?, halt)
    }

    /// The words of base 2^64, least significant first. The top ones may be zero.
    pub(super) fn to_words(&self, halt: &dyn Halt) -> DecimalResult<Vec<u64>> {
        // A limb has just under 30 bits.
        let mut words = zeros((self.0.len() * 15).div_ceil(32))?;
        let scales = scales(words.len(), halt)?;
        split(self.copy()?, &mut words, &scales, halt)?;
        Ok(words)
    }
}

/// One entry for each level of halving, starting with the smallest. An entry holds the number of
/// words in the lower part, and the factor by which the upper part is multiplied.
type Scales = [(usize, Natural)];

fn scales(mut length: usize, halt: &dyn Halt) -> DecimalResult<Vec<(usize, Natural)>> {
    let (mut scales, mut halvings) = (Vec::<(usize, Natural)>::new(), 0);
    while length > DIRECT_WORDS {
        (length, halvings) = (length.div_ceil(2), halvings + 1);
    }
    for level in 0..halvings {
        let weight = match scales.last() {
            Some((_, last)) => multiply(&last.0, &last.0, halt)?,
            None => join(&[vec![0; length], vec![1]].concat(), &[], halt)?,
        };
        scales.push((length << level, weight));
    }
    Ok(scales)
}

fn join(words: &[u64], scales: &Scales, halt: &dyn Halt) -> DecimalResult<Natural> {
    let Some(((half, weight), smaller)) = scales.split_last() else {
        let mut number = Natural::default();
        for half_word in words.iter().rev().flat_map(|&word| [(word >> 32) as u32, word as u32]) {
            number.multiply_add(1 << 32, half_word)?;
        }
        return Ok(number);
    };
    halt.check()?;
    let (lower, upper) = words.split_at(words.len().min(*half));
    let mut number = multiply(&join(upper, smaller, halt)?.0, &weight.0, halt)?;
    number.add_limbs(&join(lower, smaller, halt)?.0)?;
    Ok(number)
}

fn split(
    mut number: Natural,
    words: &mut [u64],
    scales: &Scales,
    halt: &dyn Halt,
) -> DecimalResult<()> {
    let Some(((half, weight), smaller)) = scales.split_last() else {
        words.fill_with(|| number.take_half_word() | number.take_half_word() << 32);
        return Ok(());
    };
    halt.check()?;
    let (lower, upper) = words.split_at_mut(words.len().min(*half));
    let (quotient, rest) = number.divide_by(&weight.0, halt)?;
    split(rest, lower, smaller, halt)?;
    split(quotient, upper, smaller, halt)
}

impl Natural {
    /// Divides by 2^32 and gives the remainder.
    fn take_half_word(&mut self) -> u64 {
        let mut rest = 0;
        for limb in self.0.iter_mut().rev() {
            let part = rest * WIDE_BASE + u64::from(*limb);
            (*limb, rest) = ((part >> 32) as u32, part & 0xFFFF_FFFF);
        }
        self.0.truncate(significant(&self.0).len());
        rest
    }
}
