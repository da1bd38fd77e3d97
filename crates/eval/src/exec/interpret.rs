//! INTERPRET, and its cache of lowered code.
//!
//! Each code unit has two caches. `strings` is keyed by the exact text. `shapes` is keyed by the
//! text's *shape*, in which each plain constant is replaced by a marker byte, so that `x = 1` and
//! `x = 2` share code that takes the constant as a parameter. Except for the first few strings, a
//! key is cached only when it is seen again. A full cache is emptied, not trimmed.
//!
//! Invariants: code is shared by shape only for ASCII text that is not watched, since a trace must
//! show the string's own clauses. Both caches are cleared when the parser's options change or other
//! text is added to the code unit, since that may change what a string means.

use std::hash::BuildHasher;
use std::rc::Rc;
use std::sync::Arc;

use hashbrown::HashMap;
use rexx_error::{Error, Location, Result, Source, Span};
use rexx_parser::{PlainLiteral, plain_literals};
use rexx_value::{Builder, Str, StringType, Value, memory};
use smallvec::SmallVec;

use super::blocks::{Flow, run_block};
use super::compiled::EntryPoint;
use super::machine::Machine;
use super::{modules, routines};
use crate::ir::Slot;
use crate::lower::SourceKind;

const MAX_CACHE_ENTRIES: usize = 2048;
const MAX_CACHED_LENGTH: usize = 8192;
/// While the cache holds fewer strings than this, a string is cached the first time that it runs.
const EAGER_ENTRIES: usize = 64;
/// Stands for an unquoted constant in a shape's key. Only ASCII text has a shape, so it is unique.
const UNQUOTED_MARK: &[u8] = b"\xFE";
/// Stands for a quoted constant in a shape's key.
const QUOTED_MARK: &[u8] = b"\xFF";

/// A bounded cache, keyed by text or by shape.
struct CodeCache<T> {
    by_key: HashMap<Box<[u8]>, T>,
    /// A direct-mapped table of the hashes of recent keys. Most keys never recur, so this is all
    /// that is stored for them.
    seen: Vec<u64>,
}

impl<T> Default for CodeCache<T> {
    fn default() -> CodeCache<T> {
        CodeCache { by_key: HashMap::new(), seen: Vec::new() }
    }
}

impl<T> CodeCache<T> {
    /// Records a key that is not cached, and returns whether it has been seen before.
    fn has_seen(&mut self, key: &[u8]) -> bool {
        let hash = self.by_key.hasher().hash_one(key);
        if self.seen.is_empty() {
            self.seen = vec![0; 2 * MAX_CACHE_ENTRIES];
        }
        std::mem::replace(&mut self.seen[hash as usize % (2 * MAX_CACHE_ENTRIES)], hash) == hash
    }

    fn keep(&mut self, key: &[u8], kept: T) {
        if self.by_key.len() >= MAX_CACHE_ENTRIES {
            self.by_key.clear();
        }
        self.by_key.insert(key.into(), kept);
    }
}

/// A constant taken from an INTERPRET string, and whether it is part of a compound variable's tail.
type Constant = (Value, bool);

/// The code for a string, and the string's constants if the code is shared by shape.
type KnownString = (Rc<EntryPoint>, Option<Rc<[Constant]>>);

/// The INTERPRET caches of one code unit.
#[derive(Default)]
pub(super) struct InterpretCache {
    strings: CodeCache<KnownString>,
    /// `None` for a shape in which some constant cannot be a parameter.
    shapes: CodeCache<Option<Rc<EntryPoint>>>,
}

impl InterpretCache {
    pub fn clear(&mut self) {
        self.strings.by_key.clear();
        self.shapes.by_key.clear();
    }
}

/// The values that [`Slot::TAIL_PARAMETERS`] held for an outer INTERPRET string, saved while an
/// inner one runs.
type Displaced = SmallVec<[Option<Value>; Slot::TAIL_PARAMETERS.len()]>;

/// Runs `text` in the current routine. `line` is the line of the INTERPRET clause.
pub(super) fn interpret(machine: &mut Machine, text: &[u8], line: u32) -> Result<Flow> {
    let outer = machine.running.begin_interpreting(line);
    let mut displaced = Displaced::new();
    let outcome = lowered(machine, text, &mut displaced).and_then(|entry| {
        let outcome = routines::nest(machine, |machine| {
            machine.calls.descend();
            let outcome = run_block(machine, &entry.block);
            machine.calls.ascend();
            outcome
        });
        outcome.map_err(|fault| relocate(fault, &entry, text))
    });
    for (slot, value) in Slot::TAIL_PARAMETERS.into_iter().zip(displaced) {
        machine.variables.replace_simple(slot, value);
    }
    machine.running.end_interpreting(outer);
    outcome.map_err(Error::leaving_call)
}

/// Returns the code for `text`, from a cache or by lowering it, and sets its parameters.
#[inline(always)]
fn lowered(
    machine: &mut Machine,
    text: &[u8],
    displaced: &mut Displaced,
) -> Result<Rc<EntryPoint>> {
    // A trace or debugger must see the string's own clauses, not those of its shape.
    let may_share = !machine.is_watched();
    let known = machine.running.code().interpreted().strings.by_key.get(text).cloned();
    match known {
        Some((entry, None)) => return Ok(entry),
        Some((entry, Some(constants))) if may_share => {
            constants
                .iter()
                .for_each(|constant| add_parameter(machine, constant.clone(), displaced));
            return Ok(entry);
        }
        _ => {}
    }
    let may_be_kept = text.len() <= MAX_CACHED_LENGTH;
    let comes_again = may_be_kept && machine.running.code().interpreted().strings.has_seen(text);
    if may_be_kept
        && may_share
        && text.is_ascii()
        && let Some(entry) = by_shape(machine, text, displaced)?
    {
        if comes_again {
            let constants = plain_literals(text)
                .map(|literal| constant(text, &literal))
                .collect::<Result<_>>()?;
            machine
                .running
                .code()
                .interpreted()
                .strings
                .keep(text, (entry.clone(), Some(constants)));
        }
        return Ok(entry);
    }
    let entry = modules::read_more(machine, &source_of(text)?, SourceKind::Interpreted)?;
    let strings = &mut machine.running.code().interpreted().strings;
    if comes_again || may_be_kept && strings.by_key.len() < EAGER_ENTRIES {
        strings.keep(text, (entry.clone(), None));
    }
    Ok(entry)
}

#[inline(always)]
fn constant(text: &[u8], literal: &PlainLiteral) -> Result<Constant> {
    let spelling = Str::new(&text[literal.value.clone()], StringType::Bytes)?;
    Ok((Value::preread_whole(spelling), literal.is_in_tail))
}

#[inline(always)]
fn add_parameter(machine: &mut Machine, (value, is_in_tail): Constant, displaced: &mut Displaced) {
    if is_in_tail && let Some(&slot) = Slot::TAIL_PARAMETERS.get(displaced.len()) {
        displaced.push(machine.variables.replace_simple(slot, Some(value.clone())));
    }
    machine.running.add_parameter(value);
}

fn source_of(text: &[u8]) -> Result<Arc<Source>> {
    Ok(Arc::new(Source::interpreted(memory::copy(text)?)))
}

/// Returns the code for the shape of an ASCII string, with the string's constants as its
/// parameters.
#[inline(never)]
fn by_shape(
    machine: &mut Machine,
    text: &[u8],
    displaced: &mut Displaced,
) -> Result<Option<Rc<EntryPoint>>> {
    let (mut shape, mut copied) = (Builder::default(), 0);
    for literal in plain_literals(text) {
        shape.push(&text[copied..literal.token.start])?;
        shape.push(if literal.token == literal.value { UNQUOTED_MARK } else { QUOTED_MARK })?;
        copied = literal.token.end;
        add_parameter(machine, constant(text, &literal)?, displaced);
    }
    shape.push(&text[copied..])?;
    let (shape, mut kept) = (shape.bytes(), machine.running.code().interpreted());
    if let Some(entry) = kept.shapes.by_key.get(shape) {
        return Ok(entry.clone());
    }
    if copied == 0 || !kept.shapes.has_seen(shape) {
        return Ok(None);
    }
    drop(kept);
    let entry =
        modules::read_shape(machine, &source_of(text)?, &plain_literals(text).collect::<Vec<_>>())?;
    machine.running.code().interpreted().shapes.keep(shape, entry.clone());
    Ok(entry)
}

fn constants(text: &[u8]) -> impl Iterator<Item = Span> {
    plain_literals(text).map(|constant| Span::new(constant.token.start, constant.token.end))
}

/// Makes an error show the string that was interpreted, not the one that its shape was read from.
#[cold]
fn relocate(fault: Error, entry: &EntryPoint, text: &[u8]) -> Error {
    let Some(first) = entry.block.first().map(|first| &first.clause.location.source) else {
        return fault;
    };
    let Some(Ok(source)) = (first.text() != text).then(|| source_of(text)) else { return fault };
    let moved = |offset: u32| {
        let passed =
            constants(first.text()).zip(constants(text)).take_while(|(old, _)| old.end <= offset);
        passed.last().map_or(offset, |(old, new)| offset - old.end + new.end)
    };
    fault.relocated(|Location { source: old, span }| {
        let span = || Span { start: moved(span.start), end: moved(span.end) };
        Arc::ptr_eq(old, first).then(|| Location { source: source.clone(), span: span() })
    })
}
