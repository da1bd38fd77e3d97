//! Variables that are named while the program runs: by VALUE, commands and indirect lists.

use std::rc::Rc;

use rexx_error::{Result, error};
use rexx_parser::ast::Name;
use rexx_parser::{is_constant, split_stem, symbol_name, symbol_name_in};
use rexx_runtime::SymbolValue;
use rexx_value::{SharedStem, Str, StringType, Tail, Value};

use smallvec::SmallVec;

use super::variables::{Variables, default_of};
use crate::ir::{ListedVariable, Reserved, VariableRef};

/// The two ways in which a string can name a compound variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Naming {
    /// Each part of the tail may be a variable, as in a symbol in a program.
    Symbolic,
    /// The tail is the bytes after the first period, whatever they are.
    Direct,
}

/// The variable or constant that a string names. Resolving a name allocates no slot for it.
enum ResolvedName<'a> {
    Nothing,
    Constant(&'a [u8]),
    Simple(&'a [u8]),
    Stem(&'a [u8]),
    Compound(&'a [u8], Tail),
}

impl Variables {
    #[inline(always)]
    fn named<'a>(
        &self,
        name: &'a [u8],
        naming: Naming,
        room: &'a mut Option<Name>,
    ) -> Result<ResolvedName<'a>> {
        let (symbol, direct_tail) = match (naming, split_stem(name)) {
            (Naming::Direct, Some((stem, tail @ [_, ..]))) if !is_constant(stem) => {
                (stem, Some(tail))
            }
            _ => (name, None),
        };
        let Some(symbol) = symbol_name_in(symbol, room) else { return Ok(ResolvedName::Nothing) };
        Ok(match (split_stem(symbol), direct_tail) {
            _ if is_constant(symbol) => ResolvedName::Constant(symbol),
            (None, _) => ResolvedName::Simple(symbol),
            (_, Some(tail)) => ResolvedName::Compound(symbol, Tail::of_bytes(tail)?),
            (Some((_, [])), _) => ResolvedName::Stem(symbol),
            (Some((stem, tail)), _) => ResolvedName::Compound(stem, self.substituted(tail)?),
        })
    }

    fn substituted(&self, tail: &[u8]) -> Result<Tail> {
        let names = self.names.borrow();
        let part = |part: &[u8]| {
            let slot = if is_constant(part) { None } else { names.find_simple(part) };
            match slot.and_then(|slot| self.simple(slot)) {
                Some(value) => value.clone(),
                None => Str::new(part, StringType::Bytes).map(Value::from).unwrap_or_default(),
            }
        };
        // The commonest tail is a number, which needs no search.
        if tail.iter().all(u8::is_ascii_digit) {
            return Tail::of_bytes(tail);
        }
        match &tail.split(|&byte| byte == b'.').map(part).collect::<SmallVec<[Value; 4]>>()[..] {
            [only] => Ok(Tail::of_value(only)),
            parts => Tail::of_parts(parts.iter()),
        }
    }

    fn stem_named(&self, name: &[u8]) -> Option<&SharedStem> {
        self.stem(self.names.borrow().find_stem(name)?)
    }

    #[inline(always)]
    fn value_of(&self, named: &ResolvedName) -> Option<Value> {
        match named {
            ResolvedName::Nothing => None,
            ResolvedName::Constant(name) => self.reserved(Reserved::named(name)?).cloned(),
            ResolvedName::Simple(name) => {
                self.simple(self.names.borrow().find_simple(name)?).cloned()
            }
            ResolvedName::Stem(name) => default_of(self.stem_named(name)?),
            ResolvedName::Compound(name, tail) => self.stem_named(name)?.borrow().get(tail),
        }
    }

    /// Returns the value of the symbol that a string names, and whether it is a variable that is
    /// set.
    #[inline]
    pub fn look_up(&self, name: &[u8], naming: Naming, default: StringType) -> Result<SymbolValue> {
        match self.names.borrow().find_spelled(name).and_then(|slot| self.in_slot(slot)) {
            Some(value) => Ok(SymbolValue::Variable(value.clone())),
            None => self.look_up_any(name, naming, default),
        }
    }

    #[inline(never)]
    fn look_up_any(&self, name: &[u8], naming: Naming, default: StringType) -> Result<SymbolValue> {
        let mut room = None;
        let named = self.named(name, naming, &mut room)?;
        Ok(match (self.value_of(&named), &named) {
            (Some(value), _) => SymbolValue::Variable(value),
            (None, ResolvedName::Nothing) => SymbolValue::Bad,
            (None, ResolvedName::Compound(name, tail)) => {
                SymbolValue::Literal(tail.after(name, default)?.into())
            }
            (
                None,
                ResolvedName::Constant(name)
                | ResolvedName::Simple(name)
                | ResolvedName::Stem(name),
            ) => SymbolValue::Literal(Str::unaltered(name, default)?.into()),
        })
    }

    /// Sets the variable that a string names, or drops it. Returns whether it names one.
    #[inline]
    pub fn put_named(&mut self, name: &[u8], naming: Naming, value: Option<Value>) -> Result<bool> {
        let slot = self.names.borrow().find_spelled(name);
        match (slot, value) {
            (Some(slot), Some(value)) => self.set_simple(slot, value),
            (_, value) => return self.put_any(name, naming, value),
        }
        Ok(true)
    }

    #[inline(never)]
    fn put_any(&mut self, name: &[u8], naming: Naming, value: Option<Value>) -> Result<bool> {
        self.put(self.named(name, naming, &mut None)?, value)
    }

    /// Sets or drops the variable that a string names. Returns whether it had a value, or `None` if
    /// the string names no variable.
    pub fn replace_named(
        &mut self,
        name: &[u8],
        naming: Naming,
        value: Option<Value>,
    ) -> Result<Option<bool>> {
        let mut room = None;
        let named = self.named(name, naming, &mut room)?;
        let had_value = self.value_of(&named).is_some();
        Ok(self.put(named, value)?.then_some(had_value))
    }

    #[inline(always)]
    fn put(&mut self, named: ResolvedName, value: Option<Value>) -> Result<bool> {
        self.check_names()?;
        let target = match named {
            ResolvedName::Nothing | ResolvedName::Constant(_) => return Ok(false),
            ResolvedName::Simple(name) => VariableRef::Simple(self.names.borrow_mut().simple(name)),
            ResolvedName::Stem(name) => VariableRef::Stem(self.names.borrow_mut().stem(name)),
            ResolvedName::Compound(name, tail) => {
                let slot = self.names.borrow_mut().stem(name);
                let mut stem = self.ensure_stem(slot).borrow_mut();
                return match value {
                    Some(value) => stem.set(tail, value),
                    None => stem.remove(&tail),
                }
                .map(|()| true);
            }
        };
        match value {
            Some(value) => self.set(&target, value),
            None => self.drop(&target),
        }
        .map(|()| true)
    }

    /// Resolves a name such as `list.i.` to its stem and the tail prefix that follows the stem.
    pub fn stem_with_prefix(&mut self, name: &[u8]) -> Result<Option<(SharedStem, Vec<u8>)>> {
        self.check_names()?;
        let mut room = None;
        let (name, prefix) = match self.named(name, Naming::Symbolic, &mut room)? {
            ResolvedName::Stem(name) => (name, Vec::new()),
            ResolvedName::Compound(name, tail) => (name, tail.spelling()?.bytes().to_vec()),
            _ => return Ok(None),
        };
        let slot = self.names.borrow_mut().stem(name);
        Ok(Some((self.ensure_stem(slot).clone(), prefix)))
    }

    /// The variables that the words of an indirect list name.
    #[inline]
    pub fn listed_in(&mut self, listed: &ListedVariable, words: Str) -> Result<Rc<[VariableRef]>> {
        if let Some((last, targets)) = &*listed.last_words.borrow()
            && last.same_bytes(&words)
            && last.string_type() == words.string_type()
        {
            return Ok(targets.clone());
        }
        let mut targets = Vec::new();
        for word in words.words_from(0).map(|word| &words.bytes()[word]) {
            let symbol = symbol_name(word).ok_or_else(|| error!(20, 1, word))?;
            if is_constant(&symbol) {
                return Err(error!(20, 2, word));
            }
            self.check_names()?;
            rexx_value::memory::expect(4 * size_of::<VariableRef>())?;
            targets.push(self.names.borrow_mut().target(&symbol));
        }
        let targets = Rc::<[VariableRef]>::from(targets);
        listed.last_words.replace(Some((words, targets.clone())));
        Ok(targets)
    }
}
