//! The rules that need only a program's text. The evaluator and `--check` both follow them.

use rexx_error::{Result, error};

use crate::ast::{Call, Name, Symbol};

/// Fails with error 51 if a function's name ends with a period and there is no label with that
/// name. Real programs do give their own routines such names.
#[inline]
pub fn check_function_name(call: &Call, has_label: impl FnOnce(&[u8]) -> bool) -> Result<()> {
    let Symbol { name, span } = &call.routine;
    if !call.quoted && name.ends_with(b".") && !has_label(name) {
        Err(error!(51, 1, name).at(*span))
    } else {
        Ok(())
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

    /// Leaves the body of the innermost loop.
    pub fn exit(&mut self) {
        self.0.pop();
    }

    /// Returns how many loops are nested inside the one that a LEAVE refers to, or error 28 if
    /// there is no such loop.
    pub fn leave(&self, name: Option<&Symbol>) -> Result<u32> {
        self.find_target(name, 1)
    }

    /// Returns how many loops are nested inside the one that an ITERATE refers to, or error 28 if
    /// there is no such loop.
    pub fn iterate(&self, name: Option<&Symbol>) -> Result<u32> {
        self.find_target(name, 2)
    }

    fn find_target(&self, name: Option<&Symbol>, minor: u16) -> Result<u32> {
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
    /// All the reserved symbols.
    pub const ALL: [Reserved; 5] = {
        use Reserved::*;
        [MessageNumber, ReturnCode, Result, ReturnStatus, SignalLine]
    };

    /// The symbol.
    pub fn name(self) -> &'static [u8] {
        [".MN", ".RC", ".RESULT", ".RS", ".SIGL"][self as usize].as_bytes()
    }

    /// Finds the reserved symbol with this upper-case name.
    pub fn named(name: &[u8]) -> Option<Reserved> {
        Reserved::ALL.into_iter().find(|symbol| symbol.name() == name)
    }
}
