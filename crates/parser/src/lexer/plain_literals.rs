//! The constants of a text, found without parsing it.

use std::ops::Range;

use super::scanner::{LexerOptions, Scanner};
use super::symbols::{is_constant, split_stem};
use super::token::{StringEnding, StringToken, TokenKind};
use crate::suffixes::Letters;

/// A constant whose value is a part of the text, just as it is written there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PlainLiteral {
    /// The token, which is also the span of its expression in the tree, if it has one.
    pub token: Range<usize>,
    /// The value: the whole of a number, or what is between a string's quotes.
    pub value: Range<usize>,
    /// Whether this is a part of a compound symbol's tail, rather than a whole token.
    pub is_in_tail: bool,
}

/// Finds the plain literals of `text`, in order, without allocating.
///
/// A number is plain if it has only digits and a point. A string is plain if it has no doubled
/// quote, and is not followed by a letter that could be a suffix. Literals that name a function or
/// a label are left out. In a compound symbol, the first part that is all digits counts as a
/// literal.
///
/// Replacing such a number with another number, or such a string with another string, changes no
/// other token.
pub fn plain_literals(text: &[u8]) -> impl Iterator<Item = PlainLiteral> {
    const PLAIN: TokenKind = TokenKind::String(StringToken {
        ending: StringEnding::Nothing,
        has_doubled_quote: false,
        has_line_end: false,
    });
    let mut scanner =
        Scanner::new(text, LexerOptions { variables: Letters::ALL, ..LexerOptions::default() });
    let mut held: Option<PlainLiteral> = None;
    std::iter::from_fn(move || {
        while held.is_some() || !scanner.rest().is_empty() {
            let next = scanner.token();
            let token = next.span.range();
            let constant = |token, value, is_in_tail| PlainLiteral { token, value, is_in_tail };
            let found = match next.kind {
                PLAIN => Some(constant(token.clone(), token.start + 1..token.end - 1, false)),
                TokenKind::Symbol if is_plain_number(&text[token.clone()]) => {
                    Some(constant(token.clone(), token, false))
                }
                TokenKind::Symbol => {
                    digits_in_tail(text, token).map(|part| constant(part.clone(), part, true))
                }
                _ => None,
            };
            let makes_a_name = next.kind == TokenKind::Special(b':')
                || next.kind == TokenKind::Special(b'(') && !next.after_blank;
            let before = std::mem::replace(&mut held, found);
            if before.is_some() && !makes_a_name {
                return before;
            }
        }
        None
    })
}

#[inline]
fn digits_in_tail(text: &[u8], symbol: Range<usize>) -> Option<Range<usize>> {
    let (stem, tail) = split_stem(&text[symbol.clone()]).filter(|(stem, _)| !is_constant(stem))?;
    let mut start = symbol.start + stem.len();
    for part in tail.split(|&byte| byte == b'.') {
        if is_digits(part) {
            return Some(start..start + part.len());
        }
        start += part.len() + 1;
    }
    None
}

/// Whether a part of a tail is one that [`plain_literals`] may give.
#[inline]
pub fn is_digits(part: &[u8]) -> bool {
    !part.is_empty() && part.iter().all(u8::is_ascii_digit)
}

#[inline]
fn is_plain_number(symbol: &[u8]) -> bool {
    let whole = symbol.iter().take_while(|byte| byte.is_ascii_digit()).count();
    match &symbol[whole..] {
        [] => true,
        [b'.', fraction @ ..] => symbol.len() > 1 && fraction.iter().all(u8::is_ascii_digit),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn values(text: &str) -> Vec<&str> {
        plain_literals(text.as_bytes()).map(|literal| &text[literal.value]).collect()
    }

    #[test]
    fn numbers_and_strings_are_found_wherever_they_end() {
        assert_eq!(values("x=12+.5*f('a b',\"it's\")'' 3."), ["12", ".5", "a b", "it's", "", "3."]);
    }

    #[test]
    fn a_compound_symbol_gives_its_first_number() {
        assert_eq!(values("a.12 = b.c.007.3 d.e"), ["12", "007"]);
    }

    #[test]
    fn what_is_not_its_own_value_is_left_out() {
        let text = "a.1x a.1() 1e+5 1x . 1.2.3 '41'x 'y='y 'it''s' 'f'(a) 7: /* 8 */ -- 9\n'open";
        assert_eq!(values(text), [""; 0]);
    }
}
