//! Encoding text.

use rexx_error::{Result, memory};

use super::catalog::{ByteOrder, Encoding};
use super::decode::MOST_BYTES_FOR_ONE;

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

    /// Encodes `text`, writing `?` for each character that does not fit. Also returns the first
    /// such. It fails only with error 5.
    pub fn try_encode(self, text: &str) -> Result<Encoded> {
        let codes = text.chars().map(u32::from);
        match self {
            Encoding::Utf8 => {
                let mut copy = String::new();
                memory::text::append(&mut copy, text).map(|()| (copy.into_bytes(), None))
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

fn units<const SIZE: usize>(units: impl Iterator<Item = [u8; SIZE]> + Clone) -> Result<Encoded> {
    let mut bytes = Vec::new();
    memory::reserve(&mut bytes, units.clone().count().saturating_mul(SIZE))?;
    units.for_each(|unit| bytes.extend(unit));
    Ok((bytes, None))
}

fn bytewise(text: &str, encode: impl Fn(char) -> Option<u8>) -> Result<Encoded> {
    let (mut bytes, mut first_unmappable) = (Vec::new(), None);
    memory::reserve(&mut bytes, text.chars().count())?;
    bytes.extend(text.char_indices().filter_map(|(offset, character)| {
        encode(character).or_else(|| {
            first_unmappable.get_or_insert(Unmappable { offset, character });
            encode('?')
        })
    }));
    Ok((bytes, first_unmappable))
}

fn with_web_encoder(text: &str, web: &'static encoding_rs::Encoding) -> Result<Encoded> {
    // Memory is needed for the encoded bytes, and then for decoding them again.
    memory::expect(text.len().saturating_mul(3 * MOST_BYTES_FOR_ONE))?;
    // The encoders write some characters as others, such as ¥ as \, so each is read back.
    let faithful = |text: &str| {
        let (bytes, _, has_unmappable) = web.encode(text);
        (!has_unmappable && web.decode_without_bom_handling(&bytes).0 == text)
            .then(|| bytes.into_owned())
    };
    if let Some(bytes) = faithful(text) {
        return Ok((bytes, None));
    }
    let mut first_unmappable = None;
    let fitted = text.char_indices().map(|(offset, character)| {
        if faithful(character.encode_utf8(&mut [0; 4])).is_some() {
            return character;
        }
        first_unmappable.get_or_insert(Unmappable { offset, character });
        '?'
    });
    let fitted = memory::text::collect(fitted, text.len())?;
    Ok((web.encode(&fitted).0.into_owned(), first_unmappable))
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
