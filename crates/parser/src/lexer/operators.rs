//! Operators, whose characters may have blanks and comments between them.

use super::token::TokenKind;
use crate::ast::{Comparison, Operator, Relation};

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
    let normal = |relation| Operator::Compare(Comparison { strict: false, relation });
    let strict = |relation| Operator::Compare(Comparison { strict: true, relation });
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
        b"=" => normal(Relation::Equal),
        b"\\=" | b"/=" | b"<>" | b"><" => normal(Relation::Unequal),
        b"<" => normal(Relation::Less),
        b">" => normal(Relation::Greater),
        b"<=" | b"\\>" => normal(Relation::AtMost),
        b">=" | b"\\<" => normal(Relation::AtLeast),
        b"==" => strict(Relation::Equal),
        b"\\==" | b"/==" => strict(Relation::Unequal),
        b"<<" => strict(Relation::Less),
        b">>" => strict(Relation::Greater),
        b"<<=" | b"\\>>" => strict(Relation::AtMost),
        b">>=" | b"\\<<" => strict(Relation::AtLeast),
        _ => return None,
    }))
}
