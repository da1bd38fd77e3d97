//! Semantic tokens for syntax highlighting. Rexx has no reserved words, so only the parser knows
//! which symbols are keywords.

use rexx_analysis::navigation::{NameKind, Occurrence};
use rexx_analysis::walk::VariableUsage;
use rexx_error::Span;
use rexx_parser::{KEYWORDS, Lexeme, LexemeKind};
use serde_json::{Value, json};

use super::document::Analysis;
use super::protocol::{Position, RequestResult};

/// The token types. They must be in the same order as in the [`legend`].
#[derive(Clone, Copy)]
enum TokenType {
    Comment,
    Function,
    Keyword,
    Number,
    Operator,
    String,
    Variable,
}

/// The token modifiers are bits, in the order of the legend.
const DEFINITION: u32 = 1;
const MODIFICATION: u32 = 2;
const LIBRARY: u32 = 4;

pub fn legend() -> Value {
    json!({
        "tokenTypes": [
            "comment", "function", "keyword", "number", "operator", "string", "variable",
        ],
        "tokenModifiers": ["definition", "modification", "defaultLibrary"],
    })
}

pub fn tokens(analysis: &Analysis, _: &Value) -> RequestResult {
    let mut encoder = TokenEncoder { analysis, previous: Position::default(), data: Vec::new() };
    let mut names = analysis.index().occurrences().iter().peekable();
    for lexeme in &analysis.parsed.lexemes {
        let mut has_name = false;
        while let Some(name) = names.next_if(|name| name.span.start < lexeme.span.end) {
            if !name.is_implied {
                encoder.add(name.span, of_name(name));
                has_name = true;
            }
        }
        if let Some(kind) = of_lexeme(analysis, lexeme).filter(|_| !has_name) {
            encoder.add(lexeme.span, (kind, 0));
        }
    }
    Ok(json!({ "data": encoder.data }))
}

fn of_name(name: &Occurrence) -> (TokenType, u32) {
    match (name.meaning, name.usage) {
        (NameKind::Variable, VariableUsage::Set) => (TokenType::Variable, MODIFICATION),
        (NameKind::Variable, _) => (TokenType::Variable, 0),
        (NameKind::Required, _) => (TokenType::String, 0),
        (NameKind::Builtin, _) => (TokenType::Function, LIBRARY),
        (_, VariableUsage::Set) => (TokenType::Function, DEFINITION),
        _ => (TokenType::Function, 0),
    }
}

fn of_lexeme(analysis: &Analysis, lexeme: &Lexeme) -> Option<TokenType> {
    let written = &analysis.saved.source.text()[lexeme.span.range()];
    let is_written = |word: &&str| word.as_bytes().eq_ignore_ascii_case(written);
    match (lexeme.kind, written) {
        (LexemeKind::Comment, _) => Some(TokenType::Comment),
        (LexemeKind::String, _) => Some(TokenType::String),
        (LexemeKind::Operator, _) => Some(TokenType::Operator),
        (LexemeKind::Symbol, [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..]) => {
            Some(TokenType::Number)
        }
        (LexemeKind::Symbol, _) => KEYWORDS.iter().any(is_written).then_some(TokenType::Keyword),
        _ => None,
    }
}

/// Encodes each token as the protocol's five numbers, with its position relative to the previous
/// token.
struct TokenEncoder<'a> {
    analysis: &'a Analysis,
    previous: Position,
    data: Vec<u32>,
}

impl TokenEncoder<'_> {
    /// Few clients take a token of several lines, so each line gets its own.
    fn add(&mut self, span: Span, (kind, modifiers): (TokenType, u32)) {
        let lines = &self.analysis.lines;
        for line in lines.line(span.start)..=lines.line(span.end) {
            let whole = lines.line_range(line);
            let [start, end] = [span.start, span.end]
                .map(|offset| lines.position(offset.clamp(whole.start as u32, whole.end as u32)));
            let from = if line == self.previous.line { self.previous.character } else { 0 };
            if start < end && start >= self.previous {
                let (down, along) = (line - self.previous.line, start.character - from);
                let length = end.character - start.character;
                self.data.extend([down, along, length, kind as u32, modifiers]);
                self.previous = start;
            }
        }
    }
}
