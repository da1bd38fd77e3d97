//! Warns of constructs that TSO/E, CMS and OS/2 accept but the standard does not. The interpreter
//! runs all of them.

use rexx_error::{Location, Source, Span, printable};
use rexx_parser::ast::{Instruction, Notice, ParseSource};
use rexx_parser::{Parsed, Saved};

use super::fixes::{empty_span, shown};
use super::unreachable::{is_within, notes};
use super::variables::VariableAnalysis;
use crate::context::AnalysisContext;
use crate::diagnostic::{Diagnostic, Fix, Lint, Severity};
use crate::walk;

/// The warnings about clauses.
pub(super) fn check(
    source: &Source,
    parsed: &Parsed,
    variables: &VariableAnalysis,
    found: &mut Vec<Diagnostic>,
) {
    found.extend(
        parsed
            .program
            .notices
            .iter()
            .filter_map(|&(notice, span)| noticed(source, variables, notice, span)),
    );
    for body in walk::bodies(&parsed.program) {
        // After an error, a label may seem to be in a group only because an END is missing.
        for outer in body.statements.iter().filter(|_| parsed.errors.is_empty()) {
            walk::each_statement(std::slice::from_ref(outer), |inner| {
                if let Instruction::Label(name) = &inner.instruction
                    && !std::ptr::eq(inner, outer)
                {
                    let message =
                        format!("Label \"{}\" is inside a DO, IF or SELECT", printable(name));
                    let hint = "it can be called or signalled, but reaching the group's \
                    END afterwards is error 10";
                    found.push(
                        Diagnostic::warning(Lint::LabelInGroup, message, inner.span)
                            .with_hint(hint),
                    );
                }
            });
        }
        walk::each_statement(body.statements, |statement| {
            if let Instruction::Parse(parse) = &statement.instruction
                && matches!(parse.source, ParseSource::Numeric)
            {
                let warning = Diagnostic::warning(
                    Lint::ParseNumeric,
                    "PARSE NUMERIC is not in the standard",
                    statement.span,
                );
                found.push(
                    warning.with_hint("DIGITS(), FUZZ() and FORM() return the same settings"),
                );
            }
        });
    }
}

fn noticed(
    source: &Source,
    variables: &VariableAnalysis,
    notice: Notice,
    span: Span,
) -> Option<Diagnostic> {
    let warning = |lint: Lint, message: &str| Diagnostic::warning(lint, message, span);
    Some(match notice {
        Notice::CallParentheses => {
            let (open, close) =
                (Span { end: span.start + 1, ..span }, Span { start: span.end - 1, ..span });
            let has_blank =
                source.text()[..span.start as usize].last().is_some_and(u8::is_ascii_whitespace);
            // Without the parenthesis, a comma at the end of the line would continue the clause.
            let ends_in_gap =
                source.text()[..close.start as usize].trim_ascii_end().ends_with(b",");
            let fix = Fix::new(
                "Remove the parentheses",
                [
                    (open, if has_blank { "" } else { " " }),
                    (close, if ends_in_gap { ";" } else { "" }),
                ],
            );
            warning(
                Lint::CallParentheses,
                "The standard allows no parentheses around the arguments of CALL",
            )
            .with_hint("the arguments are still passed; write: call name a, b")
            .with_fix(fix)
        }
        Notice::EmptyExpose => {
            let start = source.text()[..span.start as usize]
                .iter()
                .rposition(|&byte| byte != b' ')
                .map_or(0, |last| last + 1);
            let fix = Fix::new("Remove EXPOSE", [(Span { start: start as u32, ..span }, "")]);
            warning(Lint::EmptyExpose, "EXPOSE names no variable").with_fix(fix)
        }
        Notice::StringOverLines => {
            let message =
                "This string goes on over the end of the line, as only TSO/E and CMS allow";
            warning(Lint::StringOverLines, message).with_hint(
                "if a quote is not missing, close it on each line and \
                    join the parts with || and a comma",
            )
        }
        Notice::SuffixVariable => {
            let (letter, is_target) = (shown(source, span), variables.is_target(span));
            let (gap, way) = if is_target {
                (" ", "put a blank before it".to_owned())
            } else {
                (" || ", format!("write || {letter}"))
            };
            let fix = Fix::new(
                if is_target { "Insert a blank" } else { "Insert ||" },
                [(empty_span(span.start), gap)],
            );
            warning(
                Lint::SuffixVariable,
                &format!("The {letter} after this string is read as a variable, not as a suffix"),
            )
            .with_hint(format!("{way} to make that plain; in a .rxu file it would be a suffix"))
            .with_fix(fix)
        }
        Notice::Unreachable => return None,
    })
}

/// Adds the warnings about the file as a whole, and about text that control does not reach. If
/// another character seems to stand for `|`, this also removes the warnings that it caused and adds
/// a hint to the errors.
pub(super) fn check_file(
    saved: &Saved,
    parsed: &Parsed,
    context: &AnalysisContext,
    errors: &mut [Diagnostic],
    warnings: &mut Vec<Diagnostic>,
) {
    let source = &saved.source;
    warnings.extend(saved.first_numbered_line().map(|line| {
        let end = empty_span(source.line_range(line).end as u32);
        Diagnostic::warning(
            Lint::SequenceNumbers,
            "Columns 73 to 80 hold sequence numbers, which are dropped",
            end,
        )
    }));
    let notes = notes(&parsed.program);
    for statement in walk::bodies(&parsed.program).flat_map(|body| body.statements) {
        if let Instruction::Fault(fault) = &statement.instruction
            && is_within(statement.span, &notes)
        {
            let error = Diagnostic::error(
                &fault
                    .clone()
                    .in_clause(&Location { source: source.clone(), span: statement.span }),
            );
            let message = format!("Unreachable text has error {}: {}", fault.code(), error.message);
            let hint = error.hint.unwrap_or_else(|| {
                "the program still runs; if these are notes, put them in a comment".to_owned()
            });
            warnings.push(
                Diagnostic::warning(Lint::UnreachableFault, message, error.span).with_hint(hint),
            );
        }
    }
    let Some(lost) =
        rexx_parser::lost_or_sign(source).filter(|_| context.dialect.or_sign.is_none())
    else {
        return;
    };
    let has_sign = |span: Span| source.text()[span.range()].contains(&(lost.sign as u8));
    warnings.retain(|warning| {
        !((is_lint(warning, Lint::UnsetVariable) || is_lint(warning, Lint::UnknownRoutine))
            && has_sign(warning.span))
    });
    errors
        .iter_mut()
        .filter(|error| has_sign(error.span))
        .for_each(|error| error.hint = Some(lost.advice()));
    let message = format!("This program has no |, and has {} between terms", lost.sign);
    warnings.push(
        Diagnostic::warning(Lint::OrSign, message, lost.location.span).with_hint(lost.advice()),
    );
}

fn is_lint(diagnostic: &Diagnostic, lint: Lint) -> bool {
    diagnostic.severity == Severity::Warning(lint)
}
