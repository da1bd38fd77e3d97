//! Lowering a clause typed at the REPL, which may be a command or an expression to display.

use rexx_parser::ast::{Expression, Operator, Term};

use super::Lowering;
use crate::ir::{NodeCache, Step};

impl<N: NodeCache> Lowering<'_, N> {
    /// A clause that is only an expression is a command if it starts with a quote and has no
    /// operator written out.
    pub(super) fn repl_clause(&mut self, clause: Expression) -> Step<N> {
        let text = self.scope.source.text();
        let (first, rest) = match &clause.term {
            Term::Chain(first, rest) => (&**first, &rest[..]),
            _ => (&clause, &[][..]),
        };
        let only_joins = rest.iter().all(|(operator, operand)| {
            matches!(operator, Operator::Blank | Operator::Join)
                && !text[..operand.span.start as usize].trim_ascii_end().ends_with(b"|")
        });
        let only_words =
            rest.iter().all(|(_, next)| matches!(next.term, Term::Variable(_) | Term::Literal(..)));
        let word = match &first.term {
            Term::Literal(_, None)
                if only_joins && matches!(text[first.span.start as usize], b'\'' | b'"') =>
            {
                return Step::Command(self.root(clause), true);
            }
            Term::Variable(name) if only_joins && only_words => Some(self.scope.names.target(name)),
            _ => None,
        };
        Step::Show(self.root(clause), word)
    }
}
