//! Semantic tokens for syntax highlighting. Rexx has no reserved words, so only the parser knows
//! which symbols are keywords.

use rexx_analysis::navigation::{NameKind, Occurrence};
use rexx_analysis::walk::VariableUsage;
use rexx_error::Span;
use rexx_parser::{KEYWORDS, Lexeme, LexemeKind};
use serde_json::{Value, json};

use super::document::Analysis;
use super::protocol::{Position, RequestResult};

/// The protocol's names for a token's type and for its modifier, if it has one.
type TokenStyle = (&'static str, Option<&'static str>);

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
            encoder.add(lexeme.span, (kind, None));
        }
    }
    Ok(json!({ "data": encoder.data }))
}

fn of_name(name: &Occurrence) -> TokenStyle {
    match (name.meaning, name.usage) {
        (NameKind::Variable, VariableUsage::Set) => ("variable", Some("modification")),
        (NameKind::Variable, _) => ("variable", None),
        (NameKind::Required, _) => ("string", None),
        (NameKind::Builtin, _) => ("function", Some("defaultLibrary")),
        (_, VariableUsage::Set) => ("function", Some("definition")),
        _ => ("function", None),
    }
}

fn of_lexeme(analysis: &Analysis, lexeme: &Lexeme) -> Option<&'static str> {
    let written = &analysis.saved.source.text()[lexeme.span.range()];
    let is_written = |word: &&str| word.as_bytes().eq_ignore_ascii_case(written);
    match (lexeme.kind, written) {
        (LexemeKind::Comment, _) => Some("comment"),
        (LexemeKind::String, _) => Some("string"),
        (LexemeKind::Operator, _) => Some("operator"),
        (LexemeKind::Symbol, [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..]) => Some("number"),
        (LexemeKind::Symbol, _) => KEYWORDS.iter().any(is_written).then_some("keyword"),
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
    /// Adds a token, unless the client does not know its type. Few clients take a token of several
    /// lines, so each line gets its own.
    fn add(&mut self, span: Span, (kind, modifier): TokenStyle) {
        let (lines, client) = (&self.analysis.lines, &self.analysis.client);
        let Some(kind) = client.token_types.iter().position(|&known| known == kind) else { return };
        let bit = client.token_modifiers.iter().position(|&known| Some(known) == modifier);
        let modifiers = bit.map_or(0, |bit| 1 << bit);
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
