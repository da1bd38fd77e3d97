//! The running program, as a registered function or environment sees it.

use rexx_error::error;
use rexx_eval::{Invocation, Naming, Start, SymbolValue};
use rexx_value::Value;

use crate::Error;

/// Gives a registered function or command handler access to the Rexx routine that called it.
///
/// An error from [`Context::call_label`] or [`Context::run`] should be passed on with `?`, since it
/// may be an EXIT or a trapped condition on its way out.
pub struct Context<'a>(pub(crate) rexx_eval::Context<'a>);

impl Context<'_> {
    /// Returns the value of a variable, if it has one. Variables in the tail of a compound name
    /// are replaced by their values, as they are in a program.
    pub fn variable(&self, name: &str) -> Option<Vec<u8>> {
        match self.0.variable(name.as_bytes(), Naming::Symbolic) {
            Ok(SymbolValue::Variable(value)) => Some(bytes_of(value)),
            _ => None,
        }
    }

    /// Sets a variable.
    ///
    /// # Errors
    ///
    /// Error 20 if `name` is not that of a variable.
    pub fn set_variable(&mut self, name: &str, value: impl AsRef<[u8]>) -> Result<(), Error> {
        let value = self.0.text(value.as_ref()).map_err(Error)?;
        self.put(name, Some(value))
    }

    /// Drops a variable.
    ///
    /// # Errors
    ///
    /// Error 20 if `name` is not that of a variable.
    pub fn drop_variable(&mut self, name: &str) -> Result<(), Error> {
        self.put(name, None)
    }

    fn put(&mut self, name: &str, value: Option<Value>) -> Result<(), Error> {
        let is_name =
            self.0.set_variable(name.as_bytes(), Naming::Symbolic, value).map_err(Error)?;
        if is_name { Ok(()) } else { Err(Error(error!(20, 2, name))) }
    }

    /// Calls the routine at a label, as CALL does, and gives what it returns.
    ///
    /// # Errors
    ///
    /// Error 16 if there is no such label, or any error that the routine does not trap.
    pub fn call_label(
        &mut self,
        label: &str,
        arguments: &[&[u8]],
    ) -> Result<Option<Vec<u8>>, Error> {
        let arguments = self.values(arguments)?;
        Ok(self.0.call_label(label.as_bytes(), &arguments).map_err(Error)?.map(bytes_of))
    }

    /// Runs another program, with its own variables, and gives the result of its EXIT or RETURN.
    /// `name` is its name in error messages. It inherits the caller's default type, TEXT or BYTES.
    ///
    /// # Errors
    ///
    /// Any Rexx error that the program does not trap.
    pub fn run(
        &mut self,
        name: &str,
        source: impl AsRef<[u8]>,
        arguments: &[&[u8]],
    ) -> Result<Option<Vec<u8>>, Error> {
        let (arguments, unicode) = (&self.values(arguments)?, self.0.default_type().is_unicode());
        let start = Start { invocation: Invocation::Subroutine, arguments, environment: None };
        let program = rexx_parser::load(name, source.as_ref().to_vec(), None)
            .and_then(|source| self.0.read(source, None, unicode))
            .map_err(|fault| Error(fault.leaving_call()))?;
        Ok(self.0.run(&program, &start).map_err(Error)?.map(bytes_of))
    }

    fn values(&self, arguments: &[&[u8]]) -> Result<Vec<Option<Value>>, Error> {
        arguments.iter().map(|argument| self.0.text(argument).map(Some).map_err(Error)).collect()
    }
}

fn bytes_of(value: Value) -> Vec<u8> {
    value.into_str().bytes().to_vec()
}
