//! The variables of one running program: reading, setting and dropping them.

use std::cell::RefCell;
use std::rc::Rc;

use rexx_error::Result;
use rexx_value::{Plain, SharedStem, Str, StringType, Tail, Value, memory};

use super::bindings::Bindings;
use crate::ir::{Compound, Names, Reserved, Slot, TailPart, VariableRef};

/// Roughly the memory that one name takes across all tables, at the moment when they all double.
const BYTES_FOR_A_NAME: usize = 256;

/// The variables of one program. Simple variables and stems have separate [`Bindings`], each
/// indexed by the slots that `names` gives out.
#[derive(Default)]
pub(crate) struct Variables {
    pub(super) simple: Bindings<Value>,
    pub(super) stems: Bindings<SharedStem>,
    /// The value of SIGL, unless the routine has one in its slot. Every call sets SIGL and few
    /// routines read it, so a call does not take the slot.
    pub(super) signal_line: Option<Plain>,
    /// `.SIGL`, and then `.MN`, `.RC`, `.RESULT` and `.RS`, which no PROCEDURE hides.
    reserved_line: Option<Plain>,
    reserved: [Option<Value>; 4],
    /// Shared with the code that uses these variables.
    pub(super) names: Rc<RefCell<Names>>,
    /// The number of names at the last successful check of free memory.
    checked_names: usize,
}

impl Variables {
    /// Makes an empty set of variables, for code that has been lowered with these names.
    pub fn new(names: Rc<RefCell<Names>>) -> Variables {
        let checked_names = names.borrow().count();
        let (simple, stems, signal_line, reserved_line, reserved) = Default::default();
        Variables { simple, stems, signal_line, reserved_line, reserved, names, checked_names }
    }

    pub fn names(&self) -> &Rc<RefCell<Names>> {
        &self.names
    }

    /// Fails with error 5 if more names might not fit in memory. Any code that adds names while the
    /// program runs must call this.
    #[inline]
    pub fn check_names(&mut self) -> Result<()> {
        let count = self.names.borrow().count();
        if count >= self.checked_names + memory::HEADROOM_INTERVAL {
            memory::check_room(count * BYTES_FOR_A_NAME)?;
            self.checked_names = count;
        }
        Ok(())
    }

    /// Reads a simple variable's slot. Unlike [`Variables::simple`], this may miss SIGL.
    #[inline(always)]
    pub fn in_slot(&self, slot: Slot) -> Option<&Value> {
        self.simple.get(slot)
    }

    #[inline(always)]
    pub fn simple(&self, slot: Slot) -> Option<&Value> {
        match self.in_slot(slot) {
            None if slot == Slot::SIGL => self.signal_line.as_ref().map(Plain::as_value),
            found => found,
        }
    }

    fn drop_simple(&mut self, slot: Slot) {
        self.simple.take(slot);
        self.signal_line.take_if(|_| slot == Slot::SIGL);
    }

    #[inline(always)]
    pub fn simple_mut(&mut self, slot: Slot) -> Option<&mut Value> {
        self.simple.get_mut(slot)
    }

    #[inline(always)]
    pub fn set_simple(&mut self, slot: Slot, value: Value) {
        self.simple.set(slot, value);
    }

    /// Sets or drops a variable other than SIGL, and returns what it had.
    pub fn replace_simple(&mut self, slot: Slot, value: Option<Value>) -> Option<Value> {
        std::mem::replace(self.simple.place(slot), value)
    }

    /// Like [`Variables::set_simple`], but faster for a variable that the routine has not set
    /// before.
    #[inline(always)]
    pub fn bind_simple(&mut self, slot: Slot, value: Value) {
        self.simple.bind(slot, value);
    }

    /// The stem, if the routine has used it.
    #[inline(always)]
    pub fn stem(&self, slot: Slot) -> Option<&SharedStem> {
        self.stems.get(slot)
    }

    /// Resolves a symbol such as `list.i.` to its stem and the tail prefix that follows the stem.
    pub fn stem_and_prefix(&self, symbol: &VariableRef) -> Result<Option<(&SharedStem, Str)>> {
        Ok(match symbol {
            VariableRef::Simple(_) => None,
            VariableRef::Stem(slot) => self.stem(*slot).zip(Some(Str::empty(StringType::Bytes))),
            VariableRef::Compound(compound) => {
                self.stem(compound.stem).zip(Some(self.tail(&compound.parts)?.spelling()?))
            }
        })
    }

    /// The stem, made if need be.
    #[inline(always)]
    pub fn ensure_stem(&mut self, slot: Slot) -> &SharedStem {
        #[cold]
        fn new_stem() -> SharedStem {
            SharedStem::default()
        }
        self.stems.place(slot).get_or_insert_with(new_stem)
    }

    /// Makes a stem's name stand for another routine's stem.
    pub fn share_stem(&mut self, slot: Slot, stem: SharedStem) {
        self.stems.set(slot, stem);
    }

    /// Returns the value of one part of a tail.
    #[inline(always)]
    pub fn part<'a>(&'a self, part: &'a TailPart) -> &'a Value {
        self.simple(part.variable).unwrap_or(&part.spelling)
    }

    #[inline(always)]
    pub fn tail(&self, parts: &[TailPart]) -> Result<Tail> {
        match parts {
            [only] => Ok(Tail::of_value(self.part(only))),
            [first, second]
                if let Some(tail) = Tail::of_pair(self.part(first), self.part(second)) =>
            {
                Ok(tail)
            }
            _ => self.long_tail(parts),
        }
    }

    #[inline(never)]
    fn long_tail(&self, parts: &[TailPart]) -> Result<Tail> {
        if let [first, second, third] = parts
            && let [Some(first), Some(second), Some(third)] =
                [first, second, third].map(|part| self.part(part).as_int())
            && let Some(tail) = Tail::of_numbers([first, second, third])
        {
            return Ok(tail);
        }
        Tail::of_parts(parts.iter().map(|part| self.part(part)))
    }

    #[inline(always)]
    pub fn element(&self, stem: Slot, parts: &[TailPart]) -> Result<Option<Value>> {
        let Some(stem) = self.stem(stem) else { return Ok(None) };
        Ok(stem.borrow().get(&self.tail(parts)?))
    }

    #[inline(always)]
    pub fn set_element(&mut self, stem: Slot, parts: &[TailPart], value: Value) -> Result<()> {
        let tail = self.tail(parts)?;
        self.ensure_stem(stem).borrow_mut().set(tail, value)
    }

    /// A variable's value, if it has one.
    pub fn find(&self, target: &VariableRef) -> Result<Option<Value>> {
        match target {
            VariableRef::Simple(slot) => Ok(self.simple(*slot).cloned()),
            VariableRef::Stem(slot) => Ok(self.stem(*slot).and_then(default_of)),
            VariableRef::Compound(compound) => self.element(compound.stem, &compound.parts),
        }
    }

    /// A variable's value, or else its name.
    pub fn value_or_name(&self, target: &VariableRef, default: StringType) -> Result<Value> {
        self.find(target)?.map_or_else(|| self.derived_name(target, default).map(Value::from), Ok)
    }

    /// Returns a variable's name, with the values of its tail's parts substituted.
    pub fn derived_name(&self, target: &VariableRef, default: StringType) -> Result<Str> {
        let names = self.names.borrow();
        match target {
            VariableRef::Simple(slot) => Str::unaltered(names.simple_name(*slot), default),
            VariableRef::Stem(slot) => Str::unaltered(names.stem_name(*slot), default),
            VariableRef::Compound(compound) => {
                self.tail(&compound.parts)?.after(names.stem_name(compound.stem), default)
            }
        }
    }

    #[inline(always)]
    pub fn set(&mut self, target: &VariableRef, value: Value) -> Result<()> {
        let VariableRef::Simple(slot) = target else { return self.set_in_stem(target, value) };
        self.set_simple(*slot, value);
        Ok(())
    }

    #[inline(never)]
    fn set_in_stem(&mut self, target: &VariableRef, value: Value) -> Result<()> {
        match target {
            VariableRef::Simple(_) => self.set(target, value),
            VariableRef::Stem(slot) => self.ensure_stem(*slot).borrow_mut().reset(Some(value)),
            VariableRef::Compound(compound) => {
                self.set_element(compound.stem, &compound.parts, value)
            }
        }
    }

    pub fn drop(&mut self, target: &VariableRef) -> Result<()> {
        match target {
            VariableRef::Simple(slot) => self.drop_simple(*slot),
            VariableRef::Stem(slot) => self.ensure_stem(*slot).borrow_mut().reset(None)?,
            VariableRef::Compound(compound) => {
                let tail = self.tail(&compound.parts)?;
                self.ensure_stem(compound.stem).borrow_mut().remove(&tail)?;
            }
        }
        Ok(())
    }

    /// Takes the value out of a variable if it shares storage with `held`, which can then be
    /// changed in place. If this returns true, the variable must be set again before it is read.
    #[inline(always)]
    pub fn release(&mut self, target: &VariableRef, held: &Value) -> bool {
        match target {
            VariableRef::Simple(slot) => release(self.simple.get_mut(*slot), held),
            VariableRef::Compound(compound) => {
                held.has_storage() && self.release_element(compound, held)
            }
            VariableRef::Stem(_) => false,
        }
    }

    #[inline(never)]
    fn release_element(&self, compound: &Compound, held: &Value) -> bool {
        let (Some(stem), Ok(tail)) = (self.stem(compound.stem), self.tail(&compound.parts)) else {
            return false;
        };
        release(stem.borrow_mut().stored_mut(&tail), held)
    }

    pub fn reserved(&self, symbol: Reserved) -> Option<&Value> {
        self.reserved
            .get(symbol as usize)
            .map_or(self.reserved_line.as_ref().map(Plain::as_value), Option::as_ref)
    }

    /// Sets SIGL and `.SIGL`.
    #[inline(always)]
    pub fn set_signal_line(&mut self, line: Plain) {
        if let Some(place) = self.simple.own_place(Slot::SIGL)
            && let Some(value) = place
        {
            std::hint::cold_path();
            *value = line.into();
        }
        (self.signal_line, self.reserved_line) = (Some(line), Some(line));
    }

    /// Sets or drops a reserved symbol other than `.SIGL`. `.RC` and `.RESULT` also change RC and
    /// RESULT.
    #[inline(always)]
    pub fn set_reserved(&mut self, symbol: Reserved, value: Option<Value>) {
        let special_variable = match symbol {
            Reserved::ReturnCode => Some(Slot::RC),
            Reserved::Result => Some(Slot::RESULT),
            _ => None,
        };
        match (special_variable, &value) {
            (Some(slot), Some(value)) => self.simple.set(slot, value.clone()),
            (Some(slot), None) => _ = self.simple.take(slot),
            (None, _) => {}
        }
        self.reserved[symbol as usize] = value;
    }

    pub(super) fn copy_reserved(&mut self, from: &Variables) {
        (self.reserved, self.reserved_line) = (from.reserved.clone(), from.reserved_line);
    }

    pub fn forget_reserved(&mut self) {
        (self.reserved, self.reserved_line) = Default::default();
    }
}

/// Returns the value that was assigned to the stem as a whole, if any.
pub(super) fn default_of(stem: &SharedStem) -> Option<Value> {
    stem.borrow().default_value().cloned()
}

#[inline(always)]
fn release(place: Option<&mut Value>, held: &Value) -> bool {
    place.filter(|value| value.shares_storage(held)).map(std::mem::take).is_some()
}
