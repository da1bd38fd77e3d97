//! The variables of one running program, by shallow binding.
//!
//! Each name has one slot, stamped with the depth of PROCEDURE that it belongs to. A routine sees
//! only slots with its own stamp. Its first write to another saves the old contents on a trail,
//! so a call pays only for the variables that it sets or exposes.

use rexx_value::{SharedStem, Value};

use crate::program::{Names, Slot};
use crate::tree::Exposed;

struct Binding<T> {
    content: Option<T>,
    depth: u32,
}

/// What a slot held before a routine took it over.
struct Saved<T> {
    content: Option<T>,
    depth: u32,
    slot: Slot,
}

pub(crate) struct Scoped<T> {
    slots: Vec<Binding<T>>,
    trail: Vec<Saved<T>>,
    depth: u32,
}

impl<T> Default for Scoped<T> {
    fn default() -> Scoped<T> {
        Scoped { slots: Vec::new(), trail: Vec::new(), depth: 0 }
    }
}

impl<T> Scoped<T> {
    #[inline(always)]
    pub fn get(&self, slot: Slot) -> Option<&T> {
        self.slots
            .get(slot.0 as usize)
            .filter(|binding| binding.depth == self.depth)?
            .content
            .as_ref()
    }

    #[inline(always)]
    pub fn get_mut(&mut self, slot: Slot) -> Option<&mut T> {
        self.slots
            .get_mut(slot.0 as usize)
            .filter(|binding| binding.depth == self.depth)?
            .content
            .as_mut()
    }

    #[inline(always)]
    pub fn set(&mut self, slot: Slot, content: Option<T>) {
        match self.slots.get_mut(slot.0 as usize) {
            Some(binding) if binding.depth == self.depth => binding.content = content,
            _ => {
                std::hint::cold_path();
                self.set_first(slot, content);
            }
        }
    }

    #[inline(never)]
    fn set_first(&mut self, slot: Slot, content: Option<T>) {
        self.claim(slot, self.depth, content);
    }

    /// The place for the current routine's variable.
    #[inline(always)]
    pub fn place(&mut self, slot: Slot) -> &mut Option<T> {
        if self.slots.get(slot.0 as usize).is_none_or(|binding| binding.depth != self.depth) {
            self.set_first(slot, None);
        }
        &mut self.slots[slot.0 as usize].content
    }

    /// Makes a slot, which is not yet so, belong to the routine at `depth`.
    #[inline(always)]
    fn claim(&mut self, slot: Slot, depth: u32, content: Option<T>) {
        if slot.0 as usize >= self.slots.len() || self.trail.len() == self.trail.capacity() {
            self.make_room(slot);
        }
        let binding = &mut self.slots[slot.0 as usize];
        let old = std::mem::replace(binding, Binding { content, depth });
        if old.depth != depth {
            self.trail.push(Saved { content: old.content, depth: old.depth, slot });
        }
    }

    #[cold]
    #[inline(never)]
    fn make_room(&mut self, slot: Slot) {
        let length = self.slots.len().max(slot.0 as usize + 8);
        self.slots.resize_with(length, || Binding { content: None, depth: 0 });
        self.trail.reserve(1);
    }

    #[inline(never)]
    fn claim_for_caller(&mut self, slot: Slot) {
        self.claim(slot, self.depth - 1, None);
    }

    /// The place for the caller's variable, while a PROCEDURE is being set up.
    #[inline(always)]
    pub fn outer_place(&mut self, slot: Slot) -> &mut Option<T> {
        if self.slots.get(slot.0 as usize).is_none_or(|binding| binding.depth + 1 < self.depth) {
            self.claim_for_caller(slot);
        }
        &mut self.slots[slot.0 as usize].content
    }

    /// Shares some of the caller's variables, while a PROCEDURE is being set up.
    #[inline(always)]
    pub fn expose(&mut self, slots: &[Slot]) {
        for &slot in slots {
            match self.slots.get_mut(slot.0 as usize) {
                Some(binding) if binding.depth + 1 >= self.depth => binding.depth = self.depth,
                _ => {
                    self.claim_for_caller(slot);
                    self.slots[slot.0 as usize].depth = self.depth;
                }
            }
        }
    }

    #[inline(always)]
    fn leave(&mut self, mark: usize, exposed: &[Slot]) {
        self.depth -= 1;
        while self.trail.len() > mark
            && let Some(Saved { content, depth, slot }) = self.trail.pop()
        {
            self.slots[slot.0 as usize] = Binding { content, depth };
        }
        exposed.iter().for_each(|slot| self.slots[slot.0 as usize].depth = self.depth);
    }
}

#[derive(Default)]
pub(crate) struct Variables {
    pub simple: Scoped<Value>,
    pub stems: Scoped<SharedStem>,
}

/// The lengths of the trails when a routine's own variables began.
#[derive(Clone, Copy)]
pub(crate) struct Marks(usize, usize);

impl Variables {
    /// Starts a PROCEDURE. Exposures come next, then [`Variables::marks`].
    #[inline(always)]
    pub fn enter(&mut self) {
        self.simple.depth += 1;
        self.stems.depth += 1;
    }

    #[inline(always)]
    pub fn marks(&self) -> Marks {
        Marks(self.simple.trail.len(), self.stems.trail.len())
    }

    #[inline(always)]
    pub fn leave(&mut self, marks: Marks, exposed: &Exposed) {
        self.simple.leave(marks.0, &exposed.simple);
        self.stems.leave(marks.1, &exposed.stems);
    }

    /// The stem, made if need be.
    #[inline(always)]
    pub fn stem(&mut self, slot: Slot) -> &SharedStem {
        #[cold]
        fn new_stem() -> SharedStem {
            SharedStem::default()
        }
        self.stems.place(slot).get_or_insert_with(new_stem)
    }

    /// The names of the simple variables that are set and the stems that are in use.
    pub fn names_in_use(&self, names: &Names) -> Vec<String> {
        let simple = (0..)
            .zip(&names.simple.names)
            .filter(|&(number, _)| self.simple.get(Slot(number)).is_some());
        let stems = (0..)
            .zip(&names.stems.names)
            .filter(|&(number, _)| self.stems.get(Slot(number)).is_some());
        simple.chain(stems).map(|(_, name)| String::from_utf8_lossy(name).into_owned()).collect()
    }
}
