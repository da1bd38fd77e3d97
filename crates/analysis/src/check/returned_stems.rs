//! RETURN of a stem, which gives one string and none of the stem's items.

use hashbrown::HashSet;
use rexx_error::{Source, Span};
use rexx_parser::ast::{Expression, Instruction, Name, Term};

use super::fixes::shown;
use crate::diagnostic::{Diagnostic, Lint};
use crate::walk::{self, Body, VariableUsage, Visitor};

/// The stems of a body, by the way that they are used.
#[derive(Default)]
struct Stems<'a> {
    assigned_whole: HashSet<&'a [u8]>,
    with_items: HashSet<&'a [u8]>,
}

impl<'a> Visitor<'a> for Stems<'a> {
    fn variable(&mut self, name: &'a Name, _: Span, usage: VariableUsage) {
        match rexx_parser::split_stem(name) {
            Some((stem, [_, ..])) => _ = self.with_items.insert(stem),
            Some((stem, [])) if usage == VariableUsage::Set => _ = self.assigned_whole.insert(stem),
            _ => {}
        }
    }
}

pub(super) fn check(source: &Source, body: Body, found: &mut Vec<Diagnostic>) {
    let mut stems = Stems::default();
    stems.block(body.statements);
    walk::each_statement(body.statements, |statement| {
        // A stem that is assigned and has no items serves as a simple variable.
        if let Instruction::Return(Some(Expression { term: Term::Variable(name), span })) =
            &statement.instruction
            && let Some((stem, [])) = rexx_parser::split_stem(name)
            && (stems.with_items.contains(stem) || !stems.assigned_whole.contains(stem))
        {
            let stem = shown(source, *span);
            let message = format!("RETURN gives one string, not the items of {stem}");
            let hint = format!(
                "have the caller pass a stem, and fill it after: use arg {stem} (or EXPOSE the stem)"
            );
            found.push(Diagnostic::warning(Lint::ReturnedStem, message, *span).with_hint(hint));
        }
    });
}
