//! Reading the words of a command.

use crate::failure::{Done, invalid};

/// Whether `word` is `keyword` or a short form of it. As in IBM's manuals, the part of `keyword`
/// before its first lower-case letter must be there.
pub fn abbreviates(word: &str, keyword: &str) -> bool {
    let least = keyword.bytes().take_while(|byte| !byte.is_ascii_lowercase()).count();
    word.len() >= least && keyword.get(..word.len()).is_some_and(|s| s.eq_ignore_ascii_case(word))
}

/// The first of the blank-separated `keywords` that `word` abbreviates, in upper case.
pub fn keyword_among(word: &str, keywords: &str) -> Option<String> {
    keywords.split(' ').find(|keyword| abbreviates(word, keyword)).map(str::to_ascii_uppercase)
}

/// What a table has for the first of its entries with a keyword that `word` abbreviates.
pub fn look_up<T: Copy>(word: &str, table: &[(&str, T)]) -> Option<T> {
    let matches = |keywords: &str| keywords.split(' ').any(|keyword| abbreviates(word, keyword));
    table.iter().find(|(keywords, _)| matches(keywords)).map(|&(_, found)| found)
}

pub fn number(word: &str) -> Done<usize> {
    word.parse().or_else(|_| invalid(format!("\"{word}\" is not a number")))
}

/// The string between the first character of `text` and the next one like it, and the rest.
pub fn delimited(text: &[u8]) -> Option<(&[u8], &[u8])> {
    let text = text.trim_ascii_start();
    let first = text.utf8_chunks().next()?.valid().chars().next();
    let (delimiter, rest) = text.split_at(first.map_or(1, char::len_utf8));
    let end = memchr::memmem::find(rest, delimiter)?;
    Some((&rest[..end], &rest[end + delimiter.len()..]))
}
