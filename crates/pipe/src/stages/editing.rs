//! The stages that cut, pad or add to each record.

use rexx_mainframe::failure::CommandResult;
use rexx_streams::Side;
use rexx_value::{Builder, Str, View};

use super::common::{joined, mapping};
use crate::arguments::StageOperands;
use crate::matching::{MatchOptions, SearchTarget};
use crate::port::{PRIMARY, SECONDARY, Stage, stage};
use crate::range::Range;

/// Makes STRIP, which removes a target, by default blanks, from one or both ends of each record.
pub(super) fn strip(arguments: &mut StageOperands) -> CommandResult<Stage> {
    let options = MatchOptions::read(arguments);
    let sides = arguments.keyword("BOTH LEADING TRAILING").unwrap_or_default();
    let (is_inverse, target) = (arguments.has("TO NOT"), SearchTarget::read(arguments, options)?);
    let most = arguments.number().unwrap_or(usize::MAX);
    mapping(move |_, record| {
        let (mut start, mut end) = (0, record.len());
        let limit = record.offset_of(most);
        while sides != "TRAILING"
            && start < limit
            && let Some(next) = target.end_at(&record, start, is_inverse)?
        {
            start = next;
        }
        let limit = record.offset_of(record.count().saturating_sub(most)).max(start);
        while sides != "LEADING"
            && let Some(before) = target.start_before(&record, limit..end, is_inverse)?
        {
            end = before;
        }
        Ok(record.slice(start..end)?)
    })
}

/// Gives the offset at which a record is cut.
type Cut = Box<dyn Fn(&Str) -> CommandResult<usize>>;

/// Makes CHOP, which truncates each record at a column or a target. The secondary output gets what
/// is cut off.
pub(super) fn chop(arguments: &mut StageOperands) -> CommandResult<Stage> {
    let options = MatchOptions::read(arguments);
    let shift = arguments.number::<i32>().map(i64::from);
    let cut: Cut = if arguments.is_empty() {
        let length = shift.unwrap_or(80);
        let index = move |record: &Str| {
            if length < 0 { (record.count() as i64 + length).max(0) } else { length }
        };
        Box::new(move |record| Ok(record.offset_of(index(record) as usize)))
    } else {
        let is_after = arguments.keyword("BEFORE AFTER").as_deref() == Some("AFTER");
        let (is_inverse, target) = (arguments.has("NOT"), SearchTarget::read(arguments, options)?);
        let shift = shift.unwrap_or(0) * if is_after { 1 } else { -1 };
        Box::new(move |record| {
            let Some(found) = target.find(record, 0..record.len(), is_inverse)? else {
                return Ok(record.len());
            };
            let index = record.index_of(if is_after { found.end } else { found.start });
            Ok(record.offset_of((index as i64 + shift).max(0) as usize))
        })
    };
    stage(async move |port| {
        while port.is_wanted()
            && let Some(record) = port.peek(PRIMARY).await
        {
            let cut = cut(&record)?;
            port.output(PRIMARY, record.slice(0..cut)?).await;
            if port.is_connected(Side::Write, SECONDARY) {
                port.output(SECONDARY, record.slice(cut..record.len())?).await;
            }
            port.consume(PRIMARY);
        }
        Ok(())
    })
}

/// Makes PAD, which extends each record to a length, or with MODULO to the least length that leaves
/// a given remainder.
pub(super) fn pad(arguments: &mut StageOperands) -> CommandResult<Stage> {
    let is_left = arguments.keyword("Left Right").as_deref() == Some("LEFT");
    let first = arguments.number::<usize>();
    let (offset, length, is_modulo) = match (first, arguments.has("MODULO")) {
        (Some(length), false) => (0, length, false),
        (offset, is_modulo) => (offset.unwrap_or(0), arguments.required_number()?, is_modulo),
    };
    let pad = arguments.character().unwrap_or(b" ".into());
    mapping(move |port, record| {
        let missing = match is_modulo {
            true if length == 0 => 0,
            true => match (offset % length, record.count() % length) {
                (wanted, over) if over <= wanted => wanted - over,
                (wanted, over) => length - (over - wanted),
            },
            false => length.saturating_sub(record.count()),
        };
        let mut padded = Builder::default();
        padded.repeat(&pad, if is_left { missing } else { 0 })?;
        padded.push(record.bytes())?;
        padded.repeat(&pad, if is_left { 0 } else { missing })?;
        Ok(port.text(padded.bytes())?)
    })
}

/// Makes INSERT, which puts a string before or after a range of each record.
pub(super) fn insert(arguments: &mut StageOperands) -> CommandResult<Stage> {
    let new = arguments.required_string()?;
    let is_after = arguments.keyword("BEFORE AFTER").as_deref() == Some("AFTER");
    let range = arguments.range()?.unwrap_or(Range::WHOLE);
    mapping(move |port, record| {
        let span = range.span(&record)?;
        let (before, after) = record.bytes().split_at(if is_after { span.end } else { span.start });
        joined(port, &[before, &new, after])
    })
}

/// Makes SUBSTRING, which keeps one range of each record.
pub(super) fn substring(arguments: &mut StageOperands) -> CommandResult<Stage> {
    let range = arguments.required_range()?;
    mapping(move |_, record| Ok(range.part(&record)?))
}

/// Makes SPACE, which strips each record and puts a uniform gap between its words.
pub(super) fn space(arguments: &mut StageOperands) -> CommandResult<Stage> {
    let count = arguments.number().unwrap_or(1);
    let mut operand = |keyword: &str| match arguments.has(keyword) {
        false if arguments.is_empty() => Ok(b" ".to_vec()),
        false if let Some(character) = arguments.character() => Ok(character),
        _ => arguments.required_string(),
    };
    let (gap, blanks) = (operand("STRing")?, operand("ANYof")?);
    let blanks = SearchTarget::any_of(arguments, &blanks, MatchOptions::new(arguments, false))?;
    mapping(move |port, record| {
        let (mut spaced, mut from, end) = (Builder::default(), 0, record.len());
        while let Some(first) = blanks.find(&record, from..end, true)? {
            spaced.repeat(&gap, if from == 0 { 0 } else { count })?;
            from = blanks.find(&record, first.end..end, false)?.map_or(end, |blank| blank.start);
            spaced.push(&record.bytes()[first.start..from])?;
        }
        Ok(port.text(spaced.bytes())?)
    })
}
