//! Conversion to and from UTF-16 in this machine's byte order.

use rexx_unicode::encoding::{ByteOrder, Encoding};
use rexx_unicode::segment;

use rexx_runtime::prelude::*;
use rexx_runtime::words::words_of;

// These results are the error numbers that Windows gives.
const BAD_CODE_PAGE: i32 = 87;
const BAD_FLAGS: i32 = 1004;
const BAD_DATA: i32 = 1113;

const WIDE: Encoding = Encoding::Utf16(ByteOrder::NATIVE);

pub(crate) static FAMILY: Family = Family {
    title: "RegUtil's code pages",
    reference: include_str!("../../reference/regutil-code-pages.md"),
    functions: &[
        added(
            "SysFromUnicode",
            0,
            &[plain("string"), plain("page"), plain("flags"), plain("default"), stem("stem")],
            from_unicode,
        ),
        added(
            "SysToUnicode",
            0,
            &[plain("string"), plain("page"), plain("flags"), stem("stem")],
            to_unicode,
        ),
    ],
};

/// The encoding that the second argument names. If the encoding or a flag is unknown, gives the
/// error number that the function returns.
fn encoding(call: &Call, known_flags: &[&str]) -> std::result::Result<Encoding, i32> {
    let name = call.arguments.keyword(1);
    let found = match &*name {
        "" | "ACP" | "OEMCP" | "THREAD_ACP" | "65001" => Some(Encoding::Utf8),
        _ => Encoding::named(&name).or_else(|| Encoding::named(&format!("cp{name}"))),
    };
    let has_known_flags =
        words_of(&call.arguments.keyword(2)).all(|flag| known_flags.contains(&flag));
    found.ok_or(BAD_CODE_PAGE).and_then(|found| has_known_flags.then_some(found).ok_or(BAD_FLAGS))
}

/// Decodes the first argument. Gives `None` if it is ill-formed and `is_refused` is set.
fn decoded(call: &Call, encoding: Encoding, is_refused: bool) -> Result<Option<String>> {
    let bytes = call.arguments.bytes(0);
    // The conversion aborts if it cannot allocate, so the memory that it may need is checked first.
    memory::with_capacity(bytes.len().saturating_mul(8))?;
    Ok(encoding.decode(bytes, !is_refused).ok())
}

fn to_unicode(call: &mut Call) -> Result<Value> {
    call.require_stem(3)?;
    let list = call.stem(3)?;
    let encoding =
        match encoding(call, &["PRECOMPOSED", "COMPOSITE", "ERR_INVALID_CHARS", "USEGLYPHCHARS"]) {
            Ok(encoding) => encoding,
            Err(code) => return call.int(code),
        };
    let is_refused = call.arguments.keyword(2).contains("ERR_INVALID_CHARS");
    let Some(text) = decoded(call, encoding, is_refused)? else { return call.int(BAD_DATA) };
    list.set_named(b"!TEXT", bytes_result(WIDE.encode(&text).0)?)?;
    call.int(0)
}

fn from_unicode(call: &mut Call) -> Result<Value> {
    call.require_stem(4)?;
    let list = call.stem(4)?;
    let encoding = match encoding(call, &["COMPOSITECHECK", "SEPCHARS", "DISCARDNS", "DEFAULTCHAR"])
    {
        Ok(encoding) => encoding,
        Err(code) => return call.int(code),
    };
    let Some(text) = decoded(call, WIDE, true)? else { return call.int(BAD_DATA) };
    let (mut bytes, unmappable) = encoding.encode(&text);
    let default = call
        .arguments
        .optional(3)
        .map_or_else(|| Ok(encoding.encode("?").0), |given| memory::copy(given.bytes()))?;
    if unmappable.is_some() && call.arguments.has(3) {
        bytes.clear();
        let mut append = |piece: &[u8]| {
            memory::reserve(&mut bytes, piece.len()).map(|()| bytes.extend_from_slice(piece))
        };
        let fitted = |text: &str| Some(encoding.encode(text)).filter(|it| it.1.is_none());
        // A letter and its marks may fit the code page together, though a mark alone does not.
        for cluster in segment::clusters(&text) {
            match fitted(cluster) {
                Some((encoded, _)) => append(&encoded)?,
                None => cluster.split_inclusive(|_| true).try_for_each(|code_point| {
                    append(fitted(code_point).as_ref().map_or(&default, |(encoded, _)| encoded))
                })?,
            }
        }
    }
    list.set_named(b"!TEXT", bytes_result(bytes)?)?;
    list.set_named(
        b"!USEDDEFAULTCHAR",
        bytes_result(unmappable.map(|_| default).unwrap_or_default())?,
    )?;
    call.int(0)
}
