//! The parts of East Asian encodings that the WHATWG standard reads but does not write. A file that
//! has them must still be written back, so their tables are made by running the decoders.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::OnceLock;

use super::catalog::Encoding;
use crate::NormalForm;

/// The escape sequence with which ISO-2022-JP returns to ASCII.
pub(super) const TO_ASCII: &[u8] = b"\x1B(B";

/// The bytes for one combining sequence, if it is in such a part of the encoding.
pub(super) fn bytes_for(encoding: Encoding, sequence: &str) -> Option<&'static [u8]> {
    static TABLES: [OnceLock<BTreeMap<String, Vec<u8>>>; 4] = [const { OnceLock::new() }; 4];
    let Encoding::Web(web) = encoding else { return None };
    let (table, candidates): (_, fn() -> Vec<Vec<u8>>) = match web.name() {
        // The Hong Kong Supplementary Character Set.
        "Big5" => (&TABLES[0], || two_bytes_after(&[], 0x81..=0xA0)),
        // JIS X 0212.
        "EUC-JP" => (&TABLES[1], || two_bytes_after(&[0x8F], 0xA1..=0xFE)),
        // The user-defined characters.
        "Shift_JIS" => (&TABLES[2], || two_bytes_after(&[], 0xF0..=0xF9)),
        // Half-width katakana.
        "ISO-2022-JP" => (&TABLES[3], || {
            (0x21..=0x5F_u8).map(|byte| [&b"\x1B(I"[..], &[byte], TO_ASCII].concat()).collect()
        }),
        _ => return None,
    };
    let entry = |bytes: Vec<u8>| {
        let text = web.decode_without_bom_handling_and_without_replacement(&bytes)?;
        Some((NormalForm::Nfc.apply(&text).into_owned(), bytes.clone()))
    };
    let table = table.get_or_init(|| candidates().into_iter().filter_map(entry).collect());
    table.get(&*NormalForm::Nfc.try_apply(sequence).ok()?).map(Vec::as_slice)
}

/// Every sequence of `prefix`, one of the lead bytes, and a possible trail byte.
fn two_bytes_after(prefix: &[u8], leads: RangeInclusive<u8>) -> Vec<Vec<u8>> {
    let with_trails = |lead| (0x40..=0xFE).map(move |trail| [prefix, &[lead, trail]].concat());
    leads.flat_map(with_trails).collect()
}
