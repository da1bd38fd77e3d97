//! The index by which a path is followed without scanning the document again.
//!
//! An [`Outline`] lists where the *entries* of one array or object start: its items, or its
//! members. It is made when a path first enters that container. It keeps the outlines of the large
//! containers within it, but only that of the small one that was entered last. So the index takes
//! about four bytes for each entry of a large container, and no step scans much text twice.
//!
//! Offsets are from the container's opening bracket. An edit therefore changes only the outlines on
//! its path, and in those only the entries that come after it.

use std::borrow::Cow;
use std::hash::BuildHasher;
use std::ops::Range;

use hashbrown::{DefaultHashBuilder, HashTable};
use rexx_runtime::prelude::*;

use super::syntax::Scanner;

/// The bytes in the smallest container whose outline is kept.
const LARGE: usize = 512;

/// The most members among which a key is sought one by one.
const FEW_MEMBERS: usize = 16;

/// The places of the entries of one array or object.
#[derive(Default)]
pub(super) struct Outline {
    is_object: bool,
    /// The offset of each item, or of each member's key. A string has under 4 GiB.
    starts: Vec<u32>,
    /// The offset of the closing bracket.
    close: usize,
    keys: Option<Box<KeyTable>>,
    /// The outlines of large values, by entry. It is no longer than it has had to be.
    large: Vec<Option<Box<Outline>>>,
    /// The outline of the small value at `recent_entry`. Its memory is used for the next one.
    recent: Option<Box<Outline>>,
    recent_entry: Option<usize>,
}

/// The members of an object, by key.
#[derive(Default)]
struct KeyTable {
    /// The hash of each key, and the last member that has that key.
    members: HashTable<(u32, u32)>,
    /// The number of members that have been entered. Any others have been appended since.
    entered: usize,
    hasher: DefaultHashBuilder,
}

impl KeyTable {
    /// Whether no two of the members that have been entered have the same key.
    fn is_unique(&self) -> bool {
        self.members.len() == self.entered
    }

    /// Removes a member, and renumbers those after it. No key may be repeated.
    fn remove(&mut self, removed: u32) {
        self.members.retain(|(_, member)| {
            let is_kept = *member != removed;
            *member -= u32::from(*member > removed);
            is_kept
        });
        self.entered = self.members.len();
    }
}

/// What an edit has done to the entries of a container.
#[derive(Clone, Copy)]
pub(super) enum Change {
    /// This entry has another value.
    Replaced(usize),
    /// There is a new last entry, at this offset from the opening bracket.
    Appended(usize),
    /// This entry is gone.
    Removed(usize),
}

impl Outline {
    /// The outline of a whole document. It is like an array whose one item is the value at `span`.
    pub fn of_document(span: Range<usize>) -> Outline {
        Outline { starts: vec![span.start as u32], close: span.end, ..Outline::default() }
    }

    /// Makes this the outline of the container at the start of `text`, which is at level `depth`.
    fn scan(&mut self, call: &Call, text: &[u8], depth: usize) -> Result<()> {
        self.starts.clear();
        self.large.clear();
        (self.is_object, self.keys, self.recent_entry) = (text[0] == b'{', None, None);
        let (mut scanner, interrupt) = (Scanner { text, offset: 1 }, call.program.interrupt());
        while !matches!(scanner.peek(), b']' | b'}') {
            interrupt.check()?;
            memory::list::reserve(&mut self.starts, 1)?;
            self.starts.push(scanner.offset as u32);
            if self.is_object {
                scanner.skip_string();
            }
            scanner.skip_value(depth)?;
        }
        self.close = scanner.offset;
        Ok(())
    }

    /// Updates the index for an edit that has made the text longer by `growth` bytes. `route` has
    /// the entries that were entered on the way to the container that has changed.
    pub fn update(&mut self, route: &[usize], change: Change, growth: isize) -> Result<()> {
        let mut outline = self;
        for &entry in route {
            outline.shift(entry + 1, growth);
            let kept = outline.large.get_mut(entry).and_then(Option::as_mut);
            outline = kept.or(outline.recent.as_mut()).expect("the entry has just been entered");
        }
        match change {
            Change::Replaced(entry) => {
                outline.shift(entry + 1, growth);
                outline.large.get_mut(entry).map(Option::take);
            }
            Change::Appended(start) => {
                outline.shift(outline.starts.len(), growth);
                memory::list::push(&mut outline.starts, start as u32)?;
            }
            Change::Removed(entry) => {
                outline.starts.remove(entry);
                outline.shift(entry, growth);
                if entry < outline.large.len() {
                    outline.large.remove(entry);
                }
                outline.keys.take_if(|keys| !keys.is_unique());
                outline.keys.iter_mut().for_each(|keys| keys.remove(entry as u32));
            }
        }
        outline.recent_entry = None;
        Ok(())
    }

    /// Moves the entries from `first` on, and the closing bracket.
    fn shift(&mut self, first: usize, growth: isize) {
        if growth != 0 {
            for start in &mut self.starts[first..] {
                *start = start.wrapping_add_signed(growth as i32);
            }
            self.close = self.close.wrapping_add_signed(growth);
        }
    }
}

/// An array or object in a document. The offsets that it returns are from the start of `text`.
pub(super) struct Container<'a> {
    /// The whole document.
    pub text: &'a [u8],
    /// The offset of the opening bracket.
    pub open: usize,
    depth: usize,
    outline: &'a mut Outline,
}

impl<'a> Container<'a> {
    /// The container whose one entry is the whole value of the document.
    pub fn document(text: &'a [u8], outline: &'a mut Outline) -> Container<'a> {
        Container { text, open: 0, depth: 0, outline }
    }

    pub fn is_object(&self) -> bool {
        self.outline.is_object
    }

    pub fn count(&self) -> usize {
        self.outline.starts.len()
    }

    /// The offset of the closing bracket.
    pub fn close(&self) -> usize {
        self.open + self.outline.close
    }

    /// The offset of an item, or of a member's key.
    pub fn start(&self, entry: usize) -> usize {
        self.open + self.outline.starts[entry] as usize
    }

    /// A scanner at the start of an entry.
    pub fn scanner(&self, entry: usize) -> Scanner<'a> {
        Scanner { text: self.text, offset: self.start(entry) }
    }

    /// A scanner at the value of an entry.
    pub fn value(&self, entry: usize) -> Scanner<'a> {
        let mut scanner = self.scanner(entry);
        if self.is_object() {
            scanner.skip_string();
            scanner.peek();
        }
        scanner
    }

    /// The offset just past the value of an entry.
    pub fn end(&self, entry: usize) -> usize {
        let next = if entry + 1 < self.count() { self.start(entry + 1) } else { self.close() };
        let before = self.text[..next].trim_ascii_end();
        before.strip_suffix(b",").map_or(before, <[u8]>::trim_ascii_end).len()
    }

    pub fn key(&self, member: usize) -> Result<Cow<'a, [u8]>> {
        self.scanner(member).string()
    }

    /// Returns the array or object that is the value of an entry.
    pub fn enter(self, call: &Call, entry: usize) -> Result<Container<'a>> {
        let (open, depth) = (self.value(entry).offset, self.depth + 1);
        let is_kept = matches!(self.outline.large.get(entry), Some(Some(_)));
        let is_small = !is_kept && self.end(entry) - open < LARGE;
        let Container { text, outline: outer, .. } = self;
        let outline = if is_small {
            let inner = outer.recent.get_or_insert_default();
            if outer.recent_entry.take() != Some(entry) {
                inner.scan(call, &text[open..], depth)?;
            }
            outer.recent_entry = Some(entry);
            inner
        } else {
            if !is_kept {
                let more = (entry + 1).saturating_sub(outer.large.len());
                memory::expect(LARGE)?;
                memory::list::reserve(&mut outer.large, more)?;
                outer.large.extend(std::iter::repeat_with(|| None).take(more));
                let mut inner = Box::<Outline>::default();
                inner.scan(call, &text[open..], depth)?;
                outer.large[entry] = Some(inner);
            }
            outer.large[entry].get_or_insert_default()
        };
        Ok(Container { text, open, depth, outline })
    }

    /// Finds the last member that has this key.
    pub fn member(&mut self, key: &[u8]) -> Result<Option<usize>> {
        if self.count() <= FEW_MEMBERS {
            return self.member_before(self.count(), key);
        }
        let mut keys = self.outline.keys.take().unwrap_or_default();
        self.complete(&mut keys)?;
        let found = self.look_up(&keys, keys.hasher.hash_one(key) as u32, key);
        self.outline.keys = Some(keys);
        found
    }

    /// Whether an entry that has just been found is a member whose key an earlier one has too.
    pub fn is_repeated(&self, entry: usize) -> Result<bool> {
        if !self.is_object() || self.outline.keys.as_ref().is_some_and(|it| it.is_unique()) {
            return Ok(false);
        }
        Ok(self.member_before(entry, &self.key(entry)?)?.is_some())
    }

    /// Finds the last member before `limit` that has this key, by trying each in turn.
    fn member_before(&self, limit: usize, key: &[u8]) -> Result<Option<usize>> {
        let wanted = key.first().copied().unwrap_or(b'"');
        for member in (0..limit).rev() {
            let first = self.text[self.start(member) + 1];
            if (first == wanted || first == b'\\') && *self.key(member)? == *key {
                return Ok(Some(member));
            }
        }
        Ok(None)
    }

    fn look_up(&self, keys: &KeyTable, hash: u32, key: &[u8]) -> Result<Option<usize>> {
        for &(own_hash, member) in keys.members.iter_hash(widened(hash)) {
            if own_hash == hash && *self.key(member as usize)? == *key {
                return Ok(Some(member as usize));
            }
        }
        Ok(None)
    }

    /// Enters the members that the table does not have yet.
    fn complete(&self, keys: &mut KeyTable) -> Result<()> {
        let rehash = |&(hash, _): &(u32, u32)| widened(hash);
        let new = keys.entered..self.count();
        keys.members.try_reserve(new.len(), rehash).map_err(|_| Error::out_of_memory())?;
        for member in new {
            let key = self.key(member)?;
            let hash = keys.hasher.hash_one(&*key) as u32;
            let earlier = self.look_up(keys, hash, &key)?;
            let is_earlier = |&(_, other): &(u32, u32)| Some(other as usize) == earlier;
            keys.members.entry(widened(hash), is_earlier, rehash).insert((hash, member as u32));
        }
        keys.entered = self.count();
        Ok(())
    }
}

/// A hash for [`HashTable`], which uses both the low bits and the high bits.
fn widened(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
