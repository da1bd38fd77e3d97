//! Parses the keywords, numbers and delimited strings of a command.

use crate::failure::{CommandResult, invalid};

/// Returns whether `word` is `keyword` or a short form of it. As in IBM's manuals, the part of
/// `keyword` before its first lower-case letter is required.
pub fn abbreviates(word: &str, keyword: &str) -> bool {
    let least = keyword.bytes().take_while(|byte| !byte.is_ascii_lowercase()).count();
    word.len() >= least && keyword.get(..word.len()).is_some_and(|s| s.eq_ignore_ascii_case(word))
}

/// Returns the first of the blank-separated `keywords` that `word` abbreviates, in upper case.
pub fn keyword_among(word: &str, keywords: &str) -> Option<String> {
    keywords.split(' ').find(|keyword| abbreviates(word, keyword)).map(str::to_ascii_uppercase)
}

/// Returns the value of the first table entry that has a keyword which `word` abbreviates.
pub fn look_up<T: Copy>(word: &str, table: &[(&str, T)]) -> Option<T> {
    let matches = |keywords: &str| keywords.split(' ').any(|keyword| abbreviates(word, keyword));
    table.iter().find(|(keywords, _)| matches(keywords)).map(|&(_, found)| found)
}

/// Parses a non-negative whole number, and fails if the word is anything else.
pub fn number(word: &str) -> CommandResult<usize> {
    word.parse().or_else(|_| invalid(format!("\"{word}\" is not a number")))
}

/// Splits a delimited string such as `/abc/` from the start of `text`. Returns the string without
/// its delimiters, and the rest of the text.
pub fn delimited(text: &[u8]) -> Option<(&[u8], &[u8])> {
    let text = text.trim_ascii_start();
    // Only one character is decoded, so that a run of strings takes linear time.
    let first = text[..text.len().min(4)].utf8_chunks().next()?.valid().chars().next();
    let (delimiter, rest) = text.split_at(first.map_or(1, char::len_utf8));
    let end = memchr::memmem::find(rest, delimiter)?;
    Some((&rest[..end], &rest[end + delimiter.len()..]))
}
