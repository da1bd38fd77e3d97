//! Numbers, dates and plurals by the conventions of a locale.

use icu_calendar::{Date, Gregorian};
use icu_datetime::FixedCalendarDateTimeFormatter;
use icu_datetime::fieldsets::enums::DateFieldSet;
use icu_datetime::fieldsets::{YMD, YMDE};
use icu_decimal::DecimalFormatter;
use icu_decimal::input::Decimal;
use icu_decimal::provider::{Baked, DecimalDigitsV1};
use icu_plurals::{PluralCategory, PluralRules};
use icu_provider::{DataIdentifierBorrowed, DataMarkerAttributes, DataProvider, DataRequest};
use jiff::fmt::temporal::Pieces;
use rexx_decimal::{FormatLayout, Numeral};
use rexx_unicode::Locale;

use rexx_runtime::prelude::*;

use crate::date_data::{self, DateData};
use crate::number_syntax::NumberSyntax;

pub(crate) static FAMILY: Family = Family {
    title: "Locales",
    reference: include_str!("../reference/locales.md"),
    functions: &[
        added("DATEFORMAT", 2, &[plain("date"), LOCALE, plain("style")], date_format),
        added("NUMBERFORMAT", 2, &[number("number"), LOCALE, count("decimals")], number_format),
        added("NUMBERPARSE", 2, &[plain("text"), LOCALE], number_parse),
        added("PLURALFORM", 2, &[number("number"), LOCALE], plural_form),
    ],
};

/// The second parameter of every function here.
const LOCALE: Parameter = plain("locale");

/// The most characters in a number that is written out in full. ICU4X counts digits in an `i16`.
const LONGEST_NUMBER: usize = 32_000;

/// Reads the locale argument. ICU4X would silently use its defaults for a language or a set of
/// digits that it does not know, so those are refused.
fn locale(call: &Call) -> Result<Locale> {
    let name = str::from_utf8(call.arguments.bytes(1).trim_ascii()).ok();
    let locale = name.and_then(Locale::named);
    let locale = locale.ok_or_else(|| call.must_be(1, "a locale such as de or en-IN"))?;
    if !locale.as_icu().id.language.is_unknown() && !date_data::covers(&locale) {
        return Err(no_data(call));
    }
    if keyword(&locale, "nu").is_some_and(|system| !is_numbering_system(&system)) {
        return Err(call.must_be(1, "a locale with known digits, such as -u-nu-latn"));
    }
    Ok(locale)
}

fn no_data(call: &Call) -> Error {
    call.must_be(1, "the locale of a language that is supported")
}

/// The value of a keyword after `-u-` in the name of a locale.
fn keyword(locale: &Locale, key: &str) -> Option<String> {
    let mut keywords = locale.as_icu().extensions.unicode.keywords.iter();
    keywords.find(|(name, _)| name.as_str() == key).map(|(_, value)| value.to_string())
}

fn is_numbering_system(name: &str) -> bool {
    DataMarkerAttributes::try_from_str(name).is_ok_and(|name| {
        let id = DataIdentifierBorrowed::for_marker_attributes(name);
        DataProvider::<DecimalDigitsV1>::load(&Baked, DataRequest { id, ..Default::default() })
            .is_ok()
    })
}

fn decimal_formatter(call: &Call) -> Result<DecimalFormatter> {
    DecimalFormatter::try_new(locale(call)?.as_icu().into(), Default::default())
        .map_err(|_| no_data(call))
}

/// Reads the first argument with all its digits. It is rounded as FORMAT rounds if `decimals` is
/// given, and otherwise has the decimal places that it was written with.
fn exact_number(call: &Call, decimals: Option<usize>) -> Result<Decimal> {
    let (mut number, written) = (call.number(0)?, call.shown(0).into_str());
    let after = decimals.or_else(|| {
        let (_, _, fraction, exponent) = Numeral::scan(written.bytes())?.parts();
        usize::try_from(fraction.len() as i64 - exponent).ok()
    });
    if decimals.is_some_and(|decimals| decimals >= LONGEST_NUMBER) {
        return Err(call.must_be(2, format_args!("less than {LONGEST_NUMBER}")));
    }
    let too_long =
        || call.must_be(0, format_args!("at most {LONGEST_NUMBER} characters when written out"));
    let layout = FormatLayout { after, exponent_width: Some(0), ..Default::default() };
    let figures = number.format(layout, &call.program.numeric()).ok();
    let figures = figures.filter(|it| it.length() <= LONGEST_NUMBER).ok_or_else(too_long)?;
    let mut digits = vec![0; figures.length()];
    figures.write(&mut digits);
    Decimal::try_from_utf8(&digits).map_err(|_| too_long())
}

fn number_format(call: &mut Call) -> Result<Value> {
    let number = exact_number(call, call.arguments.size(2))?;
    call.text(decimal_formatter(call)?.format(&number).to_string())
}

fn number_parse(call: &mut Call) -> Result<Value> {
    let syntax = NumberSyntax::of(&decimal_formatter(call)?).ok_or_else(|| no_data(call))?;
    let text = call.arguments.bytes(0);
    memory::expect_each(text.len(), NumberSyntax::BYTES_FOR_EACH)?;
    call.text(str::from_utf8(text).ok().and_then(|text| syntax.parse(text)).unwrap_or_default())
}

fn plural_form(call: &mut Call) -> Result<Value> {
    let number = exact_number(call, None)?;
    // Given an unusual script, as in sr-Latn, ICU4X would fall back to the rules of no language.
    let mut language = locale(call)?.as_icu().id.clone();
    language.script = None;
    let rules = PluralRules::try_new_cardinal((&language).into()).map_err(|_| no_data(call))?;
    call.text(match rules.category_for(&number) {
        PluralCategory::Zero => "zero",
        PluralCategory::One => "one",
        PluralCategory::Two => "two",
        PluralCategory::Few => "few",
        PluralCategory::Many => "many",
        PluralCategory::Other => "other",
    })
}

fn gregorian_date(text: &[u8]) -> Option<Date<Gregorian>> {
    let date = Pieces::parse(text).ok()?.date();
    Date::try_new_gregorian(date.year().into(), date.month() as u8, date.day() as u8).ok()
}

fn date_format(call: &mut Call) -> Result<Value> {
    let date = gregorian_date(call.arguments.bytes(0).trim_ascii())
        .ok_or_else(|| call.must_be(0, "a date such as 2031-03-09, or an RFC 3339 time"))?;
    let (locale, style) = (locale(call)?, call.arguments.keyword(2));
    if keyword(&locale, "ca").is_some_and(|calendar| calendar != "gregory") {
        return Err(call.must_be(1, "a locale with the Gregorian calendar"));
    }
    let fields = match () {
        _ if "MEDIUM".starts_with(&style) => DateFieldSet::YMD(YMD::medium()),
        _ if "SHORT".starts_with(&style) => DateFieldSet::YMD(YMD::short()),
        _ if "LONG".starts_with(&style) => DateFieldSet::YMD(YMD::long()),
        _ if "FULL".starts_with(&style) => DateFieldSet::YMDE(YMDE::long()),
        _ => return Err(call.must_be(2, "Short, Medium, Long or Full")),
    };
    let formatter = FixedCalendarDateTimeFormatter::<Gregorian, _>::try_new_unstable(
        &DateData,
        locale.as_icu().into(),
        fields,
    );
    let written = formatter.map_err(|_| no_data(call))?.format(&date).to_string();
    // Older encodings lack CLDR's narrow no-break space. Node replaces it in dates too.
    call.text(written.replace('\u{202F}', " "))
}
