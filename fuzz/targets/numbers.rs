//! Both readers agree on any numeral, and both paths of arithmetic on any two.
#![no_main]

use rexx_decimal::ArithmeticOperator::{
    Add, Divide, Multiply, Power, Quotient, Remainder, Subtract,
};
use rexx_decimal::{Arithmetic, Decimal, ExponentForm, FormatLayout, Numeral, Numeric};
use rexx_error::Interrupt;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [digits, flags, text @ ..] = data else { return };
    let numeric = Numeric::new(
        usize::from(digits % 60) + 1,
        0,
        [ExponentForm::Scientific, ExponentForm::Engineering][usize::from(flags % 2)],
    );
    let mut numerals = text.split(|&byte| byte == b';').filter_map(Numeral::scan);
    let (Some(first), Some(second)) = (numerals.next(), numerals.next()) else { return };
    let (Some(left), Some(right)) = (first.to_decimal(), second.to_decimal()) else { return };
    assert!(first.to_word().is_none_or(|word| Decimal::from(word) == left));
    let general = Arithmetic { digits: numeric.digits(), interrupt: &Interrupt::default() };
    for operator in [Add, Subtract, Multiply, Divide, Quotient, Remainder, Power] {
        let result =
            general.apply(operator, &left, &right).and_then(|result| result.in_notation(&numeric));
        if let Some(word) = first
            .to_word()
            .zip(second.to_word())
            .and_then(|(left, right)| left.apply(operator, right, &numeric))
        {
            assert_eq!(Ok(word.into()), result);
        }
        let Ok(mut result) = result else { continue };
        assert_eq!(
            Numeral::scan(&result.text(numeric.form())).unwrap().to_decimal().unwrap(),
            result
        );
        let layout = FormatLayout {
            after: (flags & 2 != 0).then_some(usize::from(flags >> 5)),
            exponent_trigger: Some(usize::from(flags >> 2 & 7)),
            ..FormatLayout::default()
        };
        let figures = result.format(layout, &numeric).unwrap();
        let mut formatted = vec![0; figures.length()];
        figures.write(&mut formatted);
        assert!(Numeral::scan(&formatted).is_some());
    }
});
