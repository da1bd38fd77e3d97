//! Source text to tokens.

mod literals;
mod operators;

use std::ops::Range;

use rexx_error::{Error, Result, Span, error};
use rexx_unicode::{Form, case, names, properties};

use crate::ast::{Name, Operator, Suffix};
use crate::suffixes::{Doubt, Letters};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Kind {
    Symbol(Name),
    String(Name, Option<Suffix>),
    Operator(Operator),
    Not,
    /// One of `( ) [ ] , :`.
    Special(u8),
    /// A semicolon, a line end or the end of the text.
    End,
}

#[derive(Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    pub span: Span,
    pub after_blank: bool,
}

pub(crate) struct Lexer<'a> {
    text: &'a [u8],
    at: usize,
    /// The letters that are variables when they follow a string.
    variables: Letters,
    pub tokens: Vec<Token>,
    pub doubts: Vec<Doubt>,
    pub ends_in_continuation: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a [u8], variables: Letters) -> Lexer<'a> {
        let tokens = Vec::with_capacity(text.len().min(20) + 1);
        Lexer { text, at: 0, variables, tokens, doubts: Vec::new(), ends_in_continuation: false }
    }

    /// Reads every token, and a last [`Kind::End`].
    pub fn run(&mut self) -> Result<()> {
        if self.text.starts_with(b"#!") {
            self.skip_line();
        }
        loop {
            let after_blank = self.skip_space()?;
            let start = self.at;
            let kind = self.token()?;
            self.tokens.push(Token { kind, span: Span::new(start, self.at), after_blank });
            if start == self.text.len() {
                return Ok(());
            }
        }
    }

    fn rest(&self) -> &'a [u8] {
        &self.text[self.at..]
    }

    fn skip_line(&mut self) {
        self.at += memchr::memchr2(b'\n', b'\r', self.rest()).unwrap_or(self.rest().len());
    }

    /// Passes blanks, comments and continuations, and tells whether they amount to a blank.
    #[inline(always)]
    fn skip_space(&mut self) -> Result<bool> {
        let blank = self.rest().first() == Some(&b' ');
        self.at += usize::from(blank);
        match self.rest() {
            [0..=b' ' | b',' | b'-' | b'/', ..] => Ok(self.skip_more_space()? || blank),
            _ => Ok(blank),
        }
    }

    fn skip_more_space(&mut self) -> Result<bool> {
        let mut blank = self.skip_within_line()?;
        while let [b',', ..] = self.rest() {
            let comma = self.at;
            self.at += 1;
            self.skip_within_line()?;
            match self.rest() {
                [b'\r', b'\n', ..] => self.at += 2,
                [b'\r' | b'\n', ..] => self.at += 1,
                [] => {}
                _ => {
                    self.at = comma;
                    break;
                }
            }
            self.skip_within_line()?;
            (blank, self.ends_in_continuation) = (true, self.rest().is_empty());
        }
        Ok(blank)
    }

    fn skip_within_line(&mut self) -> Result<bool> {
        let mut blank = false;
        loop {
            match self.rest() {
                [b' ' | b'\t' | 0x0B | 0x0C, ..] => (self.at, blank) = (self.at + 1, true),
                [b'-', b'-', ..] => self.skip_line(),
                [b'/', b'*', ..] => self.skip_comment()?,
                _ => return Ok(blank),
            }
        }
    }

    fn skip_comment(&mut self) -> Result<()> {
        let (start, mut depth) = (self.at, 0usize);
        loop {
            match self.rest() {
                [b'/', b'*', ..] => (self.at, depth) = (self.at + 2, depth + 1),
                [b'*', b'/', ..] => (self.at, depth) = (self.at + 2, depth - 1),
                [_, ..] => self.at += 1,
                [] => return Err(error!(6, 1).at(Span::new(start, start + 2))),
            }
            if depth == 0 {
                return Ok(());
            }
        }
    }

    fn token(&mut self) -> Result<Kind> {
        let (kind, length) = match *self.rest() {
            [] => (Kind::End, 0),
            [b';' | b'\n' | b'\r', ..] => (Kind::End, 1),
            [special @ (b'(' | b')' | b'[' | b']' | b',' | b':'), ..] => {
                (Kind::Special(special), 1)
            }
            [b'\'' | b'"', ..] => return self.string(),
            _ => match symbol_length(self.rest()) {
                0 => return self.operator()?.ok_or_else(|| self.invalid_character()),
                length => (Kind::Symbol(folded(&self.rest()[..length])), length),
            },
        };
        self.at += length;
        Ok(kind)
    }

    #[cold]
    fn invalid_character(&self) -> Error {
        let character = first_character(self.rest());
        let bytes = &self.rest()[..character.map_or(1, char::len_utf8)];
        let hexadecimal: String = bytes.iter().map(|byte| format!("{byte:02X}")).collect();
        let fault = error!(13, 1, bytes, hexadecimal).at(Span::new(self.at, self.at + bytes.len()));
        let Some(character) = character else {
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
            _ if character.is_whitespace() => fault.with_hint("replace it with an ordinary space"),
            _ => fault,
        }
    }
}

fn first_character(text: &[u8]) -> Option<char> {
    text[..text.len().min(4)].utf8_chunks().next()?.valid().chars().next()
}

/// The length of the symbol that `text` starts with; 0 if there is none.
#[inline]
fn symbol_length(text: &[u8]) -> usize {
    let mut length = 0;
    loop {
        length += match text[length..] {
            [
                b'a'..=b'z'
                | b'A'..=b'Z'
                | b'0'..=b'9'
                | b'.'
                | b'_'
                | b'!'
                | b'?'
                | b'@'
                | b'#'
                | b'$',
                ..,
            ] => 1,
            [b'+' | b'-', ..] if is_mantissa(&text[..length]) => {
                return length + signed_digits(&text[length..]);
            }
            [0x80..=0xFF, ..] => {
                let belongs = if length == 0 {
                    properties::starts_identifier
                } else {
                    properties::continues_identifier
                };
                match first_character(&text[length..]).filter(|&character| belongs(character)) {
                    Some(character) => character.len_utf8(),
                    None => return length,
                }
            }
            _ => return length,
        };
    }
}

/// Whether `text` is a number up to and including its `E`.
fn is_mantissa(text: &[u8]) -> bool {
    let [number @ .., b'e' | b'E'] = text else { return false };
    let digits = number.iter().filter(|byte| byte.is_ascii_digit()).count();
    digits > 0 && (digits == number.len() || digits + 1 == number.len() && number.contains(&b'.'))
}

/// The length of a sign and the digits after it, if they end a symbol.
fn signed_digits(text: &[u8]) -> usize {
    let end = 1 + text[1..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let ends_symbol = symbol_length(&text[end..text.len().min(end + 4)]) == 0;
    if end > 1 && ends_symbol { end } else { 0 }
}

#[inline]
fn folded(symbol: &[u8]) -> Name {
    if symbol.is_ascii() {
        return Name::ascii_upper(symbol);
    }
    Form::Nfc.apply(&case::upper(&String::from_utf8_lossy(symbol))).as_bytes().into()
}

/// The name of the symbol that `text` is, in upper case and NFC, if it is one.
pub fn symbol_name(text: &[u8]) -> Option<Name> {
    (!text.is_empty() && symbol_length(text) == text.len()).then(|| folded(text))
}

/// Whether a symbol, or a part of a tail, stands for itself.
pub fn is_constant(symbol: &[u8]) -> bool {
    matches!(symbol, [] | [b'0'..=b'9' | b'.', ..])
}

/// A symbol's stem, with its period, and its tail.
pub fn split_stem(symbol: &[u8]) -> Option<(&[u8], &[u8])> {
    symbol.iter().position(|&byte| byte == b'.').map(|period| symbol.split_at(period + 1))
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
    let mut lexer = Lexer::new(text, Letters::ALL);
    let open_string =
        lexer.run().is_err_and(|fault| fault.code().major == 6 && fault.code().minor > 1);
    let (mut found, mut end) = (Vec::new(), 0);
    let comment_in = |gap: Range<usize>| {
        let start = text[gap.clone()].windows(2).position(|pair| pair == b"/*" || pair == b"--")?;
        Some((gap.start + start..gap.end, Highlight::Comment))
    };
    for token in &lexer.tokens {
        let range = token.span.range();
        found.extend(comment_in(end..range.start));
        end = range.end;
        let highlight = match &token.kind {
            Kind::String(..) => Highlight::String,
            Kind::Symbol(_) if matches!(text.get(end), Some(b'(' | b':')) => Highlight::Routine,
            Kind::Symbol(name) if name[0].is_ascii_digit() => Highlight::Number,
            Kind::Symbol(name)
                if crate::KEYWORDS.iter().any(|word| word.as_bytes() == &name[..]) =>
            {
                Highlight::Keyword
            }
            _ => continue,
        };
        found.push((range, highlight));
    }
    found.extend(if open_string {
        Some((end..text.len(), Highlight::String))
    } else {
        comment_in(end..text.len())
    });
    found
}
