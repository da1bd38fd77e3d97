//! The machine-word path against the general one, and the general one against identities.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rexx_decimal::{Arithmetic, Decimal, Form, Numeral, Numeric, Operator, Word};
use rexx_error::Interrupt;

const OPERATORS: [Operator; 7] = {
    use Operator::*;
    [Add, Subtract, Multiply, Divide, Quotient, Remainder, Power]
};

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..Default::default()
    }
}

/// Numbers of every length, with runs of 0, 4, 5 and 9 that make rounding carry.
fn word() -> impl Strategy<Value = Word> {
    let any_digits = (0..i64::MAX, 0..19u32).prop_map(|(digits, cut)| digits / 10i64.pow(cut));
    let near_round =
        (0..10i64, 0..18u32, -6..6i64).prop_map(|(top, zeros, off)| top * 10i64.pow(zeros) + off);
    let exponent = prop_oneof![Just(0), -3..3, -25..25];
    (prop_oneof![any_digits, near_round], any::<bool>(), exponent).prop_map(
        |(size, negative, exponent)| {
            let text = format!("{}e{exponent}", if negative { -size } else { size });
            Numeral::scan(text.as_bytes()).unwrap().to_word().unwrap()
        },
    )
}

fn numeric() -> impl Strategy<Value = Numeric> {
    (prop_oneof![Just(9usize), 1..24usize], 0..3usize, any::<bool>()).prop_map(
        |(digits, fuzz, scientific)| {
            let form = if scientific { Form::Scientific } else { Form::Engineering };
            Numeric::new(digits, fuzz.min(digits - 1), form)
        },
    )
}

fn read(text: &[u8]) -> Decimal {
    Numeral::scan(text).unwrap().to_decimal().unwrap()
}

fn long_number(most_limbs: usize) -> impl Strategy<Value = Decimal> {
    let limb = prop_oneof![Just(0), Just(999_999_999), Just(500_000_000), 0..1_000_000_000u32];
    (1..1_000_000_000u32, prop::collection::vec(limb, 0..most_limbs)).prop_map(|(top, limbs)| {
        read(limbs.iter().fold(top.to_string(), |text, limb| format!("{text}{limb:09}")).as_bytes())
    })
}

proptest! {
    #![proptest_config(config(100_000))]

    #[test]
    fn words_give_the_same_digits_as_the_general_path(left in word(), right in word(), numeric in numeric()) {
        let interrupt = &Interrupt::default();
        let general = Arithmetic { digits: numeric.digits(), interrupt };
        for operator in OPERATORS {
            let Some(quick) = left.apply(operator, right, &numeric) else { continue };
            let expected = general.apply(operator, &left.into(), &right.into()).unwrap().as_written(&numeric);
            prop_assert_eq!(&quick.text()[..], expected.text(numeric.form()), "{:?}", operator);
            prop_assert_eq!(Decimal::from(quick), expected, "{:?}", operator);
        }
        if let Some(order) = left.compare(right, &numeric) {
            let fuzzy = Arithmetic { digits: numeric.digits() - numeric.fuzz(), interrupt };
            prop_assert_eq!(order, fuzzy.compare(&left.into(), &right.into()));
        }
    }

    #[test]
    fn words_give_the_same_small_powers_as_the_general_path(base in word(), power in -40..40i64, numeric in numeric()) {
        if let Some(quick) = base.apply(Operator::Power, Word::whole(power), &numeric) {
            let general = Arithmetic { digits: numeric.digits(), interrupt: &Interrupt::default() };
            let expected = general.apply(Operator::Power, &base.into(), &power.into()).unwrap();
            prop_assert_eq!(Decimal::from(quick), expected.as_written(&numeric));
        }
    }

    #[test]
    fn a_result_equals_the_reading_of_its_characters(word in word(), numeric in numeric()) {
        let result = Decimal::from(word).rounded(numeric.digits()).as_written(&numeric);
        prop_assert_eq!(read(&result.text(numeric.form())), result);
    }
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn long_division_undoes_long_multiplication(a in long_number(500), b in long_number(300), c in long_number(9)) {
        let exact = Arithmetic { digits: 10_000, interrupt: &Interrupt::default() };
        let apply = |operator, left: &Decimal, right: &Decimal| exact.apply(operator, left, right).unwrap();
        let rest = apply(Operator::Remainder, &c, &b);
        let total = apply(Operator::Add, &apply(Operator::Multiply, &a, &b), &rest);
        prop_assert_eq!(apply(Operator::Quotient, &total, &b), a);
        prop_assert_eq!(apply(Operator::Remainder, &total, &b), rest);
    }

    #[test]
    fn bytes_convert_there_and_back(number in long_number(20)) {
        let interrupt = &Interrupt::default();
        prop_assert_eq!(Decimal::from_bytes(&number.to_bytes(interrupt).unwrap(), interrupt).unwrap(), number);
    }
}

#[test]
fn words_handle_everyday_arithmetic_themselves() {
    let (left, right) = (Word { coefficient: 123_456_789, exponent: -8 }, Word::whole(3));
    let text = |operator| left.apply(operator, right, &Numeric::default()).unwrap().text().to_vec();
    let results = OPERATORS[..6].iter().map(|&operator| String::from_utf8(text(operator)).unwrap());
    let expected = "4.23456789 -1.76543211 3.70370367 0.41152263 0 1.23456789";
    assert_eq!(results.collect::<Vec<_>>().join(" "), expected);
}

#[test]
fn words_handle_negative_powers_of_all_but_zero() {
    let power =
        |base| Word::whole(base).apply(Operator::Power, Word::whole(-3), &Numeric::default());
    assert_eq!(&power(2).unwrap().text()[..], b"0.125");
    assert_eq!(&power(-3).unwrap().text()[..], b"-0.037037037");
    assert_eq!(power(0), None);
}

#[test]
fn a_long_numeral_is_a_word_only_if_its_digits_fit() {
    let word = |text: &str| Numeral::scan(text.as_bytes()).unwrap().to_word();
    assert_eq!(word("9223372036854775807"), Some(Word::whole(i64::MAX)));
    assert_eq!(word("00000000000000000000042"), Some(Word::whole(42)));
    assert_eq!(word("10000000000000000000"), None);
}
