//! Whatever an encoding decodes, it can encode again, even after the text has been normalized.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner, contextualize_config};
use rexx_unicode::NormalForm;
use rexx_unicode::encoding::Encoding;

const SINGLE_BYTE: &str = "ASCII latin1 ISO-8859-2 ISO-8859-6 ISO-8859-7 ISO-8859-8 windows-874 \
    windows-1252 windows-1253 windows-1255 windows-1256 windows-1258 IBM437 IBM864 IBM1047 KOI8-U \
    macintosh";
const MULTI_BYTE: &str = "Big5 EUC-JP EUC-KR GBK gb18030 Shift_JIS";

fn encodings(names: &str) -> impl Iterator<Item = Encoding> {
    names.split(' ').map(|name| Encoding::named(name).unwrap())
}

#[track_caller]
fn assert_can_be_written(encoding: Encoding, text: &str) {
    for spelling in [text.into(), NormalForm::Nfc.apply(text), NormalForm::Nfd.apply(text)] {
        let (bytes, unmappable) = encoding.encode(&spelling);
        assert_eq!(unmappable, None, "{}: {spelling:?}", encoding.name());
        let again = encoding.decode(&bytes, false).unwrap();
        assert_eq!(NormalForm::Nfc.apply(&again), NormalForm::Nfc.apply(text), "{encoding:?}");
    }
}

/// Checks the texts that random strings of `pieces` decode to.
fn check_random_texts(encoding: Encoding, pieces: impl Strategy<Value = Vec<u8>>) {
    let rng_seed = RngSeed::Fixed(7);
    let config = Config { cases: 200, rng_seed, failure_persistence: None, ..Config::default() };
    let outcome = TestRunner::new(contextualize_config(config)).run(
        &prop::collection::vec(pieces, 0..16),
        |pieces| {
            let decoded = pieces.iter().filter_map(|bytes| encoding.decode(bytes, false).ok());
            assert_can_be_written(encoding, &decoded.collect::<String>());
            Ok(())
        },
    );
    outcome.unwrap();
}

#[test]
fn text_in_a_single_byte_encoding_can_be_written_back() {
    for encoding in encodings(SINGLE_BYTE) {
        check_random_texts(encoding, any::<u8>().prop_map(|byte| vec![byte]));
    }
}

#[test]
fn text_in_a_multi_byte_encoding_can_be_written_back() {
    for encoding in encodings(MULTI_BYTE) {
        let pieces = any::<[u8; 2]>().prop_flat_map(|[first, second]| {
            prop::sample::select(vec![vec![first], vec![first, second], vec![0x8F, first, second]])
        });
        check_random_texts(encoding, pieces);
    }
}

#[test]
fn text_in_every_shift_of_iso_2022_jp_can_be_written_back() {
    let shifts = prop::sample::select(vec![*b"(B", *b"(J", *b"(I", *b"$B"]);
    let pieces = (shifts, 0x21..0x7F_u8, 0x21..0x7F_u8)
        .prop_map(|([kind, set], first, second)| vec![0x1B, kind, set, first, second]);
    check_random_texts(Encoding::named("ISO-2022-JP").unwrap(), pieces);
}

#[test]
fn every_vietnamese_letter_can_be_written_back_with_any_two_tones() {
    const TONES: [u8; 5] = [0xCC, 0xD2, 0xDE, 0xEC, 0xF2];
    let encoding = Encoding::named("windows-1258").unwrap();
    for letter in 0..=u8::MAX {
        for (first, second) in TONES.into_iter().flat_map(|first| TONES.map(|it| (first, it))) {
            let text = encoding.decode(&[letter, first, second], false).unwrap();
            assert_can_be_written(encoding, &text);
        }
    }
}
