//! Finding the matches of a call's pattern in its string.

use std::ops::Range;
use std::rc::Rc;

use hashbrown::HashMap;
use regex_automata::Input;
use regex_automata::util::captures::Captures;
use rexx_error::Interrupt;

use super::bytes::ByteEscape;
use super::pattern::{self, Pattern, PatternFault, Subject};
use super::spelling::Spelling;
use rexx_runtime::prelude::*;

/// The most compiled patterns that are kept for each sort of string.
const REMEMBERED: usize = 64;

/// The spellings of a string of this many bytes are kept, so that a loop over it stays linear.
const LONG: usize = 256;

/// About the most memory that compiling takes for one byte of a pattern.
const COMPILING_BYTES: usize = 8 << 10;

#[derive(Default)]
struct PatternCache {
    /// The compiled patterns, indexed by [`Subject`] and then by the pattern's text.
    patterns: [HashMap<Vec<u8>, Rc<Pattern>>; 5],
    /// The spellings of the last long string, by pattern and by whether its clusters were composed.
    spellings: Vec<(Rc<Pattern>, bool, Rc<Spelling>)>,
}

pub(super) struct Search<'a> {
    pub pattern: Rc<Pattern>,
    string: &'a Str,
    /// The spelling of a string that ends with this one, and where this one starts in each.
    spelling: Option<(Rc<Spelling>, [usize; 2])>,
    groups: Captures,
    interrupt: Interrupt,
    /// Where the next search starts, and where the last match ended, in what is matched.
    offset: usize,
    previous_end: Option<usize>,
}

fn compiled(call: &mut Call, source: &Str, subject: Subject) -> Result<Rc<Pattern>> {
    let known = &mut call.program.state().part::<PatternCache>().patterns[subject as usize];
    if let Some(pattern) = known.get(source.bytes()) {
        return Ok(pattern.clone());
    }
    if known.len() >= REMEMBERED {
        known.clear();
    }
    // Only classes take much memory to compile, and each starts with a backslash or a bracket.
    let classes = source.bytes().iter().filter(|byte| matches!(byte, b'\\' | b'[')).count();
    memory::expect_each(classes + source.len() / 16, COMPILING_BYTES)?;
    if source.len() > pattern::MOST_BYTES {
        let limit = format!("the limit is {} MiB", pattern::MOST_BYTES >> 20);
        return Err(call.must_be(0, "a regular expression").because(limit));
    }
    match Pattern::new(source.bytes(), subject, call.program.interrupt()) {
        Ok(pattern) => {
            let known = &mut call.program.state().part::<PatternCache>().patterns[subject as usize];
            Ok(known.entry(source.bytes().to_vec()).or_insert(pattern.into()).clone())
        }
        Err(PatternFault::Raised(error)) => Err(error),
        Err(PatternFault::Wrong(why)) => {
            call.program.interrupt().check()?;
            Err(call.must_be(0, "a regular expression").because(why))
        }
    }
}

/// Whether `string` is the very end of `whole`, in the same memory.
fn is_end_of(whole: &Str, string: &Str) -> bool {
    whole.bytes().as_ptr_range().end == string.bytes().as_ptr_range().end
        && whole.len().checked_sub(string.len()).is_some_and(|start| whole.is_boundary(start))
}

fn spelled(
    call: &mut Call,
    pattern: &Rc<Pattern>,
    string: &Str,
    composes: bool,
) -> Result<Option<Rc<Spelling>>> {
    let Some(alphabet) = &pattern.alphabet else { return Ok(None) };
    if string.len() < LONG {
        return Ok(Some(
            Spelling::new(string, alphabet, composes, call.program.interrupt())?.into(),
        ));
    }
    let kept = &mut call.program.state().part::<PatternCache>().spellings;
    kept.retain(|(.., spelling)| is_end_of(&spelling.original, string));
    if let Some((.., spelling)) =
        kept.iter().find(|it| Rc::ptr_eq(&it.0, pattern) && it.1 == composes)
    {
        return Ok(Some(spelling.clone()));
    }
    kept.truncate(REMEMBERED / 4);
    let spelling = Rc::new(Spelling::new(string, alphabet, composes, call.program.interrupt())?);
    let kept = &mut call.program.state().part::<PatternCache>().spellings;
    kept.push((pattern.clone(), composes, spelling.clone()));
    Ok(Some(spelling))
}

impl<'a> Search<'a> {
    /// A search for the first argument in the second, from its start.
    pub fn new(call: &mut Call<'a>) -> Result<Search<'a>> {
        let source = ByteEscape::IN_PATTERN.expand(call.arguments.string(0))?;
        let string = call.arguments.string(1);
        let wants_equivalents = source.string_type() == StringType::Text;
        let subject = match string.string_type() {
            StringType::Bytes => Subject::Bytes,
            StringType::Codepoints if wants_equivalents => Subject::EquivalentCodePoints,
            StringType::Codepoints => Subject::CodePoints,
            _ if string.is_wide() => Subject::Clusters,
            _ => Subject::Ascii,
        };
        let pattern = compiled(call, &source.convert(string.string_type())?, subject)?;
        let composes = wants_equivalents && string.string_type() == StringType::Graphemes;
        // An ASCII string needs no respelling.
        let spelling = match string.is_wide() {
            true => spelled(call, &pattern, string, composes)?,
            false => None,
        };
        let spelling = spelling.map(|spelling| {
            let skipped = spelling.original.len() - string.len();
            let start = [skipped, spelling.spelled_offset(skipped)];
            (spelling, start)
        });
        let groups = pattern.regex.create_captures();
        let interrupt = call.program.interrupt().clone();
        Ok(Search { pattern, string, spelling, groups, interrupt, offset: 0, previous_end: None })
    }

    /// Makes the next match start no earlier than this boundary of the string.
    pub fn skip_to(&mut self, offset: usize) {
        self.offset = match &self.spelling {
            Some((spelling, start)) => spelling.spelled_offset(start[0] + offset) - start[1],
            None => offset,
        };
    }

    fn is_boundary(&self, offset: usize) -> bool {
        let has_clusters = self.pattern.alphabet.as_ref().is_some_and(|it| it.has_clusters);
        let spelling = self.spelling.as_ref();
        spelling
            .is_none_or(|(spelling, start)| spelling.is_boundary(start[1] + offset, has_clusters))
    }

    /// The offsets of the next match that neither overlaps the last nor splits a character.
    pub fn next_match(&mut self) -> Result<Option<Range<usize>>> {
        let haystack = match &self.spelling {
            Some((spelling, start)) => &spelling.bytes[start[1]..],
            None => self.string.bytes(),
        };
        while self.offset <= haystack.len() {
            let input = Input::new(haystack).range(self.offset..);
            self.interrupt.check()?;
            self.pattern.search(input, &mut self.groups, &self.interrupt)?;
            let Some(whole) = self.groups.get_group(self.pattern.whole) else { break };
            let mut groups = self.groups.iter().skip(self.pattern.whole).flatten();
            let is_whole = groups.all(|it| self.is_boundary(it.start) && self.is_boundary(it.end));
            if is_whole && self.previous_end != Some(whole.end) {
                (self.offset, self.previous_end) = (whole.end, Some(whole.end));
                return Ok(self.group(0));
            }
            self.offset = whole.start + 1;
        }
        Ok(None)
    }

    /// The offsets of a group in the last match, if it took part. Group 0 is the whole.
    pub fn group(&self, number: usize) -> Option<Range<usize>> {
        let found = self.groups.get_group(self.pattern.whole + number)?;
        let original = |offset: usize| match &self.spelling {
            Some((spelling, start)) => spelling.original_offset(start[1] + offset) - start[0],
            None => offset,
        };
        Some(original(found.start)..original(found.end))
    }
}
