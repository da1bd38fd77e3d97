//! Variables that are named while the program runs: by VALUE, SYMBOL and indirect lists.

use std::rc::Rc;

use rexx_builtins::Symbolic;
use rexx_error::{Result, error};
use rexx_parser::ast::Name;
use rexx_parser::{is_constant, split_stem};
use rexx_value::{Builder, Str, Tail, Value};

use crate::machine::Machine;
use crate::program::{Names, Slot};
use crate::tree::{Listed, Reserved, Target};

impl Machine {
    /// The variable that a string names; or else the constant that it is, if it is a symbol.
    pub fn named(&self, name: &[u8]) -> std::result::Result<Target, Option<Name>> {
        let symbol = rexx_parser::symbol_name(name).ok_or(None)?;
        if is_constant(&symbol) {
            return Err(Some(symbol));
        }
        Ok(self.context.program.names.borrow_mut().target(&symbol))
    }

    /// What a string stands for. A name that is only asked about is given no slot.
    pub fn look_up(&self, name: &[u8]) -> Result<Symbolic> {
        let Some(symbol) = rexx_parser::symbol_name(name) else { return Ok(Symbolic::Bad) };
        let (names, mut derived) = (self.context.program.names.borrow(), Builder::default());
        let stem_named = |stem| self.context.variables.stems.get(Slot(names.stems.find(stem)?));
        let (value, name) = match split_stem(&symbol) {
            _ if is_constant(&symbol) => {
                let value = Reserved::named(&symbol)
                    .and_then(|symbol| self.context.reserved[symbol as usize].clone());
                (value, &symbol[..])
            }
            None => (self.simple_named(&names, &symbol).cloned(), &symbol[..]),
            Some((stem, [])) => {
                (stem_named(stem).and_then(|stem| stem.borrow().default_value().cloned()), stem)
            }
            Some((stem, tail)) => {
                derived.push(stem)?;
                self.substitute(&names, tail, &mut derived)?;
                let tail = Tail::of_bytes(&derived.bytes()[stem.len()..])?;
                (stem_named(stem).and_then(|stem| stem.borrow().get(&tail)), derived.bytes())
            }
        };
        Ok(match value {
            Some(value) => Symbolic::Variable(value),
            None => Symbolic::Literal(Str::unaltered(name, self.context.default)?.into()),
        })
    }

    /// Sets the variable that a string names, and tells whether it names one.
    pub fn set_named(&mut self, name: &[u8], value: Value) -> Result<bool> {
        let symbol = rexx_parser::symbol_name(name).filter(|symbol| !is_constant(symbol));
        let Some(symbol) = symbol else { return Ok(false) };
        let mut names = self.context.program.names.borrow_mut();
        let Some((stem, tail @ [_, ..])) = split_stem(&symbol) else {
            let target = names.target(&symbol);
            drop(names);
            return self.set(&target, value).map(|()| true);
        };
        let mut derived = Builder::default();
        self.substitute(&names, tail, &mut derived)?;
        let stem = self.context.variables.stem(Slot(names.stems.number(stem)));
        stem.borrow_mut().set(Tail::of_bytes(derived.bytes())?, value).map(|()| true)
    }

    fn simple_named(&self, names: &Names, name: &[u8]) -> Option<&Value> {
        self.context.variables.simple.get(Slot(names.simple.find(name)?))
    }

    /// Spells a tail, with the value of each part that has one.
    fn substitute(&self, names: &Names, tail: &[u8], derived: &mut Builder) -> Result<()> {
        for (index, part) in tail.split(|&byte| byte == b'.').enumerate() {
            if index > 0 {
                derived.push(b".")?;
            }
            match if is_constant(part) { None } else { self.simple_named(names, part) } {
                Some(value) => derived.push(value.to_str().bytes())?,
                None => derived.push(part)?,
            }
        }
        Ok(())
    }

    /// The variables that the words of an indirect list name.
    pub fn listed_in(&self, listed: &Listed, words: Str) -> Result<Rc<[Target]>> {
        if let Some((last, targets)) = &*listed.last_words.borrow()
            && last.same_bytes(&words)
            && last.string_type() == words.string_type()
        {
            return Ok(targets.clone());
        }
        let named = |word: &[u8]| {
            self.named(word)
                .map_err(|constant| error!(20, if constant.is_some() { 2 } else { 1 }, word))
        };
        let targets: Rc<[Target]> =
            words.words_from(0).map(|word| named(&words.bytes()[word])).collect::<Result<_>>()?;
        listed.last_words.replace(Some((words, targets.clone())));
        Ok(targets)
    }

    /// Does something to each variable of a list, as DROP does.
    pub fn for_each_listed(
        &mut self,
        list: &[Listed],
        action: fn(&mut Machine, &Target) -> Result<()>,
    ) -> Result<()> {
        for listed in list {
            if listed.indirect {
                let words = self.read(&listed.target)?.into_str();
                self.listed_in(listed, words)?
                    .iter()
                    .try_for_each(|target| action(self, target))?;
            } else {
                action(self, &listed.target)?;
            }
        }
        Ok(())
    }
}
