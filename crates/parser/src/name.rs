//! Names that are stored inline when they are short. Otherwise INTERPRET would pay for an
//! allocation at each token.

use std::borrow::{Borrow, Cow};
use std::ops::Deref;

use rexx_error::Insert;
use smallvec::SmallVec;

/// A symbol in upper case and NFC, or the contents of a string.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub struct Name(SmallVec<[u8; Name::INLINE]>);

impl Name {
    /// The most bytes that need no allocation.
    pub(crate) const INLINE: usize = 16;

    /// Copies the first `length` bytes of `text`. If `text` is long enough, it copies a block of
    /// fixed size, which is quicker.
    #[inline(always)]
    pub(crate) fn start_of(text: &[u8], length: usize) -> Name {
        match text.first_chunk() {
            Some(chunk) if length <= Name::INLINE => {
                Name(SmallVec::from_buf_and_len(*chunk, length))
            }
            _ => Name::from(&text[..length]),
        }
    }

    #[inline(always)]
    pub(crate) fn ascii_upper(bytes: &[u8]) -> Name {
        if bytes.len() > Name::INLINE {
            return bytes.to_ascii_uppercase().into();
        }
        let mut room = [0; Name::INLINE];
        room.iter_mut().zip(bytes).for_each(|(place, byte)| *place = byte.to_ascii_uppercase());
        Name(SmallVec::from_buf_and_len(room, bytes.len()))
    }
}

impl Clone for Name {
    #[inline]
    fn clone(&self) -> Name {
        Name::from(&self[..])
    }
}

impl Deref for Name {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.0
    }
}

impl Borrow<[u8]> for Name {
    fn borrow(&self) -> &[u8] {
        self
    }
}

impl From<&[u8]> for Name {
    #[inline]
    fn from(bytes: &[u8]) -> Name {
        Name(SmallVec::from_slice(bytes))
    }
}

impl From<Vec<u8>> for Name {
    fn from(bytes: Vec<u8>) -> Name {
        Name(SmallVec::from_vec(bytes))
    }
}

impl Insert for Name {
    fn to_insert(&self) -> Cow<'_, [u8]> {
        Cow::Borrowed(self)
    }
}
