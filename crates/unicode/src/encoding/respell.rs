//! Finding a canonically equivalent spelling that an encoding can hold.
//!
//! No one normal form will do. Windows-1258 writes `ệ` as `ê` and a combining dot, which is neither
//! NFC nor NFD. Shift_JIS has the angstrom sign, which both forms replace with the letter `Å`.

use std::sync::LazyLock;

use icu_properties::CodePointSetData;
use icu_properties::props::FullCompositionExclusion;
use rexx_error::{Result, memory};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::compose;

use crate::{combining_class, is_nfc_boundary};

/// The most memory that respelling one byte takes.
const BYTES_FOR_EACH: usize = 64;

/// The characters that NFC replaces with a single other one, as sorted pairs of that other one and
/// the character.
static DUPLICATES: LazyLock<Vec<(char, char)>> = LazyLock::new(|| {
    let excluded = CodePointSetData::new::<FullCompositionExclusion>().iter_ranges().flatten();
    let pairs = excluded.filter_map(char::from_u32).filter_map(|duplicate| {
        let mut normal = [duplicate].into_iter().nfc();
        normal.next().filter(|_| normal.next().is_none()).map(|usual| (usual, duplicate))
    });
    let mut pairs: Vec<_> = pairs.collect();
    pairs.sort_unstable();
    pairs
});

/// Splits `text` into the shortest pieces that can be respelled separately, each with its offset.
pub(super) fn combining_sequences(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let starts_one =
        |c: char| is_nfc_boundary(c) || [c].into_iter().nfd().next().is_some_and(is_nfc_boundary);
    let ends = text.match_indices(starts_one).map(|(at, _)| at).chain([text.len()]);
    let mut start = 0;
    ends.filter(|&end| end > 0).map(move |end| {
        let start = std::mem::replace(&mut start, end);
        (start, &text[start..end])
    })
}

/// A spelling of one combining sequence in which every character `fits`; or error 5.
pub(super) fn equivalent(sequence: &str, fits: &dyn Fn(char) -> bool) -> Result<Option<String>> {
    memory::expect_each(sequence.len(), BYTES_FOR_EACH)?;
    let decomposed: Vec<char> = sequence.nfd().collect();
    Ok(decomposed.split_first().and_then(|(&base, marks)| most_composed(base, marks, fits)))
}

/// Tries each way to compose a mark with `base`, and then leaves the marks apart. The recursion is
/// shallow, as no character is composed of more than four.
fn most_composed(base: char, marks: &[char], fits: &dyn Fn(char) -> bool) -> Option<String> {
    for (index, &mark) in marks.iter().enumerate() {
        // A mark can move up to the base only past marks of a lower class, and not past a starter.
        let can_move = index == 0 || combining_class(marks[index - 1]) < combining_class(mark);
        if can_move && let Some(composed) = compose(base, mark) {
            let others = [&marks[..index], &marks[index + 1..]].concat();
            if let Some(spelling) = most_composed(composed, &others, fits) {
                return Some(spelling);
            }
        }
        if combining_class(mark) == 0 {
            break;
        }
    }
    [base].iter().chain(marks).map(|&c| fitting_form(c, fits)).collect()
}

/// `c` itself if it fits, or else a duplicate of it that does.
fn fitting_form(c: char, fits: &dyn Fn(char) -> bool) -> Option<char> {
    Some(c).filter(|&c| fits(c)).or_else(|| {
        let later = &DUPLICATES[DUPLICATES.partition_point(|&(usual, _)| usual < c)..];
        let mut duplicates = later.iter().take_while(|pair| pair.0 == c).map(|pair| pair.1);
        duplicates.find(|&duplicate| fits(duplicate))
    })
}
