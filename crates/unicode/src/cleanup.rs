//! Giving one plain spelling to characters that have many. Each function fails only with error 5.

use icu_properties::CodePointSetData;
use icu_properties::props::{ChangesWhenNfkcCasefolded, DefaultIgnorableCodePoint};
use rexx_error::{Result, memory};

use crate::properties::{decimal_digit, is_space};
use crate::{NormalForm, case};

/// `text` with U+0020 in place of every other space.
pub fn with_plain_spaces(text: &str) -> Result<String> {
    memory::text::collect(text.chars().map(|c| if is_space(c) { ' ' } else { c }), text.len())
}

/// `text` with 0 to 9 in place of the decimal digits of every script.
pub fn with_ascii_digits(text: &str) -> Result<String> {
    memory::text::collect(text.chars().map(|c| decimal_digit(c).unwrap_or(c)), text.len())
}

/// Unicode's toNFKC_Casefold, which removes differences of case, compatibility variants and
/// invisible characters.
pub fn nfkc_casefold(text: &str) -> Result<String> {
    let changing = CodePointSetData::new::<ChangesWhenNfkcCasefolded>();
    let mut mapped = memory::text::with_capacity(text.len())?;
    for c in text.chars() {
        if c.is_ascii() || !changing.contains(c) {
            memory::text::push(&mut mapped, c.to_ascii_lowercase())?;
        } else {
            memory::text::append(&mut mapped, &nfkc_casefold_mapping(c))?;
        }
    }
    memory::text::joined(&NormalForm::Nfc.try_apply(&mapped)?, "")
}

/// The NFKC_Casefold property, derived as UAX #44 does: by repeating its steps until nothing changes.
fn nfkc_casefold_mapping(c: char) -> String {
    let ignorable = CodePointSetData::new::<DefaultIgnorableCodePoint>();
    let mut mapping = c.to_string();
    loop {
        let folded = case::fold(&NormalForm::Nfkc.apply(&mapping)).into_owned();
        let visible = folded.replace(|c| ignorable.contains(c), "");
        let next = NormalForm::Nfkc.apply(&visible).into_owned();
        if next == mapping {
            return mapping;
        }
        mapping = next;
    }
}
