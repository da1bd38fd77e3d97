//! Writing any script in ASCII, with the tables of the deunicode crate.

use deunicode::deunicode_char;
use rexx_error::{Result, memory};
use rexx_unicode::NormalForm;

/// `text` in ASCII, with `?` for each character that has no transliteration; or error 5.
pub fn to_ascii(text: &str) -> Result<String> {
    let mut result = memory::text::with_capacity(text.len())?;
    // The table ends a syllable or the name of a symbol with a space, which is needed only if a
    // letter or a digit follows.
    let mut after_word = false;
    for c in NormalForm::Nfc.try_apply(text)?.chars() {
        let mut bytes = [0; 4];
        let spelling: &str =
            if c.is_ascii() { c.encode_utf8(&mut bytes) } else { deunicode_char(c).unwrap_or("?") };
        let trimmed = if spelling.len() > 1 { spelling.trim_end() } else { spelling };
        // Without a space, 1½ would read as eleven halves.
        let is_mixed_number = trimmed.contains('/')
            && !c.is_ascii()
            && result.ends_with(|last: char| last.is_ascii_digit());
        if (after_word || is_mixed_number)
            && trimmed.starts_with(|first: char| first.is_ascii_alphanumeric())
        {
            memory::text::push(&mut result, ' ')?;
        }
        memory::text::append(&mut result, trimmed)?;
        if !spelling.is_empty() {
            after_word = trimmed.len() < spelling.len();
        }
    }
    Ok(result)
}
