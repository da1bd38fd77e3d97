//! Words and fixed coefficients against limbs, and limbs against identities.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rexx_decimal::{
    Arithmetic, ArithmeticOperator, Binary, Coefficient, Decimal, DecimalFault, ExponentForm,
    FormatLayout, NeverHalt, Number, Numeral, Numeric, Word,
};
use rexx_error::{HaltReason, Interrupt};

const OPERATORS: [ArithmeticOperator; 7] = {
    use ArithmeticOperator::*;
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
            let form =
                if scientific { ExponentForm::Scientific } else { ExponentForm::Engineering };
            Numeric::new(digits, fuzz.min(digits - 1), form)
        },
    )
}

fn read(text: &[u8]) -> Decimal {
    Numeral::scan(text).unwrap().to_decimal().unwrap()
}

fn spelled(word: Word) -> Vec<u8> {
    word.to_number().text(ExponentForm::Scientific)
}

/// Up to 77 digits, in runs that make rounding carry, or near a power of two, where words do.
fn medium_number() -> impl Strategy<Value = Decimal> {
    let runs = "[1-9]([0-9]{0,9}|0{0,19}|9{0,19}|49{0,9}|50{0,9}){0,4}"
        .prop_map(|text| read(text.as_bytes()));
    let byte = prop_oneof![Just(0), Just(0x80), Just(0xFF)];
    let bytes = prop::collection::vec((byte, 1..9usize), 0..5).prop_map(|runs| {
        let bytes: Vec<u8> = runs.into_iter().flat_map(|(byte, count)| vec![byte; count]).collect();
        Decimal::from_bytes(&bytes, &NeverHalt).unwrap()
    });
    (prop_oneof![runs, bytes], any::<bool>(), prop_oneof![Just(0), -3..3, -80..80]).prop_map(
        |(size, negative, exponent)| {
            let digits = String::from_utf8(size.text(ExponentForm::Scientific)).unwrap();
            read(format!("{digits}e{exponent}").as_bytes()).with_sign(negative)
        },
    )
}

fn formatted<C: Coefficient>(
    mut number: Number<C>,
    layout: FormatLayout,
    numeric: &Numeric,
) -> Option<Vec<u8>> {
    let figures = number.format(layout, numeric).ok()?;
    let mut text = vec![0; figures.length()];
    figures.write(&mut text);
    assert!(figures.to_word().is_none_or(|word| spelled(word) == text));
    Some(text)
}

/// A fixed coefficient gives what limbs give, and lacks room only for the precisions it may.
fn check_width<const WORDS: usize>(left: &Decimal, right: &Decimal, digits: usize) {
    let (Some(first), Some(second)) = (left.to_fixed::<WORDS>(), right.to_fixed()) else { return };
    assert_eq!(first.to_decimal(), *left);
    assert_eq!(first.text(ExponentForm::Scientific), left.text(ExponentForm::Scientific));
    let arithmetic = Arithmetic { digits, interrupt: &NeverHalt };
    let must_serve = digits + 2 <= Binary::<WORDS>::DIGITS;
    for operator in OPERATORS {
        match arithmetic.apply(operator, &first, &second) {
            Err(DecimalFault::NoRoom) => {
                assert!(!must_serve || operator == ArithmeticOperator::Power, "{operator:?}")
            }
            result => assert_eq!(
                result.map(|number| number.to_decimal()),
                arithmetic.apply(operator, left, right),
                "{operator:?}"
            ),
        }
    }
    match arithmetic.order(&first, &second) {
        Err(DecimalFault::NoRoom) => assert!(!must_serve),
        order => assert_eq!(order, arithmetic.order(left, right)),
    }
    let layout = FormatLayout { after: Some(digits % 12), ..FormatLayout::default() };
    let numeric = Numeric::new(digits, 0, ExponentForm::Engineering);
    assert_eq!(formatted(first, layout, &numeric), formatted(left.clone(), layout, &numeric));
}

fn long_number(most_limbs: usize) -> impl Strategy<Value = Decimal> {
    let limb = prop_oneof![Just(0), Just(999_999_999), Just(500_000_000), 0..1_000_000_000u32];
    (1..1_000_000_000u32, prop::collection::vec(limb, 0..most_limbs)).prop_map(|(top, limbs)| {
        read(limbs.iter().fold(top.to_string(), |text, limb| format!("{text}{limb:09}")).as_bytes())
    })
}

proptest! {
    #![proptest_config(config(30_000))]

    #[test]
    fn words_give_the_same_digits_as_the_general_path(left in word(), right in word(), numeric in numeric()) {
        let interrupt = &Interrupt::default();
        let general = Arithmetic { digits: numeric.digits(), interrupt };
        for operator in OPERATORS {
            let Some(quick) = left.apply(operator, right, &numeric) else { continue };
            let expected = general.apply(operator, &Decimal::from(left), &right.into()).unwrap().in_notation(&numeric).unwrap();
            prop_assert_eq!(spelled(quick), expected.text(numeric.form()), "{:?}", operator);
            prop_assert_eq!(Decimal::from(quick), expected, "{:?}", operator);
        }
        if let Some(order) = left.compare(right, &numeric) {
            let fuzzy = Arithmetic { digits: numeric.digits() - numeric.fuzz(), interrupt };
            prop_assert_eq!(order, fuzzy.order(&Decimal::from(left), &right.into()).unwrap());
        }
    }

    #[test]
    fn words_give_the_same_small_powers_as_the_general_path(base in word(), power in -40..40i64, numeric in numeric()) {
        if let Some(quick) = base.apply(ArithmeticOperator::Power, Word::whole(power), &numeric) {
            let general = Arithmetic { digits: numeric.digits(), interrupt: &Interrupt::default() };
            let expected = general.apply(ArithmeticOperator::Power, &Decimal::from(base), &power.into()).unwrap();
            prop_assert_eq!(Decimal::from(quick), expected.in_notation(&numeric).unwrap());
        }
    }

    #[test]
    fn a_result_equals_the_reading_of_its_characters(word in word(), numeric in numeric()) {
        let result = Decimal::from(word).rounded(numeric.digits()).in_notation(&numeric).unwrap();
        prop_assert_eq!(read(&result.text(numeric.form())), result);
    }
}

proptest! {
    #![proptest_config(config(10_000))]

    #[test]
    fn every_width_gives_the_same_digits_as_limbs(left in medium_number(), right in medium_number(), digits in 1..90usize) {
        let (left, right) = (left.rounded(digits + 3), right.rounded(digits + 3));
        check_width::<1>(&left, &right, digits);
        check_width::<2>(&left, &right, digits);
        check_width::<4>(&left, &right, digits);
    }
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn long_division_undoes_long_multiplication(a in long_number(500), b in long_number(300), c in long_number(9)) {
        let exact = Arithmetic { digits: 10_000, interrupt: &Interrupt::default() };
        let apply = |operator, left: &Decimal, right: &Decimal| exact.apply(operator, left, right).unwrap();
        let rest = apply(ArithmeticOperator::Remainder, &c, &b);
        let total = apply(ArithmeticOperator::Add, &apply(ArithmeticOperator::Multiply, &a, &b), &rest);
        prop_assert_eq!(apply(ArithmeticOperator::Quotient, &total, &b), a);
        prop_assert_eq!(apply(ArithmeticOperator::Remainder, &total, &b), rest);
    }

    #[test]
    fn bytes_convert_there_and_back(number in long_number(400)) {
        let interrupt = &Interrupt::default();
        prop_assert_eq!(Decimal::from_bytes(&number.to_bytes(interrupt).unwrap(), interrupt).unwrap(), number);
    }
}

#[test]
fn words_handle_everyday_arithmetic_themselves() {
    let (left, right) = (Word { coefficient: 123_456_789, exponent: -8 }, Word::whole(3));
    let text = |operator| spelled(left.apply(operator, right, &Numeric::default()).unwrap());
    let results = OPERATORS[..6].iter().map(|&operator| String::from_utf8(text(operator)).unwrap());
    let expected = "4.23456789 -1.76543211 3.70370367 0.41152263 0 1.23456789";
    assert_eq!(results.collect::<Vec<_>>().join(" "), expected);
}

#[test]
fn words_handle_negative_powers_of_all_but_zero() {
    let power = |base| {
        Word::whole(base).apply(ArithmeticOperator::Power, Word::whole(-3), &Numeric::default())
    };
    assert_eq!(spelled(power(2).unwrap()), b"0.125");
    assert_eq!(spelled(power(-3).unwrap()), b"-0.037037037");
    assert_eq!(power(0), None);
}

#[test]
fn a_long_numeral_is_a_word_only_if_its_digits_fit() {
    let word = |text: &str| Numeral::scan(text.as_bytes()).unwrap().to_word();
    assert_eq!(word("9223372036854775807"), Some(Word::whole(i64::MAX)));
    assert_eq!(word("00000000000000000000042"), Some(Word::whole(42)));
    assert_eq!(word("10000000000000000000"), None);
}

#[test]
fn very_long_products_and_quotients_are_exact() {
    let exact = Arithmetic { digits: 1_000_000, interrupt: &NeverHalt };
    let apply =
        |operator, left: &Decimal, right: &Decimal| exact.apply(operator, left, right).unwrap();
    // Nines make every sum of pieces as large as it can be.
    let nines = read(&[b'9'; 20_001]);
    let square = [&[b'9'; 20_000][..], b"8", &[b'0'; 20_000], b"1"].concat();
    assert_eq!(apply(ArithmeticOperator::Multiply, &nines, &nines), read(&square));
    let power =
        |base: i64, times: i64| apply(ArithmeticOperator::Power, &base.into(), &times.into());
    let product = apply(ArithmeticOperator::Multiply, &power(3, 40_000), &power(7, 40_000));
    assert_eq!(product, power(21, 40_000));
    assert_eq!(apply(ArithmeticOperator::Quotient, &product, &power(7, 40_000)), power(3, 40_000));
}

#[test]
fn long_work_gives_up_on_a_halt() {
    let interrupt = &Interrupt::default();
    interrupt.request(HaltReason::Host);
    let arithmetic = Arithmetic { digits: 1_000_000, interrupt };
    let long = read(&[b'7'; 90_000]);
    for length in [20, 2_000, 50_000] {
        for operator in [
            ArithmeticOperator::Multiply,
            ArithmeticOperator::Divide,
            ArithmeticOperator::Remainder,
        ] {
            assert_eq!(
                arithmetic.apply(operator, &long, &read(&vec![b'3'; length])),
                Err(DecimalFault::Halted)
            );
        }
    }
    assert_eq!(long.to_bytes(interrupt), Err(DecimalFault::Halted));
    assert_eq!(Decimal::from_bytes(&[1; 9_000], interrupt), Err(DecimalFault::Halted));
}

proptest! {
    #![proptest_config(config(2_000))]

    #[test]
    fn numerals_are_in_the_order_of_their_numbers(
        texts in prop::array::uniform2("-?[019]{1,3}(\\.[019]{0,3})?(e-?[0-3])?"),
    ) {
        let [left, right] = texts.each_ref().map(|text| Numeral::scan(text.as_bytes()).unwrap());
        let [first, second] = texts.each_ref().map(|text| read(text.as_bytes()));
        let exact = Arithmetic { digits: 30, interrupt: &NeverHalt }.order(&first, &second);
        prop_assert_eq!(Ok(left.exact_order(right)), exact);
    }
}
