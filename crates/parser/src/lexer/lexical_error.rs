//! The errors of tokens that are invalid.

use rexx_error::{Error, Span, error};
use rexx_unicode::names;

use super::symbols::first_character;

/// What is wrong with a token.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum LexicalError {
    Character,
    OpenComment,
    OpenString,
}

impl LexicalError {
    /// The error of the token at `span` in `text`.
    #[cold]
    pub fn error(self, text: &[u8], span: Span) -> Error {
        let written = &text[span.range()];
        match self {
            LexicalError::Character => invalid_character(written).at(span),
            LexicalError::OpenComment => error!(6, 1).at(Span { end: span.start + 2, ..span }),
            LexicalError::OpenString => error!(6, if written[0] == b'"' { 3 } else { 2 }).at(span),
        }
    }
}

fn invalid_character(bytes: &[u8]) -> Error {
    let hexadecimal: String = bytes.iter().map(|byte| format!("{byte:02X}")).collect();
    let fault = error!(13, 1, bytes, hexadecimal);
    let Some(character) = first_character(bytes) else {
        return fault
            .with_hint("if the file is not UTF-8, name its encoding with --source-encoding");
    };
    let name = names::name(character.into()).unwrap_or_default();
    let fault = fault.because(format_args!("U+{:04X} {name}", u32::from(character)));
    match character {
        '‘' | '’' | '“' | '”' | '„' | '`' | '´' => {
            fault.with_hint("strings take the plain quotes ' and \"")
        }
        '–' | '—' | '−' => fault.with_hint("the minus sign is the plain -"),
        '¦' => fault.with_hint("if it stands for |, run the program with --or-sign ¦"),
        _ if character.is_whitespace() => fault.with_hint("replace it with an ordinary space"),
        _ => fault,
    }
}
