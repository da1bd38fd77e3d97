//! Seeded properties of the built-in functions, checked with overflow checks on.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use rexx::Interpreter;

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..Default::default()
    }
}

/// Expressions of every type and of awkward sizes.
const ARGUMENTS: &[&str] = &[
    "",
    "''",
    "0",
    "1",
    "2",
    "3",
    "-1",
    "7",
    "40",
    "300",
    "1.5",
    "-0.004",
    "1e-20",
    "1e999999999",
    "-1e-999999999",
    "9223372036854775807",
    "-9223372036854775807",
    "123456789012345678901234567890",
    "4294967296",
    "' 2 '",
    "'a'",
    "'a b  c'",
    "'B'",
    "'C'",
    "'D'",
    "'L'",
    "'N'",
    "'R'",
    "'S'",
    "'T'",
    "'s.'",
    "'(a)|'",
    "'[1,{}]'",
    "'UTF-8'",
    "'UTF-16'",
    "'REPLACE'",
    "'Property'",
    "'toNFD'",
    "'29 Feb 2024'",
    "'12:30:00'",
    "'SEEK <0 LINE'",
    "'OPEN READ ENCODING UTF-16'",
    "'FF'x",
    "'00'x",
    "'0D0A'x",
    "'é'",
    "'é'P",
    "'é'G",
    "'é'T",
    "text('301'U)",
    "graphemes('65 301 20 301'U)",
    "text('0D'x)",
    "'🇪🇸🇪'T",
    "'👨‍👩‍👧 ß İ'T",
    "copies('añ ', 60)~text",
    "copies('ab ', 60)",
];

/// Each cluster, and the byte that stands for it.
const ALPHABET: [(&str, char); 7] = [
    ("a", 'a'),
    (" ", ' '),
    ("é", 'e'),
    ("🇪🇸", 'f'),
    ("👨‍👩‍👧", 'g'),
    ("👨", 'h'),
    ("q\u{323}\u{307}", 'q'),
];

/// Calls on the strings `s` and `o`, the pad `c`, the positions `i` and `j` and the count `n`.
const CALLS: &[&str] = &[
    "abbrev(s, o, n)",
    "center(s, n, c)",
    "changestr(o, s, c)",
    "compare(s, o, c)",
    "copies(o, n)",
    "countstr(o, s)",
    "delstr(s, i, n)",
    "delword(s, i, n)",
    "find(s, o)",
    "index(s, o, i)",
    "insert(o, s, i, n, c)",
    "justify(s, n, c)",
    "lastpos(o, s, i)",
    "lastpos(c, s)",
    "left(s, n, c)",
    "left(s, n)",
    "length(s)",
    "overlay(o, s, i, n, c)",
    "overlay(o, s, i)",
    "pos(o, s, i)",
    "pos(c, s) + 1",
    "reverse(s)",
    "right(s, n, c)",
    "right(s, n, 'a')",
    "space(s, n, c)",
    "strip(s, , c)",
    "strip(s, 'T')",
    "substr(s, i, n, c)",
    "substr(s, i, n)",
    "substr(s, i)",
    "subword(s, i, n)",
    "translate(s, o, c || 'a', c)",
    "verify(s, o, 'M', i)",
    "verify(s, o)",
    "word(s, i)",
    "wordindex(s, i)",
    "wordlength(s, i)",
    "wordpos(o, s, i)",
    "words(s)",
    "s[i, n]",
    "parsed()",
];

fn clusters(most: usize) -> impl Strategy<Value = Vec<(&'static str, char)>> {
    // A string that is all ASCII takes other paths.
    prop_oneof![3 => prop::collection::vec(select(&ALPHABET[..]), 0..most), 1 => prop::collection::vec(select(&ALPHABET[..2]), 0..most)]
}

fn results(mut rexx: Interpreter, strings: [String; 3], numbers: [usize; 3]) -> String {
    ["s", "o", "c"]
        .iter()
        .zip(strings)
        .for_each(|(name, value)| rexx.set_variable(name, value).unwrap());
    let program = format!(
        "i = {}; j = {}; n = {}; return {}
        parsed: parse var s w1 w2 (o) w3 +(j) w4 ' ' . w5 =(i) w6 -(n) w7; return w1'/'w2'/'w3'/'w4'/'w5'/'w6'/'w7",
        numbers[0], numbers[1], numbers[2], CALLS.iter().map(|call| format!("({call})")).collect::<Vec<_>>().join(" || '|' || ")
    );
    String::from_utf8(rexx.run("calls", program, &[]).unwrap().unwrap()).unwrap()
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn every_function_returns_or_raises(arguments in prop::collection::vec(select(ARGUMENTS), 7), unicode: bool) {
        let mut rexx = if unicode { Interpreter::unicode() } else { Interpreter::new() };
        rexx.restrict();
        rexx.set_output(std::io::sink());
        rexx.set_error_output(std::io::sink());
        // These would wait, for time to pass or for the test's own input.
        let may_wait = |name: &str| name.to_uppercase().contains("SLEEP") || ["SysGetKey", "TRACE"].contains(&name);
        // These exist to raise an error of their own, or to end the program.
        let always_stops = |name: &str| ["RAISE", "ABORT", "ASSERT", "ASSERTEQUAL"].contains(&name);
        let reads_input = |name: &str| ["LINEIN", "LINES", "CHARIN", "CHARS", "BYTEIN", "CSVIN"].contains(&name) && matches!(arguments[0], "" | "''");
        for function in rexx::registry().functions().filter(|function| !may_wait(function.name) && !always_stops(function.name) && !reads_input(function.name)) {
            let allowed = |count: &usize| function.check_count(vec![true; *count].into_iter()).is_ok();
            for count in (1..=arguments.len()).filter(allowed) {
                let program = format!("s.0 = 2; s.1 = 'é'T; x = {}({})", function.name, arguments[..count].join(", "));
                if let Err(error) = rexx.run("call", &program, &[]) {
                    prop_assert!([5, 22, 23, 40, 42, 48, 95].contains(&error.number()) && error.line() == Some(1), "{program}: {error}");
                }
            }
        }
    }
}

proptest! {
    #![proptest_config(config(2000))]

    #[test]
    fn text_behaves_as_bytes_do_with_a_byte_for_each_cluster(
        s in prop_oneof![clusters(12), clusters(200)],
        o in clusters(4),
        c in select(&ALPHABET[..]),
        numbers in (1..14usize, 1..5usize, 0..18usize),
    ) {
        let strings = [s, o, vec![c]];
        let text = results(Interpreter::unicode(), strings.clone().map(|string| string.iter().map(|pair| pair.0).collect()), numbers.into());
        let bytes = results(Interpreter::new(), strings.map(|string| string.iter().map(|pair| pair.1).collect()), numbers.into());
        prop_assert_eq!(ALPHABET.iter().fold(text, |text, (cluster, byte)| text.replace(cluster, &byte.to_string())), bytes);
    }

    #[test]
    fn encoding_then_decoding_gives_the_same_text(
        text in "[a-zé€ЖДあ東😀\\n]{0,12}|\\PC{0,6}",
        encoding in select(&["UTF-8", "UTF-16", "UTF-16LE", "UTF-32", "UTF-32LE", "ASCII", "latin1", "IBM437", "IBM850", "IBM037", "IBM500",
            "IBM1047", "IBM1140", "cp1252", "KOI8-R", "Shift_JIS", "EUC-JP", "ISO-2022-JP", "EUC-KR", "Big5", "GBK", "gb18030"][..]),
    ) {
        let program = "parse arg text, name; kept = ''; text = codepoints(text)
            do i = 1 to length(text); if encode(text[i], name) \\== '' then kept = kept || text[i]; end
            back = decode(encode(kept, name, 'SYNTAX'), name, 'UTF-8', 'SYNTAX')
            /* An encoding that lacks a character may write an equivalent spelling. */
            return (text(back) == text(kept)) (back == text | \\abbrev(name, 'UTF'))";
        prop_assert_eq!(Interpreter::new().run("round", program, &[&text, encoding]).unwrap().unwrap(), b"1 1");
    }
}
