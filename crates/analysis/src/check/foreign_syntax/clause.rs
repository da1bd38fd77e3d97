//! A clause seen as a list of tokens, and the record of foreign syntax that is found in one.

use rexx_error::Span;
use rexx_parser::{Lexeme, LexemeKind};

use crate::check::variables::VariableAnalysis;
use crate::diagnostic::Diagnostic;

/// One use of syntax from another language.
pub(crate) struct ForeignSyntax {
    pub warning: Diagnostic,
    /// The text in which other warnings are suppressed, because they are only consequences of this
    /// one.
    pub covers: Span,
    /// Whether an END or ELSE further on may have been meant for it.
    pub shapes_blocks: bool,
}

/// The tokens up to a semicolon or line end.
pub(super) struct TokenClause<'a> {
    pub(super) text: &'a [u8],
    pub(super) tokens: &'a [Lexeme],
    pub(super) variables: &'a VariableAnalysis<'a>,
}

impl TokenClause<'_> {
    pub(super) fn written(&self, index: usize) -> &[u8] {
        self.tokens.get(index).map_or(b"", |token| &self.text[token.span.range()])
    }

    pub(super) fn is(&self, index: usize, kind: LexemeKind) -> bool {
        self.tokens.get(index).is_some_and(|token| token.kind == kind)
    }

    pub(super) fn is_word(&self, index: usize, words: &[&str]) -> bool {
        words.iter().any(|word| word.as_bytes().eq_ignore_ascii_case(self.written(index)))
    }

    /// Whether nothing lies between a token and the next.
    pub(super) fn abuts(&self, index: usize) -> bool {
        self.tokens
            .get(index + 1)
            .is_some_and(|next| next.span.start == self.tokens[index].span.end)
    }

    pub(super) fn is_call(&self, index: usize) -> bool {
        self.written(index + 1) == b"(" && self.abuts(index)
    }

    pub(super) fn is_unset(&self, index: usize) -> bool {
        let is_routine = self.is_call(index)
            || self.written(index + 1) == b":"
            || index > 0 && self.is_word(index - 1, &["CALL", "SIGNAL", "NAME"]);
        self.is(index, LexemeKind::Symbol)
            && !is_routine
            && self.variables.is_never_set(self.written(index))
    }

    /// From a token to the end of the clause.
    pub(super) fn rest(&self, index: usize) -> Span {
        self.tokens[index].span.to(self.tokens[self.tokens.len() - 1].span)
    }
}
