//! Percent-encoding of one component of a URL.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode, percent_encode};
use rexx_runtime::prelude::*;

pub(crate) static FAMILY: Family = Family {
    title: "URLs",
    reference: include_str!("../reference/urls.md"),
    functions: &[
        added("URLDECODE", 1, &[plain("string")], decode),
        added("URLENCODE", 1, &[plain("string")], encode),
    ],
};

/// Everything but the unreserved characters of RFC 3986.
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');

fn encode(call: &mut Call) -> Result<Value> {
    let mut encoded = Builder::default();
    percent_encode(call.arguments.bytes(0), ESCAPED)
        .try_for_each(|piece| encoded.push(piece.as_bytes()))?;
    encoded.finish(call.default).map(Value::from)
}

fn decode(call: &mut Call) -> Result<Value> {
    let encoded = call.arguments.bytes(0);
    let is_escape = |offset: usize| {
        encoded.get(offset + 1..offset + 3).is_some_and(|it| it.iter().all(u8::is_ascii_hexdigit))
    };
    if let Some(offset) = memchr::memchr_iter(b'%', encoded).find(|&offset| !is_escape(offset)) {
        let cause = format!("the % at byte {} has no two hexadecimal digits after it", offset + 1);
        return Err(call.must_be(0, "percent-encoded").because(cause));
    }
    let mut decoded = memory::with_capacity(encoded.len())?;
    decoded.extend(percent_decode(encoded));
    call.text(decoded)
}
