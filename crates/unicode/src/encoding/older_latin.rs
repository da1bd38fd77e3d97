//! Telling the Latin pages of DOS and the Macintosh from Windows-1252.
//!
//! Their accented letters lie where Windows has punctuation. So the right page is the one in
//! which no sign breaks into a word.

use super::catalog::Encoding;
use super::dos::CodePage;

/// The most bytes that are looked at.
const SAMPLE: usize = 16 << 10;

/// The fewest misplaced characters that cast doubt on Windows-1252. A single one may really be in
/// the text.
const LEAST_MISFITS: usize = 2;

impl Encoding {
    /// An older Latin page, if `bytes` read far better in that than in Windows-1252.
    pub(super) fn older_latin(bytes: &[u8]) -> Option<Encoding> {
        let first = bytes.iter().position(|byte| !byte.is_ascii()).unwrap_or(0).saturating_sub(1);
        let sample = &bytes[first..bytes.len().min(first + SAMPLE)];
        let count = |encoding: Encoding, is_misfit: fn([char; 3]) -> bool| {
            let text = encoding.decode(sample, true).unwrap_or_default();
            let text: Vec<_> = [' '].into_iter().chain(text.chars()).chain([' ']).collect();
            text.array_windows().filter(|three| !three[1].is_ascii() && is_misfit(**three)).count()
        };
        let own = count(Encoding::Web(encoding_rs::WINDOWS_1252), is_surely_wrong);
        if own < LEAST_MISFITS || has_other_alphabet(sample) {
            return None;
        }
        let pages = [CodePage::Ibm850, CodePage::Ibm437, CodePage::Ibm852].map(Encoding::Dos);
        let pages = pages.into_iter().chain([Encoding::Web(encoding_rs::MACINTOSH)]);
        let best = pages.map(|page| (count(page, is_doubtful), page)).min_by_key(|it| it.0);
        best.filter(|&(misfits, _)| 8 * misfits < own).map(|it| it.1)
    }
}

/// Whether most non-ASCII bytes form whole words, as in a non-Latin alphabet. A run that repeats
/// one byte is a drawn line, and does not count.
fn has_other_alphabet(bytes: &[u8]) -> bool {
    let is_word =
        |run: &&[u8]| run.len() > 3 && !run.array_windows().any(|[a, b, c]| a == b && b == c);
    let runs = bytes.split(u8::is_ascii);
    2 * runs.clone().filter(is_word).flatten().count() > runs.flatten().count()
}

/// Whether the middle character looks like a letter or drawn line of an older page that has been
/// decoded as Windows-1252.
fn is_surely_wrong([before, c, after]: [char; 3]) -> bool {
    let is_in_word = before.is_ascii_alphabetic() && after.is_ascii_lowercase();
    match c {
        '‚' | 'ƒ' | '„' | '‡' | 'ˆ' | '‰' | '‹' | '˜' => before.is_ascii_alphabetic(),
        '“' | '”' | '†' | '›' | '¡' | '¢' | '£' | '¤' | '¥' => is_in_word,
        'Š' | 'Ž' | 'Ÿ' | 'Œ' => before.is_ascii_lowercase(),
        'Ä' | 'Í' => before == c && after == c,
        _ => c.is_control(),
    }
}

/// Whether the middle character is implausible. The plausible ones are chiefly a letter that suits
/// its neighbours, and a part of a box drawing.
fn is_doubtful([before, c, after]: [char; 3]) -> bool {
    let is_drawing = |c: char| matches!(c, '─'..='▟');
    match c {
        '│' | '║' => before.is_alphabetic() && after.is_alphabetic(),
        _ if is_drawing(c) => !is_drawing(before) && !is_drawing(after),
        _ if [before, after].iter().any(|side| matches!(side, '─' | '═')) => true,
        'ƒ' | 'ª' | 'º' | 'Ͱ'.. if c.is_alphabetic() => true,
        _ if c.is_uppercase() => before.is_lowercase(),
        _ if c.is_lowercase() => after.is_uppercase() && c != 'ß',
        _ => before.is_alphabetic() || after.is_alphabetic(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_punctuation_of_windows_is_not_taken_for_letters() {
        let text = "“Don’t,” she said—at 5‰… „Größe“ of Core™i7, ‘Šárka’, US¢5, café†, a–z";
        let (bytes, _) = Encoding::Web(encoding_rs::WINDOWS_1252).encode(&text.repeat(3));
        assert_eq!(Encoding::older_latin(&bytes), None);
    }
}
