//! Recognizing constant strings, and the calls that can go straight to a function's kernel.

use std::rc::Rc;

use rexx_builtins::{Function, Kernel, Options, Role};
use rexx_error::Span;
use rexx_parser::ast::Operator;
use rexx_value::{Str, StringType};

use crate::run::{has_quick_form, shortcut_evaluators};
use crate::tree::{Call, Chain, Expr, Literal, Operand, OtherString, Routine, Shortcut};

/// The node for a function call.
pub(super) fn function(call: Call) -> Expr {
    let planned = match call.routine {
        Routine::Builtin(function @ Function { kernel: Some(kernel), .. }) => {
            plan(function, *kernel, &call)
        }
        _ => None,
    };
    planned.map_or_else(|| Expr::Call(Rc::new(call)), |shortcut| Expr::Shortcut(Rc::new(shortcut)))
}

/// The main string is evaluated first and once. The rest must be free of side effects, and
/// constant if they come before a main string that is not.
fn plan(function: &Function, kernel: Kernel, call: &Call) -> Option<Shortcut> {
    function.check_count(call.arguments.iter().map(Option::is_some)).ok()?;
    let main = as_text(call.arguments[function.subject()].clone()?);
    let main_is_plain = matches!(main, Expr::Literal(_) | Expr::Variable(_) | Expr::Compound(_));
    let (mut other, mut pad, mut letter, mut numbers, mut computed) =
        (OtherString::None, None, 0, [usize::MAX; 2], [None, None]);
    for (index, argument) in call
        .arguments
        .iter()
        .enumerate()
        .filter_map(|(index, argument)| Some((index, argument.as_ref()?)))
    {
        match (function.role(index)?, argument) {
            (Role::Main, _) => {}
            (Role::Other, _)
                if let Some(text) =
                    constant(argument).filter(|text| text.is_ascii() && !text.contains(&b'\r')) =>
            {
                other = OtherString::Plain(Str::new(&text, StringType::Bytes).ok()?);
            }
            (Role::Other, Expr::Literal(_) | Expr::Variable(_))
                if main_is_plain || index > function.subject() =>
            {
                other = OtherString::Borrowed(argument.clone());
            }
            (Role::Other, _) => return None,
            (Role::Pad, _) => {
                pad = Some(constant(argument).filter(|pad| pad.is_ascii())?.try_into().ok()?)
            }
            (Role::Letter(letters), _) => {
                letter = Some(constant(argument)?.first()?.to_ascii_uppercase())
                    .filter(|first| letters.as_bytes().contains(first))?
            }
            (Role::Number(which, least), &Expr::Int(whole)) => {
                numbers[which] = usize::try_from(whole).ok().filter(|_| whole >= least)?
            }
            (Role::Number(which, least), _) => {
                computed[which] = Some((has_quick_form(argument).then(|| argument.clone())?, least))
            }
        }
    }
    let (evaluate, count) = shortcut_evaluators(&main, &other, &computed);
    Some(Shortcut {
        kernel,
        main,
        other,
        evaluate,
        count,
        options: Options { pad, letter },
        numbers,
        computed,
        call: call.clone(),
    })
}

/// The expression, with a constant made one that is never held as a number.
pub(super) fn as_text(expr: Expr) -> Expr {
    let (bytes, fixed, folded, span) = match &expr {
        Expr::Int(whole) => (whole.to_string().into_bytes().into(), None, None, Span::default()),
        Expr::Literal(literal) => {
            (literal.bytes.clone(), literal.fixed, literal.folded.clone(), literal.span)
        }
        _ => return expr,
    };
    Expr::Literal(Rc::new(Literal {
        bytes,
        fixed,
        values: Default::default(),
        is_text: true,
        folded,
        span,
    }))
}

/// The node for a concatenation: a literal, if every piece is plain ASCII without a suffix.
pub(super) fn join(chain: Rc<Chain>) -> Expr {
    let rest = chain.rest.iter().map(|(operator, operand)| (*operator == Operator::Blank, operand));
    let append = |mut bytes: Vec<u8>, (blank, operand): (bool, &Operand)| match &operand.expr {
        Expr::Literal(literal) if literal.fixed.is_none() && literal.bytes.is_ascii() => {
            bytes.extend(blank.then_some(b' ').iter().chain(&literal.bytes[..]));
            Some(bytes)
        }
        _ => None,
    };
    let Some(bytes) = [(false, &chain.first)].into_iter().chain(rest).try_fold(Vec::new(), append)
    else {
        return Expr::Join(chain);
    };
    let (span, folded) = (chain.first.span, Some(Expr::Join(chain)));
    Expr::Literal(Rc::new(Literal {
        bytes: bytes.into(),
        fixed: None,
        values: Default::default(),
        is_text: false,
        folded,
        span,
    }))
}

fn constant(expr: &Expr) -> Option<Vec<u8>> {
    match expr {
        Expr::Int(whole) => Some(whole.to_string().into_bytes()),
        Expr::Literal(literal) => Some(literal.bytes.to_vec()),
        _ => None,
    }
}
