//! The stages that make more records, or fewer, than they read.

use rexx_mainframe::failure::{CommandResult, invalid};
use rexx_streams::Side;
use rexx_value::{Builder, Str, View};

use super::common::counted;
use crate::arguments::StageOperands;
use crate::matching::{MatchOptions, SearchTarget};
use crate::port::{PRIMARY, Port, SECONDARY, Stage, other_stream, stage};
use crate::range::pieces;

/// Makes SPLIT, which cuts each record at, before or after every occurrence of a target. The
/// default is to cut at blanks. A number after the target limits the cuts in each record.
pub(super) fn split(arguments: &mut StageOperands) -> CommandResult<Stage> {
    let options = MatchOptions::read(arguments);
    let place = arguments.keyword("AT BEFORE AFTER").unwrap_or("AT".into());
    let (is_inverse, target) = (arguments.has("NOT"), SearchTarget::read(arguments, options)?);
    let most = arguments.number().unwrap_or(usize::MAX);
    stage(async move |port| {
        while port.is_wanted()
            && let Some(record) = port.peek(PRIMARY).await
        {
            let (mut start, mut from, end) = (0, 0, record.len());
            let mut cuts = 0;
            loop {
                let found =
                    if cuts < most { target.find(&record, from..end, is_inverse)? } else { None };
                let (cut, next) = match (&found, &place[..]) {
                    (None, _) => (end, end),
                    (Some(found), "BEFORE") => (found.start, found.start),
                    (Some(found), "AFTER") => (found.end, found.end),
                    (Some(found), _) => (found.start, found.end),
                };
                if (start < cut || end == 0)
                    && !port.output(PRIMARY, record.slice(start..cut)?).await
                {
                    return Ok(());
                }
                let Some(found) = found else { break };
                cuts += usize::from(start < cut);
                (start, from) = (next, found.end);
            }
            port.consume(PRIMARY);
        }
        Ok(())
    })
}

/// The records that JOIN has put together so far.
#[derive(Default)]
struct Joining {
    text: Builder,
    records: usize,
    characters: usize,
    key: Option<Str>,
}

/// Makes JOIN, which joins a number of consecutive records, or those with the same leading key,
/// with an optional string between them.
pub(super) fn join(arguments: &mut StageOperands) -> CommandResult<Stage> {
    let is_counted = arguments.has("COUNT");
    let key_length: Option<usize> =
        arguments.has("KEYLENgth").then(|| arguments.required_number()).transpose()?;
    let more = if key_length.is_some() { usize::MAX } else { arguments.count().unwrap_or(1) };
    let has_string = !arguments.is_empty() && !arguments.peek().iter().all(u8::is_ascii_digit);
    let between = if has_string { arguments.required_string()? } else { Vec::new() };
    let (between, terminates) = (arguments.text(&between)?, arguments.has("TERMinate"));
    let longest = arguments.number().unwrap_or(usize::MAX);
    stage(async move |port| {
        let finish = async |joining: &mut Joining| {
            let mut joined = std::mem::take(joining);
            joined.text.push(if terminates { between.bytes() } else { b"" })?;
            let record = port.text(joined.text.bytes())?;
            port.output(
                PRIMARY,
                if is_counted { counted(port, joined.records, &record)? } else { record },
            )
            .await;
            CommandResult::Ok(())
        };
        let mut joining = Joining::default();
        while port.is_wanted()
            && let Some(record) = port.peek(PRIMARY).await
        {
            let key = record.slice(record.span(0, key_length.unwrap_or(0)))?;
            let added = between.count() + record.count() - key.count();
            let is_apart =
                |old: &Str| !old.same_bytes(&key) || joining.characters + added > longest;
            if joining.key.as_ref().is_some_and(is_apart) {
                finish(&mut joining).await?;
            }
            if joining.records == 0 {
                joining.text.push(record.bytes())?;
                (joining.characters, joining.key) = (record.count(), Some(key));
            } else {
                joining.text.push(between.bytes())?;
                joining.text.push(&record.bytes()[key.len()..])?;
                joining.characters += added;
            }
            joining.records += 1;
            if joining.records > more {
                finish(&mut joining).await?;
            }
            port.consume(PRIMARY);
        }
        if joining.records > 0 { finish(&mut joining).await } else { Ok(()) }
    })
}

/// Makes DUPLICATE, which writes each record and then a number of extra copies.
pub(super) fn duplicate(arguments: &mut StageOperands) -> CommandResult<Stage> {
    let copies =
        if arguments.has("-1") { 0 } else { arguments.count().unwrap_or(1).saturating_add(1) };
    stage(async move |port| {
        while let Some(record) = port.peek(PRIMARY).await {
            for _ in 0..copies {
                if !port.output(PRIMARY, record.clone()).await {
                    return Ok(());
                }
            }
            port.consume(PRIMARY);
        }
        Ok(())
    })
}

/// A figure that COUNT can report.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Statistic {
    Characters,
    Words,
    Lines,
    ShortestLine,
    LongestLine,
}

/// The keywords of each figure, in the order in which COUNT writes the figures.
const STATISTICS: &[(&str, Statistic)] = &[
    ("CHARACTErs CHARS BYTES", Statistic::Characters),
    ("WORDS", Statistic::Words),
    ("LINES RECORDS", Statistic::Lines),
    ("MINline", Statistic::ShortestLine),
    ("MAXline", Statistic::LongestLine),
];

/// Makes COUNT, which writes one record of figures about its input, always in the same order. If
/// there is a secondary stream, the figures go there and the input is copied to the primary output.
pub(super) fn count(arguments: &mut StageOperands) -> CommandResult<Stage> {
    let mut wanted = Vec::new();
    while let Some(&(_, statistic)) = STATISTICS.iter().find(|(names, _)| arguments.has(names)) {
        wanted.push(statistic);
    }
    if wanted.is_empty() {
        return arguments.unexpected("what to count");
    }
    let counts_words = wanted.contains(&Statistic::Words);
    let results = arguments.streams - 1;
    stage(async move |port| {
        let (mut characters, mut words, mut lines) = (0, 0, 0);
        let (mut shortest, mut longest) = (i32::MAX as usize, 0);
        while let Some(record) = port.peek(PRIMARY).await {
            let length = record.count();
            characters += length;
            lines += 1;
            shortest = shortest.min(length);
            longest = longest.max(length);
            if counts_words {
                words += pieces(&record, b" ").count();
            }
            if results == SECONDARY {
                port.output(PRIMARY, record).await;
            }
            port.consume(PRIMARY);
        }
        port.detach(Side::Write, other_stream(results));
        let figure = |statistic: Statistic| match statistic {
            Statistic::Characters => characters,
            Statistic::Words => words,
            Statistic::Lines => lines,
            Statistic::ShortestLine => shortest,
            Statistic::LongestLine => longest,
        };
        let figures: Vec<String> = STATISTICS
            .iter()
            .filter(|(_, statistic)| wanted.contains(statistic))
            .map(|&(_, statistic)| figure(statistic).to_string())
            .collect();
        port.output(results, port.text(figures.join(" ").as_bytes())?).await;
        Ok(())
    })
}

/// Makes DEBLOCK, which cuts its input into records of a fixed length or at a line-end string.
pub(super) fn deblock(arguments: &mut StageOperands) -> CommandResult<Stage> {
    let end = match arguments.keyword("Fixed LINEND STRing CRLF C").as_deref() {
        None | Some("FIXED") if arguments.is_empty() => return deblock_fixed(80),
        Some("FIXED") => return deblock_fixed(block_length(arguments)?),
        Some("LINEND") => arguments.character().unwrap_or(b"\n".into()),
        Some("STRING") => arguments.required_string()?,
        Some("CRLF") => b"\r\n".into(),
        Some(_) => b"\n".into(),
        None if arguments.peek()[0].is_ascii_digit() => {
            return deblock_fixed(block_length(arguments)?);
        }
        None => return arguments.unexpected("FIXED, LINEND, STRING, CRLF or C"),
    };
    let terminates = arguments.has("TERMinate");
    // The search is by bytes, because CR LF is one grapheme cluster and its LF must still be found.
    let cut = move |text: &Str, from: usize| {
        let found =
            memchr::memmem::find(&text.bytes()[from..], &end).filter(|_| !end.is_empty())?;
        Some((from + found, from + found + end.len()))
    };
    stage(async move |port| reblock(port, terminates, cut).await)
}

fn deblock_fixed(length: usize) -> CommandResult<Stage> {
    stage(async move |port| reblock(port, true, |text, from| fixed(text, from, length)).await)
}

/// Makes FBLOCK, which treats its input as one string and cuts it into records of a fixed length.
pub(super) fn fblock(arguments: &mut StageOperands) -> CommandResult<Stage> {
    let length = block_length(arguments)?;
    stage(async move |port| reblock(port, false, |text, from| fixed(text, from, length)).await)
}

fn block_length(arguments: &mut StageOperands) -> CommandResult<usize> {
    match arguments.required_number()? {
        0 => invalid("the length cannot be 0"),
        length => Ok(length),
    }
}

/// Finds the end of `length` characters from the offset `from`, as the `cut` of [`reblock`].
fn fixed(text: &Str, from: usize, length: usize) -> Option<(usize, usize)> {
    let after = text.index_of(from).saturating_add(length);
    (after <= text.count()).then(|| (text.offset_of(after), text.offset_of(after)))
}

/// Splits the input into new records. Given an offset, `cut` returns the end of the record there
/// and the start of the next. The remainder of an input record is joined to the next one, or
/// written as a record if `is_whole` is true.
async fn reblock(
    port: &Port<'_>,
    is_whole: bool,
    cut: impl Fn(&Str, usize) -> Option<(usize, usize)>,
) -> CommandResult {
    let mut rest = Builder::default();
    while port.is_wanted()
        && let Some(record) = port.peek(PRIMARY).await
    {
        rest.push(record.bytes())?;
        let (text, mut from) = (port.text(std::mem::take(&mut rest).bytes())?, 0);
        while let Some((end, next)) = cut(&text, from) {
            port.output(PRIMARY, port.text(&text.bytes()[from..end])?).await;
            from = next;
        }
        if !is_whole {
            rest.push(&text.bytes()[from..])?;
        } else if from < text.len() {
            port.output(PRIMARY, port.text(&text.bytes()[from..])?).await;
        }
        port.consume(PRIMARY);
    }
    if !rest.bytes().is_empty() {
        port.output(PRIMARY, port.text(rest.bytes())?).await;
    }
    Ok(())
}
