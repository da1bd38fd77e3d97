//! Operators, whose characters may have blanks and comments between them.

use super::token::TokenKind;
use crate::ast::{Comparison, Operator};

// The orderings for which a comparison can be true, as the bits of a set.
const LESS: u8 = 1;
const EQUAL: u8 = 2;
const GREATER: u8 = 4;

/// A fast path for operators of one character. It applies when a term plainly comes next, so that
/// the operator cannot be a longer one.
#[inline(always)]
pub(super) fn single_character(sign: u8, rest: &[u8]) -> Option<TokenKind> {
    let ([b' ', next, ..] | [next, ..]) = rest else { return None };
    (next.is_ascii_alphanumeric() || matches!(next, b'(' | b'\'' | b'"'))
        .then(|| from_spelling(&[sign]))?
}

#[inline(always)]
pub(super) fn from_spelling(spelling: &[u8]) -> Option<TokenKind> {
    let compare = |strict, orders: u8| {
        let results = [orders & LESS != 0, orders & EQUAL != 0, orders & GREATER != 0];
        Operator::Compare(Comparison { strict, results })
    };
    let (normal, strict) = (|orders| compare(false, orders), |orders| compare(true, orders));
    Some(TokenKind::Operator(match spelling {
        b"\\" => return Some(TokenKind::Not),
        b"+" => Operator::Add,
        b"-" => Operator::Subtract,
        b"*" => Operator::Multiply,
        b"/" => Operator::Divide,
        b"%" => Operator::Quotient,
        b"//" => Operator::Remainder,
        b"**" => Operator::Power,
        b"||" => Operator::Join,
        b"&" => Operator::And,
        b"|" => Operator::Or,
        b"&&" => Operator::Xor,
        b"=" => normal(EQUAL),
        b"\\=" | b"/=" | b"<>" | b"><" => normal(LESS | GREATER),
        b"<" => normal(LESS),
        b">" => normal(GREATER),
        b"<=" | b"\\>" => normal(LESS | EQUAL),
        b">=" | b"\\<" => normal(EQUAL | GREATER),
        b"==" => strict(EQUAL),
        b"\\==" | b"/==" => strict(LESS | GREATER),
        b"<<" => strict(LESS),
        b">>" => strict(GREATER),
        b"<<=" | b"\\>>" => strict(LESS | EQUAL),
        b">>=" | b"\\<<" => strict(EQUAL | GREATER),
        _ => return None,
    }))
}
