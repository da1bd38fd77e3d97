//! Signature help for the call that is being typed. The call is found from tokens, because it is
//! usually too incomplete to parse.

use rexx_analysis::navigation::RoutineDefinition;
use rexx_parser::{Lexeme, LexemeKind};
use serde_json::{Value, json};

use super::document::Analysis;
use super::navigation::CallTarget;
use super::positions::PositionEncoding;
use super::protocol::RequestResult;

pub fn of_heading(analysis: &Analysis, heading: &RoutineDefinition) -> String {
    format!("{}({})", analysis.written(heading.span), heading.parameters.join(", "))
}

pub fn help(analysis: &Analysis, request: &Value) -> RequestResult {
    let cursor = analysis.cursor(request)?;
    let before = analysis.lexemes_before(cursor);
    let clause = before.rsplit(|lexeme| lexeme.kind == LexemeKind::End).next().unwrap_or_default();
    let is_token = |one: &&Lexeme| match one.kind {
        // A comma that has just been typed only seems to continue the line.
        LexemeKind::Continuation => {
            analysis.lines.line(one.span.start) == analysis.lines.line(cursor)
        }
        kind => kind != LexemeKind::Comment,
    };
    let tokens: Vec<&Lexeme> = clause.iter().filter(is_token).collect();
    Ok(open_call(analysis, &tokens).and_then(|call| shown(analysis, call)).unwrap_or_default())
}

struct OpenCall {
    /// Where its name starts.
    name: u32,
    /// How many commas it has had.
    commas: usize,
    is_method: bool,
}

/// The innermost call that `tokens` end inside.
fn open_call(analysis: &Analysis, tokens: &[&Lexeme]) -> Option<OpenCall> {
    let (mut depth, mut commas) = (0, 0);
    let is_name = |token: &Lexeme| matches!(token.kind, LexemeKind::Symbol | LexemeKind::String);
    for (index, token) in tokens.iter().enumerate().rev() {
        match (&*analysis.written(token.span), &tokens[..index]) {
            (")" | "]", _) => depth += 1,
            ("(" | "[", _) if depth > 0 => depth -= 1,
            ("(", [earlier @ .., name]) if is_name(name) && name.span.end == token.span.start => {
                let is_method = earlier.last().is_some_and(|one| analysis.written(one.span) == "~");
                return Some(OpenCall { name: name.span.start, commas, is_method });
            }
            ("(" | "[", _) => commas = 0,
            (",", _) if depth == 0 => commas += 1,
            (word, _) if depth == 0 && word.eq_ignore_ascii_case("call") => {
                let name = tokens.get(index + 1)?.span.start;
                return Some(OpenCall { name, commas, is_method: false });
            }
            _ => {}
        }
    }
    None
}

fn shown(analysis: &Analysis, call: OpenCall) -> Option<Value> {
    let routine = CallTarget::of(analysis, analysis.index().at(call.name)?)?;
    let (label, help, mut active) = match &routine {
        CallTarget::Builtin(function) => {
            let passes_subject = call.is_method && call.commas >= function.subject();
            (
                function.signature(),
                analysis.registry().reference_entry(function).summary(),
                call.commas + usize::from(passes_subject),
            )
        }
        _ => {
            let (file, heading) = routine.heading(analysis)?;
            (of_heading(file, heading), String::new(), call.commas)
        }
    };
    let (client, mut start) = (&analysis.client, label.rfind('(')? + 1);
    let mut parameters = Vec::new();
    for part in label[start..label.len() - 1].split(',') {
        let name = part.trim_matches(['[', ']', ' ']);
        let first = start + part.find(name)?;
        // These offsets are in UTF-16 units, whichever encoding positions have.
        let units = |end: usize| PositionEncoding::Utf16.count(&label.as_bytes()[..end]);
        let offsets = [first, first + name.len()].map(units);
        match name {
            "..." => active = active.min(parameters.len().saturating_sub(1)),
            _ if client.takes_label_offsets => parameters.push(json!({ "label": offsets })),
            _ => parameters.push(json!({ "label": name })),
        }
        start += part.len() + 1;
    }
    let help = client.signature_format.documentation(&help);
    let signature = json!({ "label": label, "documentation": help, "parameters": parameters });
    Some(json!({ "signatures": [signature], "activeSignature": 0, "activeParameter": active }))
}
