//! The small alphabet in which a Unicode string is matched.
//!
//! A pattern tells only a few *kinds* of code point apart. So the string is respelled, code point
//! for code point, with a stand-in for each kind, and the pattern is built over those. That keeps
//! `\w{255}` small, and lets a stand-in also say whether it starts a cluster or continues one.
//! ASCII that starts a cluster is its own spelling. A cluster that a class names is a kind of its own,
//! which is shown by the stand-in for its first code point.

use hashbrown::HashMap;
use regex_syntax::hir::{self, Class, Hir, Look};
use rexx_error::Interrupt;

use super::classes::{self, Members, Set, WORD};
use super::lower::Atom;

/// The greatest number of kinds. Each kind has two stand-ins in each of the ranges below.
const KINDS: u32 = 20_000;
/// The ranges of stand-ins: one that the matcher treats as word characters, so that `\b` works, and
/// one that it does not.
const WORD_STAND_INS: u32 = 0x2_0000;
const OTHER_STAND_INS: u32 = 0xF_0000;

pub(super) struct Alphabet {
    /// The first code point of each run of one kind, from 0, and that kind.
    runs: Vec<(u32, u32)>,
    /// The clusters that classes name, in order, each with its kind.
    clusters: Vec<(String, u32)>,
    /// For each kind, whether it is in `\w`.
    is_word: Vec<bool>,
    pub has_clusters: bool,
    /// Whether a CR that stands alone is its own spelling, like that of CR LF.
    keeps_returns: bool,
}

fn stand_in(is_word: bool, index: u32) -> char {
    let first = if is_word { WORD_STAND_INS } else { OTHER_STAND_INS };
    char::from_u32(first + index).expect("both ranges are of valid code points")
}

/// The stand-ins that continue a cluster.
fn continuations() -> Set {
    let of = |is_word| classes::span(stand_in(is_word, KINDS), stand_in(is_word, 2 * KINDS - 1));
    let mut set = of(true);
    set.union(&of(false));
    set
}

/// Whether a stand-in continues a cluster.
pub(super) fn continues(c: char) -> bool {
    !c.is_ascii() && u32::from(c) & 0xFFFF >= KINDS
}

fn class(set: Set) -> Hir {
    Hir::class(Class::Unicode(set))
}

/// An expression that matches where a cluster ends. It consumes the start of the next cluster,
/// because the matcher has no look-ahead.
pub(super) fn cluster_end() -> Hir {
    let mut starts = continuations();
    starts.union(&classes::of_chars(['\n']));
    starts.negate();
    let lone_line_feed = Hir::concat(vec![Hir::look(Look::EndCRLF), Hir::literal(*b"\n")]);
    Hir::alternation(vec![Hir::look(Look::End), class(starts), lone_line_feed])
}

impl Alphabet {
    /// The alphabet for a pattern with these sets and clusters; `None` if they tell too many kinds
    /// apart, or at a request to halt.
    pub fn new(
        mut sets: Vec<Set>,
        mut clusters: Vec<String>,
        has_clusters: bool,
        keeps_returns: bool,
        interrupt: &Interrupt,
    ) -> Option<Alphabet> {
        sets.push(WORD.clone());
        sets.sort_unstable_by(|first, second| first.ranges().cmp(second.ranges()));
        sets.dedup();
        let ranges = sets.iter().flat_map(Set::iter);
        let edges = ranges.flat_map(|range| [range.start().into(), u32::from(range.end()) + 1]);
        let mut runs: Vec<(u32, u32)> = edges.chain([0]).map(|edge| (edge, 0)).collect();
        runs.sort_unstable();
        runs.dedup();
        let mut alphabet = Alphabet {
            runs,
            clusters: Vec::new(),
            is_word: Vec::new(),
            has_clusters,
            keeps_returns,
        };
        // Each set splits every kind that it meets; then the kinds in use are numbered from 0.
        let mut latest = 0;
        for set in &sets {
            interrupt.check().ok()?;
            let mut split = HashMap::new();
            for index in alphabet.runs_in(set) {
                let (kind, fresh) = (&mut alphabet.runs[index].1, latest + split.len() as u32 + 1);
                *kind = *split.entry(*kind).or_insert(fresh);
            }
            latest += split.len() as u32;
        }
        let mut numbers = HashMap::new();
        for (first, kind) in &mut alphabet.runs {
            *kind = *numbers.entry(*kind).or_insert_with(|| {
                let is_word = char::from_u32(*first).is_some_and(|c| classes::contains(&WORD, c));
                alphabet.is_word.push(is_word);
                alphabet.is_word.len() as u32 - 1
            });
        }
        clusters.sort_unstable();
        clusters.dedup();
        for cluster in clusters {
            alphabet.is_word.push(cluster.starts_with(|first| classes::contains(&WORD, first)));
            alphabet.clusters.push((cluster, alphabet.is_word.len() as u32 - 1));
        }
        (alphabet.is_word.len() <= KINDS as usize).then_some(alphabet)
    }

    fn run_of(&self, c: char) -> usize {
        self.runs.partition_point(|&(first, _)| first <= u32::from(c)) - 1
    }

    fn runs_in(&self, set: &Set) -> Vec<usize> {
        set.iter().flat_map(|range| self.run_of(range.start())..=self.run_of(range.end())).collect()
    }

    fn starter(&self, kind: u32) -> char {
        stand_in(self.is_word[kind as usize], kind)
    }

    /// The spelling of `c`, which starts `character`. That must not be CR LF.
    #[inline]
    pub fn start(&self, c: char, character: &str) -> char {
        if let Ok(index) = self.clusters.binary_search_by(|(named, _)| named[..].cmp(character)) {
            return self.starter(self.clusters[index].1);
        }
        if c.is_ascii() && (c != '\r' || self.keeps_returns) {
            return c;
        }
        self.starter(self.runs[self.run_of(c)].1)
    }

    /// The spelling of a code point in the cluster whose start is spelled `start`.
    pub fn continuation(&self, start: char, c: char) -> char {
        let is_word = start.is_ascii_alphanumeric()
            || start == '_'
            || (WORD_STAND_INS..OTHER_STAND_INS).contains(&start.into());
        stand_in(is_word, KINDS + self.runs[self.run_of(c)].1)
    }

    /// The stand-ins that start those of the named clusters that are among `members`.
    fn named_starters(&self, members: &Members) -> Set {
        let named = self.clusters.iter().filter(|(cluster, _)| members.has_cluster(cluster));
        classes::of_chars(named.map(|&(_, kind)| self.starter(kind)))
    }

    /// What matches the spellings of what an atom matches.
    pub fn spell(&self, atom: Atom) -> Hir {
        let set = &atom.members.set;
        let mut kinds: Vec<u32> =
            self.runs_in(set).into_iter().map(|run| self.runs[run].1).collect();
        kinds.sort_unstable();
        kinds.dedup();
        let has = |c: char| classes::contains(set, c);
        let mut starts = classes::span('\0', '\x7F');
        starts.intersect(set);
        if !set.is_ascii() || has('\r') {
            starts.union(&classes::of_chars(kinds.iter().map(|&kind| self.starter(kind))));
        }
        if !self.has_clusters {
            return class(starts);
        }
        starts.union(&self.named_starters(&atom.members));
        if !atom.is_class {
            let within = |kind: &u32| [true, false].map(|is_word| stand_in(is_word, KINDS + kind));
            starts.union(&classes::of_chars(kinds.iter().flat_map(within)));
            return class(starts);
        }
        if !self.keeps_returns {
            starts.difference(&classes::of_chars(['\r']));
        }
        let sub = class(continuations()).into();
        let rest = Hir::repetition(hir::Repetition { min: 0, max: None, greedy: true, sub });
        let cluster = Hir::concat(vec![class(starts), rest]);
        match has('\r') && has('\n') {
            true => Hir::alternation(vec![Hir::literal(*b"\r\n"), cluster]),
            false => cluster,
        }
    }
}
