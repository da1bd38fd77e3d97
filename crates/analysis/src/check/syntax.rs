//! Questions about the syntax tree that several checks ask.

use rexx_parser::ast::{Call, Instruction, Operator, Statement, Term};

use crate::walk;

/// Returns an argument in upper case, or an empty string if it is not written as a constant.
pub(super) fn literal_argument(call: &Call, index: usize) -> Vec<u8> {
    match call.arguments.get(index).and_then(|argument| Some(&argument.as_ref()?.term)) {
        Some(Term::Literal(text, _)) => text.to_ascii_uppercase(),
        _ => Vec::new(),
    }
}

/// Whether an operator's result is rounded to NUMERIC DIGITS.
pub(super) fn is_arithmetic(operator: Operator) -> bool {
    use Operator::{Add, Divide, Multiply, Power, Quotient, Remainder, Subtract};
    matches!(operator, Add | Subtract | Multiply | Divide | Quotient | Remainder | Power)
}

/// Returns the CALL instructions and function calls of a block, in source order.
pub(super) fn calls_in(block: &[Statement]) -> Vec<&Call> {
    let mut calls = Vec::new();
    walk::each_statement(block, |statement| {
        if let Instruction::Call(call) = &statement.instruction {
            calls.push(call);
        }
    });
    walk::each_expression(block, |expression| {
        if let Term::Call(call) = &expression.term {
            calls.push(call);
        }
    });
    calls.sort_by_key(|call| call.routine.span.start);
    calls
}
