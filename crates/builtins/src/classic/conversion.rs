//! Conversions among characters, hexadecimal, binary and decimal, and the bit functions.

use rexx_decimal::Decimal;

use crate::prelude::*;

const BIT_OPERANDS: &[Parameter] = &[plain("first"), plain("second"), PAD];

pub(crate) static FAMILY: Family = Family {
    title: "Conversion and bits",
    functions: &tuned![
        standard("B2X", 1, &[plain("binary")], b2x)
            .help("Binary digits as hexadecimal.")
            .example("b2x('1 1111')", "1F"),
        standard("BITAND", 1, BIT_OPERANDS, |call| bitwise(call, |left, right| left & right))
            .help("The bytes ANDed. Without a pad, the rest of the longer string is kept.")
            .example("c2x(bitand('73'x, '27'x))", "23"),
        standard("BITOR", 1, BIT_OPERANDS, |call| bitwise(call, |left, right| left | right))
            .help("The bytes ORed.")
            .example("bitor('ABC', , ' ')", "abc"),
        standard("BITXOR", 1, BIT_OPERANDS, |call| bitwise(call, |left, right| left ^ right))
            .help("The bytes exclusive-ORed.")
            .example("c2x(bitxor('12'x, '22'x))", "30"),
        standard("C2D", 1, &[plain("string"), count("length")], c2d)
            .help("The bytes as a whole number; with `length`, the last so many as a signed one.")
            .example("c2d('FF'x) c2d('FF'x, 1)", "255 -1"),
        standard("C2X", 1, &[plain("string")], |call| hexadecimal(call.arguments.bytes(0), 0))
            .help("The bytes as hexadecimal.")
            .example("c2x('Az')", "417A"),
        standard("D2C", 1, &[any("whole"), count("length")], d2c)
            .help("A whole number as bytes; a negative one needs `length`.")
            .example("d2c(65)", "A"),
        standard("D2X", 1, &[any("whole"), count("length")], d2x)
            .help("A whole number as hexadecimal; a negative one needs `length`.")
            .example("d2x(255) d2x(-1, 4)", "FF FFFF"),
        standard("X2B", 1, &[plain("hexadecimal")], x2b)
            .help("Hexadecimal as binary digits.")
            .example("x2b('1F')", "00011111"),
        standard("X2C", 1, &[plain("hexadecimal")], |call| bytes_result(packed(
            &hex_argument(call)?,
            4,
            2
        )))
        .help("Hexadecimal as bytes.")
        .example("x2c('41 7A')", "Az"),
        standard("X2D", 1, &[plain("hexadecimal"), count("length")], x2d)
            .help(
                "Hexadecimal as a whole number; with `length`, the last so many digits as a \
                 signed one.",
            )
            .example("x2d('FF') x2d('FF', 2)", "255 -1"),
        standard("XRANGE", 0, &[plain("first"), plain("last")], xrange)
            .help(
                "Every byte from `first` to `last`; or every code point, if both are non-ASCII \
                 ones.",
            )
            .example("xrange('a', 'e')", "abcde"),
    ],
};

/// The digits of a hexadecimal (`bits` is 4) or binary (1) string, if it is one.
pub(super) fn radix_digits(text: &[u8], bits: u32) -> Option<Vec<u8>> {
    rexx_decimal::read_radix_string(text, bits).ok()
}

fn hex_argument(call: &Call) -> Result<Vec<u8>> {
    radix_digits(call.arguments.bytes(0), 4).ok_or_else(|| call.bad_value(25, 0))
}

/// Joins digits of `bits` bits into groups of `size`, counted from the right.
fn packed(digits: &[u8], bits: u32, size: usize) -> Vec<u8> {
    digits
        .rchunks(size)
        .rev()
        .map(|group| group.iter().fold(0, |sum, digit| sum << bits | digit))
        .collect()
}

fn hex_digit(value: u8) -> u8 {
    b"0123456789ABCDEF"[usize::from(value & 15)]
}

/// The bytes as hexadecimal, without the first digit if `skipped` is 1.
fn hexadecimal(bytes: &[u8], skipped: usize) -> Result<Value> {
    let mut result = Builder::default();
    result.repeat(b"0", 2 * bytes.len() - skipped)?;
    let (odd, pairs) = result.bytes_mut().as_rchunks_mut();
    let (half, whole) = bytes.split_at(skipped);
    odd.iter_mut().zip(half).for_each(|(place, &byte)| *place = hex_digit(byte));
    pairs.iter_mut().zip(whole).for_each(|(pair, &byte)| *pair = [byte >> 4, byte].map(hex_digit));
    result.finish(StringType::Bytes).map(Value::from)
}

fn b2x(call: &mut Call) -> Result<Value> {
    let digits = radix_digits(call.arguments.bytes(0), 1).ok_or_else(|| call.bad_value(24, 0))?;
    bytes_result(packed(&digits, 1, 4).into_iter().map(hex_digit).collect())
}

fn x2b(call: &mut Call) -> Result<Value> {
    let digits = hex_argument(call)?;
    let mut bits = memory::with_capacity(4 * digits.len())?;
    bits.extend(digits.iter().flat_map(|digit| [3, 2, 1, 0].map(|bit| b'0' + (digit >> bit & 1))));
    bytes_result(bits)
}

#[inline(always)]
fn bitwise(call: &Call, combine: impl Fn(u8, u8) -> u8) -> Result<Value> {
    let (first, second, pad) =
        (call.arguments.bytes(0), call.arguments.bytes(1), call.arguments.bytes(2).first());
    let (long, short) = if first.len() >= second.len() { (first, second) } else { (second, first) };
    let mut result = Builder::default();
    result.push(long)?;
    let (shared, rest) = result.bytes_mut().split_at_mut(short.len());
    shared.iter_mut().zip(short).for_each(|(byte, &other)| *byte = combine(*byte, other));
    if let Some(&pad) = pad {
        rest.iter_mut().for_each(|byte| *byte = combine(*byte, pad));
    }
    result.finish(StringType::Bytes).map(Value::from)
}

/// Two's complement, in place.
fn negate(bytes: &mut [u8]) {
    let mut carry = true;
    for byte in bytes.iter_mut().rev() {
        (*byte, carry) = (!*byte).overflowing_add(carry.into());
    }
}

fn c2d(call: &mut Call) -> Result<Value> {
    let (bytes, length) = (call.arguments.bytes(0), call.arguments.size(1));
    let signed = length.and_then(|length| bytes.len().checked_sub(length)).map(|cut| &bytes[cut..]);
    whole_number(call, signed.unwrap_or(bytes), signed.is_some())
}

fn x2d(call: &mut Call) -> Result<Value> {
    let mut digits = hex_argument(call)?;
    let cut = call.arguments.size(1).and_then(|length| digits.len().checked_sub(length));
    digits.drain(..cut.unwrap_or(0));
    if cut.is_some() && digits.len() % 2 == 1 && digits[0] >= 8 {
        digits.insert(0, 15);
    }
    whole_number(call, &packed(&digits, 4, 2), cut.is_some())
}

fn whole_number(call: &Call, bytes: &[u8], signed: bool) -> Result<Value> {
    let (numeric, negative) =
        (call.host.numeric(), signed && bytes.first().is_some_and(|&first| first >= 0x80));
    let too_large = || {
        call.bad_value(35, 0)
            .with_hint(format!("it needs more than NUMERIC DIGITS {}", numeric.digits()))
    };
    if bytes.len() < 8 {
        let whole =
            bytes.iter().fold(-i64::from(negative), |sum, &byte| sum << 8 | i64::from(byte));
        return if numeric.fits(whole) {
            Ok(Value::int(whole, StringType::Bytes))
        } else {
            Err(too_large())
        };
    }
    let mut size = memory::copy(bytes)?;
    if negative {
        negate(&mut size);
    }
    let size = &size[size.iter().take_while(|&&byte| byte == 0).count()..];
    if size.len() > numeric.digits() / 2 + 1 {
        return Err(too_large());
    }
    let whole = Decimal::from_bytes(size, call.host.interrupt())
        .map_err(|fault| call.calculation_failed(fault))?;
    if whole.length() > numeric.digits() {
        return Err(too_large());
    }
    Ok(Value::from_decimal(whole.with_sign(negative), &numeric, StringType::Bytes))
}

/// The first argument in two's complement, in `length` bytes or else as few as hold it.
fn whole_bytes(call: &Call, length: Option<usize>, result: &mut Builder) -> Result<()> {
    let (numeric, value) = (call.host.numeric(), call.shown(0));
    let (small, large);
    let (size, negative) = if let Some(whole) = value.as_int().filter(|&whole| numeric.fits(whole))
    {
        small = whole.unsigned_abs().to_be_bytes();
        (&small[whole.unsigned_abs().leading_zeros() as usize / 8..], whole < 0)
    } else {
        let whole = value.number().ok().and_then(|number| number.to_whole(numeric.digits()));
        let whole = whole.ok_or_else(|| call.bad_argument(12, 0))?;
        large = whole
            .to_bytes(call.host.interrupt())
            .map_err(|fault| call.calculation_failed(fault))?;
        (&large[..], whole.is_negative())
    };
    if negative && length.is_none() {
        return Err(call.bad_argument(13, 0));
    }
    let length = length.unwrap_or(size.len().max(1));
    result.repeat(b"\0", length.saturating_sub(size.len()))?;
    result.push(&size[size.len().saturating_sub(length)..])?;
    if negative {
        negate(result.bytes_mut());
    }
    Ok(())
}

fn d2c(call: &mut Call) -> Result<Value> {
    let mut result = Builder::default();
    whole_bytes(call, call.arguments.size(1), &mut result)?;
    result.finish(StringType::Bytes).map(Value::from)
}

fn d2x(call: &mut Call) -> Result<Value> {
    let (length, mut bytes) = (call.arguments.size(1), Builder::default());
    memory::check_length(length.unwrap_or(0))?;
    whole_bytes(call, length.map(|length| length.div_ceil(2)), &mut bytes)?;
    hexadecimal(
        bytes.bytes(),
        length.map_or_else(|| usize::from(bytes.bytes()[0] < 16), |length| length % 2),
    )
}

fn xrange(call: &mut Call) -> Result<Value> {
    let code_point = |index: usize| {
        let end = call.arguments.optional(index).filter(|end| end.is_wide())?;
        end.text().ok()?.parse::<char>().ok().filter(|end| !end.is_ascii())
    };
    if let (Some(first), Some(last)) = (code_point(0), code_point(1)) {
        if last < first {
            return Err(call.must_be(1, "no earlier than argument 1"));
        }
        return Str::from_text(
            &String::from_iter(first..=last),
            call.arguments.string(0).string_type(),
        )
        .map(Value::from);
    }
    let byte = |index: usize, default: u8| match call.arguments.optional(index).map(Str::bytes) {
        None => Ok(default),
        Some(&[byte]) => Ok(byte),
        Some(_) => Err(call.bad_argument(23, index)),
    };
    let (first, last) = (byte(0, 0)?, byte(1, 255)?);
    let range: [u8; 256] = std::array::from_fn(|step| first.wrapping_add(step as u8));
    Str::new(&range[..=last.wrapping_sub(first).into()], StringType::Bytes).map(Value::from)
}
