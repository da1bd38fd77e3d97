//! Strings that have been appended to and cut, against a fresh reading of their bytes.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rexx_value::{Str, StringType, View};
use unicode_normalization::UnicodeNormalization;
use unicode_segmentation::UnicodeSegmentation;

/// Pieces that combine, compose or reorder across a seam.
const PIECES: &[&str] = &[
    "a",
    "e",
    " ",
    "\r",
    "\n",
    "\u{301}",
    "\u{323}",
    "\u{328}",
    "é",
    "\u{1100}",
    "\u{1161}",
    "\u{11A8}",
    "🇪",
    "🇸",
    "👨",
    "\u{200D}",
    "\u{600}",
    "क",
    "\u{94D}",
    "\u{BC6}",
    "\u{BBE}",
    "\u{16D63}",
    "\u{16D67}",
    "a few plain words that take the string past one block of its index ",
];

#[derive(Clone, Debug)]
enum Step {
    Append(bool, String),
    Cut(usize, usize),
    Share,
}

fn step() -> impl Strategy<Value = Step> {
    let piece = prop::collection::vec(prop::sample::select(PIECES), 0..4)
        .prop_map(|pieces| pieces.concat());
    prop_oneof![
        8 => (prop::bool::weighted(0.2), piece).prop_map(|(blank, piece)| Step::Append(blank, piece)),
        2 => (0..4usize, prop_oneof![Just(usize::MAX), 0..90usize]).prop_map(|(from, count)| Step::Cut(from, count)),
        1 => Just(Step::Share),
    ]
}

fn characters(text: &str, string_type: StringType) -> Vec<&str> {
    match string_type {
        StringType::Codepoints => text.split_inclusive(|_| true).collect(),
        _ => text.graphemes(true).collect(),
    }
}

fn assert_reads_as_fresh(string: &Str, expected: &str) {
    assert_eq!(string.text().unwrap(), expected);
    let characters = characters(expected, string.string_type());
    assert_eq!(string.count(), characters.len());
    for (index, character) in characters.iter().enumerate() {
        assert_eq!(&expected[string.span(index, 1)], *character);
        assert_eq!(string.index_of(string.offset_of(index)), index);
    }
    assert!(
        string.characters().rev().eq(characters.iter().rev().map(|character| character.as_bytes()))
    );
    let words = characters.split(|character| [" ", "\r", "\n", "\r\n"].contains(character));
    let words: Vec<String> = words.map(<[&str]>::concat).filter(|word| !word.is_empty()).collect();
    assert_eq!(string.word_count(), words.len());
    for (index, word) in words.iter().enumerate().rev().step_by(3) {
        assert_eq!(&expected[string.word(index).unwrap()], word);
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1500,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn appends_and_cuts_leave_a_fresh_segmentation_and_text_in_nfc(
        string_type in prop::sample::select(&StringType::ALL[1..]),
        steps in prop::collection::vec(step(), 1..40),
    ) {
        let (mut string, mut expected, mut shared) = (Str::empty(string_type), String::new(), Vec::new());
        for step in steps {
            match step {
                Step::Append(blank, piece) => {
                    string.append(blank, &Str::from_text(&piece, string_type).unwrap()).unwrap();
                    expected = format!("{expected}{}{piece}", if blank { " " } else { "" });
                    if string_type == StringType::Text {
                        expected = expected.nfc().collect();
                    }
                }
                Step::Cut(from, count) => {
                    string = string.slice(string.span(from, count)).unwrap();
                    expected = characters(&expected, string_type).into_iter().skip(from).take(count).collect();
                }
                Step::Share => shared.push((string.clone(), expected.clone())),
            }
            assert_reads_as_fresh(&string, &expected);
        }
        for (string, expected) in shared {
            assert_reads_as_fresh(&string, &expected);
        }
    }
}
