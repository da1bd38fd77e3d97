//! Words and sentences (UAX #29), and where a line may end (UAX #14).

use icu_properties::CodePointMapData;
use icu_properties::props::{GeneralCategory, GeneralCategoryGroup};
use icu_segmenter::{LineSegmenter, WordSegmenter};
use unicode_segmentation::UnicodeSegmentation;

/// The sentences, each with the blanks that follow it.
pub fn sentences(text: &str) -> impl Iterator<Item = &str> {
    text.split_sentence_bounds().filter(|sentence| !sentence.trim().is_empty())
}

/// The words: the pieces between word boundaries that have a letter or a digit. Dictionaries find
/// them in Chinese, Japanese, Thai, Lao, Khmer and Burmese.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    let segmenter = WordSegmenter::new_dictionary(Default::default());
    let wordy = GeneralCategoryGroup::Letter.union(GeneralCategoryGroup::Number);
    let is_wordy = move |c| wordy.contains(CodePointMapData::<GeneralCategory>::new().get(c));
    pieces(text, move |window| segmenter.segment_str(window).collect())
        .filter(move |piece| piece.contains(is_wordy))
}

/// The pieces after each of which a line may end.
pub fn line_pieces(text: &str) -> impl Iterator<Item = &str> {
    let mut segmenter = LineSegmenter::new_17_for_non_complex_scripts(Default::default());
    segmenter.load_dictionary();
    pieces(text, move |window| segmenter.segment_str(window).collect())
}

/// Splits text at the offsets that `breaks` finds. `breaks` is given one window of the text at a
/// time, because the dictionaries take quadratic time over a long run without punctuation.
fn pieces(mut rest: &str, breaks: impl Fn(&str) -> Vec<usize>) -> impl Iterator<Item = &str> {
    const WINDOW: usize = 4096;
    /// A break this close to the end of a window may be wrong, because the text after it was not
    /// seen.
    const MARGIN: usize = 512;
    let next_window = move || {
        let (text, mut size) = (rest, WINDOW);
        let ends = loop {
            let window = &text[..text.floor_char_boundary(size)];
            let sure = if size < text.len() { window.len() - MARGIN } else { text.len() };
            let mut ends = breaks(window);
            ends.retain(|&end| 0 < end && end <= sure);
            if !ends.is_empty() || size >= text.len() {
                break ends;
            }
            size += size / 2;
        };
        rest = &text[*ends.last()?..];
        let mut start = 0;
        Some(ends.into_iter().map(move |end| &text[std::mem::replace(&mut start, end)..end]))
    };
    std::iter::from_fn(next_window).flatten()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_text_has_the_words_of_its_parts() {
        let part = "Don't stop, 3.5 km! 私は学生です。ภาษาไทยง่าย ";
        let expected = words(part).collect::<Vec<_>>().repeat(300);
        assert_eq!(words(&part.repeat(300)).collect::<Vec<_>>(), expected);
    }

    #[test]
    fn a_word_may_be_longer_than_a_window() {
        let text = format!("a {} b", "é".repeat(9000));
        assert_eq!(words(&text).map(str::len).collect::<Vec<_>>(), [1, 18000, 1]);
    }

    #[test]
    fn line_breaks_are_those_of_unicode_17() {
        // A line never ends between a currency sign and its number, or inside an unspaced word.
        assert!(line_pieces("\u{20C1}5 \u{11DB0}\u{11DB1}").count() == 2);
    }
}
