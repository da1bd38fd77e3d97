//! Everything in a text but its blanks, comments included, for editors and the formatter.

use std::ops::Range;

use rexx_error::Span;

use super::scanner::{LexerOptions, TokenList, comment_length, line_length};
use super::token::TokenKind;
use crate::ast::Name;
use crate::suffixes::Letters;

/// A token, a comment or a continuation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    /// What it is.
    pub kind: LexemeKind,
    /// Its place.
    pub span: Span,
}

/// The kinds of [`Lexeme`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LexemeKind {
    /// A keyword, a name or a number.
    Symbol,
    /// A string, with its suffix.
    String,
    /// An operator, with anything that is between its characters.
    Operator,
    /// One of `( ) [ ] , :`.
    Special,
    /// The semicolon or line end that ends a clause. CRLF is two.
    End,
    /// A comment of either kind, or a `#!` first line.
    Comment,
    /// A comma that continues the clause on the next line.
    Continuation,
    /// A character that Rexx does not have, or the first line of an unclosed string or comment.
    Invalid,
}

/// The lexemes of any text, in order, with no regard to the program that it is in. Only blanks,
/// and the line ends after continuations, lie between them.
pub fn lexemes(text: &[u8]) -> Vec<Lexeme> {
    TokenList::of(text, LexerOptions { variables: Letters::ALL, ..LexerOptions::default() })
        .lexemes()
}

impl TokenList {
    pub fn lexemes(&self) -> Vec<Lexeme> {
        let text = &self.upper[..self.upper.len() - Name::INLINE];
        let mut found = Vec::with_capacity(self.list.len());
        let mut at = 0;
        for token in &self.list {
            while at < token.span.start as usize {
                let (kind, length) = match text[at] {
                    b',' => (Some(LexemeKind::Continuation), 1),
                    b'#' => (Some(LexemeKind::Comment), line_length(text)),
                    _ => comment_length(&text[at..])
                        .map_or((None, 1), |length| (Some(LexemeKind::Comment), length)),
                };
                found.extend(kind.map(|kind| Lexeme { kind, span: Span::new(at, at + length) }));
                at += length;
            }
            let kind = match token.kind {
                TokenKind::Symbol => LexemeKind::Symbol,
                TokenKind::String(_) => LexemeKind::String,
                TokenKind::Operator(_) | TokenKind::Not => LexemeKind::Operator,
                TokenKind::Special(_) => LexemeKind::Special,
                TokenKind::End => LexemeKind::End,
                TokenKind::Invalid(_) => LexemeKind::Invalid,
            };
            found.push(Lexeme { kind, span: token.span });
            at = token.span.end as usize;
        }
        // The token at the end of the text is empty.
        found.pop();
        found
    }
}

/// A kind of source text that an editor colours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Highlight {
    /// A word spelled like a keyword.
    Keyword,
    /// A string.
    String,
    /// A number.
    Number,
    /// A function name or label.
    Routine,
    /// A comment.
    Comment,
}

/// The parts of `text` to colour, in order. The text may be unfinished or wrong.
pub fn highlights(text: &[u8]) -> Vec<(Range<usize>, Highlight)> {
    let is_keyword = |word: &[u8]| {
        crate::KEYWORDS.iter().any(|known| known.as_bytes().eq_ignore_ascii_case(word))
    };
    let mut found = Vec::new();
    for Lexeme { kind, span } in lexemes(text) {
        let (range, written) = (span.range(), &text[span.range()]);
        let highlight = match (kind, written[0]) {
            (LexemeKind::Comment, _) => Highlight::Comment,
            (LexemeKind::String | LexemeKind::Invalid, b'\'' | b'"') => Highlight::String,
            (LexemeKind::Invalid, b'/') => {
                found.push((range.start..text.len(), Highlight::Comment));
                break;
            }
            (LexemeKind::Symbol, _) if matches!(text.get(range.end), Some(b'(' | b':')) => {
                Highlight::Routine
            }
            (LexemeKind::Symbol, b'0'..=b'9') => Highlight::Number,
            (LexemeKind::Symbol, _) if is_keyword(written) => Highlight::Keyword,
            _ => continue,
        };
        found.push((range, highlight));
    }
    found
}
