//! A string is the same whether it is held inline, in a block or in a buffer.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rexx_decimal::Numeral;
use rexx_value::{Gathered, Stem, Str, StringType, Tail, Value, View};

fn string(bytes: &[u8]) -> Str {
    Str::new(bytes, StringType::Bytes).unwrap()
}

#[derive(Clone, Debug)]
enum Step {
    Append(bool, String),
    Gather(bool, String),
    Cut(usize, usize),
    Splice(usize, usize, String),
    Prepend(String),
    Upper,
    Share,
}

fn step() -> impl Strategy<Value = Step> {
    let piece = || (prop::bool::weighted(0.1), "[0-9]{0,3}|[0-9]{12,17}|[0-9]{45,66}|[a-z.]{0,2}");
    prop_oneof![
        4 => piece().prop_map(|(blank, piece)| Step::Append(blank, piece)),
        2 => piece().prop_map(|(blank, piece)| Step::Gather(blank, piece)),
        3 => (0..4usize, prop_oneof![0..18usize, 60..67usize]).prop_map(|(from, count)| Step::Cut(from, count)),
        4 => (0..150usize, prop_oneof![0..3usize, 0..100usize], piece()).prop_map(|(from, count, (_, piece))| Step::Splice(from, count, piece)),
        3 => piece().prop_map(|(_, piece)| Step::Prepend(piece)),
        1 => Just(Step::Upper),
        1 => Just(Step::Share),
    ]
}

fn assert_is(held: &Str, expected: &[u8]) {
    assert_eq!(held.bytes(), expected);
    // Reading the number also makes the string remember it, which the next step must undo.
    let number = Numeral::scan(expected).and_then(|numeral| numeral.to_decimal());
    assert_eq!(held.as_value().decimal().ok().as_deref(), number.as_ref());
    let mut stem = Stem::default();
    stem.set(Tail::of_str(held.clone()), Value::int(1, StringType::Bytes)).unwrap();
    assert!(stem.get(&Tail::of_str(string(expected))).is_some());
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn loose_order_is_that_of_the_trimmed_and_padded_bytes(start in "[a \t]{0,2}(a{15}|a{33}|a{64})?", ends in ["[ab! \t\x01]{0,3}", "[ab! \t\x01]{0,3}"]) {
        let [left, right] = ends.map(|end| format!("{start}{end}"));
        let padded = |text: &str| format!("{:80}", text.trim_matches([' ', '\t']));
        let expected = padded(&left).cmp(&padded(&right));
        let (left, right) = (string(left.as_bytes()), string(right.as_bytes()));
        prop_assert_eq!(left.loose_order(&right), expected);
        prop_assert_eq!(left.order_at_a_glance(&right).unwrap_or(expected), expected);
    }

    #[test]
    fn a_string_is_searched_and_translated_byte_by_byte(text in "[abc\\x00]{0,130}", pairs in prop::collection::vec((prop::sample::select(&b"ab\0"[..]), any::<u8>()), 1..5), start in 0..64usize) {
        let (held, (from, to)): (_, (Vec<u8>, Vec<u8>)) = (string(text.as_bytes()), pairs.iter().copied().unzip());
        let fellow = |byte| pairs.iter().find(|(old, _)| *old == byte).map_or(byte, |pair| pair.1);
        let translated = held.with_few_changed(&from, &to).unwrap().unwrap();
        prop_assert!(translated.same_bytes(&string(&text.bytes().map(fellow).collect::<Vec<_>>())));
        let start = start.min(text.len());
        prop_assert_eq!(held.find(&from[..1], start), (start..text.len()).find(|&at| text.as_bytes()[at] == from[0]));
    }

    #[test]
    fn squeezing_leaves_one_pad_or_none_between_words(text in "[ab\\n\\x00 \t ]{0,170}", pad in prop::option::of(prop::sample::select(&b" -a"[..]))) {
        let words: Vec<&str> = text.split([' ', '\t']).filter(|word| !word.is_empty()).collect();
        let expected = words.join(&String::from_iter(pad.map(char::from)));
        let squeezed = string(text.as_bytes()).squeezed(pad).unwrap();
        prop_assert_eq!(squeezed.bytes(), expected.as_bytes());
    }

    #[test]
    fn loose_order_of_a_long_text_is_that_of_its_whole_normal_form(short in "[eé \u{301}]{0,2}", blanks in 0..60usize, rest in "[eé \t\x01\u{301}\u{1100}\u{1161}]{0,40}") {
        let long = format!("{short}{}{rest}", " ".repeat(blanks));
        let typed = |text: &str, string_type| Str::from_text(text, string_type).unwrap();
        let normal = |text: &str| string(typed(text, StringType::Text).bytes());
        let order = typed(&long, StringType::Graphemes).loose_order(&typed(&short, StringType::Text));
        prop_assert_eq!(order, normal(&long).loose_order(&normal(&short)));
    }

    #[test]
    fn changes_give_the_right_bytes_and_leave_copies_alone(steps in prop::collection::vec(step(), 1..30)) {
        let (mut held, mut expected, mut shared) = (string(b""), Vec::new(), Vec::new());
        for step in steps {
            match &step {
                Step::Append(blank, piece) | Step::Gather(blank, piece) => {
                    let (piece, mut both) = (string(piece.as_bytes()), Gathered::new(StringType::Bytes));
                    if matches!(step, Step::Gather(..)) && both.push(false, &held) && both.push(*blank, &piece) {
                        held = both.finish();
                    } else {
                        held.append(*blank, &piece).unwrap();
                    }
                    expected.extend(blank.then_some(&b' ').into_iter().chain(piece.bytes()));
                }
                &Step::Cut(from, count) => {
                    held = held.slice(held.span(from, count)).unwrap();
                    expected = expected.into_iter().skip(from).take(count).collect();
                }
                Step::Splice(from, count, piece) => {
                    let cut = held.span(*from, *count);
                    held.splice(cut.clone(), &string(piece.as_bytes())).unwrap();
                    expected.splice(cut, piece.bytes());
                }
                Step::Prepend(piece) => {
                    held.prepend(string(piece.as_bytes())).unwrap();
                    expected.splice(0..0, piece.bytes());
                }
                Step::Upper => {
                    held = held.upper().unwrap();
                    expected.make_ascii_uppercase();
                }
                Step::Share => shared.push((held.clone(), expected.clone())),
            }
            assert_is(&held, &expected);
        }
        shared.iter().for_each(|(held, expected)| assert_is(held, expected));
    }

    #[test]
    fn words_and_bytes_are_found_alike_at_every_length(
        text in "[ab \t\0]{0,70}|[a-z ]{13,17}|[a-z ]{30,34}|[a-z ]{61,65}|[ \n]{0,64}|(a ){30,32}a?",
        index in prop_oneof![0..34usize, Just(usize::MAX - 1)],
        end in 0..70usize,
    ) {
        // A slice leaves stray bytes in the block, past the end of the string.
        let held = string(format!(" {text}a a").as_bytes()).slice(1..1 + text.len()).unwrap();
        let (words, end) = (text.split_whitespace().collect::<Vec<_>>(), end.min(text.len()));
        prop_assert_eq!(held.word(index).map(|word| &text[word]), words.get(index).copied());
        prop_assert_eq!(held.word_count(), words.len());
        prop_assert_eq!(held.find_last(b"a", end), text[..end].rfind('a'));
        prop_assert_eq!(held.find_last(b"\0", end), text[..end].rfind('\0'));
        let is_short = text.len() < 64;
        prop_assert_eq!(held.short_stripped().map(|kept| &text[kept]), is_short.then(|| text.trim_matches([' ', '\t'])));
        let spaced = held.short_spaced().map(|spaced| spaced.bytes().to_vec());
        prop_assert_eq!(spaced, (is_short && text.len() > 14).then(|| text.split([' ', '\t']).filter(|run| !run.is_empty()).collect::<Vec<_>>().join(" ").into_bytes()));
    }

    #[test]
    fn a_short_numeral_reads_as_the_scanner_reads_it(text in "[0-9]{0,5}[./: e-]?[0-9]{0,5}|[09./:]{1,9}") {
        let word = Numeral::scan(text.as_bytes()).and_then(|numeral| numeral.to_word());
        prop_assert_eq!(string(text.as_bytes()).as_value().word(), word);
    }
}
