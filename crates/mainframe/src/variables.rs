//! The program's variables, as commands name them.

use rexx_error::{Result, printable};
use rexx_runtime::stem_list::tail_for_name;
use rexx_runtime::{RunningProgram, StemList, SymbolValue};
use rexx_value::{Str, Value};

use crate::failure::{CommandResult, invalid};
use crate::operands::Keywords;

/// Converts external bytes to a string, of the program's default type if they are valid in it.
pub fn text(program: &dyn RunningProgram, bytes: impl AsRef<[u8]>) -> Result<Str> {
    Str::unaltered(bytes.as_ref(), program.default_type())
}

/// Returns a name as Rexx spells a symbol: in upper case and NFC, whatever the default type is.
pub(crate) fn symbol_name(name: &[u8]) -> Result<String> {
    Ok(String::from_utf8_lossy(tail_for_name(name)?.bytes()).into_owned())
}

/// Returns a variable's value, or `None` if it is unset.
pub(crate) fn get(
    program: &mut dyn RunningProgram,
    name: impl AsRef<[u8]>,
) -> CommandResult<Option<Str>> {
    check(program, name.as_ref())?;
    Ok(match program.symbol(name.as_ref())? {
        SymbolValue::Variable(value) => Some(value.into_str()),
        _ => None,
    })
}

/// Returns a variable's value, or its name if it is unset.
pub fn value(program: &mut dyn RunningProgram, name: &[u8]) -> CommandResult<Str> {
    match program.symbol(name)? {
        SymbolValue::Variable(value) | SymbolValue::Literal(value) => Ok(value.into_str()),
        SymbolValue::Bad => no_variable(name),
    }
}

pub(crate) fn set(
    program: &mut dyn RunningProgram,
    name: impl AsRef<[u8]>,
    value: impl AsRef<[u8]>,
) -> CommandResult {
    let value = text(program, value)?;
    if program.assign(name.as_ref(), value.into())? { Ok(()) } else { no_variable(name.as_ref()) }
}

/// Sets the variable that a keyword operand names, if the command has that operand.
pub(crate) fn set_result(
    program: &mut dyn RunningProgram,
    keywords: &Keywords,
    keyword: &str,
    value: impl AsRef<[u8]>,
) -> CommandResult {
    keywords.get(keyword).map_or(Ok(()), |variable| set(program, variable, value))
}

/// Assigns a variable, or drops it if `value` is `None`.
pub fn set_or_drop(
    program: &mut dyn RunningProgram,
    name: &[u8],
    value: Option<Str>,
) -> CommandResult {
    let is_variable = match value {
        Some(value) => program.assign(name, value.into())?,
        None => program.drop_variable(name)?,
    };
    if is_variable { Ok(()) } else { no_variable(name) }
}

/// Fails unless `name` is a valid variable name.
pub fn check(program: &dyn RunningProgram, name: &[u8]) -> CommandResult {
    if program.is_variable(name) { Ok(()) } else { no_variable(name) }
}

fn no_variable<T>(name: &[u8]) -> CommandResult<T> {
    invalid(format!("\"{}\" is not the name of a variable", printable(name)))
}

/// A list of variables named by a prefix and a number, such as `LINE.1` or `LINE1`.
pub struct NumberedVariables {
    start: Vec<u8>,
    stem: Option<StemList>,
}

impl NumberedVariables {
    /// Makes the list with the prefix `start`. Fails if that does not form variable names.
    pub fn new(program: &mut dyn RunningProgram, start: &[u8]) -> CommandResult<NumberedVariables> {
        check(program, &[start, b"0"].concat())?;
        let default = program.default_type();
        let stem =
            if start.ends_with(b".") { StemList::named(program, start, default)? } else { None };
        Ok(NumberedVariables { start: start.to_vec(), stem })
    }

    /// Returns the name of the variable that holds an item.
    pub fn name(&self, number: usize) -> Vec<u8> {
        [&self.start, number.to_string().as_bytes()].concat()
    }

    pub(crate) fn get(
        &self,
        program: &mut dyn RunningProgram,
        number: usize,
    ) -> CommandResult<Option<Str>> {
        match &self.stem {
            Some(stem) => Ok(stem.value(number)?.map(Value::into_str)),
            None => get(program, self.name(number)),
        }
    }

    /// Returns whether an item has only the value that the whole stem was given.
    pub(crate) fn is_default(&self, number: usize) -> Result<bool> {
        let Some(list) = &self.stem else { return Ok(false) };
        let (tail, stem) = (list.numbered(number)?, list.stem.borrow());
        Ok(stem.default_value().is_some() && stem.stored(&tail).is_none())
    }

    /// Returns an item's value, or its name if it has none.
    pub fn value(&self, program: &mut dyn RunningProgram, number: usize) -> CommandResult<Str> {
        self.get(program, number)?.map_or_else(|| value(program, &self.name(number)), Ok)
    }

    /// Assigns an item.
    pub fn set(&self, program: &mut dyn RunningProgram, number: usize, item: Value) -> Result<()> {
        match &self.stem {
            Some(stem) => stem.set(number, item),
            None => program.assign(&self.name(number), item).map(drop),
        }
    }

    /// Returns item 0, if that is a whole number. A negative number counts as 0.
    pub fn count(&self, program: &mut dyn RunningProgram) -> CommandResult<Option<usize>> {
        let count = self.get(program, 0)?.and_then(|count| count.as_value().whole(18));
        Ok(count.map(|count| count.max(0) as usize))
    }

    /// Assigns item 0, which holds the number of items.
    pub fn set_count(&self, program: &mut dyn RunningProgram, count: usize) -> Result<()> {
        let count = Value::int(count as i64, program.default_type());
        self.set(program, 0, count)
    }
}
