//! Patterns for one part of a file name, by the system's rules.

use regex_automata::meta::Regex;
use rexx_streams::os::{NAMES, NameRules};

/// A name with `*` and `?`, and on Unix `[...]` and backslashes. It also matches itself as it is
/// written.
pub(super) struct Wildcards<'a> {
    written: &'a [u8],
    pattern: Option<Regex>,
}

impl Wildcards<'_> {
    pub fn new(written: &[u8], ignores_case: bool) -> Wildcards<'_> {
        let is_dos = NAMES == NameRules::Dos;
        let translate = if is_dos { translated_for_dos } else { translated };
        let ignores_case = ignores_case || is_dos;
        let pattern = (ignores_case || NAMES.first_wildcard(written).is_some()).then(|| {
            let flags = if ignores_case { "(?si)" } else { "(?s)" };
            Regex::new(&format!("{flags}^{}$", translate(&String::from_utf8_lossy(written)))).ok()
        });
        Wildcards { written, pattern: pattern.flatten() }
    }

    pub fn matches(&self, name: &[u8]) -> bool {
        name == self.written
            || self
                .pattern
                .as_ref()
                .is_some_and(|pattern| pattern.is_match(&*String::from_utf8_lossy(name)))
    }
}

fn literal(character: char) -> String {
    format!("\\x{{{:X}}}", u32::from(character))
}

/// To DOS, a name with no period has an empty extension: `*.*` matches it, and `*.` only it.
fn translated_for_dos(pattern: &str) -> String {
    let (stem, any, end) = match (pattern.strip_suffix(".*"), pattern.strip_suffix('.')) {
        (Some(stem), _) => (stem, ".", r"(\..*)?"),
        (_, Some(stem)) if !stem.contains('.') => (stem, "[^.]", ""),
        (_, stem) => (stem.unwrap_or(pattern), ".", ""),
    };
    let piece = |character| match character {
        '*' => format!("{any}*"),
        '?' => any.to_owned(),
        _ => literal(character),
    };
    stem.chars().map(piece).collect::<String>() + end
}

fn translated(pattern: &str) -> String {
    let (mut expression, mut rest) = (String::new(), pattern.chars());
    while let Some(character) = rest.next() {
        expression += &match character {
            '*' => ".*".to_owned(),
            '?' => ".".to_owned(),
            '\\' => literal(rest.next().unwrap_or(character)),
            '[' if let Some((class, after)) = class(rest.as_str()) => {
                rest = after.chars();
                class
            }
            _ => literal(character),
        };
    }
    expression
}

/// The class that follows a `[`, and the text after it; `None` if it is never closed.
fn class(text: &str) -> Option<(String, &str)> {
    let (mut class, members) = text
        .strip_prefix(['!', '^'])
        .map_or(("[".to_owned(), text), |rest| ("[^".to_owned(), rest));
    let mut rest = members;
    loop {
        let mut characters = rest.chars();
        let first = characters.next()?;
        if first == ']' && rest.len() < members.len() {
            return Some((class + "]", characters.as_str()));
        }
        let named = rest.strip_prefix("[:").and_then(|named| named.split_once(":]"));
        if let Some((name, after)) =
            named.filter(|(name, _)| name.bytes().all(|byte| byte.is_ascii_lowercase()))
        {
            (class, rest) = (format!("{class}[:{name}:]"), after);
            continue;
        }
        (class, rest) = (class + &literal(first), characters.as_str());
        if let (Some('-'), Some(last)) =
            (characters.next(), characters.next().filter(|&last| last != ']'))
        {
            (class, rest) = (class + "-" + &literal(last), characters.as_str());
        }
    }
}
