//! Tests in which `&&` or `||` is used as other languages use it.

use rexx_error::{Source, Span};
use rexx_parser::ast::{Expression, Instruction, Operator, Term};
use rexx_parser::{LexemeKind, Parsed};

use crate::diagnostic::{Diagnostic, Fix, Lint};
use crate::walk::{self, Body};

pub(super) fn check(source: &Source, parsed: &Parsed, body: Body, found: &mut Vec<Diagnostic>) {
    let mut tests = ConditionChecker { source, parsed, found };
    walk::each_statement(body.statements, |statement| match &statement.instruction {
        Instruction::If(choice) | Instruction::Select(choice) => {
            choice.branches.iter().for_each(|branch| tests.test(&branch.condition));
        }
        Instruction::Do(group) => group.test.iter().for_each(|(_, test)| tests.test(test)),
        _ => {}
    });
}

struct ConditionChecker<'a> {
    source: &'a Source,
    parsed: &'a Parsed,
    found: &'a mut Vec<Diagnostic>,
}

fn is_comparison(expression: &Expression) -> bool {
    let Term::Chain(_, rest) = &expression.term else { return false };
    matches!(rest[..], [(Operator::Compare(_), _), ..])
}

impl ConditionChecker<'_> {
    /// Looks at an expression whose value is taken as true or false.
    fn test(&mut self, test: &Expression) {
        match &test.term {
            Term::Prefix(_, operand) => self.test(operand),
            Term::Chain(first, rest) => {
                let mut left = &**first;
                for (index, (operator, right)) in rest.iter().enumerate() {
                    match operator {
                        Operator::Xor => self.exclusive_or(left, right),
                        // `(a = 1) || (b = 2)`
                        Operator::Join if is_comparison(left) && is_comparison(right) => {
                            self.join(left, right)
                        }
                        // `a = 1 || b = 2` is `a = (1 || b) = 2`.
                        Operator::Compare(_) if index > 0 => self.join_between_comparisons(left),
                        _ => {}
                    }
                    left = right;
                }
                if matches!(rest[..], [(Operator::And | Operator::Or | Operator::Xor, _), ..]) {
                    self.test(first);
                    rest.iter().for_each(|(_, operand)| self.test(operand));
                }
            }
            _ => {}
        }
    }

    fn exclusive_or(&mut self, left: &Expression, right: &Expression) {
        let hint = "for logical AND, write &; for one but not both, \\= is clearer";
        self.warn(
            left,
            right,
            "&&",
            "&& is exclusive or: it is false when both sides are true",
            hint,
        );
    }

    fn join_between_comparisons(&mut self, middle: &Expression) {
        if let Term::Chain(first, rest) = &middle.term
            && let [(Operator::Join, second), ..] = &rest[..]
        {
            self.join(first, second);
        }
    }

    fn join(&mut self, left: &Expression, right: &Expression) {
        self.warn(
            left,
            right,
            "||",
            "|| joins two strings, and here it stands between comparisons",
            "for logical OR, write |",
        );
    }

    /// Warns of the doubled `sign` between two operands, if it is written there.
    fn warn(
        &mut self,
        left: &Expression,
        right: &Expression,
        sign: &str,
        message: &str,
        hint: &str,
    ) {
        let lexemes = &self.parsed.lexemes;
        let after_left =
            &lexemes[lexemes.partition_point(|lexeme| lexeme.span.start < left.span.end)..];
        let mut between =
            after_left.iter().take_while(|lexeme| lexeme.span.start < right.span.start);
        let written = |span: &Span| &self.source.text()[span.range()] == sign.as_bytes();
        let operator =
            between.find(|lexeme| lexeme.kind == LexemeKind::Operator).map(|lexeme| lexeme.span);
        self.found.extend(operator.filter(written).map(|span| {
            Diagnostic::warning(Lint::ForeignSyntax, message, span)
                .with_hint(hint)
                .with_fix(Fix::replacing(span, &sign[1..]).guessed())
        }));
    }
}
