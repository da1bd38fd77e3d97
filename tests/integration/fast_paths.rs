//! Seeded properties that hold the evaluator's fast paths to its general ones.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use rexx::Interpreter;

const COMPARISONS: &[&str] = &["=", "\\=", "<", "<=", ">", ">=", "==", "\\==", "<<", ">>="];

/// The result of a program, or its error's message.
fn outcome(program: &str, arguments: &[&str]) -> Result<String, String> {
    let mut rexx = Interpreter::new();
    rexx.set_error_output(std::io::sink());
    let result = rexx.run("fast", program, arguments).map_err(|error| error.message())?;
    Ok(String::from_utf8(result.unwrap()).unwrap())
}

fn whole() -> impl Strategy<Value = i64> {
    prop_oneof![
        -2..3i64,
        (-2..3i64).prop_map(|off| (1 << 32) + off),
        (any::<i64>(), 0..63u32).prop_map(|(bits, shift)| (bits >> shift).max(-i64::MAX))
    ]
}

fn tenths(count: i64) -> String {
    format!("{}{}.{}", if count < 0 { "-" } else { "" }, count.abs() / 10, count.abs() % 10)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn a_whole_number_behaves_as_its_characters_do(
        left in whole(),
        right in whole(),
        digits in 1..21usize,
        operator in prop_oneof![select(&["+", "-", "*", "%", "//", "/", "&", "||"][..]), select(COMPARISONS)],
        form in select(&["a ? b", "a ? s.1", "a ? #", "-a ? b", "a ? -s.1", "(\\a) ? b", "(a + 0) ? #", "(a // #) ? b", "(a // 7) ? #", "(# * a) ? s.1", "(3 * a) ? #"][..]),
    ) {
        // Tracing takes every operator by the general path, and JSONPARSE gives plain strings.
        let expression = form.replace('?', operator).replace('#', &right.abs().to_string());
        let after = |setup: &str| {
            outcome(&format!("numeric digits 30; {setup}; s.1 = b; numeric digits {digits}; return {expression}"), &[])
        };
        let plain = format!("call jsonparse '[{left}, {right}]', 'j.'; a = j.1; b = j.2");
        let general = after(&format!("{plain}; trace i"));
        prop_assert_eq!(&after(&format!("a = {left} + 0; b = {right} + 0")), &general);
        prop_assert_eq!(&after(&plain), &general);
    }

    #[test]
    fn division_by_a_constant_is_exact(left in whole(), divisor in whole().prop_map(|size| size.abs().max(1))) {
        let program = format!("numeric digits 20; a = {left} + 0; return a % {divisor} a // {divisor}");
        prop_assert_eq!(outcome(&program, &[]), Ok(format!("{} {}", left / divisor, left % divisor)));
    }

    #[test]
    fn a_comparison_is_the_same_whatever_the_shape_of_its_operands(
        [left, right] in prop::array::uniform2("[ \t]?[-+]?[01]{0,2}[.e]?[01]{0,2} ?|[ \t\u{1}!ab1]{0,3}|a{13,16} ?"),
        held in select(&["a", "a * 1"][..]),
    ) {
        let tests = COMPARISONS.iter().flat_map(|operator| {
            ["b", &format!("'{right}'"), "s.1", "1"].map(|right| {
                format!("r = r (a {operator} {right}) ({right} {operator} a); if s.0 {operator} {right} then r = r 'y';")
            })
        });
        let body = format!("parse arg a, b; if datatype(a, 'N') then a = {held}; s.0 = a; s.1 = b; r = ''; {} return r", tests.collect::<String>());
        prop_assert_eq!(outcome(&body, &[&left, &right]).unwrap(), outcome(&format!("trace i; {body}"), &[&left, &right]).unwrap());
    }

    #[test]
    fn parse_cuts_strings_of_every_length_as_it_does_when_traced(
        text in "[ab ,]{0,20}|[abcdef ,\t]{55,70}|[abcdefghijklm ,]{120,135}",
        case in select(&["", "upper", "caseless"][..]),
        triggers in prop::array::uniform3(select(&["", ".", "','", "(c)", "'ab'", "'A'", "1", "15", "64", "+14", "+63", "-3", "+0"][..])),
    ) {
        let [first, second, third] = triggers;
        let body = format!("c = ' '; s = arg(1); parse {case} var s w {first} x {second} y {third} z; return w'/' x'/' y'/' z");
        prop_assert_eq!(outcome(&body, &[&text]).unwrap(), outcome(&format!("trace i; {body}"), &[&text]).unwrap());
    }

    #[test]
    fn value_and_symbol_find_the_variable_that_the_same_symbol_does_in_source(
        [name, other] in prop::array::uniform2("[sStuk](\\.(|k|K|w|u|1|01|2x|é)){0,3}"),
        held in select(&["1", "1.1", "01", "", "U", "u", "a tail that is too long to be inline"][..]),
    ) {
        let setup = format!("k = '{held}'; w = 1 + 0; t. = 'all'; s.1 = 'one'; s.k.w = 'two'; drop t.1");
        let after = |rest: String| outcome(&format!("{setup}; {rest}"), &[]).unwrap();
        let read = after(format!("{other} = 'new'; return {name}"));
        prop_assert_eq!(&after(format!("{other} = 'new'; return value('{name}')")), &read);
        prop_assert_eq!(&after(format!("call value '{other}', 'new'; return {name}")), &read);
        let kind = after(format!("signal on novalue; x = {name}; return 'VAR'; novalue: return 'LIT'"));
        prop_assert_eq!(after(format!("return symbol('{name}')")), kind);
    }

    #[test]
    fn while_and_until_end_a_loop_where_they_do_when_traced(
        head in select(&["", "i = 1", "i = 1 to 6", "i = 9 by -2 for 4", "5"][..]),
        keyword in select(&["while", "until"][..]),
        test in select(&["n < 4", "n > 3", "n // 3 \\= 2", "n + 1", "n = 0 | n = 1"][..]),
        body in select(&["n = n + 1", "n = n + 0.5", "n = n + 1; iterate", "n = n + 1; if n = 2 then n = 'x'"][..]),
    ) {
        let program = format!("n = 0; k = 0; do {head} {keyword} {test}; k = k + 1; if k > 20 then leave; {body}; end; return i n k");
        prop_assert_eq!(outcome(&program, &[]), outcome(&format!("trace i; {program}"), &[]));
    }

    #[test]
    fn a_loop_in_tenths_visits_each_step(start in -30..30i64, limit in -30..30i64, step in prop_oneof![-12..0i64, 1..12i64]) {
        let program = format!("r = ''; do x = {} to {} by {}; r = r (x * 10 % 1); end; return r", tenths(start), tenths(limit), tenths(step));
        let visited = (0..).map(|round| start + round * step).take_while(|&at| (limit - at) * step >= 0);
        prop_assert_eq!(outcome(&program, &[]), Ok(visited.map(|at| format!(" {at}")).collect()));
    }
}

#[test]
fn an_error_shows_the_string_that_was_interpreted_rather_than_another_of_its_shape() {
    let run = crate::common::run(
        "do n = 1002 by -501 to -501; do 3; interpret 'x =' n '+ 12345 /' n '+ 1'; n = n + 1; end; n = n - 3; end",
    );
    run.fails_with(42, "x = 0 + 12345 / 0 + 1");
    assert!(run.errors.contains("\n  |         ^^^^^^^^^ "), "{}", run.errors);
}
