//! The functions and environments that the embedding program has registered.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use rexx_eval::{CommandOutcome, CommandReply, Extension};
use rexx_value::{Str, Value};

use crate::{Context, Error};

type Function = dyn Fn(&mut Context, &[Option<&[u8]>]) -> Result<Option<Vec<u8>>, Error>;
type Environment = dyn Fn(&mut Context, &[u8]) -> Result<i32, Error>;

/// The registered functions and environments, keyed by their names in upper case. Neither map is
/// borrowed while a callback runs.
#[derive(Default)]
pub(crate) struct Callbacks {
    functions: RefCell<HashMap<Vec<u8>, Rc<Function>>>,
    environments: RefCell<HashMap<Vec<u8>, Rc<Environment>>>,
}

impl Callbacks {
    pub fn add_function(&self, name: &str, function: Rc<Function>) {
        self.functions.borrow_mut().insert(name.to_uppercase().into_bytes(), function);
        rexx_eval::note_registration();
    }

    pub fn add_environment(&self, name: &str, environment: Rc<Environment>) {
        self.environments.borrow_mut().insert(name.to_ascii_uppercase().into_bytes(), environment);
    }
}

impl Extension for Callbacks {
    fn has_function(&self, name: &[u8]) -> bool {
        self.functions.borrow().contains_key(&name.to_ascii_uppercase())
    }

    fn function(
        &self,
        context: &mut rexx_eval::Context,
        name: &[u8],
        arguments: &[Option<Value>],
        _is_function: bool,
    ) -> rexx_error::Result<Option<Option<Value>>> {
        let function = self.functions.borrow().get(&name.to_ascii_uppercase()).cloned();
        let Some(function) = function else { return Ok(None) };
        let strings: Vec<_> =
            arguments.iter().map(|value| value.as_ref().map(Value::to_str)).collect();
        let arguments: Vec<_> =
            strings.iter().map(|string| string.as_ref().map(Str::bytes)).collect();
        let result =
            function(&mut Context(context.reborrow()), &arguments).map_err(|fault| fault.0)?;
        result.map(|bytes| context.text(&bytes)).transpose().map(Some)
    }

    fn may_run_commands(&self, environment: &[u8]) -> bool {
        self.environments.borrow().contains_key(&environment.to_ascii_uppercase())
    }

    fn command(
        &self,
        context: &mut rexx_eval::Context,
        environment: &[u8],
        text: &[u8],
    ) -> rexx_error::Result<Option<CommandReply>> {
        let handler = self.environments.borrow().get(&environment.to_ascii_uppercase()).cloned();
        let Some(handler) = handler else { return Ok(None) };
        context.streams().flush();
        let code = handler(&mut Context(context.reborrow()), text).map_err(|fault| fault.0)?;
        let outcome = match code {
            0 => CommandOutcome::Success,
            1.. => CommandOutcome::Error,
            ..0 => CommandOutcome::Failure,
        };
        Ok(Some(CommandReply { code: Value::int(code.into(), context.default_type()), outcome }))
    }
}
