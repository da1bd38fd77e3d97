//! Finding the clauses of a one-liner that are only a call of a string function. In other languages
//! such a clause shows its value or discards it, but Rexx runs the value as a command.

use std::sync::Arc;

use rexx_error::{Location, Source};
use rexx_parser::ast::{Expression, Instruction, Term};
use rexx_runtime::Function;
use rexx_runtime::resolution::{self, Callee};

use crate::context::AnalysisContext;
use crate::walk;

/// The string functions whose result may well be meant as a command.
const COMMAND_MAKERS: [&str; 2] = ["SHELLQUOTE", "VALUE"];

/// Returns each clause that is only a call of a built-in string function, with that function. The
/// `parts` are the sources of one program, and share their labels. A program with a syntax error
/// runs nothing, so it has no such clauses.
pub fn bare_calls(
    parts: &[Arc<Source>],
    context: &AnalysisContext,
) -> Vec<(Location, &'static Function)> {
    rexx_parser::with_room(|| {
        let parsed: Vec<_> = parts.iter().map(|source| context.parse(source)).collect();
        let mut found = Vec::new();
        if parsed.iter().any(|part| !part.errors.is_empty()) {
            return found;
        }
        let labels = || parsed.iter().flat_map(|part| &part.program.labels);
        let has_label = |name: &[u8]| labels().any(|label| label.name[..] == *name);
        for (source, part) in parts.iter().zip(&parsed) {
            walk::each_statement(&part.program.statements, |statement| {
                if let Instruction::Command(command) = &statement.instruction
                    && let Some(function) = builtin_called(command, context, has_label)
                    && function.takes_text_at(function.subject())
                    && !COMMAND_MAKERS.contains(&function.name)
                {
                    found.push((Location { source: source.clone(), span: command.span }, function));
                }
            });
        }
        found
    })
}

/// The built-in function of which the whole expression is a call, if there is one.
fn builtin_called(
    expression: &Expression,
    context: &AnalysisContext,
    has_label: impl FnOnce(&[u8]) -> bool,
) -> Option<&'static Function> {
    match &expression.term {
        Term::Method(_, call) => context.registry.function(&call.routine.name),
        Term::Call(call) => {
            let name = &call.routine.name;
            let callee = resolution::callee(context.registry, name, call.quoted, has_label);
            let Callee::Builtin(function) = callee else { return None };
            (!context.externals.has_routine(name, Some(function))).then_some(function)
        }
        _ => None,
    }
}
