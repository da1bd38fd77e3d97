//! Decoding one character at a time, so that a stream always knows its byte position.

use std::borrow::Cow;

use encoding_rs::DecoderResult;
use rexx_error::{Result, memory};

use super::catalog::{ByteOrder, Encoding};

/// The byte that starts an escape sequence in ISO-2022-JP.
pub(super) const ESCAPE: u8 = 0x1B;

/// The most memory that encoding_rs takes to decode one byte.
pub(super) const MOST_BYTES_FOR_ONE: usize = 4;

/// An ill-formed sequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("ill-formed sequence at byte offset {offset}")]
pub struct BadBytes {
    /// Where it starts, from 0.
    pub offset: usize,
    /// How many bytes it has.
    pub length: usize,
}

/// What the bytes at the start of the input stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decoded {
    /// A character.
    Char(char),
    /// Two characters, as four sequences of Big5 give.
    Pair(char, char),
    /// No character: an escape sequence of ISO-2022-JP.
    Shift,
    /// A maximal ill-formed subpart.
    Bad,
}

/// The state of decoding. It is small and `Copy`, so looking ahead is a matter of copying it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Decoder {
    encoding: Encoding,
    /// The escape sequence in force in ISO-2022-JP, the one encoding with a state.
    shift: Option<[u8; 3]>,
}

impl Decoder {
    /// A decoder for the start of the data, after any byte order mark.
    pub fn new(encoding: Encoding) -> Decoder {
        Decoder { encoding, shift: None }
    }

    /// The encoding that it decodes.
    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    /// As [`Decoder::try_decode`], for bytes that are known to be few.
    pub fn decode(&mut self, bytes: &[u8]) -> (String, Option<BadBytes>) {
        self.try_decode(bytes).expect("there is memory for a short text")
    }

    /// Decodes bytes that end between characters, giving U+FFFD for each ill-formed sequence.
    /// Also returns the first such sequence. It fails only with error 5.
    pub fn try_decode(&mut self, bytes: &[u8]) -> Result<(String, Option<BadBytes>)> {
        let well_formed = match self.encoding {
            Encoding::Utf8 => str::from_utf8(bytes).ok().map(Cow::Borrowed),
            Encoding::Web(web) if web != encoding_rs::ISO_2022_JP => {
                memory::expect(bytes.len().saturating_mul(MOST_BYTES_FOR_ONE))?;
                web.decode_without_bom_handling_and_without_replacement(bytes)
            }
            _ => None,
        };
        let (mut text, mut first_bad, mut offset) = (String::new(), None, 0);
        match well_formed {
            Some(Cow::Owned(text)) => return Ok((text, None)),
            Some(Cow::Borrowed(all)) => {
                return memory::text::append(&mut text, all).map(|()| (text, None));
            }
            None => {
                text = memory::text::with_capacity(bytes.len() / self.encoding.line_end().len())?
            }
        }
        while let Some((decoded, length)) = self.step(&bytes[offset..], true) {
            match decoded {
                Decoded::Char(c) => memory::text::push(&mut text, c)?,
                Decoded::Pair(first, second) => [first, second]
                    .into_iter()
                    .try_for_each(|c| memory::text::push(&mut text, c))?,
                Decoded::Shift => {}
                Decoded::Bad => {
                    first_bad.get_or_insert(BadBytes { offset, length });
                    memory::text::push(&mut text, char::REPLACEMENT_CHARACTER)?;
                }
            }
            offset += length;
        }
        Ok((text, first_bad))
    }

    /// Decodes the start of `bytes`, and returns the result and the number of bytes used. Returns
    /// `None` if `bytes` is empty, or if it ends inside a character and `last` is false.
    pub fn step(&mut self, bytes: &[u8], last: bool) -> Option<(Decoded, usize)> {
        let &first = bytes.first()?;
        let single = |c: char| Some((Decoded::Char(c), 1));
        let complete = match self.encoding {
            Encoding::Utf8 | Encoding::Ascii if first.is_ascii() => single(first.into()),
            Encoding::Utf8 => utf8(bytes),
            Encoding::Utf16(order) => utf16(bytes, order),
            Encoding::Utf32(order) => unit(bytes, 4, order).map(|code| (scalar(code), 4)),
            Encoding::Ascii => Some((Decoded::Bad, 1)),
            Encoding::Latin1 => single(first.into()),
            Encoding::Dos(page) => page.decode(first).map_or(Some((Decoded::Bad, 1)), single),
            Encoding::Ebcdic(page) => single(page.decode(first)),
            Encoding::Web(web) => self.web(web, bytes, last),
        };
        complete.or(last.then_some((Decoded::Bad, bytes.len())))
    }

    fn web(
        &mut self,
        web: &'static encoding_rs::Encoding,
        bytes: &[u8],
        last: bool,
    ) -> Option<(Decoded, usize)> {
        let mut decoder = web.new_decoder_without_bom_handling();
        let mut output = [0; 32];
        if web == encoding_rs::ISO_2022_JP {
            match *bytes {
                [ESCAPE, a @ b'(', b @ (b'B' | b'J' | b'I'), ..]
                | [ESCAPE, a @ b'$', b @ (b'@' | b'B'), ..] => {
                    self.shift = Some([ESCAPE, a, b]);
                    return Some((Decoded::Shift, 3));
                }
                [ESCAPE] | [ESCAPE, b'(' | b'$'] if !last => return None,
                [ESCAPE, ..] => return Some((Decoded::Bad, 1)),
                // No character spans a line end, whatever the shift.
                [b'\n', ..] => return Some((Decoded::Char('\n'), 1)),
                [_, b'\n' | ESCAPE, ..] if matches!(self.shift, Some([_, b'$', _])) => {
                    return Some((Decoded::Bad, 1));
                }
                _ => {}
            }
            if let Some(shift) = self.shift {
                let _ = decoder.decode_to_utf8_without_replacement(&shift, &mut output, false);
            }
        }
        for fed in 1..=bytes.len() {
            let (result, _, written) = decoder.decode_to_utf8_without_replacement(
                &bytes[fed - 1..fed],
                &mut output,
                false,
            );
            if let DecoderResult::Malformed(length, _) = result {
                return Some((Decoded::Bad, usize::from(length).clamp(1, fed)));
            }
            let mut chars = str::from_utf8(&output[..written]).unwrap_or_default().chars();
            match (chars.next(), chars.next()) {
                (Some(first), Some(second)) => return Some((Decoded::Pair(first, second), fed)),
                (Some(only), None) => return Some((Decoded::Char(only), fed)),
                _ => {}
            }
        }
        None
    }
}

impl Encoding {
    /// Decodes all of `bytes`, with U+FFFD for each ill-formed sequence, and gives the first such
    /// too; or fails with error 5. Only an [unstated](ByteOrder::Unstated) order consumes a mark.
    pub fn try_decode(self, bytes: &[u8]) -> Result<(String, Option<BadBytes>)> {
        let (encoding, mark) = match self {
            Encoding::Utf16(ByteOrder::Unstated) | Encoding::Utf32(ByteOrder::Unstated) => {
                self.settled_by(bytes)
            }
            _ => (self, 0),
        };
        let (text, bad) = Decoder::new(encoding).try_decode(&bytes[mark..])?;
        Ok((text, bad.map(|bad| BadBytes { offset: bad.offset + mark, ..bad })))
    }

    /// As [`Encoding::try_decode`], for bytes that are known to be few. Without `replace`, an
    /// ill-formed sequence is an error.
    pub fn decode(self, bytes: &[u8], replace: bool) -> std::result::Result<String, BadBytes> {
        match self.try_decode(bytes).expect("there is memory for a short text") {
            (_, Some(bad)) if !replace => Err(bad),
            (text, _) => Ok(text),
        }
    }
}

fn utf8(bytes: &[u8]) -> Option<(Decoded, usize)> {
    let window = &bytes[..bytes.len().min(4)];
    match window.utf8_chunks().next()?.valid().chars().next() {
        Some(c) => Some((Decoded::Char(c), c.len_utf8())),
        None => Some((Decoded::Bad, str::from_utf8(window).err()?.error_len()?)),
    }
}

fn utf16(bytes: &[u8], order: ByteOrder) -> Option<(Decoded, usize)> {
    let high = unit(bytes, 2, order)?;
    if !(0xD800..0xDC00).contains(&high) {
        return Some((scalar(high), 2));
    }
    let joined = join_surrogates(high, unit(&bytes[2..], 2, order)?);
    Some(joined.map_or((Decoded::Bad, 2), |code| (scalar(code), 4)))
}

/// The code point of a surrogate pair, if this is one.
pub(super) fn join_surrogates(high: u32, low: u32) -> Option<u32> {
    ((0xD800..0xDC00).contains(&high) && (0xDC00..0xE000).contains(&low))
        .then(|| 0x10000 + ((high - 0xD800) << 10) + (low - 0xDC00))
}

fn unit(bytes: &[u8], size: usize, order: ByteOrder) -> Option<u32> {
    let unit = bytes.get(..size)?.iter();
    let shift_in = |code: u32, &byte: &u8| code << 8 | u32::from(byte);
    Some(if order == ByteOrder::Little { unit.rfold(0, shift_in) } else { unit.fold(0, shift_in) })
}

fn scalar(code: u32) -> Decoded {
    char::from_u32(code).map_or(Decoded::Bad, Decoded::Char)
}
