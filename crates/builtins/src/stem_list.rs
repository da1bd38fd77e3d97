//! A stem as functions use it: a list of items, and the variables that are named within it.

use std::ops::Deref;

use rexx_error::Result;
use rexx_value::{Str, StringType, Tail, Value, View};

use crate::Host;
use crate::library::growth;

/// A stem, or the part of one whose tails start alike.
pub struct StemList(rexx_hosts::StemList);

impl Deref for StemList {
    type Target = rexx_hosts::StemList;

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl StemList {
    /// The stem with this name, with or without its period, if that is a variable's name.
    pub fn named(
        host: &mut dyn Host,
        name: &[u8],
        default: StringType,
    ) -> Result<Option<StemList>> {
        Ok(rexx_hosts::StemList::named(host, name, default)?.map(StemList))
    }

    /// Sets items from 1 on, and their count.
    pub(crate) fn fill(&self, items: impl IntoIterator<Item = Result<Value>>) -> Result<usize> {
        let mut count = 0;
        for item in items {
            count += 1;
            self.set(count, item?)?;
        }
        self.set_count(count).map(|()| count)
    }

    /// The value of the variable with this tail, which may be the stem's default.
    pub(crate) fn get_named(&self, tail: &[u8]) -> Result<Option<Value>> {
        Ok(self.stem.borrow().get(&self.tail(tail)?))
    }

    pub(crate) fn set_named(&self, tail: &[u8], value: Value) -> Result<()> {
        self.stem.borrow_mut().set(self.tail(tail)?, value)
    }

    pub(crate) fn remove(&self, number: usize) -> Result<()> {
        self.numbered(number).and_then(|tail| self.stem.borrow_mut().remove(&tail))
    }

    /// Leaves a variable as if it had never been set, so that it has the stem's default.
    pub(crate) fn vacate(&self, tail: &Tail) -> Result<()> {
        let mut stem = self.stem.borrow_mut();
        if stem.stored(tail).is_some() {
            stem.forget(tail);
            return Ok(());
        }
        // It is exposed, and its value is in another stem.
        match stem.default_value().cloned() {
            Some(default) => stem.set(tail.clone(), default),
            None => stem.remove(tail),
        }
    }

    /// The whole tails of `name` and `name.`, for a path within this part that is null or ends
    /// with a period. A program may DROP either, meaning all that is under it.
    fn spellings(&self, path: &[u8]) -> Result<impl Iterator<Item = Tail> + use<>> {
        let dotted = self.tail(path)?;
        let plain = dotted.spelling()?.bytes().strip_suffix(b".").map(Tail::of_bytes);
        Ok(plain.transpose()?.map(|plain| [plain, dotted]).into_iter().flatten())
    }

    /// Whether such a path has been dropped, as far as the stem has noted it.
    pub(crate) fn was_dropped(&self, path: &[u8]) -> Result<bool> {
        Ok(self.spellings(path)?.any(|tail| self.stem.borrow().was_dropped(&tail)))
    }

    /// Takes back the note that such a path was dropped, as it now has new content.
    pub(crate) fn revive(&self, path: &[u8]) -> Result<()> {
        let mut stem = self.stem.borrow_mut();
        for tail in self.spellings(path)? {
            if stem.was_dropped(&tail) {
                stem.forget(&tail);
            }
        }
        Ok(())
    }

    /// The name of the variable with this tail, for a message.
    pub(crate) fn name_of(&self, tail: &[u8]) -> String {
        let shown = |part: &[u8]| rexx_error::printable(&part[..part.len().min(250)]);
        shown(&self.name) + &shown(tail)
    }

    /// The variables that are set, each with its tail within this part, in no order.
    pub(crate) fn variables(&self) -> Result<Vec<(Str, Value)>> {
        let stem = self.stem.borrow();
        let variable = |tail: Str| {
            let value = stem.get(&Tail::of_str(tail.clone()))?;
            Some(self.within(tail).map(|rest| (rest, value)))
        };
        growth::collect(stem.tails_under(&self.prefix)?.into_iter().filter_map(variable))
    }

    /// The tails that are set, within this part, in the order of DO OVER.
    pub(crate) fn sorted_tails(&self) -> Result<Vec<Str>> {
        self.stem.borrow().tails_in_order(&self.prefix)
    }

    /// A tail of the whole stem, without what all the tails of this part start with.
    fn within(&self, tail: Str) -> Result<Str> {
        if self.prefix.is_empty() { Ok(tail) } else { tail.slice(self.prefix.len()..tail.len()) }
    }

    /// Drops every variable in it.
    pub(crate) fn clear(&self) -> Result<()> {
        if self.prefix.is_empty() {
            return self.stem.borrow_mut().reset(None);
        }
        let tails = self.stem.borrow().tails_under(&self.prefix)?;
        let has_default = self.stem.borrow().default_value().is_some();
        tails.into_iter().map(Tail::of_str).try_for_each(|tail| match has_default {
            true => self.stem.borrow_mut().remove(&tail),
            false => self.vacate(&tail),
        })
    }
}
