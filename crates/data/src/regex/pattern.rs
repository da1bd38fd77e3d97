//! Compiling a pattern for one sort of string.

use std::fmt::Write;

use regex_automata::meta::{self, Regex};
use regex_automata::util::captures::Captures;
use regex_automata::{Input, PatternID};
use regex_syntax::ast::{self, Ast};
use regex_syntax::hir::{self, Class, ClassBytes, ClassBytesRange, Hir, HirKind};
use rexx_error::{Error, Interrupt, memory};

use super::alphabet::{self, Alphabet};
use super::classes::{self, Set};
use super::lower::{Atom, Setting, lower};
use super::stepwise::{Slot, Stepwise};

const TOO_BIG: &str = "it is too big, with its repetitions written out";

/// The most bytes in a pattern.
pub(super) const MOST_BYTES: usize = 1 << 20;

/// The most capturing groups in a pattern.
const MOST_GROUPS: usize = 2_000;

/// About the most memory that building the matchers takes for each state, and in all.
const BYTES_FOR_A_STATE: usize = 512;
const MOST_BUILDING_BYTES: usize = 96 << 20;

/// The most memory that the library may set aside for the groups of all states.
const MOST_GROUP_BYTES: usize = 2 << 20;

/// A pattern that takes at most this many steps for a byte is always left to the library.
const SMALL_COST: usize = 1_000;

/// The most steps that the library may take with a larger pattern: about a second's work.
const MOST_STEPS: usize = 1 << 27;

/// The reason why a pattern could not be compiled.
#[derive(Debug, thiserror::Error)]
pub(super) enum PatternFault {
    /// The pattern is wrong, for this reason.
    #[error("{0}")]
    Wrong(String),
    #[error(transparent)]
    Raised(Error),
}

impl From<&str> for PatternFault {
    fn from(reason: &str) -> PatternFault {
        PatternFault::Wrong(reason.into())
    }
}

/// The sort of string that a pattern is compiled for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Subject {
    Bytes,
    /// A string of a Unicode type in which every character is one byte.
    Ascii,
    CodePoints,
    /// Code points, in which a literal also finds its decomposition.
    EquivalentCodePoints,
    Clusters,
}

pub(super) struct Pattern {
    pub regex: Regex,
    /// The alphabet in which strings are respelled. Without one, a string is matched as it is.
    pub alphabet: Option<Alphabet>,
    /// The matcher's group that is the whole match. The program's groups follow it.
    pub whole: usize,
    /// The searcher for a large pattern, and the longest string that is still left to the library.
    stepwise: Option<(Stepwise, Option<usize>)>,
}

impl Pattern {
    /// The pattern, or why it is wrong.
    pub fn new(
        source: &[u8],
        subject: Subject,
        interrupt: &Interrupt,
    ) -> Result<Pattern, PatternFault> {
        let text = match subject {
            Subject::Bytes => with_escapes(source),
            _ => String::from_utf8_lossy(source).into_owned(),
        };
        let ast = ast::parse::Parser::new()
            .parse(&text)
            .map_err(|it| PatternFault::Wrong(it.kind().to_string()))?;
        let setting = Setting {
            is_unicode: subject != Subject::Bytes,
            decomposes: subject == Subject::EquivalentCodePoints,
            ..Setting::default()
        };
        let (hir, alphabet) = match subject {
            Subject::Bytes => (lower(&ast, setting, interrupt, as_bytes)?, None),
            Subject::Ascii => (
                lower(
                    &ast,
                    Setting { has_clusters: true, is_ascii: true, ..setting },
                    interrupt,
                    as_ascii,
                )?,
                None,
            ),
            _ => respelled(&ast, setting, subject == Subject::Clusters, interrupt)?,
        };
        let whole = usize::from(subject == Subject::Clusters);
        let groups = hir.properties().explicit_captures_len();
        if groups > MOST_GROUPS + whole {
            return Err(PatternFault::Wrong(format!("the limit is {MOST_GROUPS} groups")));
        }
        let states = estimated_states(&hir);
        let group_bytes = states.saturating_mul(4 * (groups + 1) * size_of::<Slot>());
        let building = states.saturating_mul(BYTES_FOR_A_STATE).min(MOST_BUILDING_BYTES);
        memory::expect(building + group_bytes.min(MOST_GROUP_BYTES))
            .map_err(PatternFault::Raised)?;
        let config = meta::Config::new().utf8_empty(false);
        let regex = Regex::builder().configure(config).build_from_hir(&hir).map_err(|_| TOO_BIG)?;
        let cost = states.saturating_mul(1 + groups / 16);
        // The library finds plain text without a Pike VM.
        let is_large = cost > SMALL_COST && !hir.properties().is_alternation_literal();
        let longest = (group_bytes <= MOST_GROUP_BYTES).then(|| MOST_STEPS / cost);
        let stepwise = match is_large {
            true => Some((Stepwise::new(&hir).ok_or(TOO_BIG)?, longest)),
            false => None,
        };
        Ok(Pattern { regex, alphabet, whole, stepwise })
    }

    /// Finds the first match in `input`, and puts it in `groups`.
    #[inline]
    pub fn search(
        &self,
        input: Input,
        groups: &mut Captures,
        interrupt: &Interrupt,
    ) -> Result<(), Error> {
        let Some((stepwise, longest)) = &self.stepwise else {
            self.regex.search_captures(&input, groups);
            return Ok(());
        };
        let is_cheap = |input: &Input| longest.is_some_and(|it| input.get_span().len() <= it);
        groups.set_pattern(None);
        match if is_cheap(&input) { Some(input) } else { stepwise.narrow(input) } {
            Some(input) if is_cheap(&input) => self.regex.search_captures(&input, groups),
            Some(input) => {
                if let Some(slots) = stepwise.search(&input, interrupt)? {
                    groups.set_pattern(Some(PatternID::ZERO));
                    groups.slots_mut().copy_from_slice(&slots);
                }
            }
            None => {}
        }
        Ok(())
    }

    /// The name, if any, of each of the program's groups, after one for the whole match.
    pub fn group_names(&self) -> impl Iterator<Item = Option<&str>> {
        self.regex.group_info().pattern_names(Default::default()).skip(self.whole)
    }
}

/// About how many states the matcher has, with the repetitions written out.
fn estimated_states(hir: &Hir) -> usize {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) | HirKind::Class(Class::Bytes(_)) => 1,
        HirKind::Class(Class::Unicode(set)) if set.is_ascii() => 1,
        HirKind::Class(Class::Unicode(set)) => 3 + set.ranges().len(),
        HirKind::Literal(literal) => literal.0.len(),
        HirKind::Capture(group) => estimated_states(&group.sub).saturating_add(2),
        HirKind::Repetition(repeated) => {
            let times = repeated.max.unwrap_or(repeated.min).max(1) as usize;
            estimated_states(&repeated.sub).saturating_add(1).saturating_mul(times)
        }
        HirKind::Concat(parts) | HirKind::Alternation(parts) => {
            parts.iter().map(estimated_states).fold(1, usize::saturating_add)
        }
    }
}

fn with_escapes(source: &[u8]) -> String {
    source.iter().fold(String::new(), |mut text, &byte| {
        let _ = match byte.is_ascii() {
            true => text.write_char(byte.into()),
            false => write!(text, "\\x{byte:02X}"),
        };
        text
    })
}

fn bytes_up_to(last: char, mut set: Set) -> Hir {
    set.intersect(&classes::span('\0', last));
    let ranges = set.iter().map(|it| ClassBytesRange::new(it.start() as u8, it.end() as u8));
    Hir::class(Class::Bytes(ClassBytes::new(ranges)))
}

fn as_bytes(atom: Atom) -> Hir {
    match atom.is_unicode {
        true => Hir::class(Class::Unicode(atom.members.set)),
        false => bytes_up_to('\u{FF}', atom.members.set),
    }
}

fn as_ascii(atom: Atom) -> Hir {
    bytes_up_to('\x7F', atom.members.set)
}

fn respelled(
    ast: &Ast,
    setting: Setting,
    has_clusters: bool,
    interrupt: &Interrupt,
) -> Result<(Hir, Option<Alphabet>), &'static str> {
    let setting = Setting { has_clusters, ..setting };
    let (mut sets, mut clusters) = (Vec::new(), Vec::new());
    let outline = lower(ast, setting, interrupt, |atom| {
        sets.push(atom.members.set);
        clusters.extend(atom.members.clusters.into_keys());
        Hir::literal(*b"x")
    })?;
    let keeps_returns = !has_clusters || outline.properties().look_set().contains_anchor_crlf();
    let alphabet =
        Alphabet::new(sets, clusters, has_clusters, keeps_returns, interrupt).ok_or(TOO_BIG)?;
    if !has_clusters {
        return Ok((lower(ast, setting, interrupt, |atom| alphabet.spell(atom))?, Some(alphabet)));
    }
    let setting = Setting { sees_crlf: true, group_shift: 1, ..setting };
    let sub = lower(ast, setting, interrupt, |atom| alphabet.spell(atom))?.into();
    let whole = Hir::capture(hir::Capture { index: 1, name: None, sub });
    Ok((Hir::concat(vec![whole, alphabet::cluster_end()]), Some(alphabet)))
}
