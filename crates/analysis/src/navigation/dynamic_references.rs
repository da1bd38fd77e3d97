//! Finds the places where a program may use a name without writing it as a symbol, as INTERPRET and
//! VALUE do. Renaming is unsafe if one of them can reach the name.

use hashbrown::HashMap;
use rexx_error::Span;
use rexx_parser::ast::{Call, Expression, Instruction, Name, Operator, Statement, Term};
use rexx_parser::symbol_name;
use rexx_runtime::Function;

use super::scopes::SectionId;
use crate::names::base_name;
use crate::walk::{self, VariableUsage, Visitor};

/// A place that may refer to a name at run time.
#[derive(Debug)]
pub(super) struct DynamicReference {
    pub cause: ReferenceCause,
    pub span: Span,
    pub section: SectionId,
}

/// The construct that makes a dynamic reference.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum ReferenceCause {
    Interpret,
    /// A label is computed, by SIGNAL VALUE or `CALL (name)`.
    ComputedLabel,
    /// The named built-in function is given a computed variable name.
    ComputedVariable(&'static str),
    /// An indirect list, as in `EXPOSE (list)`, has words that are not known.
    UnknownList,
    /// A string contains this variable's name, in a place where it may be used as a name.
    Text(Name),
}

/// The variables that the strings of a command, or of an argument, may name.
pub(super) fn in_text(expression: &Expression) -> Vec<(ReferenceCause, Span)> {
    match &expression.term {
        Term::Literal(text, _) => {
            let words = text.split(|byte| b" (),|'\"=".contains(byte)).filter_map(symbol_name);
            // A stem's period may be left out, and a tail may be a variable.
            let variables = |word: Name| {
                let stem = Name::from(base_name(&[&word[..], b"."].concat()));
                word.split(|&byte| byte == b'.').map(Name::from).chain([stem]).collect::<Vec<_>>()
            };
            words
                .flat_map(variables)
                .map(|name| (ReferenceCause::Text(name), expression.span))
                .collect()
        }
        Term::Chain(first, rest) => {
            let parts = std::iter::once(&**first).chain(rest.iter().map(|(_, part)| part));
            parts.flat_map(in_text).collect()
        }
        _ => Vec::new(),
    }
}

/// If a string is the name of a stem or compound variable, returns a reference to the stem. Such a
/// string may be passed anywhere.
pub(super) fn in_literal(text: &[u8]) -> Option<ReferenceCause> {
    let (stem, _) = rexx_parser::split_stem(text).filter(|_| !text.contains(&b' '))?;
    symbol_name(stem).filter(|name| !rexx_parser::is_constant(name)).map(ReferenceCause::Text)
}

/// Returns the variables that a call of a built-in function may refer to. For a method call,
/// `subject` is the value before the `~`.
pub(super) fn in_builtin(
    function: &Function,
    subject: Option<&Expression>,
    call: &Call,
) -> Vec<(ReferenceCause, Span)> {
    let mut arguments: Vec<_> = call.arguments.iter().map(Option::as_ref).collect();
    if subject.is_some() {
        arguments.insert(function.subject().min(arguments.len()), subject);
    }
    // With a third argument, VALUE looks in another pool.
    if let ("VALUE" | "SYMBOL", [Some(name)] | [Some(name), _]) = (function.name, &arguments[..]) {
        return match name.term {
            Term::Literal(..) => in_text(name),
            _ => vec![(ReferenceCause::ComputedVariable(function.name), call.routine.span)],
        };
    }
    let stems = arguments.iter().enumerate().filter(|&(index, _)| function.takes_stem_at(index));
    stems.filter_map(|(_, stem)| *stem).flat_map(in_text).collect()
}

/// The contents of the variables that are only assigned constant text, as the list in `PROCEDURE
/// EXPOSE (globals)` usually is.
#[derive(Default)]
pub(super) struct NameLists<'a> {
    /// For each variable, all the text assigned to it and the place of the first assignment. The
    /// entry is `None` if any assignment is computed.
    contents: HashMap<&'a [u8], Option<(Vec<u8>, Span)>>,
}

impl<'a> NameLists<'a> {
    pub fn of(statements: &'a [Statement]) -> NameLists<'a> {
        let mut lists = NameLists::default();
        lists.block(statements);
        lists
    }

    /// The variables and stems that `list` names, and where it is first set.
    pub fn words(&self, list: &[u8]) -> Option<(Vec<Name>, Span)> {
        let (text, span) = self.contents.get(list)?.as_ref()?;
        let words = text.split(u8::is_ascii_whitespace).filter_map(symbol_name);
        Some((words.map(|word| base_name(&word).into()).collect(), *span))
    }
}

impl<'a> Visitor<'a> for NameLists<'a> {
    fn statement(&mut self, node: &'a Statement) {
        if let Instruction::Assign(target, value) = &node.instruction
            && let Some(more) = constant_text(value, &target.name)
        {
            let known = self.contents.entry(&target.name).or_insert(Some((Vec::new(), value.span)));
            known.iter_mut().for_each(|(text, _)| text.extend(b" ".iter().chain(&more)));
        } else {
            walk::statement(self, node);
        }
    }

    fn variable(&mut self, name: &'a Name, _: Span, usage: VariableUsage) {
        if usage == VariableUsage::Set {
            self.contents.insert(name, None);
        }
    }
}

/// Returns the constant text of an expression that concatenates only strings and the variable
/// `itself`, which counts as empty.
fn constant_text(expression: &Expression, itself: &Name) -> Option<Vec<u8>> {
    match &expression.term {
        Term::Literal(text, _) => Some(text.to_vec()),
        Term::Variable(name) if name == itself => Some(Vec::new()),
        Term::Chain(first, rest) => {
            rest.iter().try_fold(constant_text(first, itself)?, |mut text, (operator, part)| {
                match operator {
                    Operator::Blank => text.push(b' '),
                    Operator::Join => {}
                    _ => return None,
                }
                text.extend(constant_text(part, itself)?);
                Some(text)
            })
        }
        _ => None,
    }
}
