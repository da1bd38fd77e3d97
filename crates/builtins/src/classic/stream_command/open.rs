//! OPEN and its options.

use rexx_streams::{Access, OnBadData, Side, StreamResult, TextFormat, Unit};
use rexx_unicode::encoding::Encoding;

use super::abbreviation::in_full;
use rexx_runtime::prelude::*;

const MODES: &[&str] = &[
    "READ",
    "WRITE",
    "BOTH",
    "APPEND",
    "REPLACE",
    "NOBUFFER",
    "BINARY",
    "RECLENGTH",
    "SHARED",
    "SHAREREAD",
    "SHAREWRITE",
];

pub(super) fn open(call: &mut Call, words: &[&str]) -> Result<StreamResult<()>> {
    let (modes, encoding) =
        words.split_at(words.iter().position(|&word| word == "ENCODING").unwrap_or(words.len()));
    let modes: Vec<&str> = modes.iter().map(|word| in_full(word, MODES)).collect();
    let (mut access, mut rest) = (Access::default(), modes.iter());
    while let Some(&mode) = rest.next() {
        match mode {
            "READ" => access.only = Some(Side::Read),
            "WRITE" => access.only = Some(Side::Write),
            "REPLACE" => access.replace = true,
            "NOBUFFER" => access.unbuffered = true,
            "RECLENGTH" => {
                let length = rest.next().and_then(|length| length.parse().ok());
                access.record_length = Some(length.ok_or_else(|| {
                    call.argument_error(2, "RECLENGTH needs a positive whole number")
                })?);
            }
            "BOTH" | "APPEND" | "BINARY" | "SHARED" | "SHAREREAD" | "SHAREWRITE" => {}
            _ => {
                return Err(call.argument_error(
                    2,
                    format_args!(
                        "OPEN has no option {mode}; its main options are READ, WRITE, BOTH, \
                         APPEND, REPLACE, RECLENGTH and ENCODING"
                    ),
                ));
            }
        }
    }
    let chosen = |group: &[&str]| group.iter().filter(|word| modes.contains(word)).count();
    if chosen(&["READ", "WRITE", "BOTH"]) > 1 || chosen(&["READ", "APPEND", "REPLACE"]) > 1 {
        return Err(call.argument_error(
            2,
            "OPEN takes only one of READ, WRITE and BOTH, and only one of READ, APPEND and REPLACE",
        ));
    }
    if let [_, rest @ ..] = encoding {
        access.format = Some(text_format(rest).ok_or_else(|| {
            call.argument_error(
                2,
                "ENCODING needs the name of a known encoding, which may be followed by \
                 REPLACE, SYNTAX, BOM or a Unicode string type",
            )
        })?);
    }
    let stream =
        call.program.streams().named(call.arguments.bytes(0), access.only.unwrap_or(Side::Read));
    Ok(stream.open(access))
}

/// Opens a stream for reading and writing. In a file, both start at the first character.
pub(super) fn open_for_update(call: &mut Call) -> Result<StreamResult<()>> {
    let opened = open(call, &["BOTH"])?;
    let stream = call.program.streams().named(call.arguments.bytes(0), Side::Write);
    Ok(opened.and_then(|()| match stream.is_persistent() {
        Some(true) => stream.set_position(Side::Write, Unit::Character, 1, call.default),
        _ => Ok(()),
    }))
}

fn text_format(words: &[&str]) -> Option<TextFormat> {
    let encoding = Encoding::named(words.first()?)?;
    let mut format = TextFormat {
        encoding,
        target: StringType::Text,
        on_bad_data: OnBadData::Unstated,
        writes_mark: false,
    };
    for &word in &words[1..] {
        match word {
            "REPLACE" => format.on_bad_data = OnBadData::Replace,
            "SYNTAX" => format.on_bad_data = OnBadData::Syntax,
            "BOM" => format.writes_mark = true,
            _ => {
                format.target =
                    StringType::named(word.as_bytes()).filter(|target| target.is_unicode())?
            }
        }
    }
    Some(format)
}
