//! Reading a number as a locale writes it. ICU4X only writes numbers, so the locale's conventions
//! are learned from a sample that it has written.

use icu_decimal::DecimalFormatter;
use icu_properties::CodePointSetData;
use icu_properties::props::BidiControl;
use rexx_unicode::properties::is_space;

/// The digits and separators of a locale, as [`typed`] gives them.
pub struct NumberSyntax {
    digits: Vec<char>,
    group_separator: char,
    decimal_separator: char,
    /// The number of digits in the group before the decimal separator.
    last_group: usize,
    /// The number of digits in each earlier group, which is 2 in India.
    earlier_group: usize,
}

/// `text` as it would be typed: without the invisible marks that set its direction, and with the
/// ASCII forms of spaces, the apostrophe and the minus sign.
fn typed(text: &str) -> String {
    let visible = text.chars().filter(|&c| !CodePointSetData::new::<BidiControl>().contains(c));
    let plain = visible.map(|c| match c {
        '\u{2019}' => '\'',
        '\u{2212}' => '-',
        _ if is_space(c) => ' ',
        _ => c,
    });
    plain.collect()
}

impl NumberSyntax {
    /// The most memory that [`NumberSyntax::parse`] takes for one byte of text.
    pub const BYTES_FOR_EACH: usize = 8;

    /// The conventions that a formatter follows.
    pub fn of(formatter: &DecimalFormatter) -> Option<NumberSyntax> {
        let sample = typed(&formatter.format(&"111111111.0123456789".parse().ok()?).to_string());
        let digits: Vec<char> = sample.chars().skip(sample.chars().count() - 10).collect();
        let is_separator = |c: char| !digits.contains(&c);
        let mut separators = sample.chars().rev().filter(|&c| is_separator(c));
        let mut groups = sample.rsplit(is_separator).skip(1).map(|group| group.chars().count());
        Some(NumberSyntax {
            digits: digits.clone(),
            decimal_separator: separators.next()?,
            group_separator: separators.next()?,
            last_group: groups.next()?,
            earlier_group: groups.next()?,
        })
    }

    /// The Rexx number that `text` stands for, if it is a number in this syntax.
    pub fn parse(&self, text: &str) -> Option<String> {
        let text = typed(text);
        let signed = text.trim_ascii();
        let unsigned = signed.strip_prefix(['-', '+']).unwrap_or(signed);
        let unsigned = self.with_ascii_digits(unsigned)?;
        let (whole, fraction) = match unsigned.split_once(self.decimal_separator) {
            Some((_, "")) => return None,
            Some(parts) => parts,
            None => (unsigned.as_str(), ""),
        };
        if whole.contains(self.group_separator) && !self.is_well_grouped(whole) {
            return None;
        }
        let whole = whole.replace(self.group_separator, "");
        let digits = || whole.bytes().chain(fraction.bytes());
        if unsigned.is_empty() || !digits().all(|digit| digit.is_ascii_digit()) {
            return None;
        }
        let is_negative = signed.starts_with('-') && digits().any(|digit| digit != b'0');
        let sign = if is_negative { "-" } else { "" };
        let point = if fraction.is_empty() { "" } else { "." };
        Some(format!("{sign}{:0>1}{point}{fraction}", whole.trim_start_matches('0')))
    }

    /// Replaces the locale's digits. Returns `None` if they are mixed with ASCII ones.
    fn with_ascii_digits(&self, text: &str) -> Option<String> {
        let own_digit = |c: char| {
            let value = self.digits.iter().position(|&digit| digit == c)?;
            char::from_digit(value as u32, 10).filter(|_| !c.is_ascii())
        };
        let is_mixed = text.contains(|c| own_digit(c).is_some())
            && text.contains(|c: char| c.is_ascii_digit());
        (!is_mixed).then(|| text.chars().map(|c| own_digit(c).unwrap_or(c)).collect())
    }

    /// Whether every separator of an integer part is there, and in its place. The first group
    /// cannot start with a zero, since `0,125` is surely a fraction from another locale.
    fn is_well_grouped(&self, whole: &str) -> bool {
        let mut groups = whole.split(self.group_separator).map(str::len);
        !whole.starts_with('0')
            && groups.next().is_some_and(|first| (1..=self.earlier_group).contains(&first))
            && groups.next_back() == Some(self.last_group)
            && groups.all(|group| group == self.earlier_group)
    }
}
