//! The results of tests in JUnit's XML format, with a suite for each file.

use std::time::Duration;

use super::discovery::Test;
use super::outcome::Outcome;

/// Returns the XML document for some results, in which those of one file are together.
pub(super) fn document(results: &[(&Test, Outcome)]) -> String {
    let mut xml = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    xml += &format!("<testsuites {}>\n", counts(results));
    for suite in results.chunk_by(|(first, _), (second, _)| first.file == second.file) {
        let file = attribute(&suite[0].0.file.to_string_lossy());
        xml += &format!("  <testsuite name=\"{file}\" {}>\n", counts(suite));
        xml.extend(suite.iter().map(|(test, outcome)| case(&file, test, outcome)));
        xml += "  </testsuite>\n";
    }
    xml + "</testsuites>\n"
}

/// Returns the attributes that sum up some results.
fn counts(results: &[(&Test, Outcome)]) -> String {
    let failures = results.iter().filter(|(_, outcome)| outcome.failure.is_some()).count();
    let time = results.iter().map(|(_, outcome)| outcome.time).sum::<Duration>().as_secs_f64();
    format!(r#"tests="{}" failures="{failures}" errors="0" time="{time:.3}""#, results.len())
}

/// Returns the element for one test. `file` has already been escaped.
fn case(file: &str, test: &Test, outcome: &Outcome) -> String {
    let (name, line, time) = (attribute(&test.title), test.line, outcome.time.as_secs_f64());
    let mut xml = format!(r#"    <testcase name="{name}" classname="{file}" file="{file}""#);
    xml += &format!(" line=\"{line}\" time=\"{time:.3}\">\n");
    if let Some(failure) = &outcome.failure {
        let (message, report) = (attribute(&failure.message), text(&failure.report));
        xml += &format!("      <failure message=\"{message}\">{report}</failure>\n");
    }
    if !outcome.output.is_empty() {
        xml += &format!("      <system-out>{}</system-out>\n", text(&outcome.output));
    }
    xml + "    </testcase>\n"
}

/// Escapes the content of an element. A character that XML 1.0 cannot hold, even as a reference,
/// is written as a backslash escape.
fn text(content: &str) -> String {
    let mut escaped = String::with_capacity(content.len());
    for character in content.chars() {
        match character {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '\r' => escaped += "&#13;",
            '\t' | '\n' => escaped.push(character),
            '\0'..' ' | '\u{FFFE}' | '\u{FFFF}' => escaped.extend(character.escape_unicode()),
            _ => escaped.push(character),
        }
    }
    escaped
}

/// Escapes the value of an attribute, in which a reader would change tabs and line ends to spaces.
fn attribute(value: &str) -> String {
    text(value).replace('"', "&quot;").replace('\t', "&#9;").replace('\n', "&#10;")
}
