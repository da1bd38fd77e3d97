//! Matching literal text by full case folding, in which one code point can stand for several:
//! `ß` folds to `ss`, and `ﬃ` to `ffi`.
//!
//! The text is folded. Each of its code points then matches its simple cases, and some runs of two
//! or three also match one code point, which is called a *contraction* here.

use std::ops::Range;
use std::sync::LazyLock;

use hashbrown::HashMap;
use regex_syntax::hir::Hir;
use rexx_unicode::{NormalForm, case, is_nfc_boundary};

use super::classes::{self, Set};

/// The most code points to which one folds.
const LONGEST_FOLDING: usize = 3;

/// The longest chain of overlapping contractions, as in `ssssssss`. A longer one is cut into parts
/// of this length, because the expression grows with the square of the length.
const LONGEST_CHAIN: usize = 8;

/// The code points that fold to more than one, by what they fold to.
static EXPANDING: LazyLock<HashMap<Vec<char>, Vec<char>>> = LazyLock::new(|| {
    let mut expanding = HashMap::<_, Vec<_>>::new();
    for c in classes::cased_code_points() {
        let folded: Vec<char> = case::fold(c.encode_utf8(&mut [0; 4])).chars().collect();
        if folded.len() > 1 {
            expanding.entry(folded).or_default().push(c);
        }
    }
    expanding
});

/// The code points that can stand for all of `run`. These include its composed form, because the
/// two cases of a letter do not always compose alike: `ΐ` is one code point, and its capital is two.
fn contractions(run: &[char]) -> Set {
    let mut found = EXPANDING.get(run).cloned().unwrap_or_default();
    if !is_nfc_boundary(run[1]) {
        let text = String::from_iter(run);
        if let [composed] = NormalForm::Nfc.apply(&text).chars().collect::<Vec<_>>()[..] {
            found.push(composed);
        }
    }
    classes::of_chars(found)
}

/// The start of a folded text, up to the first place that no contraction crosses.
pub(super) struct Chain {
    /// The number of code points.
    pub length: usize,
    /// Each run that has contractions, with those.
    pub contractions: Vec<(Range<usize>, Set)>,
}

impl Chain {
    /// The chain with which `folded` starts. That must not be empty.
    pub fn first_in(folded: &[char]) -> Chain {
        let folded = &folded[..folded.len().min(LONGEST_CHAIN)];
        let (mut chain, mut start) = (Chain { length: 1, contractions: Vec::new() }, 0);
        while start < chain.length {
            for end in start + 2..=folded.len().min(start + LONGEST_FOLDING) {
                let set = contractions(&folded[start..end]);
                if !set.ranges().is_empty() {
                    chain.length = chain.length.max(end);
                    chain.contractions.push((start..end, set));
                }
            }
            start += 1;
        }
        chain
    }
}

/// An expression for every way to cover `range`, given one for each code point and one for each
/// contraction. A way either has a break in the middle, or has one contraction that crosses it.
pub(super) fn coverings(
    range: Range<usize>,
    singles: &[Hir],
    contractions: &[(Range<usize>, Hir)],
) -> Hir {
    if range.len() < 2 {
        return Hir::concat(singles[range].to_vec());
    }
    let middle = range.start.midpoint(range.end);
    let around = |run: &Range<usize>, inside: Hir| {
        let before = coverings(range.start..run.start, singles, contractions);
        Hir::concat(vec![before, inside, coverings(run.end..range.end, singles, contractions)])
    };
    let crossing = contractions.iter().filter(|(run, _)| {
        (range.start..middle).contains(&run.start) && (middle + 1..=range.end).contains(&run.end)
    });
    let mut ways = vec![around(&(middle..middle), Hir::empty())];
    ways.extend(crossing.map(|(run, inside)| around(run, inside.clone())));
    Hir::alternation(ways)
}
