//! Editing a wide string in place gives what normalizing and segmenting it afresh would give.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rexx_value::{Str, StringType, View};
use unicode_normalization::UnicodeNormalization;
use unicode_segmentation::UnicodeSegmentation;

/// Characters that join their neighbours: marks, the halves of flags, Hangul, CR and LF, emoji
/// sequences, an Indic conjunct, a prefixed sign, and a vowel in two parts.
const PIECE: &str = "[ae é€\r\n\u{301}\u{323}\u{305}🇪🇸\u{1100}\u{1161}\u{11A8}가👩\u{200D}क\u{94D}\u{600}\u{9C7}\u{9BE}]{0,3}";

/// A short piece, now and then with a long run in it or after it.
fn piece() -> impl Strategy<Value = String> {
    let run = prop::sample::select(&["a", "é ", "🇪", "\u{301}", "가", "a \u{301} "][..]);
    prop_oneof![
        4 => PIECE,
        1 => (PIECE, run, 0..160usize, PIECE)
            .prop_map(|(head, run, times, tail)| head + &run.repeat(times) + &tail),
    ]
}

/// A character's index, which is often at one end.
fn place() -> impl Strategy<Value = usize> {
    prop_oneof![0..3usize, 0..400usize, Just(usize::MAX)]
}

#[derive(Clone, Debug)]
enum Step {
    Splice(usize, usize, String),
    Append(bool, String),
    Prepend(String),
    Slice(usize, usize),
    Share,
    ViewAsOtherType,
}

fn step() -> impl Strategy<Value = Step> {
    let count = prop_oneof![6 => 0..3usize, 1 => place()];
    prop_oneof![
        8 => (place(), count, piece()).prop_map(|(at, count, new)| Step::Splice(at, count, new)),
        3 => (any::<bool>(), piece()).prop_map(|(blank, new)| Step::Append(blank, new)),
        3 => piece().prop_map(Step::Prepend),
        2 => (0..70usize, place()).prop_map(|(at, count)| Step::Slice(at, count)),
        1 => Just(Step::Share),
        1 => Just(Step::ViewAsOtherType),
    ]
}

fn assert_is(held: &Str, expected: &str) {
    assert_eq!(held.text().unwrap(), expected);
    let characters: Vec<&str> = match held.string_type() {
        StringType::Codepoints => expected.split_inclusive(|_| true).collect(),
        _ => expected.graphemes(true).collect(),
    };
    assert_eq!(held.count(), characters.len());
    let (mut offset, mut words, mut in_word) = (0, Vec::new(), false);
    for (index, character) in characters.iter().enumerate() {
        assert_eq!((held.offset_of(index), held.index_of(offset)), (offset, index));
        let is_filled = !matches!(*character, " " | "\r" | "\n" | "\r\n");
        if is_filled && !in_word {
            words.push(offset);
        }
        (offset, in_word) = (offset + character.len(), is_filled);
    }
    assert_eq!(held.offset_of(characters.len()), expected.len());
    assert_eq!(held.word_count(), words.len());
    for index in [words.len() / 2, words.len()] {
        assert_eq!(held.word(index).map(|word| word.start), words.get(index).copied());
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 300,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn edits_give_the_characters_of_a_fresh_string_and_leave_copies_alone(
        string_type in prop::sample::select(&StringType::ALL[1..]),
        first in prop::collection::vec(piece(), 0..30),
        steps in prop::collection::vec((step(), any::<bool>()), 1..25),
    ) {
        let typed = |text: &str| Str::from_text(text, string_type).unwrap();
        let (mut held, mut shared) = (typed(&first.concat()), Vec::new());
        let mut expected = held.text().unwrap().to_owned();
        // Looking at a string builds its index, so some steps go without, to edit one that has none.
        for (step, looks) in steps {
            let piece = |text: &str| {
                let piece = typed(text);
                assert!(!looks || piece.count() <= piece.len());
                piece
            };
            match step {
                Step::Splice(at, count, new) => {
                    let cut = typed(&expected).span(at, count);
                    held.splice(cut.clone(), &piece(&new)).unwrap();
                    expected.replace_range(cut, &new);
                }
                Step::Append(blank, new) => {
                    held.append(blank, &piece(&new)).unwrap();
                    expected.extend([if blank { " " } else { "" }, &new]);
                }
                Step::Prepend(new) => {
                    held.prepend(piece(&new)).unwrap();
                    expected.insert_str(0, &new);
                }
                Step::Slice(at, count) => {
                    let kept = held.span(at, count);
                    (held, expected) = (held.slice(kept.clone()).unwrap(), expected[kept].into());
                }
                Step::Share => shared.push((held.clone(), expected.clone())),
                Step::ViewAsOtherType => {
                    for other in [StringType::Codepoints, StringType::Graphemes] {
                        assert_is(&held.clone().convert(other).unwrap(), &expected);
                    }
                }
            }
            if string_type == StringType::Text {
                expected = expected.nfc().collect();
            }
            if looks {
                assert_is(&held, &expected);
            }
        }
        shared.push((held, expected));
        shared.iter().for_each(|(held, expected)| assert_is(held, expected));
    }
}
