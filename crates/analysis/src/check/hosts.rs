//! Warns of commands that are unavailable, or have no lasting effect, in the environment that they
//! are sent to.

use hashbrown::HashSet;
use rexx_error::Span;
use rexx_parser::ast::{Expression, Instruction, Operator, Program, Statement, Term};
use rexx_runtime::Registry;
use rexx_runtime::commands::{self, COMPUTED};

use super::variables::VariableAnalysis;
use crate::context::{AnalysisContext, ExternalResolver};
use crate::diagnostic::{Diagnostic, Lint};
use crate::walk;

/// The environments that start a process for each command.
const SHELLS: [&str; 5] = ["BASH", "COMMAND", "PATH", "SH", "SYSTEM"];

/// Checks every reachable command. A command's environment is guessed to be the last one named
/// above it in its own routine, or else in the main program.
pub(super) fn check(
    program: &Program,
    variables: &VariableAnalysis,
    &AnalysisContext { registry, externals, .. }: &AnalysisContext,
    is_dead: &dyn Fn(Span) -> bool,
    found: &mut Vec<Diagnostic>,
) {
    let first = externals.first_environment();
    let mut commands = CommandChecker {
        variables,
        registry,
        externals,
        environment: Some(first),
        reported: HashSet::new(),
        found,
    };
    let mut of_main = None;
    for routine in
        walk::bodies(program).flat_map(|body| body.statements.split_inclusive(Statement::leaves))
    {
        walk::each_statement(routine, |statement| {
            if !is_dead(statement.span) {
                commands.statement(statement);
            }
        });
        commands.environment = *of_main.get_or_insert(commands.environment);
    }
}

struct CommandChecker<'a> {
    variables: &'a VariableAnalysis<'a>,
    registry: &'a Registry,
    externals: &'a dyn ExternalResolver,
    /// The current environment, or `None` if it is only known at run time.
    environment: Option<&'a [u8]>,
    /// The missing features that have already been reported.
    reported: HashSet<String>,
    found: &'a mut Vec<Diagnostic>,
}

impl<'a> CommandChecker<'a> {
    fn statement(&mut self, statement: &'a Statement) {
        match &statement.instruction {
            Instruction::Command(command) => {
                self.command(self.environment, command, statement.span)
            }
            Instruction::Address(None) => self.environment = None,
            Instruction::Address(Some(address)) => {
                let named = match &address.environment.term {
                    Term::Literal(name, _) => Some(&name[..]),
                    _ => None,
                };
                if let (Some(name), Some(seconds)) = (named, &address.timeout) {
                    self.timeout(name, address.command.as_ref(), seconds.span);
                }
                match &address.command {
                    Some(command) => self.command(named, command, statement.span),
                    None => self.environment = named,
                }
            }
            _ => {}
        }
    }

    /// Warns of a TIMEOUT that the environment or the command will refuse.
    fn timeout(&mut self, environment: &[u8], command: Option<&Expression>, span: Span) {
        let mut text = Vec::new();
        command.iter().for_each(|command| self.spell(command, &mut text));
        let name = environment.to_ascii_uppercase();
        let start = self.externals.first_environment().to_ascii_uppercase();
        let refusal = commands::timeout_refusal(self.registry, &name, &start, &text);
        let warning = |message| Diagnostic::warning(Lint::UnavailableCommand, message, span);
        self.found.extend(refusal.map(warning));
    }

    fn command(&mut self, environment: Option<&[u8]>, command: &Expression, span: Span) {
        let is_on_cms = self.externals.first_environment().eq_ignore_ascii_case(b"CMS");
        let environment = match environment {
            Some(name) if self.externals.has_stand_in(name) => return,
            Some(name) if is_on_cms && name.eq_ignore_ascii_case(b"COMMAND") => b"CMS",
            Some(name) => name,
            None => return,
        };
        let mut text = Vec::new();
        self.spell(command, &mut text);
        if SHELLS.iter().any(|shell| shell.as_bytes().eq_ignore_ascii_case(environment)) {
            self.found.extend(lasting_effect(&text, span));
        }
        for lack in commands::unsupported(self.registry, environment, &text) {
            // An exec is called as a command, and a stage may be written in Rexx.
            let name = lack.rsplit(' ').next().unwrap_or_default().as_bytes();
            if self.reported.insert(lack.clone()) && !self.externals.has_routine(name, None) {
                let warning = Diagnostic::warning(
                    Lint::UnavailableCommand,
                    format!("{lack} is not available here"),
                    span,
                );
                self.found.push(warning.with_hint(
                    "--host NAME=FILE can stand in for an environment; see docs/mainframe.md",
                ));
            }
        }
    }

    /// Adds as much of a command's text as is known before it runs.
    fn spell(&self, command: &Expression, text: &mut Vec<u8>) {
        match &command.term {
            Term::Literal(part, _) => text.extend_from_slice(part),
            Term::Variable(name) if self.variables.is_own_name(name) => {
                text.extend_from_slice(name)
            }
            Term::Chain(first, rest)
                if matches!(rest.first(), Some((Operator::Join | Operator::Blank, _))) =>
            {
                self.spell(first, text);
                for (operator, part) in rest {
                    text.extend((*operator == Operator::Blank).then_some(b' '));
                    self.spell(part, text);
                }
            }
            _ => text.push(COMPUTED),
        }
    }
}

/// Warns of a lone `cd` or `export`. Each command runs in its own process, whose directory and
/// environment end with it.
fn lasting_effect(text: &[u8], span: Span) -> Option<Diagnostic> {
    let has_more = text.iter().any(|byte| matches!(byte, b';' | b'&' | b'|' | b'\n' | b'>'));
    let mut words = text.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
    let (name, way) = match words.next().filter(|_| !has_more)? {
        word if word.eq_ignore_ascii_case(b"cd") => ("cd", "call directory name"),
        word if word.eq_ignore_ascii_case(b"export") => {
            ("export", "call value name, text, 'ENVIRONMENT'")
        }
        _ => return None,
    };
    let message = format!("A command that is only {name} has no lasting effect on Unix");
    let hint = format!("each command has a shell of its own; write: {way}");
    Some(Diagnostic::warning(Lint::NoLastingEffect, message, span).with_hint(hint))
}
