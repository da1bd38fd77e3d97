//! The names and keywords that can be typed at the cursor. The client picks those that match.

use std::collections::HashSet;

use rexx_analysis::navigation::{NameKind, RoutineDefinition};
use rexx_error::Span;
use rexx_parser::{KEYWORDS, Lexeme, LexemeKind};
use serde_json::{Value, json};

use super::document::Analysis;
use super::markup::code;
use super::protocol::RequestResult;
use super::{navigation, signature};

/// The protocol's numbers for the kinds of item.
#[derive(Clone, Copy)]
enum CompletionKind {
    Function = 3,
    Variable = 6,
    Keyword = 14,
}

/// What the token before the cursor allows.
#[derive(Clone, Copy, PartialEq, Eq)]
enum ExpectedName {
    Anything,
    Routine,
    Label,
    Method,
    Tail,
}

struct CompletionList<'a> {
    analysis: &'a Analysis,
    /// What has been typed of the name.
    typed: Span,
    list: Vec<Value>,
}

pub fn complete(analysis: &Analysis, request: &Value) -> RequestResult {
    let offset = analysis.cursor(request)?;
    let Some((typed, wanted)) = situation(analysis, offset) else { return Ok(json!([])) };
    let mut items = CompletionList { analysis, typed, list: Vec::new() };
    if matches!(wanted, ExpectedName::Anything | ExpectedName::Tail) {
        items.add_variables(wanted == ExpectedName::Anything);
    }
    if matches!(wanted, ExpectedName::Anything | ExpectedName::Routine | ExpectedName::Label) {
        let headings = analysis.index().headings_in_view(offset);
        let headings =
            headings.filter(|one| wanted != ExpectedName::Label || one.meaning == NameKind::Label);
        headings.for_each(|heading| items.add_heading(analysis, heading));
    }
    if matches!(wanted, ExpectedName::Anything | ExpectedName::Routine) {
        for file in navigation::required_files(analysis) {
            let public = file.index().headings().iter().filter(|heading| heading.is_public);
            public.for_each(|heading| items.add_heading(&file, heading));
        }
    }
    if matches!(wanted, ExpectedName::Anything | ExpectedName::Routine | ExpectedName::Method) {
        items.add_functions();
    }
    items.add_keywords(match wanted {
        ExpectedName::Anything => KEYWORDS,
        ExpectedName::Routine => &["ON", "OFF"],
        ExpectedName::Label => &["ON", "OFF", "VALUE"],
        ExpectedName::Method | ExpectedName::Tail => &[],
    });
    Ok(items.list.into())
}

/// What has been typed of a name, and what it may be; None in a comment, string or number.
fn situation(analysis: &Analysis, offset: u32) -> Option<(Span, ExpectedName)> {
    let (mut before, mut typed) =
        (analysis.lexemes_before(offset), Span { start: offset, end: offset });
    if let [earlier @ .., Lexeme { kind, span }] = before
        && offset <= span.end
    {
        let so_far = analysis.written(Span { end: offset, ..*span });
        match kind {
            LexemeKind::Symbol if rexx_parser::is_constant(so_far.as_bytes()) => return None,
            LexemeKind::Symbol => match so_far.rfind('.') {
                Some(period) => {
                    return Some((
                        Span { start: span.start + period as u32 + 1, ..typed },
                        ExpectedName::Tail,
                    ));
                }
                None => (before, typed.start) = (earlier, span.start),
            },
            LexemeKind::Comment if offset == span.end && so_far.ends_with("*/") => {}
            LexemeKind::Comment | LexemeKind::String | LexemeKind::Invalid => return None,
            _ => {}
        }
    }
    let previous = before.last().map(|previous| analysis.written(previous.span).to_uppercase());
    let wanted = match previous.as_deref() {
        Some("CALL") => ExpectedName::Routine,
        Some("SIGNAL") => ExpectedName::Label,
        Some("~") => ExpectedName::Method,
        _ => ExpectedName::Anything,
    };
    Some((typed, wanted))
}

impl CompletionList<'_> {
    /// Adds an item, which is listed after those that were added before it.
    fn add(&mut self, label: &str, kind: CompletionKind) -> &mut Value {
        self.list.push_mut(json!({
            "label": label,
            "kind": kind as u8,
            "sortText": format!("{:06}", self.list.len()),
            "textEdit": { "range": self.analysis.lines.range(self.typed), "newText": label },
        }))
    }

    /// A name of the language's own, in capitals only if that is how it is being typed.
    fn cased(&self, name: &str) -> String {
        let typed = self.analysis.written(self.typed);
        match typed.contains(char::is_uppercase) && !typed.contains(char::is_lowercase) {
            true => name.to_owned(),
            false if name.contains(char::is_lowercase) => name.to_owned(),
            false => name.to_lowercase(),
        }
    }

    fn add_variables(&mut self, with_stems: bool) {
        let (analysis, mut seen) = (self.analysis, HashSet::new());
        for variable in analysis.index().variables_in_view(self.typed.start) {
            let period = if variable.name.ends_with(b".") { "." } else { "" };
            if variable.span.start != self.typed.start
                && (with_stems || period.is_empty())
                && seen.insert(&variable.name)
            {
                self.add(
                    &format!("{}{period}", analysis.written(variable.span)),
                    CompletionKind::Variable,
                );
            }
        }
    }

    fn add_heading(&mut self, file: &Analysis, heading: &RoutineDefinition) {
        self.add(&file.written(heading.span), CompletionKind::Function)["detail"] =
            signature::of_heading(file, heading).into();
    }

    fn add_functions(&mut self) {
        let (registry, format) = (self.analysis.registry(), self.analysis.client.completion_format);
        for function in registry.functions() {
            let item = self.add(&self.cased(function.name), CompletionKind::Function);
            item["detail"] = function.signature().into();
            let summary = registry.reference_entry(function).summary();
            item["documentation"] =
                format.documentation(&format!("{}\n\n{summary}", code(&function.signature())));
        }
    }

    fn add_keywords(&mut self, keywords: &[&str]) {
        let format = self.analysis.client.completion_format;
        for keyword in keywords {
            let topic = self.analysis.settings.manual.instruction(keyword);
            let item = self.add(&self.cased(keyword), CompletionKind::Keyword);
            if let Some(topic) = topic {
                item["documentation"] = format.documentation(&topic.markdown());
            }
        }
    }
}
