//! `--check`, for people or as JSON.

use std::io::{self, Write};
use std::sync::Arc;

use rexx_analysis::{Diagnostic, Edit, Fix};
use rexx_error::{Location, Source, Span};
use serde_json::{Value, json};

use crate::options::Options;
use crate::report;
use crate::script::Script;

/// Reports on each script, and gives the exit status.
pub(crate) fn check(options: &Options, scripts: &[Script]) -> u8 {
    let (mut has_error, mut records) = (false, Vec::new());
    for script in scripts {
        let (found, source) = match script.load(options.setup.dialect) {
            Ok((saved, path)) => {
                let files = options.setup.files(path);
                (rexx_analysis::check(&saved, &options.setup.context(&files)), saved.source)
            }
            Err(fault) if options.json => {
                let unread = || Arc::new(Source::new(script.name().to_string_lossy(), Vec::new()));
                let source = fault.location().map_or_else(unread, |place| place.source.clone());
                (vec![Diagnostic::error(&fault)], source)
            }
            Err(fault) => {
                report::error(&fault);
                has_error = true;
                continue;
            }
        };
        has_error |= found.iter().any(Diagnostic::is_error);
        for diagnostic in &found {
            match options.json {
                true => records.push(format!("\n{}", record(diagnostic, &source))),
                false => report::diagnostic(diagnostic, &source),
            }
        }
    }
    let end = if records.is_empty() { "" } else { "\n" };
    let is_lost = options.json && writeln!(io::stdout(), "[{}{end}]", records.join(",")).is_err();
    u8::from(has_error || is_lost)
}

fn record(diagnostic: &Diagnostic, source: &Arc<Source>) -> Value {
    let edit = |edit: &Edit| {
        let (start, end) = (place(source, edit.span.start), place(source, edit.span.end));
        json!({ "start": start, "end": end, "text": edit.text })
    };
    let fix = |fix: &Fix| {
        let edits: Value = fix.edits.iter().map(edit).collect();
        json!({ "title": fix.title, "certain": fix.is_certain, "edits": edits })
    };
    json!({
        "file": source.name(),
        "start": place(source, diagnostic.span.start),
        "end": place(source, diagnostic.span.end),
        "severity": if diagnostic.is_error() { "error" } else { "warning" },
        "code": diagnostic.code(),
        "message": diagnostic.message,
        "hint": diagnostic.hint,
        "fix": diagnostic.fix.as_ref().map(fix),
    })
}

fn place(source: &Arc<Source>, offset: u32) -> Value {
    let location = Location { source: source.clone(), span: Span { start: offset, end: offset } };
    json!({ "line": location.line(), "column": location.column() })
}
