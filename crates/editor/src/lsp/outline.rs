//! The outline, and what can be folded.

use rexx_analysis::navigation::{self, NameKind, RoutineDefinition};
use rexx_error::Span;
use rexx_parser::LexemeKind;
use serde_json::{Value, json};

use super::document::Analysis;
use super::protocol::RequestResult;

/// The protocol's number for the kind of symbol.
const FUNCTION: u8 = 12;

/// Returns the document's symbols: each label and `::ROUTINE`. A routine's labels are its children
/// or, for a client that takes only a flat list, name it as their container.
pub fn symbols(analysis: &Analysis, _: &Value) -> RequestResult {
    let is_nested = analysis.client.takes_nested_symbols;
    let symbol = |heading: &RoutineDefinition| {
        let mut symbol = json!({ "name": analysis.written(heading.span), "kind": FUNCTION });
        if is_nested {
            symbol["detail"] = heading.parameters.join(", ").into();
            symbol["range"] = json!(analysis.lines.range(heading.extent));
            symbol["selectionRange"] = json!(analysis.lines.range(heading.span));
        } else {
            symbol["location"] = analysis.location(heading.extent);
        }
        symbol
    };
    let mut found = Vec::new();
    for body in analysis.index().headings().chunk_by(|_, next| next.meaning == NameKind::Label) {
        match body {
            [routine, labels @ ..] if routine.meaning == NameKind::Routine => {
                let parent = found.push_mut(symbol(routine));
                if is_nested {
                    parent["children"] = labels.iter().map(symbol).collect();
                    continue;
                }
                for label in labels {
                    found.push_mut(symbol(label))["containerName"] =
                        analysis.written(routine.span).into();
                }
            }
            labels => found.extend(labels.iter().map(symbol)),
        }
    }
    Ok(found.into())
}

/// Returns the folding ranges of routines, blocks and comments. A folded block leaves its END
/// visible.
pub fn folds(analysis: &Analysis, _: &Value) -> RequestResult {
    let lines = |span: Span| (analysis.lines.line(span.start), analysis.lines.line(span.end));
    let routines = analysis.index().headings().iter().map(|heading| lines(heading.extent));
    let blocks = navigation::blocks(&analysis.parsed.program).into_iter().map(lines);
    let code = routines.chain(blocks.map(|(first, last)| (first, last.saturating_sub(1))));
    let comments = comment_runs(analysis).into_iter().map(lines);
    let mut folds: Vec<_> =
        code.map(|fold| (fold, "region")).chain(comments.map(|fold| (fold, "comment"))).collect();
    folds.retain(|((first, last), _)| first < last);
    // If the client cannot take them all, it gets the longest.
    folds.sort_by_key(|&((first, last), _)| std::cmp::Reverse(last - first));
    folds.truncate(analysis.client.max_folds);
    folds.sort_by_key(|&((first, _), _)| first);
    let fold = |((first, last), kind)| json!({ "startLine": first, "endLine": last, "kind": kind });
    Ok(folds.into_iter().map(fold).collect())
}

/// Each run of comments on lines that follow one another and have no code before them.
fn comment_runs(analysis: &Analysis) -> Vec<Span> {
    let (mut runs, mut code_line): (Vec<Span>, _) = (Vec::new(), None);
    for lexeme in analysis.parsed.lexemes.iter().filter(|one| one.kind != LexemeKind::End) {
        let line = analysis.lines.line(lexeme.span.start);
        match (lexeme.kind, runs.last_mut()) {
            (LexemeKind::Comment, _) if code_line == Some(line) => {}
            (LexemeKind::Comment, Some(run))
                if analysis.lines.line(run.end) + 1 >= line
                    && code_line < Some(analysis.lines.line(run.end)) =>
            {
                run.end = lexeme.span.end
            }
            (LexemeKind::Comment, _) => runs.push(lexeme.span),
            _ => code_line = Some(line),
        }
    }
    runs
}
