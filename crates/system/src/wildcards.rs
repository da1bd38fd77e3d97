//! Patterns for one part of a file name, by the system's rules.
//!
//! They are matched directly. Translating them to regular expressions would link the tables of
//! `regex-syntax`, whose 13,000 relocations add a quarter to the work of starting the command.

use rexx_streams::os::{NAMES, NameRules};
use rexx_unicode::case::simple_fold;

/// A name with `*` and `?`, and on Unix `[...]` and backslashes. It also matches itself as it is
/// written.
pub(super) struct Wildcards<'a> {
    written: &'a [u8],
    /// A name must match one of these. There are none if only the written name will do.
    alternatives: Vec<Vec<Token>>,
    ignores_case: bool,
}

enum Token {
    /// Any run of characters that are each in a set.
    Run(CharacterSet),
    /// One character of a set.
    One(CharacterSet),
}

/// The characters within some inclusive ranges or, if it is negated, all the others.
struct CharacterSet {
    is_negated: bool,
    ranges: Vec<(char, char)>,
}

const ANY: CharacterSet = CharacterSet { is_negated: true, ranges: Vec::new() };

impl Wildcards<'_> {
    pub fn new(written: &[u8], ignores_case: bool) -> Wildcards<'_> {
        let (text, is_dos) = (String::from_utf8_lossy(written), NAMES == NameRules::Dos);
        let alternatives = if is_dos {
            dos_alternatives(&text)
        } else if ignores_case || NAMES.first_wildcard(written).is_some() {
            vec![unix_tokens(&text)]
        } else {
            Vec::new()
        };
        Wildcards { written, alternatives, ignores_case: ignores_case || is_dos }
    }

    pub fn matches(&self, name: &[u8]) -> bool {
        let text = String::from_utf8_lossy(name);
        name == self.written || self.alternatives.iter().any(|tokens| self.fits(tokens, &text))
    }

    /// Keeps every place in the name that the tokens so far can reach, so it never backtracks.
    fn fits(&self, tokens: &[Token], name: &str) -> bool {
        let characters: Vec<char> = name.chars().collect();
        let mut reached = vec![false; characters.len() + 1];
        reached[0] = true;
        for token in tokens {
            match token {
                Token::Run(set) => {
                    for (at, &character) in characters.iter().enumerate() {
                        reached[at + 1] |= reached[at] && set.has(character, self.ignores_case);
                    }
                }
                Token::One(set) => {
                    for (at, &character) in characters.iter().enumerate().rev() {
                        reached[at + 1] = reached[at] && set.has(character, self.ignores_case);
                    }
                    reached[0] = false;
                }
            }
        }
        reached[characters.len()]
    }
}

impl CharacterSet {
    fn only(character: char) -> CharacterSet {
        CharacterSet { is_negated: false, ranges: vec![(character, character)] }
    }

    fn has(&self, character: char, ignores_case: bool) -> bool {
        let is_within = |&(first, last): &(char, char)| {
            let has = |character: char| (first..=last).contains(&character);
            has(character)
                || ignores_case && {
                    let folded = simple_fold(character);
                    let mut upper = folded.to_uppercase();
                    has(folded)
                        || simple_fold(first) == folded
                        || upper.len() == 1 && upper.any(has)
                }
        };
        self.ranges.iter().any(is_within) != self.is_negated
    }
}

/// To DOS, a name with no period has an empty extension: `*.*` matches it, and `*.` only it.
fn dos_alternatives(pattern: &str) -> Vec<Vec<Token>> {
    let tokens = |pattern: &str, any: fn() -> CharacterSet| {
        let token = |character| match character {
            '*' => Token::Run(any()),
            '?' => Token::One(any()),
            _ => Token::One(CharacterSet::only(character)),
        };
        pattern.chars().map(token).collect()
    };
    let no_period = || CharacterSet { is_negated: true, ..CharacterSet::only('.') };
    match (pattern.strip_suffix(".*"), pattern.strip_suffix('.')) {
        (Some(stem), _) => vec![tokens(stem, || ANY), tokens(pattern, || ANY)],
        (_, Some(stem)) if !stem.contains('.') => vec![tokens(stem, no_period)],
        (_, stem) => vec![tokens(stem.unwrap_or(pattern), || ANY)],
    }
}

fn unix_tokens(pattern: &str) -> Vec<Token> {
    let (mut tokens, mut rest) = (Vec::new(), pattern.chars());
    while let Some(character) = rest.next() {
        tokens.push(match character {
            '*' => Token::Run(ANY),
            '?' => Token::One(ANY),
            '\\' => Token::One(CharacterSet::only(rest.next().unwrap_or(character))),
            '[' if let Some((set, after)) = bracketed_set(rest.as_str()) => {
                rest = after.chars();
                Token::One(set)
            }
            _ => Token::One(CharacterSet::only(character)),
        });
    }
    tokens
}

/// Reads the set that follows a `[`, and returns it with the text after it. Returns `None` if the
/// bracket is never closed.
fn bracketed_set(text: &str) -> Option<(CharacterSet, &str)> {
    let members = text.strip_prefix(['!', '^']).unwrap_or(text);
    let mut set = CharacterSet { is_negated: members.len() < text.len(), ranges: Vec::new() };
    let mut rest = members;
    loop {
        let mut characters = rest.chars();
        let first = characters.next()?;
        if first == ']' && rest.len() < members.len() {
            return Some((set, characters.as_str()));
        }
        if let Some((name, after)) = rest.strip_prefix("[:").and_then(|it| it.split_once(":]"))
            && let Some(is_member) = posix_class(name)
        {
            set.ranges.extend(('\0'..='\x7F').filter(is_member).map(|member| (member, member)));
            rest = after;
            continue;
        }
        rest = characters.as_str();
        match (characters.next(), characters.next()) {
            (Some('-'), Some(last)) if last != ']' => {
                set.ranges.push((first, last));
                rest = characters.as_str();
            }
            _ => set.ranges.push((first, first)),
        }
    }
}

/// The test for an ASCII character's membership of a class such as `[:alpha:]`.
fn posix_class(name: &str) -> Option<fn(&char) -> bool> {
    Some(match name {
        "alnum" => char::is_ascii_alphanumeric,
        "alpha" => char::is_ascii_alphabetic,
        "ascii" => char::is_ascii,
        "blank" => |character| matches!(character, ' ' | '\t'),
        "cntrl" => char::is_ascii_control,
        "digit" => char::is_ascii_digit,
        "graph" => char::is_ascii_graphic,
        "lower" => char::is_ascii_lowercase,
        "print" => |character| matches!(character, ' '..='~'),
        "punct" => char::is_ascii_punctuation,
        "space" => |character| matches!(character, ' ' | '\t'..='\r'),
        "upper" => char::is_ascii_uppercase,
        "word" => |character| character.is_ascii_alphanumeric() || *character == '_',
        "xdigit" => char::is_ascii_hexdigit,
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fitting(alternatives: Vec<Vec<Token>>, ignores_case: bool, names: &str) -> String {
        let wildcards = Wildcards { written: b"", alternatives, ignores_case };
        let names = names.split(' ').filter(|name| wildcards.matches(name.as_bytes()));
        names.collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn a_unix_pattern_has_runs_sets_and_escapes() {
        let found = |pattern, ignores_case| {
            fitting(vec![unix_tokens(pattern)], ignores_case, "a.c É1 é2 b] * ab.c")
        };
        assert_eq!(found("a*.?", false), "a.c ab.c");
        assert_eq!(found("[!a-b][[:digit:]]", false), "É1 é2");
        assert_eq!(found("É?", true), "É1 é2");
        assert_eq!(found("[A-B][]]", true), "b]");
        assert_eq!(found("\\*", false), "*");
    }

    #[test]
    fn a_dos_name_without_a_period_has_an_empty_extension() {
        let found = |pattern| fitting(dos_alternatives(pattern), true, "A a.b ab");
        assert_eq!([found("*.*"), found("*."), found("a.*")], ["A a.b ab", "A ab", "A a.b"]);
    }
}
