//! The escape sequences that a terminal obeys and does not show, such as colour codes (ECMA-48).

const ESCAPE: u8 = 0x1B;
const BELL: u8 = 0x07;

/// Splits `text` into pairs of a visible run and the escape sequence that follows it. A run may be
/// empty, and so may the last sequence. An incomplete sequence counts as visible.
pub fn split(mut text: &str) -> impl Iterator<Item = (&str, &str)> {
    std::iter::from_fn(move || {
        let mut starts = text.match_indices(char::from(ESCAPE)).map(|(start, _)| start);
        let found = starts.find_map(|at| Some((at, sequence_length(&text.as_bytes()[at..])?)));
        let (start, length) = found.unwrap_or((text.len(), 0));
        let (pair, rest) = text.split_at(start + length);
        text = rest;
        (!pair.is_empty()).then(|| pair.split_at(start))
    })
}

/// The length of the escape sequence at the start of `bytes`, if it is complete.
fn sequence_length(bytes: &[u8]) -> Option<usize> {
    let end_of =
        |belongs: fn(&u8) -> bool| Some(2 + bytes[2..].iter().position(|it| !belongs(it))?);
    match bytes {
        // A control sequence, such as a colour code.
        [ESCAPE, b'[', ..] => {
            let end = end_of(|byte| matches!(byte, b' '..=b'?'))?;
            matches!(bytes[end], b'@'..=b'~').then_some(end + 1)
        }
        // An operating system command, such as the start or the end of a hyperlink.
        [ESCAPE, b']', ..] => {
            let end = end_of(|byte| !byte.is_ascii_control())?;
            match bytes[end..] {
                [BELL, ..] => Some(end + 1),
                [ESCAPE, b'\\', ..] => Some(end + 2),
                _ => None,
            }
        }
        // A choice of character set, which `tput sgr0` writes along with its colour code.
        [ESCAPE, b'(' | b')', b'0'..=b'~', ..] => Some(3),
        _ => None,
    }
}
