//! Reading, setting and dropping variables.

use std::rc::Rc;

use rexx_error::Result;
use rexx_parser::ast::Condition;
use rexx_value::{Builder, Str, StringType, Tail, Value};

use crate::machine::Machine;
use crate::program::Slot;
use crate::tree::{Compound, Expr, Reserved, TailPart, Target};

impl Machine {
    #[inline(always)]
    pub fn simple(&mut self, slot: Slot) -> Result<Value> {
        match self.context.variables.simple.get(slot) {
            Some(value) => Ok(value.clone()),
            None => self.unset_simple(slot),
        }
    }

    #[cold]
    #[inline(never)]
    extern "C-unwind" fn unset_simple(&mut self, slot: Slot) -> Result<Value> {
        self.unset(&Target::Simple(slot))
    }

    /// The value of a variable that has none: its name, after NOVALUE.
    #[cold]
    fn unset(&mut self, target: &Target) -> Result<Value> {
        let name = self.derived_name(target)?;
        if self.settings.traps.by_condition[Condition::NoValue as usize].is_some() {
            self.raise(Condition::NoValue, name.bytes(), b"")?;
        }
        Ok(name.into())
    }

    /// A variable's name, with the values of its tail.
    pub fn derived_name(&self, target: &Target) -> Result<Str> {
        let (names, mut name) = (self.context.program.names.borrow(), Builder::default());
        match target {
            Target::Simple(slot) => name.push(&names.simple.names[slot.0 as usize])?,
            Target::Stem(slot) => name.push(&names.stems.names[slot.0 as usize])?,
            Target::Compound(compound) => {
                name.push(&names.stems.names[compound.stem.0 as usize])?;
                self.spell_tail(&compound.parts, &mut name)?;
            }
        }
        Str::unaltered(name.bytes(), self.context.default)
    }

    #[inline(always)]
    fn part<'a>(&'a self, part: &'a TailPart) -> Option<&'a Value> {
        match part {
            TailPart::Constant(value) => Some(value),
            TailPart::Variable(slot) => self.context.variables.simple.get(*slot),
        }
    }

    #[inline(always)]
    pub fn tail(&self, compound: &Compound) -> Result<Tail> {
        match &compound.parts[..] {
            [only] if let Some(only) = self.part(only) => Ok(Tail::of_value(only)),
            [first, second]
                if let (Some(first), Some(second)) = (self.part(first), self.part(second))
                    && let Some(tail) = Tail::of_pair(first, second) =>
            {
                Ok(tail)
            }
            parts => self.other_tail(parts),
        }
    }

    #[inline(never)]
    fn other_tail(&self, parts: &[TailPart]) -> Result<Tail> {
        let whole = |part| self.part(part)?.as_int();
        if let [first, second, third] = parts
            && let (Some(first), Some(second), Some(third)) =
                (whole(first), whole(second), whole(third))
            && let Some(tail) = Tail::of_numbers([first, second, third])
        {
            return Ok(tail);
        }
        let dot = |name: Value, part| name.dotted_with(self.part(part)?).map(Value::from);
        let short = parts
            .split_first()
            .and_then(|(first, rest)| rest.iter().try_fold(self.part(first)?.clone(), dot));
        short.map_or_else(|| self.long_tail(parts), |name| Ok(Tail::of_value(&name)))
    }

    #[inline(never)]
    fn long_tail(&self, parts: &[TailPart]) -> Result<Tail> {
        let mut tail = Builder::default();
        self.spell_tail(parts, &mut tail)?;
        tail.finish(StringType::Bytes).map(Tail::of_str)
    }

    pub fn spell_tail(&self, parts: &[TailPart], tail: &mut Builder) -> Result<()> {
        for (index, part) in parts.iter().enumerate() {
            if index > 0 {
                tail.push(b".")?;
            }
            match (self.part(part), part) {
                (Some(value), _) => tail.push(value.to_str().bytes())?,
                (None, TailPart::Variable(slot)) => {
                    tail.push(&self.context.program.names.borrow().simple.names[slot.0 as usize])?
                }
                (None, TailPart::Constant(_)) => {}
            }
        }
        Ok(())
    }

    #[inline(never)]
    pub extern "C-unwind" fn compound(&mut self, compound: &Rc<Compound>) -> Result<Value> {
        if let [part] = &compound.parts[..]
            && let Some(index) = self.part(part).and_then(Value::as_int)
            && let Some(stem) = self.context.variables.stems.get(compound.stem)
            && let Some(value) = stem.borrow().get_quickly(index)
        {
            return Ok(value.clone());
        }
        self.searched_compound(compound)
    }

    #[inline(never)]
    extern "C-unwind" fn searched_compound(&mut self, compound: &Rc<Compound>) -> Result<Value> {
        match self.find_compound(compound)? {
            Some(value) => Ok(value),
            None => self.unset(&Target::Compound(compound.clone())),
        }
    }

    #[inline(always)]
    pub fn find_compound(&self, compound: &Compound) -> Result<Option<Value>> {
        let Some(stem) = self.context.variables.stems.get(compound.stem) else { return Ok(None) };
        Ok(stem.borrow().get(&self.tail(compound)?))
    }

    /// A variable's value, if it has one.
    pub fn find(&self, target: &Target) -> Result<Option<Value>> {
        Ok(match target {
            Target::Simple(slot) => self.context.variables.simple.get(*slot).cloned(),
            Target::Stem(slot) => self
                .context
                .variables
                .stems
                .get(*slot)
                .and_then(|stem| stem.borrow().default_value().cloned()),
            Target::Compound(compound) => self.find_compound(compound)?,
        })
    }

    /// A variable's value, as an expression has it.
    pub fn read(&mut self, target: &Target) -> Result<Value> {
        self.find(target)?.map_or_else(|| self.unset(target), Ok)
    }

    /// A variable's value or else its name, without NOVALUE.
    pub fn read_quietly(&self, target: &Target) -> Result<Value> {
        self.find(target)?.map_or_else(|| self.derived_name(target).map(Value::from), Ok)
    }

    /// The name of the variable that `expr` is, if that has no value.
    pub fn unset_name(&self, expr: &Expr) -> Option<Str> {
        let target = match expr {
            Expr::Variable(slot) => Target::Simple(*slot),
            Expr::Stem(slot) => Target::Stem(*slot),
            Expr::Compound(compound) => Target::Compound(compound.clone()),
            Expr::Traced(traced) => return self.unset_name(&traced.1),
            _ => return None,
        };
        self.derived_name(&target).ok().filter(|_| matches!(self.find(&target), Ok(None)))
    }

    #[inline(always)]
    pub fn set_simple(&mut self, slot: Slot, value: Value) {
        self.context.variables.simple.set(slot, Some(value));
    }

    #[inline(always)]
    pub fn set(&mut self, target: &Target, value: Value) -> Result<()> {
        match target {
            Target::Simple(slot) => self.set_simple(*slot, value),
            Target::Compound(compound) => return self.set_compound(compound, value),
            Target::Stem(slot) => return self.set_stem(*slot, value),
        }
        Ok(())
    }

    #[inline(never)]
    fn set_compound(&mut self, compound: &Compound, value: Value) -> Result<()> {
        if let [TailPart::Variable(slot)] = compound.parts[..]
            && let Some(index) = self.context.variables.simple.get(slot).and_then(Value::as_int)
            && let Some(stem) = self.context.variables.stems.get(compound.stem)
            && let Some(place) = stem.borrow_mut().claim_quickly(index)
        {
            *place = Some(value);
            return Ok(());
        }
        self.set_searched_compound(compound, value)
    }

    #[inline(never)]
    fn set_searched_compound(&mut self, compound: &Compound, value: Value) -> Result<()> {
        let tail = self.tail(compound)?;
        self.context.variables.stem(compound.stem).borrow_mut().set(tail, value)
    }

    #[inline(never)]
    fn set_stem(&mut self, slot: Slot, value: Value) -> Result<()> {
        self.context.variables.stem(slot).borrow_mut().reset(Some(value))
    }

    /// Lets go of the value of a variable that is about to be set, so that a copy is unshared.
    #[inline]
    pub fn release(&mut self, target: &Target) -> Result<()> {
        match target {
            Target::Simple(slot) => self.context.variables.simple.set(*slot, None),
            Target::Compound(compound) => {
                let tail = self.tail(compound)?;
                self.context
                    .variables
                    .stem(compound.stem)
                    .borrow_mut()
                    .stored_mut(&tail)
                    .map(std::mem::take);
            }
            Target::Stem(_) => {}
        }
        Ok(())
    }

    /// Sets or drops RC, RESULT or SIGL together with its reserved twin.
    #[inline(always)]
    pub fn set_special(&mut self, slot: Slot, twin: Reserved, value: Option<Value>) {
        self.context.reserved[twin as usize].clone_from(&value);
        self.context.variables.simple.set(slot, value);
    }

    pub fn drop_variable(&mut self, target: &Target) -> Result<()> {
        match target {
            Target::Simple(slot) => self.context.variables.simple.set(*slot, None),
            Target::Stem(slot) => self.context.variables.stem(*slot).borrow_mut().reset(None)?,
            Target::Compound(compound) => {
                let tail = self.tail(compound)?;
                self.context.variables.stem(compound.stem).borrow_mut().remove(&tail)?;
            }
        }
        Ok(())
    }
}
