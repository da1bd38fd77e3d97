//! The hover text for a name or keyword.

use rexx_analysis::navigation::{NameKind, Occurrence, RoutineDefinition};
use rexx_error::Span;
use rexx_parser::{Lexeme, LexemeKind};
use rexx_runtime::Function;
use serde_json::{Value, json};

use super::document::Analysis;
use super::markup::code;
use super::navigation::CallTarget;
use super::protocol::RequestResult;
use super::signature;

pub fn hover(analysis: &Analysis, request: &Value) -> RequestResult {
    let offset = analysis.cursor(request)?;
    let found = match analysis.index().at(offset) {
        Some(name) => of_name(analysis, name).map(|text| (text, name.span)),
        None => of_keyword(analysis, offset),
    };
    Ok(found.map_or(Value::Null, |(text, span)| {
        let contents = analysis.client.hover_format.hover(&text);
        json!({ "contents": contents, "range": analysis.lines.range(span) })
    }))
}

fn of_function(analysis: &Analysis, function: &Function) -> String {
    let entry = crate::markdown::for_editor(analysis.registry().reference_entry(function).0);
    format!("{}\n\n{entry}", code(&function.signature()))
}

fn of_name(analysis: &Analysis, name: &Occurrence) -> Option<String> {
    if name.meaning == NameKind::Variable {
        let line = analysis.lines.line(analysis.index().definition(name)?.span.start);
        let range = analysis.lines.line_range(line);
        let clause = analysis.written(Span::new(range.start, range.end));
        return Some(format!("Set on line {}:\n\n{}", line + 1, code(clause.trim())));
    }
    let routine = CallTarget::of(analysis, name)?;
    match &routine {
        CallTarget::Builtin(function) => Some(of_function(analysis, function)),
        CallTarget::File(path) => Some(code(&format!("-- {}", path.display()))),
        _ => routine.heading(analysis).map(|(file, heading)| {
            let signature = signature::of_heading(file, heading);
            code(&[comments(file, heading), vec![signature]].concat().join("\n"))
        }),
    }
}

/// The comments just above a heading, or else those on its line.
fn comments(analysis: &Analysis, heading: &RoutineDefinition) -> Vec<String> {
    let line = |lexeme: &Lexeme| analysis.lines.line(lexeme.span.start);
    let before = analysis.lexemes_before(heading.extent.start);
    let (mut found, mut below) = (Vec::new(), analysis.lines.line(heading.extent.start));
    let mut above = before.iter().rev().filter(|one| one.kind != LexemeKind::End).peekable();
    while let Some(comment) = above.next_if(|one| one.kind == LexemeKind::Comment)
        && analysis.lines.line(comment.span.end) + 1 >= below
        && above.peek().is_none_or(|earlier| line(earlier) < line(comment))
    {
        found.push(comment);
        below = line(comment);
    }
    found.reverse();
    if found.is_empty() {
        let beside =
            analysis.parsed.lexemes[before.len()..].iter().take_while(|one| line(one) == below);
        found.extend(beside.filter(|one| one.kind == LexemeKind::Comment));
    }
    found.iter().map(|comment| analysis.written(comment.span).into_owned()).collect()
}

/// The instruction that the keyword at `offset` is a part of.
fn of_keyword(analysis: &Analysis, offset: u32) -> Option<(String, Span)> {
    let (manual, before) = (analysis.settings.manual, analysis.lexemes_before(offset + 1));
    let here =
        before.last().filter(|one| one.kind == LexemeKind::Symbol && offset <= one.span.end)?;
    let word = analysis.written(here.span);
    let clause = before.rsplit(|one| one.kind == LexemeKind::End).next()?;
    let keywords = clause.iter().filter(|one| {
        one.kind == LexemeKind::Symbol && analysis.index().at(one.span.start).is_none()
    });
    // The ARG of PARSE ARG is not the instruction of that name.
    let mut instructions =
        keywords.filter_map(|one| manual.instruction(&analysis.written(one.span)));
    let topic = instructions.find(|topic| topic.has_keyword(&word)).or_else(|| {
        manual.topic(&word).filter(|_| rexx_parser::KEYWORDS.contains(&&*word.to_uppercase()))
    })?;
    Some((topic.markdown(), here.span))
}
