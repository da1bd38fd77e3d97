//! A string respelled in a pattern's alphabet, and the mapping between offsets in the original and
//! in the spelling.

use rexx_error::Interrupt;
use rexx_unicode::NormalForm;

use super::alphabet::{self, Alphabet};
use rexx_runtime::prelude::*;

/// About how many bytes of a spelling lie between landmarks.
const LANDMARK_INTERVAL: usize = 64;

/// An offset in the original, and the same place in the spelling.
type Landmark = [usize; 2];

pub(super) struct Spelling {
    pub original: Str,
    pub bytes: Vec<u8>,
    /// Between two landmarks, the original and the spelling have the same number of code points, or
    /// else are a single character.
    landmarks: Vec<Landmark>,
}

fn starts_code_point(byte: u8) -> bool {
    byte & 0xC0 != 0x80
}

impl Spelling {
    /// With `composes`, each cluster is spelled as its NFC form would be.
    pub fn new(
        original: &Str,
        alphabet: &Alphabet,
        composes: bool,
        interrupt: &Interrupt,
    ) -> Result<Spelling> {
        let (text, mut bytes) =
            (original.text()?, memory::list::with_capacity(2 * original.len())?);
        let (mut landmarks, mut offset, mut due) = (vec![[0, 0]], 0, LANDMARK_INTERVAL);
        for character in original.characters() {
            if bytes.len() >= due {
                interrupt.check()?;
                memory::list::push(&mut landmarks, [offset, bytes.len()])?;
                due = bytes.len() + LANDMARK_INTERVAL;
            }
            let written = &text[offset..offset + character.len()];
            offset += character.len();
            let composed =
                if composes { NormalForm::Nfc.try_apply(written)? } else { written.into() };
            if composed != written {
                due = 0;
            }
            memory::list::reserve(&mut bytes, 4 * composed.len())?;
            let mut put = |c: char| bytes.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes());
            let mut code_points = composed.chars();
            match code_points.next().map(|first| alphabet.start(first, &composed)) {
                Some(start) if written != "\r\n" => {
                    put(start);
                    code_points.for_each(|c| put(alphabet.continuation(start, c)));
                }
                _ => "\r\n".chars().for_each(put),
            }
        }
        memory::list::push(&mut landmarks, [offset, bytes.len()])?;
        Ok(Spelling { original: original.clone(), bytes, landmarks })
    }

    /// Whether a character starts, or the string ends, at an offset of the spelling.
    pub fn is_boundary(&self, offset: usize, has_clusters: bool) -> bool {
        match self.bytes[offset..] {
            [b'\n', ..] => !has_clusters || !self.bytes[..offset].ends_with(b"\r"),
            [] | [..0x80, ..] => true,
            ref rest => rest
                .first_chunk::<4>()
                .and_then(|stand_in| str::from_utf8(stand_in).ok()?.chars().next())
                .is_some_and(|stand_in| !alphabet::continues(stand_in)),
        }
    }

    /// The offset in the original of a boundary in the spelling.
    pub fn original_offset(&self, spelled: usize) -> usize {
        self.cross(spelled, 1, 0)
    }

    /// The offset in the spelling of a boundary in the original.
    pub fn spelled_offset(&self, original: usize) -> usize {
        self.cross(original, 0, 1)
    }

    fn cross(&self, offset: usize, from: usize, to: usize) -> usize {
        let sides = [self.original.bytes(), &self.bytes];
        let landmark = self.landmarks[self.landmarks.partition_point(|it| it[from] <= offset) - 1];
        let passed = sides[from][landmark[from]..offset].iter().copied();
        let passed = passed.filter(|&byte| starts_code_point(byte)).count();
        let mut starts =
            (landmark[to]..sides[to].len()).filter(|&at| starts_code_point(sides[to][at]));
        starts.nth(passed).unwrap_or(sides[to].len())
    }
}
