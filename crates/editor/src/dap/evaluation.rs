//! Running the code that the user gives the debugger.

use rexx_error::{Error, printable, visible};
use rexx_eval::{Context, Naming};
use rexx_parser::{is_constant, symbol_name};
use serde_json::{Value, json};

use super::protocol::{Evaluate, SetVariable};
use super::variables::{self, Storage, VariableTree};
use crate::typed;

/// Why code that the user gave the debugger produced no value.
#[derive(Debug, thiserror::Error)]
pub enum EvaluationError {
    /// The code ran a SIGNAL, RETURN or EXIT, which has yet to be carried out.
    #[error("Control cannot be sent elsewhere from here.")]
    Transfer(#[source] Error),
    /// The code failed or was refused, for the reason given.
    #[error("{0}")]
    Message(String),
}

impl From<Error> for EvaluationError {
    fn from(fault: Error) -> EvaluationError {
        match fault.is_transfer() {
            true => EvaluationError::Transfer(fault),
            false => format!("Error {}: {}", fault.code(), visible(fault.message())).into(),
        }
    }
}

impl From<String> for EvaluationError {
    fn from(reason: String) -> EvaluationError {
        EvaluationError::Message(reason)
    }
}

/// Whether a breakpoint's condition is true.
pub fn holds(context: &mut Context, test: &str) -> Result<bool, EvaluationError> {
    let value = context.evaluate(test.as_bytes())?.into_str();
    match value.bytes() {
        b"0" => Ok(false),
        b"1" => Ok(true),
        other => Err(format!("It is {}, not 0 or 1.", variables::quoted(other)).into()),
    }
}

/// A message, with the value of each `{expression}` in its place.
pub fn interpolate(context: &mut Context, mut message: &str) -> String {
    let mut text = String::new();
    while let Some((before, rest)) = message.split_once('{')
        && let Some((expression, after)) = rest.split_once('}')
    {
        text += before;
        text += &match context.evaluate(expression.as_bytes()) {
            Ok(value) => printable(value.into_str().bytes()),
            Err(fault) => format!("<{}>", EvaluationError::from(fault)),
        };
        message = after;
    }
    text + message
}

/// Returns the index in the call stack of the frame with this id, or of the innermost frame if
/// there is no id.
pub fn call_of(context: &Context, frame: Option<usize>) -> Result<usize, String> {
    let depth = context.calls().len();
    frame
        .unwrap_or(depth)
        .checked_sub(1)
        .filter(|&call| call < depth)
        .ok_or("There is no such frame.".into())
}

/// Runs code in the frame of the call with this index. Only the innermost frame can send control
/// elsewhere, since a caller is in the middle of its call.
fn in_frame<T>(
    context: &mut Context,
    call: usize,
    work: impl FnOnce(&mut Context) -> Result<T, Error>,
) -> Result<T, EvaluationError> {
    let is_caller = call + 1 < context.calls().len();
    context.in_call(call, work).map_err(|fault| match EvaluationError::from(fault) {
        refusal if is_caller => refusal.to_string().into(),
        failure => failure,
    })
}

pub fn evaluate(
    context: &mut Context,
    tree: &mut VariableTree,
    asked: &Evaluate,
) -> Result<Value, EvaluationError> {
    let (text, call) = (asked.expression.trim(), call_of(context, asked.frame_id)?);
    let is_whole = asked.context.as_deref() == Some("clipboard");
    let name = symbol_name(text.as_bytes()).filter(|name| !is_constant(name));
    let mut row = match name {
        _ if asked.is_typed()
            && !typed::is_expression(&typed::parenthesize_call(
                context.registry(),
                text.into(),
            )) =>
        {
            in_frame(context, call, |context| context.interpret(text.as_bytes()))?;
            json!({ "value": "", "variablesReference": 0 })
        }
        Some(name) => {
            let row = tree.look_up(context, call, &name, is_whole);
            row.ok_or_else(|| format!("{} has no value.", printable(&name)))?
        }
        None if asked.context.as_deref() == Some("hover") => {
            return Err("Only variables are evaluated on hover.".to_owned().into());
        }
        None => {
            let value = in_frame(context, call, |context| context.evaluate(text.as_bytes()))?;
            variables::of_value(value, is_whole)
        }
    };
    row["result"] = row.as_object_mut().and_then(|row| row.remove("value")).unwrap_or_default();
    Ok(row)
}

/// Gives a variable in the tree the value of an expression, evaluated in the variable's frame.
pub fn set(
    context: &mut Context,
    tree: &mut VariableTree,
    asked: &SetVariable,
) -> Result<Value, EvaluationError> {
    let (call, storage) = tree.storage(asked.variables_reference, &asked.name)?;
    let value = in_frame(context, call, |context| context.evaluate(asked.value.as_bytes()))?;
    match storage {
        Storage::Compound(stem, tail) => stem.borrow_mut().set(tail, value.clone())?,
        Storage::Simple => {
            let assign = |context: &mut Context| {
                context.set_variable(asked.name.as_bytes(), Naming::Direct, Some(value.clone()))
            };
            if !in_frame(context, call, assign)? {
                return Err(format!("{} is not a variable.", asked.name).into());
            }
        }
    }
    Ok(variables::of_value(value, false))
}
