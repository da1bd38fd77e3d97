//! Strings that are used as lists of characters, as in STRIP, VERIFY and TRANSLATE.
//!
//! CR LF is one grapheme cluster, but a program that lists `'0D0A'x` means either character. So
//! here it is always two characters, both in the list and in the string that is looked up in it.

use memchr::{memchr, memmem};
use rexx_error::{Result, memory};
use rexx_unicode::NormalForm;

use crate::{Str, StringType, View};

const CR_LF: &[u8] = b"\r\n";

/// NFC never shrinks a text by this factor, so a character that is so much longer than a list
/// cannot be in it, and need not be normalized.
const MOST_SHRINKAGE: usize = 4;

impl Str {
    /// The bytes of each character from `offset` on, with CR LF as two characters.
    #[inline]
    pub fn list_items_from(&self, offset: usize) -> impl DoubleEndedIterator<Item = &[u8]> {
        self.characters_from(offset).flat_map(|character| {
            let (first, rest) =
                character.split_at(if character == CR_LF { 1 } else { character.len() });
            std::iter::once(first).chain((!rest.is_empty()).then_some(rest))
        })
    }

    /// The offset in this list of an item from [`Str::list_items_from`]. In a TEXT list, a
    /// canonically equivalent character is found too.
    #[inline]
    pub fn find_character(&self, character: &[u8]) -> Option<usize> {
        if let &[line_end @ (b'\r' | b'\n')] = character {
            return memchr(line_end, self.bytes());
        }
        match str::from_utf8(character) {
            _ if character.len() > MOST_SHRINKAGE * self.len() => None,
            Ok(text) if self.string_type() == StringType::Text => {
                self.find(NormalForm::Nfc.apply(text).as_bytes(), 0)
            }
            _ => self.find(character, 0),
        }
    }
}

/// A list of characters whose items are numbered from 0, as in the tables of TRANSLATE.
pub struct NumberedList<'a> {
    list: &'a Str,
    /// Each LF that shares a cluster with a CR, in order.
    joined_line_feeds: Vec<LineFeed>,
}

struct LineFeed {
    offset: usize,
    number: usize,
}

impl<'a> NumberedList<'a> {
    /// Numbers the characters of `list`, or fails with error 5.
    pub fn new(list: &'a Str) -> Result<NumberedList<'a>> {
        let mut joined_line_feeds = Vec::new();
        if list.is_wide() && list.string_type() != StringType::Codepoints {
            for (earlier, pair) in memmem::find_iter(list.bytes(), CR_LF).enumerate() {
                let (offset, number) = (pair + 1, list.index_of(pair) + earlier + 1);
                memory::list::push(&mut joined_line_feeds, LineFeed { offset, number })?;
            }
        }
        Ok(NumberedList { list, joined_line_feeds })
    }

    /// The number of the first item that [`Str::find_character`] takes to be `character`.
    pub fn number_of(&self, character: &[u8]) -> Option<usize> {
        let offset = self.list.find_character(character)?;
        let earlier = self.joined_line_feeds.partition_point(|feed| feed.offset < offset);
        Some(self.list.index_of(offset) + earlier)
    }

    /// The bytes of the item with this number.
    pub fn get(&self, number: usize) -> Option<&'a [u8]> {
        let earlier = self.joined_line_feeds.partition_point(|feed| feed.number < number);
        match self.joined_line_feeds.get(earlier) {
            Some(feed) if feed.number == number => Some(b"\n"),
            Some(feed) if feed.number == number + 1 => Some(b"\r"),
            _ => Some(self.list.part(number - earlier, 1).0).filter(|item| !item.is_empty()),
        }
    }
}
