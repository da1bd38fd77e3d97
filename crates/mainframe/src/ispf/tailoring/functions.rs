//! The built-in functions of `)SETF`, of which only `&EVAL` is supported.

use rexx_runtime::RunningProgram;
use rexx_runtime::words::upper;

use crate::failure::{CommandResult, invalid, unsupported};
use crate::ispf::pools;

const OTHER_FUNCTIONS: &str = "LEFT LENGTH RIGHT STR STRIP SUBSTR SYMDEF VSYM";
const DEEPEST: usize = 32;

/// Replaces each call of `&EVAL` with its value. `mark` is the character that starts a variable.
pub(super) fn expand(
    program: &mut dyn RunningProgram,
    mut rest: &[u8],
    mark: &[u8],
) -> CommandResult<Vec<u8>> {
    // `open` has the offset of each parenthesis that is not yet closed, and whether it is a call's.
    let (mut expanded, mut open) = (Vec::new(), Vec::new());
    while let Some((&byte, after)) = rest.split_first() {
        let call = rest.strip_prefix(mark).and_then(|named| {
            let (name, after) =
                named.split_at(named.iter().take_while(|its| its.is_ascii_alphabetic()).count());
            Some((upper(name), after.strip_prefix(b"(")?))
        });
        rest = after;
        match call {
            Some((name, after)) if name == "EVAL" => {
                open.push((expanded.len(), true));
                rest = after;
            }
            Some((name, _)) if OTHER_FUNCTIONS.split(' ').any(|other| other == name) => {
                return unsupported(format!("the skeleton function {name}"));
            }
            _ if byte == b')'
                && let Some((start, true)) = open.pop() =>
            {
                let expression = pools::substituted(program, &expanded.split_off(start), mark)?;
                expanded.extend(evaluate(&expression)?.to_string().bytes());
            }
            _ => {
                open.extend((byte == b'(').then_some((expanded.len(), false)));
                expanded.push(byte);
            }
        }
    }
    if open.iter().any(|&(_, is_call)| is_call) {
        return invalid("EVAL has no closing parenthesis");
    }
    Ok(expanded)
}

fn evaluate(expression: &[u8]) -> CommandResult<i32> {
    let mut reader = Arithmetic(expression);
    match reader.operation(0, 0).filter(|_| reader.0.trim_ascii().is_empty()) {
        Some(value) => Ok(value),
        None => invalid(format!("\"{}\" cannot be evaluated", upper(expression))),
    }
}

type Operator = (&'static str, fn(i32, i32) -> Option<i32>);

/// The operators by priority, lowest first.
const OPERATORS: [&[Operator]; 3] = [
    &[("+", i32::checked_add), ("-", i32::checked_sub)],
    &[("*", i32::checked_mul), ("//", i32::checked_rem), ("/", i32::checked_div)],
    &[("**", |base, power| base.checked_pow(power.try_into().ok()?))],
];

/// The unread part of an expression in whole numbers. A fault of any kind gives `None`.
struct Arithmetic<'a>(&'a [u8]);

impl Arithmetic<'_> {
    fn takes(&mut self, sign: &str) -> bool {
        self.0.trim_ascii_start().strip_prefix(sign.as_bytes()).map(|rest| self.0 = rest).is_some()
    }

    fn operation(&mut self, priority: usize, depth: usize) -> Option<i32> {
        let Some(operators) = OPERATORS.get(priority) else { return self.term(depth) };
        let mut value = self.operation(priority + 1, depth)?;
        while let Some((_, apply)) = operators.iter().find(|(sign, _)| self.takes(sign)) {
            value = apply(value, self.operation(priority + 1, depth)?)?;
        }
        Some(value)
    }

    fn term(&mut self, depth: usize) -> Option<i32> {
        let mut sign = 1;
        while let Some(prefix) = ["+", "-"].into_iter().find(|prefix| self.takes(prefix)) {
            sign = if prefix == "-" { -sign } else { sign };
        }
        if depth < DEEPEST && self.takes("(") {
            return self.operation(0, depth + 1).filter(|_| self.takes(")"))?.checked_mul(sign);
        }
        let (text, digits) = (self.0.trim_ascii_start(), |byte: &&u8| byte.is_ascii_digit());
        let (number, rest) = text.split_at(text.iter().take_while(digits).count());
        self.0 = rest;
        upper(number).parse::<i32>().ok()?.checked_mul(sign)
    }
}
