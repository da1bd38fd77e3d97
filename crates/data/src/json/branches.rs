//! The tails of a stem, stored compactly as a tree.
//!
//! A parsed document has a variable for every few bytes of its JSON, so no tail is kept whole. Each
//! distinct part is stored once. A path that has variables under it is a [`Branch`], and a variable
//! is a [`Leaf`]. Both are sorted by the branch that they are in, and then by their last part.

use std::cell::Cell;
use std::hash::BuildHasher;
use std::ops::Range;

use hashbrown::{DefaultHashBuilder, HashTable};
use rexx_runtime::prelude::*;

/// The number of the branch that is the stem itself. The others are numbered from 1.
pub(super) const ROOT: u32 = 0;

/// The end of a tail: the number of the branch that it is in, and the number of its last part.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Link {
    pub branch: u32,
    pub part: u32,
}

/// A variable.
pub(super) struct Leaf<'a> {
    pub link: Link,
    pub value: &'a Value,
}

/// A path that has variables under it.
pub(super) struct Branch {
    pub link: Link,
    pub number: u32,
}

/// Byte strings, by number.
#[derive(Default)]
pub(super) struct Parts {
    bytes: Vec<u8>,
    ends: Vec<u32>,
}

impl Parts {
    pub fn get(&self, number: u32) -> &[u8] {
        let start = number.checked_sub(1).map_or(0, |previous| self.ends[previous as usize]);
        &self.bytes[start as usize..self.ends[number as usize] as usize]
    }
}

/// The variables of a stem.
pub(super) struct Branches<'a> {
    parts: Parts,
    pub leaves: Vec<Leaf<'a>>,
    pub branches: Vec<Branch>,
    /// For each leaf, whether the JSON accounts for it, either as a value or as a count or key that
    /// shaped the output.
    pub is_used: Vec<Cell<bool>>,
    /// For each branch, the indexes of its first leaf and of its first branch; and then the ends.
    firsts: Vec<[u32; 2]>,
}

/// The indexes of the parts and branches, by their hashes.
#[derive(Default)]
pub(super) struct Numbering {
    parts: HashTable<u32>,
    branches: HashTable<u32>,
    hasher: DefaultHashBuilder,
}

impl Numbering {
    /// The number of a part, if it has been added.
    pub fn find(&self, parts: &Parts, part: &[u8]) -> Option<u32> {
        self.parts.find(self.hasher.hash_one(part), |&number| parts.get(number) == part).copied()
    }

    /// The number of a part, which is added if it is new.
    pub fn part(&mut self, parts: &mut Parts, part: &[u8]) -> Result<u32> {
        if let Some(number) = self.find(parts, part) {
            return Ok(number);
        }
        memory::reserve(&mut parts.bytes, part.len())?;
        parts.bytes.extend_from_slice(part);
        memory::list::push(&mut parts.ends, parts.bytes.len() as u32)?;
        let hash = self.hasher.hash_one(part);
        add_next(&mut self.parts, hash, |&number| self.hasher.hash_one(parts.get(number)))
    }

    /// The number of a branch, which is added if it is new.
    pub fn branch(&mut self, branches: &mut Vec<Branch>, link: Link) -> Result<u32> {
        let hash = self.hasher.hash_one(link);
        if let Some(&index) = self.branches.find(hash, |&it| branches[it as usize].link == link) {
            return Ok(branches[index as usize].number);
        }
        let number = u32::try_from(branches.len() + 1).map_err(|_| Error::out_of_memory())?;
        memory::list::push(branches, Branch { link, number })?;
        let rehash = |&index: &u32| self.hasher.hash_one(branches[index as usize].link);
        add_next(&mut self.branches, hash, rehash).map(|_| number)
    }
}

/// Adds the next index to a table, and returns it.
fn add_next(table: &mut HashTable<u32>, hash: u64, rehash: impl Fn(&u32) -> u64) -> Result<u32> {
    let number = table.len() as u32;
    table.try_reserve(1, &rehash).map_err(|_| Error::out_of_memory())?;
    table.insert_unique(hash, number, rehash);
    Ok(number)
}

impl<'a> Branches<'a> {
    /// Stores variables, without the first `skipped` bytes of each one's tail.
    pub fn new(
        variables: impl Iterator<Item = Result<(Str, &'a Value)>>,
        skipped: usize,
    ) -> Result<Branches<'a>> {
        let (mut parts, mut numbering) = (Parts::default(), Numbering::default());
        let (mut leaves, mut branches) = (Vec::new(), Vec::new());
        for variable in variables {
            let (tail, value) = variable?;
            let mut rest = tail.bytes()[skipped..].split(|&byte| byte == b'.');
            let first = numbering.part(&mut parts, rest.next().unwrap_or_default())?;
            let mut link = Link { branch: ROOT, part: first };
            for part in rest {
                let branch = numbering.branch(&mut branches, link)?;
                link = Link { branch, part: numbering.part(&mut parts, part)? };
            }
            memory::list::push(&mut leaves, Leaf { link, value })?;
        }
        drop(numbering);
        let order = |one: Link, other: Link| {
            let by_part = || parts.get(one.part).cmp(parts.get(other.part));
            one.branch.cmp(&other.branch).then_with(by_part)
        };
        leaves.sort_unstable_by(|one, other| order(one.link, other.link));
        branches.sort_unstable_by(|one, other| order(one.link, other.link));
        let is_used = memory::list::collect(leaves.iter().map(|_| Ok(Cell::new(false))))?;
        u32::try_from(leaves.len()).map_err(|_| Error::out_of_memory())?;
        let (mut leaf, mut branch) = (0, 0);
        let firsts = memory::list::collect((0..branches.len() + 2).map(|number| {
            let is_earlier = |link: Link| (link.branch as usize) < number;
            leaf += leaves[leaf..].iter().take_while(|it| is_earlier(it.link)).count();
            branch += branches[branch..].iter().take_while(|it| is_earlier(it.link)).count();
            Ok([leaf as u32, branch as u32])
        }))?;
        Ok(Branches { parts, leaves, branches, is_used, firsts })
    }

    /// The last part of a tail.
    pub fn part(&self, link: Link) -> &[u8] {
        self.parts.get(link.part)
    }

    /// The indexes of the leaves, and of the branches, that are directly in a branch.
    pub fn within(&self, branch: u32) -> (Range<usize>, Range<usize>) {
        let (first, next) = (self.firsts[branch as usize], self.firsts[branch as usize + 1]);
        (first[0] as usize..next[0] as usize, first[1] as usize..next[1] as usize)
    }
}
