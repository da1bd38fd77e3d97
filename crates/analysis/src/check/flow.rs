//! Finds the code that control never reaches, and the PROCEDUREs that it can fall into.

use hashbrown::HashSet;
use rexx_error::{Source, Span, printable};
use rexx_parser::ast::{Choice, Do, Instruction, Phrase, Repetitor, Statement, Term};

use super::fixes::{empty_span, line_end};
use crate::diagnostic::{Diagnostic, Fix, Lint};
use crate::walk::{self, Body};

/// Warns of falling into a PROCEDURE, and adds the unreachable spans to `dead` in source order.
/// `is_sound` is false if the program has syntax errors. Its blocks may then not be what the author
/// meant, so no warning is given.
pub(super) fn check(
    source: &Source,
    body: Body,
    is_sound: bool,
    found: &mut Vec<Diagnostic>,
    dead: &mut Vec<Span>,
) {
    let flow = ControlFlow::of(body);
    let (mut is_dead, mut runs_on, mut has_routine) = (false, true, false);
    // The first of the labels just before this statement, if control comes to that from above.
    let mut entered: Option<&Statement> = None;
    for statement in body.statements {
        if let Instruction::Label(_) = statement.instruction {
            entered = entered.or(runs_on.then_some(statement));
            (is_dead, runs_on) = (false, false);
            continue;
        }
        if let (Some(label), Instruction::Procedure(_), true) =
            (entered.take(), &statement.instruction, is_sound)
        {
            found.push(falls_into(source, label, if has_routine { "return" } else { "exit" }));
        }
        has_routine |= matches!(
            statement.instruction,
            Instruction::Procedure(_) | Instruction::Return(_) | Instruction::Exit(_)
        );
        is_dead &= !has_label(statement);
        if is_dead {
            dead.push(walk::extent(statement));
        }
        is_dead |= statement.leaves();
        runs_on = !is_dead && flow.goes_on(statement);
    }
}

fn falls_into(source: &Source, label: &Statement, ending: &str) -> Diagnostic {
    let name = source.text()[label.span.range()].strip_suffix(b":").unwrap_or_default();
    let message = format!(
        "Control can run into the PROCEDURE of {}, which is error 17",
        printable(name.trim_ascii())
    );
    let fix = Fix::new(
        format!("Insert {ending}"),
        [(empty_span(label.span.start), [ending, line_end(source)].concat())],
    );
    Diagnostic::warning(Lint::FallsIntoProcedure, message, label.span)
        .with_hint(format!(
            "only a call may reach it: put {} before the label",
            ending.to_uppercase()
        ))
        .with_fix(fix.guessed())
}

/// Whether only a LEAVE can end a loop and go on after it.
fn is_endless(group: &Do) -> bool {
    let has_limit = match &group.repetitor {
        None | Some(Repetitor::Forever) => false,
        Some(Repetitor::Controlled(_, _, phrases)) => {
            phrases.iter().any(|(phrase, _)| *phrase != Phrase::By)
        }
        Some(Repetitor::Count(_) | Repetitor::Over(..)) => true,
    };
    !has_limit && group.test.as_ref().is_none_or(|(_, test)| matches!(test.term, Term::Literal(..)))
}

fn has(statement: &Statement, test: impl Fn(&Instruction) -> bool) -> bool {
    let mut found = false;
    walk::each_statement(std::slice::from_ref(statement), |inner| {
        found |= test(&inner.instruction)
    });
    found
}

fn has_label(statement: &Statement) -> bool {
    has(statement, |instruction| matches!(instruction, Instruction::Label(_)))
}

/// What is known about a body's routines.
#[derive(Default)]
struct ControlFlow<'a> {
    /// The labels of routines that appear never to return, such as the target of `call die`.
    endings: HashSet<&'a [u8]>,
}

impl<'a> ControlFlow<'a> {
    fn of(body: Body<'a>) -> ControlFlow<'a> {
        let (mut flow, mut returns) = (ControlFlow::default(), true);
        for statement in body.statements.iter().rev() {
            match &statement.instruction {
                Instruction::Label(name) if !returns => _ = flow.endings.insert(name),
                _ if has(statement, |instruction| {
                    matches!(instruction, Instruction::Return(_))
                }) =>
                {
                    returns = true
                }
                _ => returns &= flow.goes_on(statement),
            }
        }
        flow
    }

    /// Whether control is likely to pass to the next statement. When in doubt the answer is no, so
    /// that there are no false warnings.
    fn goes_on(&self, statement: &Statement) -> bool {
        match &statement.instruction {
            Instruction::Call(call) => {
                call.quoted || !self.endings.contains(&call.routine.name[..])
            }
            Instruction::Do(group) if !group.is_loop() => self.block_goes_on(&group.body),
            Instruction::Do(group) if is_endless(group) => {
                has(statement, |instruction| matches!(instruction, Instruction::Leave(_)))
            }
            Instruction::If(choice) => self.choice_goes_on(choice) || choice.otherwise.is_none(),
            Instruction::Select(choice) => self.choice_goes_on(choice),
            Instruction::Fault(_) | Instruction::Interpret(_) => false,
            _ => !statement.leaves(),
        }
    }

    fn block_goes_on(&self, block: &[Statement]) -> bool {
        block.iter().all(|statement| self.goes_on(statement))
    }

    fn choice_goes_on(&self, choice: &Choice) -> bool {
        let last = choice.otherwise.iter().map(|(_, body)| body);
        choice
            .branches
            .iter()
            .map(|branch| &branch.body)
            .chain(last)
            .any(|body| self.block_goes_on(body))
    }
}
