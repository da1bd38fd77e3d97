//! Character names, aliases, labels and named sequences, and the lists of them in `U` strings.

use icu_properties::props::{GeneralCategory, NoncharacterCodePoint};
use icu_properties::{CodePointMapData, CodePointSetData};

/// Far more bytes than any name has, however loosely it is written.
const LONGEST_NAME: usize = 4096;

/// The named sequences of UAX #34: after the comments, a line `NAME;CODE CODE...` for each.
const NAMED_SEQUENCES: &str = include_str!("named_sequences.txt");

/// The name of a code point, or else its label, such as `<control-0012>`. `None` if out of range.
pub fn name(code: u32) -> Option<String> {
    if code > u32::from(char::MAX) {
        return None;
    }
    if is_tangut_ideograph(code) {
        return Some(format!("TANGUT IDEOGRAPH-{code:04X}"));
    }
    let listed = char::from_u32(code).and_then(unicode_names2::name).map(|name| name.to_string());
    Some(listed.unwrap_or_else(|| format!("<{}-{code:04X}>", label_kind(code))))
}

/// The code points of the character or the named sequence that has this name, matched loosely.
pub fn code_points(name: &str) -> Option<Vec<u32>> {
    code_point(name).map(|code| vec![code]).or_else(|| named_sequence(name))
}

fn named_sequence(name: &str) -> Option<Vec<u32>> {
    let key = loose_key(name.trim_ascii());
    let mut rows = NAMED_SEQUENCES.lines().filter_map(|line| line.split_once(';'));
    let (_, codes) = rows.find(|(listed, _)| spells(&key, listed.as_bytes()))?;
    codes.split(' ').map(hexadecimal).collect()
}

/// The code point with this name, alias or label, matched loosely (UAX44-LM2).
pub fn code_point(name: &str) -> Option<u32> {
    let name = Some(name.trim_ascii()).filter(|name| name.len() <= LONGEST_NAME)?;
    if let Some(label) = name.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')) {
        return labelled(label);
    }
    if let Some(digits) = loose_key(name).strip_prefix("TANGUTIDEOGRAPH") {
        return hexadecimal(digits).filter(|&code| is_tangut_ideograph(code));
    }
    // The name table overflows on a leading hyphen, and no name has one.
    if name.starts_with('-') || loose_key(name).is_empty() {
        return None;
    }
    unicode_names2::character(name).map(u32::from)
}

/// Reads hexadecimal digits as a code point.
pub fn hexadecimal(digits: &str) -> Option<u32> {
    let all_digits = digits.bytes().all(|byte| byte.is_ascii_hexdigit());
    u32::from_str_radix(digits, 16).ok().filter(|&code| all_digits && code <= u32::from(char::MAX))
}

/// The text that a `U` string stands for, or the item in it that names no character.
pub fn read_u_string(list: &[u8]) -> Result<String, &[u8]> {
    let mut text = String::new();
    let mut rest = list.trim_ascii_start();
    while !rest.is_empty() {
        let length = if rest[0] == b'(' {
            rest.iter().position(|&byte| byte == b')').ok_or(rest)? + 1
        } else {
            let ends_item = |&byte: &u8| byte == b'(' || byte.is_ascii_whitespace();
            rest.iter().position(ends_item).unwrap_or(rest.len())
        };
        let (item, after) = rest.split_at(length);
        text.push_str(&str::from_utf8(item).ok().and_then(u_string_item).ok_or(item)?);
        rest = after.trim_ascii_start();
    }
    Ok(text)
}

fn u_string_item(item: &str) -> Option<String> {
    let digits = item.strip_prefix("U+").or(item.strip_prefix("u+")).unwrap_or(item);
    let codes = match item.strip_prefix('(') {
        Some(name) => code_points(name.strip_suffix(')')?)?,
        None => vec![hexadecimal(digits)?],
    };
    codes.into_iter().map(char::from_u32).collect()
}

fn labelled(label: &str) -> Option<u32> {
    let (kind, digits) = label.rsplit_once(['-', ' ', '_'])?;
    let code = hexadecimal(digits)?;
    let kind = loose_key(kind).replace("UNASSIGNED", "RESERVED");
    (name(code)?.starts_with('<') && kind == loose_key(label_kind(code))).then_some(code)
}

fn label_kind(code: u32) -> &'static str {
    match CodePointMapData::<GeneralCategory>::new().get32(code) {
        GeneralCategory::Control => "control",
        GeneralCategory::PrivateUse => "private-use",
        GeneralCategory::Surrogate => "surrogate",
        _ if CodePointSetData::new::<NoncharacterCodePoint>().contains32(code) => "noncharacter",
        _ => "reserved",
    }
}

fn is_tangut_ideograph(code: u32) -> bool {
    matches!(code, 0x17000..=0x187FF | 0x18D00..=0x18D1E)
}

/// `name` in upper case, without the blanks, underscores and hyphens that loose matching ignores.
pub(crate) fn loose_key(name: &str) -> String {
    let kept = name.chars().filter(|c| !matches!(c, ' ' | '_' | '-')).take(LONGEST_NAME);
    kept.map(|c| c.to_ascii_uppercase()).collect()
}

/// Whether a [normalized](loose_key) name is the same as `name`.
pub(crate) fn spells(key: &str, name: &[u8]) -> bool {
    let kept = name.iter().filter(|byte| !matches!(byte, b' ' | b'_' | b'-'));
    kept.map(u8::to_ascii_uppercase).eq(key.bytes())
}
