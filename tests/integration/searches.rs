//! Every search function and PARSE agrees with a plain model, in all four string types.
//!
//! The model holds a string as a list of characters. It tries every run of them, and compares that
//! with the needle by the definitions of the Unicode Standard.

use std::ops::Range;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use rexx::Interpreter;
use rexx_unicode::NormalForm::{Nfc, Nfd};
use rexx_unicode::matching::Ignoring;
use rexx_unicode::{case, segment, without_accents};

/// Sets of pieces that combine with one another, or are other spellings or cases of one another.
const ALPHABETS: &[&[&str]] = &[
    // Hindi, with the nukta letters that NFC takes apart.
    &[
        "क", "ग", "ज", "\u{93E}", "\u{93C}", "\u{94D}", "\u{958}", "\u{95A}", "\u{95B}", "\u{929}",
        "न", " ",
    ],
    // Bengali, with its vowels of two parts.
    &[
        "ক", "য", "\u{9DF}", "\u{9BC}", "\u{9C7}", "\u{9BE}", "\u{9CB}", "\u{9D7}", "\u{9CC}",
        "\u{9CD}", " ",
    ],
    // Hangul syllables and their jamo.
    &["하", "한", "\u{1112}", "\u{1161}", "\u{11AB}", "\u{F900}", "\u{8C48}", " "],
    // Stacked marks in any order.
    &[
        "e", "E", "é", "ệ", "Ê", "\u{301}", "\u{302}", "\u{323}", "\u{341}", "\u{344}", "\u{308}",
        " ",
    ],
    &[
        "α", "Α", "ι", "ᾳ", "ᾴ", "\u{345}", "\u{301}", "σ", "ς", "Σ", "\u{2126}", "ω", "\u{37E}",
        ";", " ",
    ],
    &["s", "S", "ß", "ẞ", "ﬁ", "f", "i", "İ", "\u{307}", "K", "k", "\u{212A}", " "],
    &["a", "A", "b", " ", "\r", "\n", "\r\n", "\u{301}", "🇪", "\u{600}"],
    &["a", "A", "b", "B", " "],
];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Type {
    Bytes,
    Codepoints,
    Graphemes,
    Text,
}

const TYPES: &[Type] = &[Type::Bytes, Type::Codepoints, Type::Graphemes, Type::Text];

impl Type {
    /// The text that a string of this type holds after it is made from `text`.
    fn holding(self, text: &str) -> String {
        if self == Type::Text { Nfc.apply(text).into() } else { text.into() }
    }

    fn characters(self, text: &str) -> Vec<Vec<u8>> {
        match self {
            Type::Bytes => text.bytes().map(|byte| vec![byte]).collect(),
            Type::Codepoints => text.chars().map(|c| c.to_string().into()).collect(),
            _ => segment::clusters(text).map(Vec::from).collect(),
        }
    }

    /// The characters as a list has them, with CR LF as two. Each comes with its position.
    fn items(self, text: &str) -> Vec<(usize, Vec<u8>)> {
        let split = |(position, character): (usize, Vec<u8>)| match &character[..] {
            b"\r\n" => vec![(position, b"\r".into()), (position, b"\n".into())],
            _ => vec![(position, character)],
        };
        (1..).zip(self.characters(text)).flat_map(split).collect()
    }

    /// A string of this type that is made from `bytes`, as C2X shows it.
    fn shown(self, bytes: &[u8]) -> String {
        let bytes =
            str::from_utf8(bytes).map_or(bytes.into(), |text| self.holding(text).into_bytes());
        bytes.iter().map(|byte| format!("{byte:02X}")).collect()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Mode {
    Exact,
    Caseless,
    Marks,
}

#[derive(Debug)]
struct Search {
    haystack: String,
    haystack_type: Type,
    needle: String,
    needle_type: Type,
    start: usize,
    length: usize,
}

fn searches() -> impl Strategy<Value = Search> {
    let pieces = select(ALPHABETS).prop_flat_map(|alphabet| {
        let pieces = |count| prop::collection::vec(select(alphabet), count);
        (pieces(0..14), pieces(0..4), proptest::option::weighted(0.6, 0..8_usize))
    });
    // TEXT needles are the ones that find equivalents, so half of all needles are TEXT.
    let types = (select(TYPES), prop_oneof![1 => Just(Type::Text), 2 => select(TYPES)]);
    (pieces, types, 1..8_usize, 0..8_usize).prop_map(|(pieces, types, start, length)| {
        let ((haystack, random, taken_from), (haystack_type, needle_type)) = (pieces, types);
        let taken = taken_from.and_then(|from| haystack.get(from..from + random.len()));
        let needle = needle_type.holding(&taken.unwrap_or(&random).concat());
        let haystack = haystack_type.holding(&haystack.concat());
        Search { haystack, haystack_type, needle, needle_type, start, length }
    })
}

fn caseless_key(text: &str) -> String {
    Nfd.apply(&case::fold(&Nfd.apply(text))).into()
}

impl Search {
    /// Runs `program` with the haystack in `h`, the needle in `n`, and the numbers in `i` and `k`.
    fn run(&self, program: &str) -> String {
        let Search { haystack_type, needle_type, start, length, .. } = self;
        let program = format!(
            "parse arg h, n; h = {haystack_type:?}(h); n = {needle_type:?}(n)
            i = {start}; k = {length}; {program}"
        );
        let result = Interpreter::new().run("search", &program, &[&self.haystack, &self.needle]);
        String::from_utf8(result.unwrap().unwrap()).unwrap()
    }

    fn is_same(&self, left: &[u8], right: &[u8], mode: Mode) -> bool {
        let key = |bytes: &[u8]| -> Vec<u8> {
            let text = || str::from_utf8(bytes).unwrap();
            match (self.haystack_type, self.needle_type, mode) {
                (Type::Bytes, _, Mode::Exact) => bytes.into(),
                (Type::Bytes, ..) => bytes.to_ascii_lowercase(),
                (.., Mode::Marks) => caseless_key(&without_accents(text()).unwrap()).into(),
                (.., Mode::Caseless) => caseless_key(text()).into(),
                (Type::Text, ..) | (_, Type::Text, _) => Nfd.apply(text()).as_bytes().into(),
                _ => bytes.into(),
            }
        };
        key(left) == key(right)
    }

    /// Every run of characters that matches, by its start and with the longest first.
    fn runs(&self, characters: &[Vec<u8>], mode: Mode) -> Vec<Range<usize>> {
        let count = characters.len();
        let all = (0..count).flat_map(|start| (start + 1..=count).rev().map(move |end| start..end));
        all.filter(|run| {
            self.is_same(&characters[run.clone()].concat(), self.needle.as_bytes(), mode)
        })
        .collect()
    }

    fn word_position(&self, first: usize, mode: Mode) -> usize {
        let words = |text: &str| -> Vec<Vec<u8>> {
            let characters = self.haystack_type.characters(text);
            let words = characters.split(|character| character.trim_ascii().is_empty());
            words.filter(|word| !word.is_empty()).map(<[_]>::concat).collect()
        };
        let (words, wanted) = (words(&self.haystack), words(&self.needle));
        let is_at = |number: &usize| {
            let found = words.get(number - 1..number - 1 + wanted.len());
            found.is_some_and(|found| {
                found.iter().zip(&wanted).all(|(a, b)| self.is_same(a, b, mode))
            })
        };
        (first..=words.len()).find(is_at).filter(|_| !wanted.is_empty()).unwrap_or(0)
    }

    /// Calls of the search functions, each with the result that the model gives.
    fn expected_calls(&self, mode: Mode) -> Vec<(&'static str, String)> {
        let characters = self.haystack_type.characters(&self.haystack);
        let (runs, count) = (self.runs(&characters, mode), characters.len());
        let within = |from, to| runs.iter().filter(move |run| run.start >= from && run.end <= to);
        let position = |run: Option<&Range<usize>>| run.map_or(0, |run| run.start + 1).to_string();
        let (mut changed, mut copied, mut changes) = (Vec::new(), 0, 0);
        while let Some(run) = within(copied, count).next() {
            changed.extend(characters[copied..run.start].concat().into_iter().chain(*b"-"));
            (copied, changes) = (run.end, changes + 1);
        }
        changed.extend(characters[copied..].concat());
        let is_prefix = self.needle.is_empty() || runs.first().is_some_and(|run| run.start == 0);
        let is_long = self.haystack_type.characters(&self.needle).len() >= self.start;
        let (from, end) = (self.start - 1, self.start.min(count));
        vec![
            ("pos(n, h", position(runs.first())),
            ("pos(n, h, i", position(within(from, count).next())),
            ("pos(n, h, i, k", position(within(from, from + self.length).next())),
            ("lastpos(n, h", position(runs.last())),
            ("lastpos(n, h, i", position(within(0, end).next_back())),
            (
                "lastpos(n, h, i, k",
                position(within(end.saturating_sub(self.length), end).next_back()),
            ),
            ("countstr(n, h", changes.to_string()),
            ("changestr(n, h, '-'", self.haystack_type.shown(&changed)),
            ("abbrev(h, n", u8::from(is_prefix).to_string()),
            ("abbrev(h, n, i", u8::from(is_prefix && is_long).to_string()),
            ("wordpos(n, h", self.word_position(1, mode).to_string()),
            ("wordpos(n, h, 2", self.word_position(2, mode).to_string()),
        ]
    }

    fn check_functions(&self, mode: Mode) {
        let mut calls = self.expected_calls(mode);
        if mode == Mode::Exact {
            calls.push(("index(h, n", calls[0].1.clone()));
            calls.push(("find(h, n", self.word_position(1, mode).to_string()));
        } else {
            let is_equal = self.is_same(self.haystack.as_bytes(), self.needle.as_bytes(), mode);
            calls.push(("equals(h, n", u8::from(is_equal).to_string()));
        }
        let prefix = if mode == Mode::Exact { "" } else { "caseless" };
        let option = if mode == Mode::Marks { ", 'Marks'" } else { "" };
        let (mut program, mut expected) = (String::from("return ''"), String::new());
        for (call, result) in calls {
            let shown = if call.starts_with("changestr") { "~c2x" } else { "" };
            program += &format!(" {prefix}{call}{option}){shown}");
            expected += &format!(" {result}");
        }
        assert_eq!(self.run(&program), expected, "{program}");
    }

    fn check_parse(&self, mode: Mode) {
        let characters = self.haystack_type.characters(&self.haystack);
        let (runs, end) = (self.runs(&characters, mode), characters.len());
        let after = |from| runs.iter().find(|run| run.start >= from).cloned().unwrap_or(end..end);
        let (first, second) = (after(0), after(after(0).end));
        let pieces = [0..first.start, first.end..second.start, second.end..end];
        let expected = pieces.map(|piece| self.haystack_type.shown(&characters[piece].concat()));
        let option = if mode == Mode::Exact { "" } else { "caseless" };
        let program = format!("parse {option} var h a (n) b (n) c; return c2x(a) c2x(b) c2x(c)");
        assert_eq!(self.run(&program), expected.join(" "));
    }

    /// Uses the needle as a list of characters.
    fn check_lists(&self) {
        let main = self.haystack_type;
        let (items, list) = (main.items(&self.haystack), main.items(&main.holding(&self.needle)));
        let place = |item: &[u8]| {
            list.iter().position(|(_, listed)| match main {
                Type::Codepoints => listed == item,
                _ => self.is_same(listed, item, Mode::Exact),
            })
        };
        let is_listed = |(_, item): &&(usize, Vec<u8>)| place(item).is_some();
        let verify = |wanted| {
            let found = items.iter().find(|item| item.0 >= self.start && is_listed(item) == wanted);
            found.map_or(0, |item| item.0).to_string()
        };
        let shown = |items: Vec<&(usize, Vec<u8>)>| {
            main.shown(&items.into_iter().flat_map(|item| item.1.clone()).collect::<Vec<_>>())
        };
        let trailing = items.iter().rev().take_while(is_listed).count();
        let translated = items.iter().flat_map(|(_, item)| {
            place(item)
                .map_or(item.clone(), |place| vec![*b"\r\n1\r\n2".get(place).unwrap_or(&b'*')])
        });
        let expected = [
            verify(true),
            verify(false),
            shown(items.iter().skip_while(is_listed).collect()),
            shown(items[..items.len() - trailing].iter().collect()),
            shown(items[..items.len() - trailing].iter().skip_while(is_listed).collect()),
            shown(items.iter().filter(|item| !is_listed(item)).collect()),
            main.shown(&translated.collect::<Vec<_>>()),
        ];
        let program = "return verify(h, n, 'M', i) verify(h, n, 'N', i) c2x(strip(h, 'L', n)),
            c2x(strip(h, 'T', n)) c2x(strip(h, , n)) c2x(compress(h, n)),
            c2x(translate(h, '0D0A 31 0D0A 32'x, n, '*'))";
        assert_eq!(self.run(program), expected.join(" "));
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn searches_find_what_the_model_finds(search in searches()) {
        search.check_functions(Mode::Exact);
        search.check_parse(Mode::Exact);
    }

    #[test]
    fn caseless_searches_find_what_the_model_finds(search in searches()) {
        search.check_functions(Mode::Caseless);
        search.check_parse(Mode::Caseless);
    }

    #[test]
    fn searches_that_ignore_accents_find_what_the_model_finds(search in searches()) {
        search.check_functions(Mode::Marks);
    }

    #[test]
    fn lists_of_characters_hold_what_the_model_holds(search in searches()) {
        search.check_lists();
    }

    #[test]
    fn equivalent_texts_are_equivalent_in_upper_case(search in searches()) {
        let upper = |text: &str| Nfd.apply(&case::try_upper(text).unwrap()).into_owned();
        prop_assert_eq!(upper(&search.haystack), upper(&Nfd.apply(&search.haystack)));
    }
}

#[test]
fn folding_keeps_a_decomposed_character_decomposed() {
    // No later plane has a character with a case.
    let text: String = ('\0'..='\u{1FFFF}').flat_map(|c| [c, ' ']).collect();
    assert!(Ignoring::Case.key(&text).unwrap() == caseless_key(&text));
}
