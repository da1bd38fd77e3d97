//! The rules that need only a program's text. The evaluator and `--check` both follow them.

use rexx_error::{Result, error};

use crate::ast::{Call, Name, Symbol};

/// Error 51 for a function whose name ends with a period. Real programs name their routines so,
/// and it is an error only where there is no such label.
#[inline]
pub fn check_function_name(call: &Call, has_label: impl FnOnce(&[u8]) -> bool) -> Result<()> {
    let Symbol { name, span } = &call.routine;
    match !call.quoted && name.ends_with(b".") && !has_label(name) {
        true => Err(error!(51, 1, name).at(*span)),
        false => Ok(()),
    }
}

/// The loops around a clause, each with its control variable if it has one.
#[derive(Debug, Default)]
pub struct Loops(Vec<Option<Name>>);

impl Loops {
    /// Goes into a loop's body.
    pub fn enter(&mut self, control: Option<Name>) {
        self.0.push(control);
    }

    /// Comes out of the innermost.
    pub fn exit(&mut self) {
        self.0.pop();
    }

    /// How many loops lie inside the one that this LEAVE means; or error 28.
    pub fn leave(&self, name: Option<&Symbol>) -> Result<u32> {
        self.meant(name, 1)
    }

    /// How many loops lie inside the one that this ITERATE means; or error 28.
    pub fn iterate(&self, name: Option<&Symbol>) -> Result<u32> {
        self.meant(name, 2)
    }

    fn meant(&self, name: Option<&Symbol>, minor: u16) -> Result<u32> {
        let is_meant =
            |control: &Option<Name>| name.is_none_or(|name| control.as_ref() == Some(&name.name));
        self.0.iter().rev().position(is_meant).map(|inner| inner as u32).ok_or_else(|| {
            name.filter(|_| !self.0.is_empty())
                .map_or_else(|| error!(28, minor), |name| error!(28, minor + 2, name.name))
        })
    }
}

/// A symbol that starts with a period and has a value. Any other is a constant, as it was before
/// the standard.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reserved {
    /// `.MN`
    MessageNumber,
    /// `.RC`
    ReturnCode,
    /// `.RESULT`
    Result,
    /// `.RS`
    ReturnStatus,
    /// `.SIGL`
    SignalLine,
}

impl Reserved {
    /// Every one.
    pub const ALL: [Reserved; 5] = {
        use Reserved::*;
        [MessageNumber, ReturnCode, Result, ReturnStatus, SignalLine]
    };

    /// The symbol.
    pub fn name(self) -> &'static [u8] {
        [".MN", ".RC", ".RESULT", ".RS", ".SIGL"][self as usize].as_bytes()
    }

    /// The one that a symbol in upper case is.
    pub fn named(name: &[u8]) -> Option<Reserved> {
        Reserved::ALL.into_iter().find(|symbol| symbol.name() == name)
    }
}
