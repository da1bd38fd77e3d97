//! A quick test that lets common characters skip the Unicode tables.

/// Whether `c` is in one of a few large ranges where nothing combines, in clusters or in NFC.
/// Most text is made of these, and can skip the table look-ups.
#[inline]
pub(crate) fn never_combines(c: char) -> bool {
    c < '\u{300}'
        || matches!(c, '\u{388}'..='\u{482}' | '\u{3041}'..='\u{3096}')
        || matches!(c, '\u{30A0}'..='\u{30FF}' | '\u{4E00}'..='\u{9FFF}')
}
