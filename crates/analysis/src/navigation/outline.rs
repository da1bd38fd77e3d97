//! The outline of a program: its routines, its blocks and the clauses where a debugger can stop.

use rexx_error::{Source, Span};
use rexx_parser::ast::{
    Instruction, Name, Parse, ParseSource, Program, Routine, Statement, Symbol, TemplateItem,
};

use super::occurrence::NameKind;
use super::scopes::SectionId;
use crate::walk;

/// A label or `::ROUTINE`, and the code that it heads.
#[derive(Debug)]
pub struct RoutineDefinition {
    /// Its name.
    pub name: Name,
    /// Whether it is a label or a `::ROUTINE`.
    pub meaning: NameKind,
    /// Where its name is.
    pub span: Span,
    /// The span from its start to the end of the last clause before the next definition of the same
    /// kind.
    pub extent: Span,
    /// For each argument, the variables that its first ARG or USE ARG sets, as they are written.
    pub parameters: Vec<String>,
    /// Whether other files can call it.
    pub is_public: bool,
    pub(super) section: SectionId,
}

impl RoutineDefinition {
    pub(super) fn of_label(
        source: &Source,
        Symbol { name, span }: Symbol,
        code: &[Statement],
        section: SectionId,
    ) -> RoutineDefinition {
        let extent = span.to(code.last().map_or(span, walk::extent));
        let parameters = parameters(source, code);
        RoutineDefinition {
            name,
            meaning: NameKind::Label,
            span,
            extent,
            parameters,
            is_public: false,
            section,
        }
    }

    pub(super) fn of_routine(
        source: &Source,
        routine: &Routine,
        section: SectionId,
    ) -> RoutineDefinition {
        let like_label =
            RoutineDefinition::of_label(source, routine.name.clone(), &routine.statements, section);
        let extent = routine.span.to(like_label.extent);
        RoutineDefinition {
            meaning: NameKind::Routine,
            extent,
            is_public: routine.is_public,
            ..like_label
        }
    }
}

fn parameters(source: &Source, code: &[Statement]) -> Vec<String> {
    let written = |symbol: &Symbol| String::from_utf8_lossy(&source.text()[symbol.span.range()]);
    let targets = |template: &Vec<TemplateItem>| {
        let names = template.iter().filter_map(|item| match item {
            TemplateItem::Target(target) => target.as_ref().map(written),
            _ => None,
        });
        names.collect::<Vec<_>>().join(" ")
    };
    let of_statement = |statement: &Statement| match &statement.instruction {
        Instruction::Parse(parse) => match &**parse {
            Parse { source: ParseSource::Arg, templates, .. } => {
                Some(templates.iter().map(targets).collect())
            }
            _ => None,
        },
        Instruction::UseArg(names) => Some(
            names
                .iter()
                .map(|name| name.as_ref().map(written).unwrap_or_default().into())
                .collect(),
        ),
        _ => None,
    };
    code.iter().find_map(of_statement).unwrap_or_default()
}

/// Returns the span of each DO and SELECT, up to the end of its END or the place where that is
/// missing. Call it inside [`rexx_parser::with_room`].
pub fn blocks(program: &Program) -> Vec<Span> {
    let mut found = Vec::new();
    for body in walk::bodies(program) {
        walk::each_statement(body.statements, |statement| {
            if let Instruction::Do(_) | Instruction::Select(_) = statement.instruction {
                found.push(walk::extent(statement));
            }
        });
    }
    found
}

/// Returns the clauses that a debugger can stop before, in source order. These exclude labels,
/// PROCEDURE and the keywords that only join clauses. Call it inside [`rexx_parser::with_room`].
pub fn breakpoint_locations(program: &Program) -> Vec<Span> {
    let mut found = Vec::new();
    for body in walk::bodies(program) {
        walk::each_statement(body.statements, |statement| match &statement.instruction {
            Instruction::Fault(_) | Instruction::Label(_) | Instruction::Procedure(_) => {}
            Instruction::If(choice) | Instruction::Select(choice) => {
                found.extend(choice.branches.iter().map(|branch| branch.span));
                found.push(statement.span);
            }
            _ => found.push(statement.span),
        });
    }
    found.sort_by_key(|span| span.start);
    found.dedup_by_key(|span| span.start);
    found
}
