//! Encoding text.

use rexx_error::{Result, memory};

use super::catalog::{ByteOrder, Encoding};
use super::decode::{ESCAPE, MOST_BYTES_FOR_ONE};
use super::{decode_only, respell};

/// A character that an encoding lacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the encoding has no {character:?}, which is at byte offset {offset}")]
pub struct Unmappable {
    /// Where it starts in the text, in bytes from 0.
    pub offset: usize,
    /// The character.
    pub character: char,
}

/// The encoded bytes, and the first character that could not be encoded.
type Encoded = (Vec<u8>, Option<Unmappable>);

impl Encoding {
    /// As [`Encoding::try_encode`], for text that is known to be short.
    pub fn encode(self, text: &str) -> Encoded {
        self.try_encode(text).expect("there is memory for a short text")
    }

    /// Encodes `text`. A character that the encoding lacks is written in a canonically equivalent
    /// spelling, or failing that as `?`. Also returns the first character that became `?`. It fails
    /// only with error 5.
    pub fn try_encode(self, text: &str) -> Result<Encoded> {
        if let Some(bytes) = self.encode_exactly(text)? {
            return Ok((bytes, None));
        }
        let mut encoder = FittingEncoder { encoding: self, bytes: Vec::new(), run: String::new() };
        let mut first_unmappable = None;
        for (start, sequence) in respell::combining_sequences(text) {
            if encoder.push(sequence)? {
                continue;
            }
            for (offset, character) in sequence.char_indices() {
                if !encoder.push(character.encode_utf8(&mut [0; 4]))? {
                    first_unmappable
                        .get_or_insert(Unmappable { offset: start + offset, character });
                    encoder.push("?")?;
                }
            }
        }
        encoder.end_run()?;
        Ok((encoder.bytes, first_unmappable))
    }

    /// Whether [`Encoding::encode_exactly`] can encode `c`.
    fn has(self, c: char) -> bool {
        c.is_ascii_alphanumeric()
            || matches!(self.encode_exactly(c.encode_utf8(&mut [0; 4])), Ok(Some(_)))
    }

    /// Encodes the very code points of `text`, or returns `None` if one of them does not fit.
    fn encode_exactly(self, text: &str) -> Result<Option<Vec<u8>>> {
        let codes = text.chars().map(u32::from);
        match self {
            Encoding::Utf8 => {
                let mut copy = String::new();
                memory::text::append(&mut copy, text).map(|()| Some(copy.into_bytes()))
            }
            Encoding::Utf16(ByteOrder::Little) => units(text.encode_utf16().map(u16::to_le_bytes)),
            Encoding::Utf16(_) => units(text.encode_utf16().map(u16::to_be_bytes)),
            Encoding::Utf32(ByteOrder::Little) => units(codes.map(u32::to_le_bytes)),
            Encoding::Utf32(_) => units(codes.map(u32::to_be_bytes)),
            Encoding::Ascii => bytewise(text, |c| c.is_ascii().then_some(c as u8)),
            Encoding::Latin1 => bytewise(text, |c| u8::try_from(c).ok()),
            Encoding::Dos(page) => bytewise(text, |c| page.encode(c)),
            Encoding::Ebcdic(page) => bytewise(text, |c| page.encode(c)),
            Encoding::Web(web) => with_web_encoder(text, web),
        }
    }
}

/// Encodes text a few characters at a time, looking for a way to write each.
struct FittingEncoder {
    encoding: Encoding,
    bytes: Vec<u8>,
    /// Characters that fit and are yet to be encoded. They wait so that ISO-2022-JP does not shift
    /// in and out for each one.
    run: String,
}

impl FittingEncoder {
    /// Adds one combining sequence, and returns whether there was a way to write it.
    fn push(&mut self, sequence: &str) -> Result<bool> {
        let fits = |c| self.encoding.has(c);
        if sequence.chars().all(fits) {
            memory::text::append(&mut self.run, sequence)?;
        } else if let Some(spelling) = respell::equivalent(sequence, &fits)? {
            memory::text::append(&mut self.run, &spelling)?;
        } else if let Some(bytes) = decode_only::bytes_for(self.encoding, sequence) {
            self.end_run().and_then(|()| self.append(bytes))?;
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    fn end_run(&mut self) -> Result<()> {
        let bytes = self.encoding.encode_exactly(&self.run)?.unwrap_or_default();
        self.run.clear();
        self.append(&bytes)
    }

    fn append(&mut self, bytes: &[u8]) -> Result<()> {
        // ISO-2022-JP does not allow one escape sequence directly after another.
        if self.encoding == Encoding::Web(encoding_rs::ISO_2022_JP)
            && bytes.starts_with(&[ESCAPE])
            && let Some(earlier) = self.bytes.strip_suffix(decode_only::TO_ASCII)
        {
            self.bytes.truncate(earlier.len());
        }
        memory::reserve(&mut self.bytes, bytes.len()).map(|()| self.bytes.extend_from_slice(bytes))
    }
}

fn units<const SIZE: usize>(
    units: impl Iterator<Item = [u8; SIZE]> + Clone,
) -> Result<Option<Vec<u8>>> {
    let mut bytes = Vec::new();
    memory::reserve(&mut bytes, units.clone().count().saturating_mul(SIZE))?;
    units.for_each(|unit| bytes.extend(unit));
    Ok(Some(bytes))
}

fn bytewise(text: &str, encode: impl Fn(char) -> Option<u8>) -> Result<Option<Vec<u8>>> {
    let length = text.chars().count();
    let mut bytes = memory::with_capacity(length)?;
    bytes.extend(text.chars().map_while(encode));
    Ok((bytes.len() == length).then_some(bytes))
}

fn with_web_encoder(text: &str, web: &'static encoding_rs::Encoding) -> Result<Option<Vec<u8>>> {
    // Memory is needed for the encoded bytes, and then for decoding them again.
    memory::expect(text.len().saturating_mul(3 * MOST_BYTES_FOR_ONE))?;
    // The encoders write some characters as others, such as ¥ as \, so each is read back.
    let (bytes, _, has_unmappable) = web.encode(text);
    let is_faithful = !has_unmappable && web.decode_without_bom_handling(&bytes).0 == text;
    Ok(is_faithful.then(|| bytes.into_owned()))
}

/// As [`try_with_question_marks`], for bytes that are known to be few.
pub fn with_question_marks(bytes: &[u8]) -> String {
    try_with_question_marks(bytes).expect("there is memory for a short text")
}

/// Text that should be UTF-8, with `?` for each ill-formed sequence; or error 5.
pub fn try_with_question_marks(bytes: &[u8]) -> Result<String> {
    let mut text = memory::text::with_capacity(bytes.len())?;
    let mark = |bad: &[u8]| if bad.is_empty() { "" } else { "?" };
    text.extend(bytes.utf8_chunks().flat_map(|chunk| [chunk.valid(), mark(chunk.invalid())]));
    Ok(text)
}
