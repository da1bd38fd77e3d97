//! Detects a program whose `|` has been replaced by another character, to suggest `--or-sign`.

use std::sync::Arc;

use memchr::memmem;
use rexx_error::{Location, Source, Span};

use crate::lexer::{LexerOptions, Token, TokenKind, TokenList};
use crate::suffixes::Letters;

/// The first place at which a program seems to have another character for `|`.
#[derive(Debug)]
pub struct LostOrSign {
    /// That character.
    pub sign: char,
    /// The place.
    pub location: Location,
}

impl LostOrSign {
    /// What to tell the user.
    pub fn advice(&self) -> String {
        format!("if {0} stands for | in this program, run it with --or-sign '{0}'", self.sign)
    }
}

/// Looks for `!!` or `]]` between terms, or `!` between those of a test, in a program with no `|`.
pub fn lost_or_sign(source: &Arc<Source>) -> Option<LostOrSign> {
    let text = source.text();
    memchr::memchr2(b'!', b']', text)?;
    let tokens =
        TokenList::of(text, LexerOptions { variables: Letters::ALL, ..LexerOptions::default() });
    let has =
        |first: u8| tokens.list.iter().any(|token| tokens.text(token).first() == Some(&first));
    if has(b'|') {
        return None;
    }
    let (mut signs, mut names) = (Vec::new(), Vec::new());
    let starts_clause = |token: &Token| {
        token.kind == TokenKind::End
            || matches!(tokens.text(token), b"THEN" | b"ELSE" | b"OTHERWISE")
    };
    for tokens_of_clause in tokens.list.split(starts_clause) {
        let clause = ClauseTokens { tokens: &tokens, list: tokens_of_clause };
        for (index, token) in clause.list.iter().enumerate() {
            match clause.sign_at(index) {
                Some(true) => signs.push(token),
                Some(false) => names.push(tokens.text(token)),
                None => {}
            }
        }
    }
    names.sort_unstable();
    let has_index = has(b'[');
    let found = signs.into_iter().find(|token| match token.kind {
        TokenKind::Symbol => names.binary_search(&tokens.text(token)).is_err(),
        _ => !has_index,
    })?;
    let (sign, span): (char, Span) =
        (if found.kind == TokenKind::Symbol { '!' } else { ']' }, found.span);
    Some(LostOrSign { sign, location: Location { source: source.clone(), span } })
}

struct ClauseTokens<'a> {
    tokens: &'a TokenList,
    list: &'a [Token],
}

impl ClauseTokens<'_> {
    fn text(&self, index: usize) -> &[u8] {
        self.list.get(index).map_or(b"", |token| self.tokens.text(token))
    }

    /// Whether the token at `index` stands where an operator can. Returns `None` if the token does
    /// not look like a replaced `|`.
    fn sign_at(&self, index: usize) -> Option<bool> {
        let (text, keyword) = (self.text(index), self.text(0));
        let is_test = matches!(keyword, b"IF" | b"WHEN")
            || keyword == b"DO" && matches!(self.text(1), b"WHILE" | b"UNTIL");
        let (before, after, next) = match (self.list[index].kind, text) {
            (TokenKind::Special(_), b"]") if self.text(index + 1) == b"]" => {
                (&b""[..], &b""[..], index + 2)
            }
            (TokenKind::Special(_) | TokenKind::Symbol, b"]" | b"!") => {
                (&b""[..], &b""[..], index + 1)
            }
            (TokenKind::Symbol, _) => {
                memmem::find(text, b"!!").map(|at| (&text[..at], &text[at + 2..], index + 1))?
            }
            _ => return None,
        };
        let is_set = index == 0 && matches!(self.text(1), b"=" | b":")
            || index == 1 && keyword == b"DO"
            || matches!(keyword, b"ARG" | b"PULL")
            || keyword == b"PARSE" && !(1..3).any(|place| self.text(place) == b"VALUE");
        let follows_term = match before {
            [] => index > 0 && self.ends_term(index - 1),
            _ => !before.ends_with(b"."),
        };
        let precedes_term = !after.is_empty()
            || self.list.get(next).is_some_and(|token| {
                matches!(
                    token.kind,
                    TokenKind::Symbol
                        | TokenKind::String(_)
                        | TokenKind::Not
                        | TokenKind::Special(b'(')
                )
            });
        let is_lone = text.len() == 1 && next == index + 1;
        match !is_set && follows_term && precedes_term {
            true if is_lone && !is_test => None,
            verdict => Some(verdict),
        }
    }

    fn ends_term(&self, index: usize) -> bool {
        match self.list[index].kind {
            TokenKind::Symbol => {
                index > 0 || !crate::KEYWORDS.iter().any(|word| word.as_bytes() == self.text(0))
            }
            kind => matches!(kind, TokenKind::String(_) | TokenKind::Special(b')')),
        }
    }
}
