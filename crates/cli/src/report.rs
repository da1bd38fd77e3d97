//! Errors and warnings, as people read them.

use std::io::{self, IsTerminal, Write};
use std::ops::Range;
use std::sync::Arc;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use rexx_analysis::{Diagnostic, Severity};
use rexx_error::{Code, Error, Location, Source, printable, visible};
use rexx_parser::LostOrSign;
use rexx_streams::{Standard, Streams, Unit};

/// The exit status for a wrong command line, or for an input file that cannot be read.
pub(crate) const USAGE_STATUS: u8 = 2;

/// The most bytes of a long line that are shown on each side of a fault, and of the fault.
const CONTEXT: usize = 100;

/// A placeholder for the file name, line and column, which is replaced after rendering. The
/// renderer would otherwise count the column within the excerpt, which may be truncated or escaped.
const PLACE: &str = "\u{E000}";

/// The calls shown at each end of a long chain.
const CALLS_SHOWN: usize = 5;

/// Whether what is written to `stream` may be in colour.
pub(crate) fn may_colour(stream: &impl IsTerminal) -> bool {
    let is_refused = std::env::var_os("NO_COLOR").is_some_and(|setting| !setting.is_empty());
    stream.is_terminal()
        && !is_refused
        && std::env::var_os("TERM").is_none_or(|terminal| terminal != "dumb")
}

/// Writes a line on standard error.
pub(crate) fn plain(line: &str) {
    // There is nowhere left to report a failure to write here.
    let _ = writeln!(io::stderr(), "{line}");
}

/// Reports output that was accepted but could not be written, and tells whether there was any.
pub(crate) fn losses(streams: &mut Streams) -> bool {
    streams.take_losses().iter().inspect(|loss| plain(&format!("rexx: {loss}"))).count() > 0
}

/// Reports an error, with the calls that led to it.
pub(crate) fn error(fault: &Error) {
    plain(&of_error(fault, may_colour(&io::stderr())));
}

/// Reports the error that has ended a program, on standard output if its OPTIONS ask for that.
pub(crate) fn last_error(fault: &Error, streams: &mut Streams) {
    if !streams.options().errors_go_to_output {
        return error(fault);
    }
    let report = of_error(fault, may_colour(&io::stdout()));
    // A failure to write is reported later, by `losses`.
    let _ = streams.standard(Standard::Output).write(Unit::Line, report.as_bytes());
    streams.flush();
}

/// Renders the report of an error.
pub(crate) fn of_error(fault: &Error, has_colour: bool) -> String {
    let (code, trail) = (fault.code(), fault.trail());
    let title = error_level(code).primary_title(visible(fault.message()));
    let mut group = Group::with_title(title);
    if let Some(location) = trail.first() {
        group = with_excerpt(group, location, general_text(code));
    }
    let hidden = CALLS_SHOWN + 1..trail.len().saturating_sub(CALLS_SHOWN);
    for index in (1..trail.len())
        .filter(|index| hidden.len() < 2 || !hidden.contains(index) || *index == hidden.start)
    {
        let (location, verb) = (
            &trail[index],
            if trail[index - 1].source.is_interpreted() { "interpreted at" } else { "called from" },
        );
        group =
            group.element(Level::NOTE.message(match hidden.len() > 1 && index == hidden.start {
                true => format!("... {} more calls ...", hidden.len()),
                false => format!("{verb} {}: {}", place(location), excerpt(location).0.trim()),
            }));
    }
    let group = group.elements(fault.note().map(|note| Level::NOTE.message(note)));
    rendered(group, trail.first(), fault.hint(), has_colour)
}

/// Reports what `--check` has found in `source`.
pub(crate) fn diagnostic(diagnostic: &Diagnostic, source: &Arc<Source>) {
    let (level, label) = match diagnostic.severity {
        Severity::Error(code) => (error_level(code), general_text(code)),
        Severity::Warning(_) => (Level::WARNING, ""),
    };
    let location = Location { source: source.clone(), span: diagnostic.span };
    let group = Group::with_title(level.primary_title(&diagnostic.message));
    let (group, hint) = (with_excerpt(group, &location, label), diagnostic.hint.as_deref());
    plain(&rendered(group, Some(&location), hint, may_colour(&io::stderr())));
}

/// Warns of a clause in a program that is about to run.
pub(crate) fn warning(message: &str, location: &Location, hint: &str) {
    let group =
        with_excerpt(Group::with_title(Level::WARNING.primary_title(message)), location, "");
    plain(&rendered(group, Some(location), Some(hint), may_colour(&io::stderr())));
}

/// Writes the one line that a program gets if it seems to need `--or-sign`.
pub(crate) fn lost_or_sign(lost: &LostOrSign) {
    plain(&format!("rexx: {}: {}", place(&lost.location), lost.advice()));
}

fn error_level(code: Code) -> Level<'static> {
    Level::ERROR.with_name(format!("Error {code}"))
}

/// What an error's number means, unless its message says no more than that.
fn general_text(code: Code) -> &'static str {
    if code.minor == 0 { "" } else { code.general() }
}

fn rendered(
    group: Group<'_>,
    location: Option<&Location>,
    hint: Option<&str>,
    has_colour: bool,
) -> String {
    let renderer = if has_colour { Renderer::styled() } else { Renderer::plain() };
    let report = renderer
        .term_width(4 * CONTEXT)
        .render(&[group.elements(hint.map(|hint| Level::HELP.message(hint)))]);
    let mut lines: Vec<String> = report.lines().map(str::to_owned).collect();
    if let (Some(location), Some(origin)) = (location, lines.get_mut(1))
        && let Some(start) = origin.find(PLACE)
    {
        origin.replace_range(start.., &place(location));
    }
    lines.join("\n")
}

fn place(location: &Location) -> String {
    format!(
        "{}:{}:{}",
        printable(location.source.name().as_bytes()),
        location.line(),
        location.column()
    )
}

fn with_excerpt<'a>(group: Group<'a>, location: &Location, label: &'a str) -> Group<'a> {
    let (line, fault) = excerpt(location);
    let annotation =
        AnnotationKind::Primary.span(fault).label((!label.is_empty()).then_some(label));
    group.element(
        Snippet::source(line).path(PLACE).line_start(location.line()).annotation(annotation),
    )
}

/// Returns the first line of a location, made safe to print, and the range of the location within
/// it.
fn excerpt(location: &Location) -> (String, Range<usize>) {
    let (text, line) = (location.source.text(), location.source.line_range(location.line()));
    let [start, end] = [location.span.start, location.span.end]
        .map(|offset| (offset as usize).clamp(line.start, line.end));
    let between_characters = |offset: usize| {
        (offset..line.end).take(3).find(|&at| text[at] & 0xC0 != 0x80).unwrap_or(offset)
    };
    let end = between_characters(end.min(start + CONTEXT));
    let first = between_characters(start.saturating_sub(CONTEXT).max(line.start)).min(start);
    let last = between_characters(line.end.min(end + CONTEXT));
    let shown = |range: Range<usize>| {
        text[range].split(|&byte| byte == b'\t').map(printable).collect::<Vec<_>>().join("\t")
    };
    let cut = |is_cut: bool| if is_cut { "..." } else { "" };
    let (before, fault) =
        (format!("{}{}", cut(first > line.start), shown(first..start)), shown(start..end));
    let range = before.len()..before.len() + fault.len();
    (format!("{before}{fault}{}{}", shown(end..last), cut(last < line.end)), range)
}
