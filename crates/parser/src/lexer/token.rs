//! The tokens that the scanner produces.

use rexx_error::Span;

use super::lexical_error::LexicalError;
use crate::ast::Operator;

/// The kind of a token.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum TokenKind {
    Symbol,
    String(StringToken),
    Operator(Operator),
    Not,
    /// One of `( ) [ ] , :`.
    Special(u8),
    /// A semicolon, a line end or the end of the text.
    End,
    /// Text that is not valid Rexx. No rule of the grammar accepts it.
    Invalid(LexicalError),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: TokenKind,
    pub span: Span,
    pub after_blank: bool,
}

/// What scanning has learned about a string.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct StringToken {
    pub ending: StringEnding,
    pub has_doubled_quote: bool,
    pub has_line_end: bool,
}

/// What follows a string's closing quote.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum StringEnding {
    Nothing,
    /// This letter, in upper case, which is part of the token.
    Suffix(u8),
    /// A letter that is read as a variable, and would be a suffix if the program did not set it.
    Ambiguous,
    /// A letter that is a variable because another string follows at once.
    BeforeString,
}
