//! Character properties.

mod decomposition_type;
mod listed;
mod sets;

use icu_casemap::CaseMapper;
use icu_normalizer::properties::{CanonicalDecomposition, Decomposed};
use icu_properties::props::{
    self, BinaryProperty, EnumeratedProperty, GeneralCategory, GraphemeClusterBreak,
    NamedEnumeratedProperty, Script,
};
use icu_properties::script::ScriptWithExtensions;
use icu_properties::{CodePointMapData, CodePointSetData, PropertyNamesLong, PropertyNamesShort};
use unicode_normalization::IsNormalized;

use self::decomposition_type::{COMPATIBILITY_TYPES, compatibility_type};
pub use self::sets::{Ranges, having, having_value};
use crate::names::{loose_key, name};
use crate::{NormalForm, combining_class};

/// Whether `c` can start an identifier (UAX #31).
pub fn starts_identifier(c: char) -> bool {
    has::<props::XidStart>(c.into())
}

/// Whether `c` can be part of an identifier (UAX #31).
pub fn continues_identifier(c: char) -> bool {
    has::<props::XidContinue>(c.into())
}

/// Whether `c` is Alphabetic.
pub fn is_alphabetic(c: char) -> bool {
    has::<props::Alphabetic>(c.into())
}

/// Whether `c` is Lowercase.
pub fn is_lowercase(c: char) -> bool {
    has::<props::Lowercase>(c.into())
}

/// Whether `c` is Uppercase.
pub fn is_uppercase(c: char) -> bool {
    has::<props::Uppercase>(c.into())
}

/// Whether `c` is a space of any width, breaking or not: its category is Space_Separator.
pub fn is_space(c: char) -> bool {
    category(c.into()) == GeneralCategory::SpaceSeparator
}

/// The ASCII digit with the value of `c`, if that is a decimal digit of any script.
pub fn decimal_digit(c: char) -> Option<char> {
    if c.is_ascii_digit() {
        return Some(c);
    }
    let is_digit = category(c.into()) == GeneralCategory::DecimalNumber;
    is_digit.then(|| listed::NUMERIC_VALUE.get(c.into())?.chars().next())?
}

/// The value of a property, by long or short name. `None` if there is no such property.
pub fn property(code: u32, property_name: &str) -> Option<String> {
    let key = loose_key(property_name);
    if let Some(holds) = binary(code, &key) {
        return Some(u8::from(holds).to_string());
    }
    // A surrogate has the same mappings and decompositions as U+FFFF: none.
    let c = char::from_u32(code).unwrap_or('\u{FFFF}');
    let mapped = |to: char| format!("{:04X}", if to == c { code } else { to.into() });
    Some(match key.as_str() {
        "NAME" | "NA" => name(code)?,
        "GENERALCATEGORY" | "GC" => short_value::<GeneralCategory>(code)?,
        "BIDICLASS" | "BC" => short_value::<props::BidiClass>(code)?,
        "EASTASIANWIDTH" | "EA" => short_value::<props::EastAsianWidth>(code)?,
        "LINEBREAK" | "LB" => short_value::<props::LineBreak>(code)?,
        "HANGULSYLLABLETYPE" | "HST" => short_value::<props::HangulSyllableType>(code)?,
        "JOININGTYPE" | "JT" => short_value::<props::JoiningType>(code)?,
        "VERTICALORIENTATION" | "VO" => short_value::<props::VerticalOrientation>(code)?,
        "BIDIPAIREDBRACKETTYPE" | "BPT" => paired_bracket_type(code).into(),
        "GRAPHEMECLUSTERBREAK" | "GCB" => long_value::<GraphemeClusterBreak>(code)?,
        "SENTENCEBREAK" | "SB" => long_value::<props::SentenceBreak>(code)?,
        "WORDBREAK" | "WB" => long_value::<props::WordBreak>(code)?,
        "INDICCONJUNCTBREAK" | "INCB" => long_value::<props::IndicConjunctBreak>(code)?,
        "INDICSYLLABICCATEGORY" | "INSC" => long_value::<props::IndicSyllabicCategory>(code)?,
        "INDICPOSITIONALCATEGORY" | "INPC" => {
            listed::INDIC_POSITION.get(code).unwrap_or("NA").into()
        }
        "JOININGGROUP" | "JG" => long_value::<props::JoiningGroup>(code)?,
        "NUMERICTYPE" | "NT" => long_value::<props::NumericType>(code)?,
        "SCRIPT" | "SC" => long_value::<Script>(code)?,
        "SCRIPTEXTENSIONS" | "SCX" => script_extensions(code)?,
        "AGE" => listed::AGE.get(code).unwrap_or("Unassigned").into(),
        "BLOCK" | "BLK" => listed::BLOCK.get(code).unwrap_or("No_Block").into(),
        "NUMERICVALUE" | "NV" => listed::NUMERIC_VALUE.get(code).unwrap_or("NaN").into(),
        "CANONICALCOMBININGCLASS" | "CCC" => combining_class(c).to_string(),
        "CANONICALDECOMPOSITIONMAPPING" => canonical_mapping(c).unwrap_or_default(),
        "DECOMPOSITIONTYPE" | "DT" if canonical_mapping(c).is_some() => "Canonical".into(),
        "DECOMPOSITIONTYPE" | "DT" => {
            compatibility_type(c).map_or("None", |kind| COMPATIBILITY_TYPES[kind]).into()
        }
        "NFCQUICKCHECK" | "NFCQC" => quick_check(NormalForm::Nfc, c),
        "NFDQUICKCHECK" | "NFDQC" => quick_check(NormalForm::Nfd, c),
        // TUTOR documents the short names with two letters swapped.
        "NFKCQUICKCHECK" | "NFKCQC" | "NKFCQC" => quick_check(NormalForm::Nfkc, c),
        "NFKDQUICKCHECK" | "NFKDQC" | "NKFDQC" => quick_check(NormalForm::Nfkd, c),
        "SIMPLELOWERCASEMAPPING" | "SLC" => mapped(CaseMapper::new().simple_lowercase(c)),
        "SIMPLEUPPERCASEMAPPING" | "SUC" => mapped(CaseMapper::new().simple_uppercase(c)),
        "SIMPLETITLECASEMAPPING" | "STC" => mapped(CaseMapper::new().simple_titlecase(c)),
        "UTF8PROCCHARWIDTH" if c.is_control() => "0".into(),
        "UTF8PROCCHARWIDTH" => crate::width(c.encode_utf8(&mut [0; 4])).min(2).to_string(),
        "UTF8PROCCODEPOINTBOUNDCLASS" => bound_class(code).to_string(),
        "UTF8PROCDECOMPOSITIONTYPE" if canonical_mapping(c).is_some() => "0".into(),
        "UTF8PROCDECOMPOSITIONTYPE" => compatibility_type(c).map_or(0, |kind| kind + 1).to_string(),
        _ => return None,
    })
}

fn binary(code: u32, key: &str) -> Option<bool> {
    use GeneralCategory as Gc;
    if key == "UTF8PROCCODEPOINTCONTROLBOUNDARY" {
        let controls = [Gc::Control, Gc::Format, Gc::LineSeparator, Gc::ParagraphSeparator];
        return Some(controls.contains(&category(code)) && !matches!(code, 0x200C | 0x200D));
    }
    let listed = || Some(sets::contributory(key)?.iter().any(|range| range.contains(&code)));
    sets::binary(key).map(|set| set.contains32(code)).or_else(listed)
}

fn short_value<P: EnumeratedProperty + NamedEnumeratedProperty>(code: u32) -> Option<String> {
    PropertyNamesShort::new().get(CodePointMapData::<P>::new().get32(code)).map(Into::into)
}

fn long_value<P: EnumeratedProperty + NamedEnumeratedProperty>(code: u32) -> Option<String> {
    PropertyNamesLong::new().get(CodePointMapData::<P>::new().get32(code)).map(Into::into)
}

fn paired_bracket_type(code: u32) -> &'static str {
    match CodePointMapData::<props::BidiMirroringGlyph>::new().get32(code).paired_bracket_type {
        props::BidiPairedBracketType::Open => "o",
        props::BidiPairedBracketType::Close => "c",
        _ => "n",
    }
}

fn script_extensions(code: u32) -> Option<String> {
    let scripts = ScriptWithExtensions::new().get_script_extensions_val32(code);
    let names = scripts.iter().map(|script| PropertyNamesLong::new().get(script));
    let mut names = names.collect::<Option<Vec<_>>>()?;
    names.sort_unstable();
    Some(names.join(" "))
}

fn has<P: BinaryProperty>(code: u32) -> bool {
    CodePointSetData::new::<P>().contains32(code)
}

fn category(code: u32) -> GeneralCategory {
    CodePointMapData::<GeneralCategory>::new().get32(code)
}

fn canonical_mapping(c: char) -> Option<String> {
    match CanonicalDecomposition::new().decompose(c) {
        Decomposed::Default => None,
        Decomposed::Singleton(only) => Some(format!("{:04X}", u32::from(only))),
        Decomposed::Expansion(a, b) => Some(format!("{:04X} {:04X}", u32::from(a), u32::from(b))),
    }
}

fn quick_check(form: NormalForm, c: char) -> String {
    match form.quick_check(c) {
        IsNormalized::Yes => "Y".into(),
        IsNormalized::No => "N".into(),
        IsNormalized::Maybe => "M".into(),
    }
}

/// The Grapheme_Cluster_Break class in the numbering of the utf8proc library, as TUTOR gives it.
fn bound_class(code: u32) -> usize {
    use GraphemeClusterBreak as B;
    let from_two = [
        B::CR,
        B::LF,
        B::Control,
        B::Extend,
        B::L,
        B::V,
        B::T,
        B::LV,
        B::LVT,
        B::RegionalIndicator,
        B::SpacingMark,
        B::Prepend,
        B::ZWJ,
    ];
    let class = CodePointMapData::<B>::new().get32(code);
    match from_two.iter().position(|&listed| listed == class) {
        Some(index) => index + 2,
        None if has::<props::ExtendedPictographic>(code) => 19,
        None => 1,
    }
}
