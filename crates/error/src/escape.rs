//! Escaping bytes so that a person can see what they are.

use std::fmt::Write;

const ZERO_WIDTH_JOINER: char = '\u{200D}';

/// Makes bytes safe for a terminal: control characters and ill-formed UTF-8 appear as escapes.
///
/// Programs see the result in traces and in `CONDITION('D')`, so it must stay as it is. To show a
/// finished message to a person, use [`visible`].
pub fn printable(bytes: &[u8]) -> String {
    let mut shown = String::new();
    for chunk in bytes.utf8_chunks() {
        for c in chunk.valid().chars() {
            let reorders_text = matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
            if c.is_ascii_control() && !matches!(c, '\t' | '\n' | '\r') {
                let _ = write!(shown, "\\x{:02X}", u32::from(c));
            } else if c.is_control() || reorders_text {
                shown.extend(c.escape_default());
            } else {
                shown.push(c);
            }
        }
        for byte in chunk.invalid() {
            let _ = write!(shown, "\\x{byte:02X}");
        }
    }
    shown
}

/// Like [`printable`], but also escapes the characters that a reader cannot see or cannot tell from
/// a blank, such as a byte order mark or a no-break space. They are often the cause of an error.
/// A joiner between two emoji is left as it is.
pub fn visible(bytes: &[u8]) -> String {
    escape_invisible(printable(bytes))
}

/// Replaces each invisible character in `text` with an escape such as `\u{feff}`.
pub(crate) fn escape_invisible(text: String) -> String {
    if text.is_ascii() {
        return text;
    }
    let mut shown = String::with_capacity(text.len());
    for (at, c) in text.char_indices() {
        let joins_emoji = c == ZERO_WIDTH_JOINER
            && text[..at].trim_end_matches('\u{FE0F}').ends_with(is_pictograph)
            && text[at + c.len_utf8()..].starts_with(is_pictograph);
        if is_invisible(c) && !joins_emoji {
            shown.extend(c.escape_unicode());
        } else {
            shown.push(c);
        }
    }
    shown
}

/// Whether `c` shows as nothing, or as a blank that is not the ordinary one.
fn is_invisible(c: char) -> bool {
    match c {
        // The soft hyphen, the grapheme joiner and the byte order mark.
        '\u{AD}' | '\u{34F}' | '\u{FEFF}' => true,
        // Zero-width spaces, joiners, invisible operators and controls of direction.
        '\u{61C}' | '\u{180E}' | '\u{200B}'..='\u{200F}' => true,
        '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{206F}' => true,
        // The Hangul fillers.
        '\u{115F}' | '\u{1160}' | '\u{3164}' | '\u{FFA0}' => true,
        _ => !c.is_ascii() && c.is_whitespace(),
    }
}

/// Whether `c` is in one of the blocks that emoji sequences are made from.
fn is_pictograph(c: char) -> bool {
    matches!(c, '\u{2194}' | '\u{2195}' | '\u{2600}'..='\u{27BF}' | '\u{2B00}'..='\u{2BFF}')
        || matches!(c, '\u{1F300}'..='\u{1FAFF}')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn controls_and_stray_bytes_are_shown_escaped() {
        assert_eq!(printable(b"a\x1b[0m\n\xFF\xC3\xA9"), r"a\x1B[0m\n\xFFé");
    }

    #[test]
    fn invisible_characters_are_shown_escaped() {
        for code in [0xFEFF, 0xA0, 0xAD, 0x2003, 0x200B, 0x200C, 0x200D, 0x200F, 0x2060, 0x3000] {
            let text = format!("é {}1", char::from_u32(code).unwrap());
            assert_eq!(visible(text.as_bytes()), format!("é \\u{{{code:x}}}1"));
            assert_eq!(printable(text.as_bytes()), text);
        }
    }

    #[test]
    fn only_a_joiner_between_emoji_stays() {
        for emoji in ["👩\u{200D}👧", "🏳\u{FE0F}\u{200D}🌈", "👩🏽\u{200D}⚕\u{FE0F}"]
        {
            assert_eq!(visible(emoji.as_bytes()), emoji);
        }
        assert_eq!(visible("👩\u{200D}".as_bytes()), r"👩\u{200d}");
    }
}
