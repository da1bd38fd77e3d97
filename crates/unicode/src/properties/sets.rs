//! The sets of code points that have a property.

use std::ops::RangeInclusive;

use icu_properties::props::{
    self, BinaryProperty, EnumeratedProperty, GeneralCategory, GeneralCategoryGroup,
    ParseableEnumeratedProperty, Script,
};
use icu_properties::script::ScriptWithExtensions;
use icu_properties::{
    CodePointMapData, CodePointSetData, CodePointSetDataBorrowed, PropertyParser,
};

use super::listed;
use crate::names::{loose_key, spells};

/// Ranges of code points, in any order.
pub type Ranges = Vec<RangeInclusive<u32>>;

/// The binary property with this [normalized](loose_key) name, long or short.
pub(super) fn binary(key: &str) -> Option<CodePointSetDataBorrowed<'static>> {
    fn named<P: BinaryProperty>(key: &str) -> Option<CodePointSetDataBorrowed<'static>> {
        (spells(key, P::NAME) || spells(key, P::SHORT_NAME)).then(CodePointSetData::new::<P>)
    }
    macro_rules! first_of {
        ($($property:ident)*) => { None$(.or_else(|| named::<props::$property>(key)))* };
    }
    first_of! {
        Alphabetic AsciiHexDigit BidiControl BidiMirrored CaseIgnorable Cased ChangesWhenCasefolded
        ChangesWhenCasemapped ChangesWhenLowercased ChangesWhenNfkcCasefolded ChangesWhenTitlecased
        ChangesWhenUppercased Dash DefaultIgnorableCodePoint Deprecated Diacritic Emoji
        EmojiComponent EmojiModifier EmojiModifierBase EmojiPresentation ExtendedPictographic
        Extender FullCompositionExclusion GraphemeBase GraphemeExtend GraphemeLink HexDigit Hyphen
        IdCompatMathContinue IdCompatMathStart IdContinue IdStart Ideographic IdsBinaryOperator
        IdsTrinaryOperator IdsUnaryOperator JoinControl LogicalOrderException Lowercase Math
        ModifierCombiningMark NoncharacterCodePoint PatternSyntax PatternWhiteSpace
        PrependedConcatenationMark QuotationMark Radical RegionalIndicator SentenceTerminal
        SoftDotted TerminalPunctuation UnifiedIdeograph Uppercase VariationSelector WhiteSpace
        XidContinue XidStart
    }
}

/// The code points with the `Other_` property of this [normalized](loose_key) name.
pub(super) fn contributory(key: &str) -> Option<Ranges> {
    let is_named = |names: &str| names.split(' ').any(|name| spells(key, name.as_bytes()));
    key.starts_with('O').then(|| listed_where(listed::CONTRIBUTORY, is_named))?
}

fn listed_where(table: listed::PropertyTable, passes: impl Fn(&str) -> bool) -> Option<Ranges> {
    let rows = table.rows().filter(|(_, value)| passes(value));
    Some(rows.map(|(range, _)| range).collect::<Ranges>()).filter(|ranges| !ranges.is_empty())
}

fn enumerated<P>(value: &str) -> Option<Ranges>
where
    P: EnumeratedProperty + ParseableEnumeratedProperty + PartialEq,
{
    let value = PropertyParser::<P>::new().get_loose(value)?;
    Some(CodePointMapData::<P>::new().iter_ranges_for_value(value).collect())
}

fn category(value: &str) -> Option<Ranges> {
    let group = match value {
        "ANY" => GeneralCategoryGroup::all(),
        "ASSIGNED" => GeneralCategoryGroup::Unassigned.complement(),
        "ASCII" => return Some(vec![0..=0x7F]),
        _ => PropertyParser::<GeneralCategoryGroup>::new().get_loose(value)?,
    };
    Some(CodePointMapData::<GeneralCategory>::new().iter_ranges_for_group(group).collect())
}

/// The code points that were assigned by a version, such as `6.1` or `V6_1`.
fn assigned_by(version: &str) -> Option<Ranges> {
    let tenths = |version: &str| version.replace(['V', '.'], "").parse::<u32>().ok();
    let latest = tenths(version)?;
    listed::AGE.rows().find(|(_, age)| tenths(age) == Some(latest))?;
    listed_where(listed::AGE, |age| tenths(age) <= Some(latest))
}

/// Normalizes a name for loose matching as UTS #18 defines it, which also ignores a leading `is`.
fn key(name: &str) -> String {
    let key = loose_key(name);
    key.strip_prefix("IS").map_or_else(|| key.clone(), Into::into)
}

/// The code points of a binary property, general category or script, as in `\p{Greek}`.
pub fn having(name: &str) -> Option<Ranges> {
    let key = key(name);
    if key == "INCB" {
        let classes = CodePointMapData::<props::IndicConjunctBreak>::new();
        let ranges = classes.iter_ranges_for_value_complemented(props::IndicConjunctBreak::None);
        return Some(ranges.collect());
    }
    let long = if key == "SPACE" { "WHITESPACE" } else { &key };
    let binary = binary(long).map(|set| set.iter_ranges().collect());
    binary
        .or_else(|| category(&key))
        .or_else(|| enumerated::<Script>(&key))
        .or_else(|| contributory(&key))
}

/// The code points whose property has a value, as in `\p{Script=Greek}`.
pub fn having_value(property: &str, value: &str) -> Option<Ranges> {
    let value = key(value);
    match key(property).as_str() {
        "GENERALCATEGORY" | "GC" => category(&value),
        "SCRIPT" | "SC" => enumerated::<Script>(&value),
        "SCRIPTEXTENSIONS" | "SCX" => {
            let script = PropertyParser::<Script>::new().get_loose(&value)?;
            Some(ScriptWithExtensions::new().get_script_extensions_ranges(script).collect())
        }
        "AGE" => assigned_by(&value),
        "BLOCK" | "BLK" => listed_where(listed::BLOCK, |block| spells(&value, block.as_bytes())),
        "BIDICLASS" | "BC" => enumerated::<props::BidiClass>(&value),
        "EASTASIANWIDTH" | "EA" => enumerated::<props::EastAsianWidth>(&value),
        "GRAPHEMECLUSTERBREAK" | "GCB" => enumerated::<props::GraphemeClusterBreak>(&value),
        "HANGULSYLLABLETYPE" | "HST" => enumerated::<props::HangulSyllableType>(&value),
        "INDICCONJUNCTBREAK" | "INCB" => enumerated::<props::IndicConjunctBreak>(&value),
        "INDICPOSITIONALCATEGORY" | "INPC" => {
            listed_where(listed::INDIC_POSITION, |position| spells(&value, position.as_bytes()))
        }
        "INDICSYLLABICCATEGORY" | "INSC" => enumerated::<props::IndicSyllabicCategory>(&value),
        "JOININGGROUP" | "JG" => enumerated::<props::JoiningGroup>(&value),
        "JOININGTYPE" | "JT" => enumerated::<props::JoiningType>(&value),
        "NUMERICTYPE" | "NT" => enumerated::<props::NumericType>(&value),
        "VERTICALORIENTATION" | "VO" => enumerated::<props::VerticalOrientation>(&value),
        "LINEBREAK" | "LB" => enumerated::<props::LineBreak>(&value),
        "SENTENCEBREAK" | "SB" => enumerated::<props::SentenceBreak>(&value),
        "WORDBREAK" | "WB" => enumerated::<props::WordBreak>(&value),
        _ => None,
    }
}
