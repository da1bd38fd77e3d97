//! Abbreviated keywords in STREAM's commands.

/// Expands an abbreviation to the only word of `known` that starts with it. If there is no such
/// word, or more than one, `word` is returned unchanged.
pub(super) fn in_full<'a>(word: &'a str, known: &[&'a str]) -> &'a str {
    let mut fitting = known.iter().filter(|known| known.starts_with(word));
    if let (Some(only), None) = (fitting.next(), fitting.next()) { only } else { word }
}
