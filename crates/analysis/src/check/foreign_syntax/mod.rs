//! Recognizes syntax from other languages, and suggests the Rexx equivalent. Most such code parses
//! as something else and the rest does not parse at all, so the search works on tokens.

mod clause;
mod statements;
mod tokens;

use rexx_error::{Code, Source, Span};
use rexx_parser::{Lexeme, LexemeKind};

use super::variables::VariableAnalysis;
pub(super) use clause::ForeignSyntax;
use clause::TokenClause;

/// Returns the foreign syntax in a text, in source order and without overlaps.
pub(super) fn find(
    text: &[u8],
    lexemes: &[Lexeme],
    variables: &VariableAnalysis,
) -> Vec<ForeignSyntax> {
    use LexemeKind::{Comment, Continuation, End};
    let (mut found, mut tokens) = (Vec::new(), Vec::new());
    for clause in lexemes.split(|lexeme| lexeme.kind == End) {
        tokens.clear();
        tokens
            .extend(clause.iter().filter(|lexeme| !matches!(lexeme.kind, Comment | Continuation)));
        TokenClause { text, tokens: &tokens, variables }.find(&mut found);
    }
    found
}

/// Whether foreign syntax can cause an error with this code. The numbers are those of errors in
/// tokens, blocks and expressions, and of bad values and unknown routines.
pub(super) fn may_cause(code: Code) -> bool {
    matches!(code.major, 6..=10 | 13..=15 | 18..=21 | 31 | 34..=38 | 41 | 43)
}

/// Returns the index of the finding that caused the error at `span`.
pub(super) fn cause(
    foreign_syntax: &[ForeignSyntax],
    source: &Source,
    code: Code,
    span: Span,
) -> Option<usize> {
    let line = source.line_range(source.line_number(span.start));
    let first =
        foreign_syntax.partition_point(|finding| (finding.covers.end as usize) <= line.start);
    let mut on_line = (first..foreign_syntax.len())
        .take_while(|&index| foreign_syntax[index].covers.start as usize <= line.end);
    let touches = |&index: &usize| {
        foreign_syntax[index].covers.start <= span.end
            && span.start < foreign_syntax[index].covers.end
    };
    let is_stray_keyword = matches!((code.major, code.minor), (8, 2) | (10, 1));
    match on_line.clone().find(touches) {
        None if is_stray_keyword => {
            foreign_syntax[..first].iter().rposition(|finding| finding.shapes_blocks)
        }
        // A syntax error in an expression may be reported anywhere in its clause.
        None if (35..=38).contains(&code.major) => on_line.next(),
        found => found,
    }
}

impl TokenClause<'_> {
    /// Adds the foreign syntax in this clause to `found`.
    fn find(&self, found: &mut Vec<ForeignSyntax>) {
        let (mut start, mut covered) = (0, 0);
        for (index, token) in self.tokens.iter().enumerate() {
            let follows_label = index == start + 2 && self.written(index - 1) == b":";
            if follows_label || index > 0 && self.is_word(index - 1, &["THEN", "ELSE", "OTHERWISE"])
            {
                start = index;
            }
            if token.span.start < covered {
                continue;
            }
            let is_target = matches!(self.written(index + 1), b"=" | b":");
            let first = (index == start && !is_target).then(|| self.statement(index)).flatten();
            if let Some(finding) = first.or_else(|| self.token(index, start)) {
                covered = finding.covers.end;
                found.push(finding);
            }
        }
    }
}
