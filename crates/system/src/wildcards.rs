//! Patterns for one part of a file name, by the system's rules.
//!
//! They are matched directly. Translating them to regular expressions would link the tables of
//! `regex-syntax`, whose 13,000 relocations add a quarter to the work of starting the command.

use std::borrow::Cow;

use rexx_streams::os::{NAMES, NameRules};
use rexx_unicode::case::{self, simple_fold};
use rexx_unicode::{NormalForm, properties, segment};
use rexx_value::StringType;

/// How the characters of a pattern are compared with those of a name.
#[derive(Clone, Copy)]
pub(super) struct Comparison {
    /// The type of the pattern. BYTES is read as a shell reads it, as code points of UTF-8.
    pub string_type: StringType,
    pub ignores_case: bool,
}

impl Comparison {
    fn characters(self, text: &str) -> Vec<&str> {
        match self.string_type {
            StringType::Graphemes | StringType::Text => segment::clusters(text).collect(),
            _ => text.split_inclusive(|_| true).collect(),
        }
    }

    /// The text of a name, spelled as the pattern would spell it.
    fn spelled(self, name: &str) -> Cow<'_, str> {
        if self.string_type == StringType::Text { NormalForm::Nfc.apply(name) } else { name.into() }
    }

    /// A form of a character that is the same for all that match it.
    fn key(self, character: &str) -> Cow<'_, str> {
        match self.string_type {
            _ if !self.ignores_case => character.into(),
            _ if character.is_ascii() => character.to_ascii_lowercase().into(),
            StringType::Bytes => character.chars().map(simple_fold).collect(),
            _ => case::fold(&NormalForm::Nfd.apply(character)).into_owned().into(),
        }
    }
}

/// A name with `*` and `?`, and on Unix `[...]` and backslashes. It also matches itself as it is
/// written.
pub(super) struct Wildcards<'a> {
    written: &'a [u8],
    /// A name must match one of these. There are none if only the written name will do.
    alternatives: Vec<Vec<Token>>,
    comparison: Comparison,
}

enum Token {
    /// Any run of characters that are each in a set.
    Run(CharacterSet),
    /// One character of a set.
    One(CharacterSet),
    /// Whole characters whose keys make up this text. Where case is ignored, `ß` and `ss` both do.
    Literal(String),
}

/// Some characters or, if it is negated, all the others.
#[derive(Default)]
struct CharacterSet {
    is_negated: bool,
    /// Inclusive ranges, and named classes. They judge a cluster by its first code point.
    ranges: Vec<(char, char)>,
    classes: Vec<fn(char) -> bool>,
    /// The keys of the characters that are listed one by one.
    keys: Vec<String>,
}

impl Wildcards<'_> {
    pub fn new(written: &[u8], mut comparison: Comparison) -> Wildcards<'_> {
        let (text, is_dos) = (String::from_utf8_lossy(written), NAMES == NameRules::Dos);
        comparison.ignores_case |= is_dos;
        let has_variants = comparison.ignores_case || comparison.string_type == StringType::Text;
        let alternatives = if is_dos {
            dos_alternatives(&text, comparison)
        } else if has_variants || NAMES.first_wildcard(written).is_some() {
            vec![unix_tokens(&text, comparison)]
        } else {
            Vec::new()
        };
        Wildcards { written, alternatives, comparison }
    }

    pub fn matches(&self, name: &[u8]) -> bool {
        let text = String::from_utf8_lossy(name);
        name == self.written || self.alternatives.iter().any(|tokens| self.fits(tokens, &text))
    }

    /// Keeps every place in the name that the tokens so far can reach, so it never backtracks.
    fn fits(&self, tokens: &[Token], name: &str) -> bool {
        let (comparison, name) = (self.comparison, self.comparison.spelled(name));
        let characters = comparison.characters(&name);
        let keys: Vec<_> = characters.iter().map(|character| comparison.key(character)).collect();
        let has = |set: &CharacterSet, at: usize| set.has(characters[at], &keys[at], comparison);
        let mut reached = vec![false; characters.len() + 1];
        reached[0] = true;
        for token in tokens {
            if let Token::Run(set) = token {
                (0..characters.len()).for_each(|at| reached[at + 1] |= reached[at] && has(set, at));
                continue;
            }
            for at in (0..reached.len()).rev() {
                let length = match token {
                    _ if !std::mem::take(&mut reached[at]) || at == characters.len() => None,
                    Token::Literal(text) => count_spelling(text, &keys[at..]),
                    Token::One(set) | Token::Run(set) => has(set, at).then_some(1),
                };
                length.into_iter().for_each(|length| reached[at + length] = true);
            }
        }
        reached[characters.len()]
    }
}

/// How many of the first keys make up exactly this text, if any do.
fn count_spelling(mut text: &str, keys: &[Cow<str>]) -> Option<usize> {
    for (index, key) in keys.iter().enumerate() {
        text = text.strip_prefix(&**key)?;
        if text.is_empty() {
            return Some(index + 1);
        }
    }
    None
}

impl CharacterSet {
    fn any() -> CharacterSet {
        CharacterSet { is_negated: true, ..CharacterSet::default() }
    }

    fn has(&self, character: &str, key: &str, comparison: Comparison) -> bool {
        let is_within = |c: char| {
            self.ranges.iter().any(|&(first, last)| (first..=last).contains(&c))
                || (c.is_ascii() || comparison.string_type.is_unicode())
                    && self.classes.iter().any(|is_member| is_member(c))
        };
        let is_within_in_another_case = |c: char| {
            let mut upper = simple_fold(c).to_uppercase();
            is_within(simple_fold(c)) || upper.len() == 1 && upper.any(is_within)
        };
        let is_member = self.keys.iter().any(|listed| listed == key)
            || character.starts_with(is_within)
            || comparison.ignores_case && character.starts_with(is_within_in_another_case);
        is_member != self.is_negated
    }
}

fn push_literal(tokens: &mut Vec<Token>, key: &str) {
    match tokens.last_mut() {
        Some(Token::Literal(text)) => text.push_str(key),
        _ => tokens.push(Token::Literal(key.into())),
    }
}

/// To DOS, a name with no period has an empty extension: `*.*` matches it, and `*.` only it.
fn dos_alternatives(pattern: &str, comparison: Comparison) -> Vec<Vec<Token>> {
    let tokens = |pattern: &str, any: fn() -> CharacterSet| {
        let mut tokens = Vec::new();
        for character in comparison.characters(pattern) {
            match character {
                "*" => tokens.push(Token::Run(any())),
                "?" => tokens.push(Token::One(any())),
                _ => push_literal(&mut tokens, &comparison.key(character)),
            }
        }
        tokens
    };
    let any = CharacterSet::any;
    let no_period = || CharacterSet { ranges: vec![('.', '.')], ..CharacterSet::any() };
    match (pattern.strip_suffix(".*"), pattern.strip_suffix('.')) {
        (Some(stem), _) => vec![tokens(stem, any), tokens(pattern, any)],
        (_, Some(stem)) if !stem.contains('.') => vec![tokens(stem, no_period)],
        (_, stem) => vec![tokens(stem.unwrap_or(pattern), any)],
    }
}

fn unix_tokens(pattern: &str, comparison: Comparison) -> Vec<Token> {
    let characters = comparison.characters(pattern);
    let (mut tokens, mut rest) = (Vec::new(), &characters[..]);
    while let Some(&character) = rest.split_off_first() {
        match character {
            "*" => tokens.push(Token::Run(CharacterSet::any())),
            "?" => tokens.push(Token::One(CharacterSet::any())),
            "\\" if let Some(escaped) = rest.split_off_first() => {
                push_literal(&mut tokens, &comparison.key(escaped));
            }
            "[" if let Some((set, length)) = bracketed_set(rest, comparison) => {
                tokens.push(Token::One(set));
                rest = &rest[length..];
            }
            _ => push_literal(&mut tokens, &comparison.key(character)),
        }
    }
    tokens
}

/// Reads the set that follows a `[`, and returns it with the number of characters that it takes.
/// Returns `None` if the bracket is never closed.
fn bracketed_set(characters: &[&str], comparison: Comparison) -> Option<(CharacterSet, usize)> {
    let is_negated = matches!(characters, ["!" | "^", ..]);
    let mut set = CharacterSet { is_negated, ..CharacterSet::default() };
    let members = &characters[usize::from(is_negated)..];
    let mut rest = members;
    loop {
        rest = match rest {
            [] => return None,
            ["]", after @ ..] if rest.len() < members.len() => {
                return Some((set, characters.len() - after.len()));
            }
            ["[", ":", after @ ..]
                if let Some(end) = after.windows(2).position(|pair| pair == [":", "]"])
                    && let Some(is_member) = posix_class(&after[..end].concat()) =>
            {
                set.classes.push(is_member);
                &after[end + 2..]
            }
            [first, "-", last, after @ ..] if *last != "]" => {
                set.ranges.push((first.chars().next()?, last.chars().next()?));
                after
            }
            [only, after @ ..] => {
                set.keys.push(comparison.key(only).into_owned());
                after
            }
        };
    }
}

/// The test for membership of a class such as `[:alpha:]`. Letters are Unicode's, and digits and
/// blanks are ASCII, as they are to DATATYPE and WORDS.
fn posix_class(name: &str) -> Option<fn(char) -> bool> {
    Some(match name {
        "alnum" => |c| properties::is_alphabetic(c) || c.is_ascii_digit(),
        "alpha" => properties::is_alphabetic,
        "ascii" => |c| c.is_ascii(),
        "blank" => |c| matches!(c, ' ' | '\t'),
        "cntrl" => char::is_control,
        "digit" => |c| c.is_ascii_digit(),
        "graph" => |c| !c.is_control() && !c.is_whitespace(),
        "lower" => properties::is_lowercase,
        "print" => |c| !c.is_control(),
        "punct" => |c| c.is_ascii_punctuation(),
        "space" => |c| matches!(c, ' ' | '\t'..='\r'),
        "upper" => properties::is_uppercase,
        "word" => |c| properties::is_alphabetic(c) || c.is_ascii_digit() || c == '_',
        "xdigit" => |c| c.is_ascii_hexdigit(),
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fitting(alternatives: Vec<Vec<Token>>, comparison: Comparison, names: &str) -> String {
        let wildcards = Wildcards { written: b"", alternatives, comparison };
        let names = names.split(' ').filter(|name| wildcards.matches(name.as_bytes()));
        names.collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn a_unix_pattern_has_runs_sets_and_escapes() {
        let found = |pattern, ignores_case| {
            let comparison = Comparison { string_type: StringType::Bytes, ignores_case };
            fitting(vec![unix_tokens(pattern, comparison)], comparison, "a.c É1 é2 b] * ab.c")
        };
        assert_eq!(found("a*.?", false), "a.c ab.c");
        assert_eq!(found("[!a-b][[:digit:]]", false), "É1 é2");
        assert_eq!(found("É?", true), "É1 é2");
        assert_eq!(found("[A-B][]]", true), "b]");
        assert_eq!(found("\\*", false), "*");
    }

    #[test]
    fn a_dos_name_without_a_period_has_an_empty_extension() {
        let comparison = Comparison { string_type: StringType::Bytes, ignores_case: true };
        let found =
            |pattern| fitting(dos_alternatives(pattern, comparison), comparison, "A a.b ab");
        assert_eq!([found("*.*"), found("*."), found("a.*")], ["A a.b ab", "A ab", "A a.b"]);
    }
}
