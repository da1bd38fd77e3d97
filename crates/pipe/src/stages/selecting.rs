//! The stages that pass some records to the primary output, and the rest to the secondary.

use std::collections::VecDeque;

use rexx_mainframe::failure::{CommandResult, unsupported};
use rexx_mainframe::words::look_up;
use rexx_runtime::words::upper;
use rexx_streams::Side;
use rexx_value::{Str, View};

use super::gateways::hold;
use super::routing::{by_test, dividing, inverse, pass_rest};
use super::{all, pick};
use crate::arguments::StageOperands;
use crate::link::Predicate;
use crate::matching::{MatchOptions, Needle, SearchTarget, character_end};
use crate::port::{PRIMARY, Port, SECONDARY, Stage, other_stream, stage};
use crate::range::Range;

type PredicateMaker = fn(&mut StageOperands) -> CommandResult<Predicate>;

/// The stages that apply a predicate to each record, and so can be the operand of ZONE or FRTARGET.
const TESTS: &[(&str, PredicateMaker)] = &[
    ("ABBREV", abbrev),
    ("ALL", all::expression),
    ("BETWEEN", |arguments| between(arguments, true)),
    ("FIND", |arguments| find(arguments, false)),
    ("INSIDE", |arguments| between(arguments, false)),
    ("Locate", locate),
    ("NFIND NOTFIND", |arguments| find(arguments, false).map(inverse)),
    ("NLOCate NOTLOCate", |arguments| locate(arguments).map(inverse)),
    ("NOTINSide NINSide", |arguments| between(arguments, false).map(inverse)),
    ("OUTSIDE", |arguments| between(arguments, true).map(inverse)),
    ("PICK", pick::test),
    ("STRFIND", |arguments| find(arguments, true)),
    ("STRNFIND", |arguments| find(arguments, true).map(inverse)),
    ("VERIFY", verify),
];

type SelectionMaker = fn(&mut StageOperands) -> CommandResult<Selection>;

/// The stages that divide their input at one record, or can run a stage that does.
const DIVIDERS: &[(&str, SelectionMaker)] = &[
    ("CASEI", casei),
    ("FRLABel FROMLABel", |arguments| at_label(arguments, false, SECONDARY)),
    ("FRTARGET FROMTARGET", |arguments| at_target(arguments, SECONDARY)),
    ("STRFRLABel STRFROMLABel", |arguments| at_label(arguments, true, SECONDARY)),
    ("STRTOLABel", |arguments| at_label(arguments, true, PRIMARY)),
    ("STRWHILElabel", |arguments| while_label(arguments, true)),
    ("TOLABel", |arguments| at_label(arguments, false, PRIMARY)),
    ("TOTARGET", |arguments| at_target(arguments, PRIMARY)),
    ("WHILELABel", |arguments| while_label(arguments, false)),
    ("ZONE", zone),
];

/// A selection stage whose operands have been read.
pub(super) struct Selection {
    test: Predicate,
    /// How the first record that passes the test divides the input. Without this, each record is
    /// tested for itself.
    cut: Option<Cut>,
}

struct Cut {
    /// The output for the records before the cut.
    first: usize,
    /// Whether the record that passes the test goes to that output too.
    includes_it: bool,
}

impl Selection {
    fn dividing(test: Predicate, includes_it: bool, first: usize) -> CommandResult<Selection> {
        Ok(Selection { test, cut: Some(Cut { first, includes_it }) })
    }

    /// Makes the test look at an edited copy of each record.
    fn viewing(self, view: impl Fn(&Str) -> rexx_error::Result<Str> + 'static) -> Selection {
        let Selection { mut test, cut } = self;
        Selection { test: Box::new(move |record| test(&view(record)?)), cut }
    }

    pub fn stage(self) -> CommandResult<Stage> {
        match self.cut {
            Some(Cut { first, includes_it }) => dividing(self.test, includes_it, first),
            None => by_test(self.test),
        }
    }
}

pub(super) fn is_selection(name: &str) -> bool {
    look_up(name, TESTS).is_some() || look_up(name, DIVIDERS).is_some()
}

/// Reads the operands of the selection stage with this name.
pub(super) fn named(arguments: &mut StageOperands, name: &str) -> CommandResult<Selection> {
    match (look_up(name, TESTS), look_up(name, DIVIDERS)) {
        (Some(maker), _) => Ok(Selection { test: arguments.nested(maker)?, cut: None }),
        (_, Some(maker)) => arguments.nested(maker),
        _ => unsupported(format!("{name} as the operand of this stage")),
    }
}

/// Reads a selection stage that is the operand of another stage. After REVERSE, it sees each record
/// backwards.
fn inner(arguments: &mut StageOperands) -> CommandResult<Selection> {
    let reverses = arguments.has("REVERSE");
    let name = upper(arguments.required_word("a stage")?);
    let selection = named(arguments, &name)?;
    Ok(if reverses { selection.viewing(|record| record.reversed()) } else { selection })
}

/// Makes ZONE, which applies another selection stage to a part of each record.
fn zone(arguments: &mut StageOperands) -> CommandResult<Selection> {
    let range = arguments.required_range()?;
    Ok(inner(arguments)?.viewing(move |record| range.part(record)))
}

/// Makes the test of ABBREV, which selects a record whose first word abbreviates the operand.
fn abbrev(arguments: &mut StageOperands) -> CommandResult<Predicate> {
    let (word, least) = (arguments.word(), arguments.number().unwrap_or(0));
    let (options, word) = (MatchOptions::read(arguments), arguments.text(word)?);
    let word = options.key(word)?;
    Ok(Box::new(move |record| {
        let first = record.slice(0..record.find(b" ", 0).unwrap_or(record.len()))?;
        Ok(first.count() >= least && View::starts_with(&word, options.key(first)?.bytes()))
    }))
}

/// Makes CASEI, which runs another selection stage with its operands and each record in
/// upper case.
fn casei(arguments: &mut StageOperands) -> CommandResult<Selection> {
    let text = arguments.remainder();
    let text = arguments.text(&text)?.upper()?;
    let mut operands = arguments.with_text(text.bytes());
    let selection = inner(&mut operands)?;
    operands.end()?;
    Ok(selection.viewing(|record| record.upper()))
}

/// Makes the test of LOCATE, which selects a record that has a string in one of the given ranges.
/// With no string, it selects a record that is long enough to reach a range.
fn locate(arguments: &mut StageOperands) -> CommandResult<Predicate> {
    let (options, ranges) = (MatchOptions::read(arguments), arguments.ranges()?);
    let is_any = arguments.has("ANYof");
    let wanted = if arguments.is_empty() { Vec::new() } else { arguments.required_string()? };
    let target = match is_any {
        true => SearchTarget::any_of(arguments, &wanted, options)?,
        false => SearchTarget::of(Needle::new(arguments, &wanted, options)?),
    };
    Ok(Box::new(move |record| {
        for range in &ranges {
            let span = range.span(record)?;
            if !span.is_empty()
                && (wanted.is_empty() || target.find(record, span, false)?.is_some())
            {
                return Ok(true);
            }
        }
        Ok(false)
    }))
}

/// Makes the test of VERIFY, which selects a record whose range holds only the given characters.
fn verify(arguments: &mut StageOperands) -> CommandResult<Predicate> {
    let (options, range) =
        (MatchOptions::read(arguments), arguments.range()?.unwrap_or(Range::WHOLE));
    let allowed = arguments.required_string()?;
    let allowed = SearchTarget::any_of(arguments, &allowed, options)?;
    Ok(Box::new(move |record| Ok(allowed.find(record, range.span(record)?, true)?.is_none())))
}

/// Reads the string that a stage looks for. The STR forms of the stages take a delimited string,
/// and the others take the rest of their text.
fn label(
    arguments: &mut StageOperands,
    is_delimited: bool,
) -> CommandResult<(Vec<u8>, MatchOptions)> {
    if !is_delimited {
        return Ok((arguments.remainder(), MatchOptions::new(arguments, false)));
    }
    let options = MatchOptions::read(arguments);
    Ok((arguments.required_string()?, options))
}

fn starts_with(needle: Needle) -> Predicate {
    Box::new(move |record| Ok(needle.end_at(record, 0)?.is_some()))
}

/// Makes the test of FIND, which selects a record that starts with the operand. In the operand a
/// blank stands for any character, and an underscore for a blank.
fn find(arguments: &mut StageOperands, is_delimited: bool) -> CommandResult<Predicate> {
    let (pattern, options) = label(arguments, is_delimited)?;
    let needle = |piece: &[u8]| {
        let piece: Vec<u8> =
            piece.iter().map(|&byte| if byte == b'_' { b' ' } else { byte }).collect();
        Needle::new(arguments, &piece, options)
    };
    let pieces: Vec<Needle> =
        pattern.split(|&byte| byte == b' ').map(needle).collect::<CommandResult<_>>()?;
    Ok(Box::new(move |record| {
        let mut offset = 0;
        for (index, piece) in pieces.iter().enumerate() {
            if index > 0 {
                if offset == record.len() {
                    return Ok(false);
                }
                offset = character_end(record, offset);
            }
            let Some(end) = piece.end_at(record, offset)? else { return Ok(false) };
            offset = end;
        }
        Ok(true)
    }))
}

/// Makes the test of BETWEEN and INSIDE, which select groups of records. A group starts at one
/// string, and ends at another or after a count. `has_ends` selects the records with those strings
/// too.
fn between(arguments: &mut StageOperands, has_ends: bool) -> CommandResult<Predicate> {
    let (first, options) = label(arguments, true)?;
    let mut opens = starts_with(Needle::new(arguments, &first, options)?);
    let size = arguments.number::<usize>().map(|size| size.saturating_sub(has_ends.into()));
    let last = if size.is_none() { arguments.required_string()? } else { Vec::new() };
    let (mut closes, mut left) = (starts_with(Needle::new(arguments, &last, options)?), 0);
    Ok(Box::new(move |record| {
        if left == 0 {
            let is_opening = opens(record)?;
            left = if is_opening { size.unwrap_or(usize::MAX) } else { 0 };
            return Ok(is_opening && has_ends);
        }
        let is_closing = size.is_none() && closes(record)?;
        left = if is_closing { 0 } else { left - 1 };
        Ok(has_ends || !is_closing)
    }))
}

/// Makes TOLABEL, FRLABEL and their STR forms, which switch outputs at the first record that starts
/// with a string. The records before it go to the output `first`.
fn at_label(
    arguments: &mut StageOperands,
    is_delimited: bool,
    first: usize,
) -> CommandResult<Selection> {
    let is_any_case = is_delimited && arguments.any_case();
    let choice = is_delimited.then(|| arguments.keyword("INCLusive EXCLusive")).flatten();
    let includes_it =
        choice.as_deref() == Some(if first == PRIMARY { "INCLUSIVE" } else { "EXCLUSIVE" });
    let options = MatchOptions::new(arguments, is_any_case);
    let label = label(arguments, is_delimited)?.0;
    Selection::dividing(starts_with(Needle::new(arguments, &label, options)?), includes_it, first)
}

/// Makes WHILELABEL, which selects records until one does not start with a string.
fn while_label(arguments: &mut StageOperands, is_delimited: bool) -> CommandResult<Selection> {
    let (label, options) = label(arguments, is_delimited)?;
    Selection::dividing(
        inverse(starts_with(Needle::new(arguments, &label, options)?)),
        false,
        PRIMARY,
    )
}

/// Makes TOTARGET and FRTARGET, which switch outputs at the first record that another stage
/// selects. The records before it go to the output `first`.
fn at_target(arguments: &mut StageOperands, first: usize) -> CommandResult<Selection> {
    match inner(arguments)? {
        Selection { test, cut: None } => Selection::dividing(test, false, first),
        _ => unsupported("a stage that divides its input, as the operand of this stage,"),
    }
}

/// Makes TAKE and DROP, which send the first or last few records to the output `counted`, and the
/// rest to the other output.
pub(super) fn counting(arguments: &mut StageOperands, counted: usize) -> CommandResult<Stage> {
    let is_last = arguments.keyword("FIRST LAST").as_deref() == Some("LAST");
    let mut count = arguments.count().unwrap_or(1);
    if arguments.has("BYTES") {
        return stage(async move |port| match is_last {
            true => last_characters(port, count, counted).await,
            false => first_characters(port, count, counted).await,
        });
    }
    if is_last {
        return stage(async move |port| {
            let mut held = VecDeque::new();
            while port.is_wanted()
                && let Some(record) = port.read(PRIMARY).await
            {
                hold(&mut held, record)?;
                let is_over = held.len() > count;
                if let Some(early) = held.pop_front_if(|_| is_over) {
                    port.output(other_stream(counted), early).await;
                }
            }
            port.detach(Side::Write, other_stream(counted));
            for record in held {
                port.output(counted, record).await;
            }
            Ok(())
        });
    }
    if count == 0 {
        return stage(async move |port| pass_rest(port, counted).await);
    }
    let is_cut = move |_: &Str| {
        count -= 1;
        Ok(count == 0)
    };
    dividing(Box::new(is_cut), true, counted)
}

/// Sends the first `count` characters to the output `counted`, and the rest to the other. The
/// record in which the count ends is cut in two.
async fn first_characters(port: &Port<'_>, mut count: usize, counted: usize) -> CommandResult {
    while count > 0
        && port.is_wanted()
        && let Some(record) = port.peek(PRIMARY).await
    {
        let cut = record.span(0, count).end;
        count = count.saturating_sub(record.count());
        port.output(counted, record.slice(0..cut)?).await;
        if cut < record.len() {
            port.detach(Side::Write, counted);
            port.output(other_stream(counted), record.slice(cut..record.len())?).await;
        }
        port.consume(PRIMARY);
    }
    pass_rest(port, counted).await
}

/// Sends the last `count` characters to the output `counted`, and those before them to the other.
async fn last_characters(port: &Port<'_>, count: usize, counted: usize) -> CommandResult {
    let (mut held, mut total) = (VecDeque::new(), 0);
    while port.is_wanted()
        && let Some(record) = port.read(PRIMARY).await
    {
        total += record.count();
        hold(&mut held, record)?;
        while let Some(early) = held.pop_front_if(|early| total - early.count() >= count) {
            total -= early.count();
            port.output(other_stream(counted), early).await;
        }
    }
    if let Some(first) = held.front_mut().filter(|_| total > count) {
        let cut = first.offset_of(total - count);
        port.output(other_stream(counted), first.slice(0..cut)?).await;
        *first = first.slice(cut..first.len())?;
    }
    port.detach(Side::Write, other_stream(counted));
    for record in held {
        port.output(counted, record).await;
    }
    Ok(())
}
