//! Converts eight decimal digits at once, using a `u64` as a vector of bytes (SWAR). Each byte
//! holds one digit, and the first digit is in the lowest byte.

/// ASCII `0` in every byte.
pub const ZEROS: u64 = u64::from_le_bytes([b'0'; 8]);

/// The number that the digits make.
#[inline(always)]
pub fn combine(digits: u64) -> u32 {
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00FF_00FF_00FF_00FF;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_FFFF_0000_FFFF;
    (fours.wrapping_mul(10_000 << 32 | 1) >> 32) as u32
}

/// The digits of a number below 10^8.
#[inline(always)]
pub fn split(number: u32) -> u64 {
    // Each step halves the number of digits in every part of the word at once.
    let fours = u64::from(number / 10_000) | u64::from(number % 10_000) << 32;
    let hundreds = ((fours * 10_486) >> 20) & 0x7F_0000_007F;
    let pairs = hundreds | (fours - 100 * hundreds) << 16;
    let tens = ((pairs * 103) >> 10) & 0x000F_000F_000F_000F;
    tens | (pairs - 10 * tens) << 8
}

#[test]
fn splitting_gives_the_digits_and_combining_undoes_it() {
    // Each half of the word takes every value.
    for number in (0..10_000).map(|half| half * 10_000 + (9_999 - half)) {
        assert_eq!((split(number) | ZEROS).to_le_bytes(), format!("{number:08}").as_bytes());
        assert_eq!(combine(split(number)), number);
    }
}
