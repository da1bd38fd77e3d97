//! The stages that compare records by keys: SORT, MERGE, UNIQUE and LOOKUP.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use rexx_error::memory::list;
use rexx_mainframe::compare::order;
use rexx_mainframe::failure::{CommandResult, unsupported};
use rexx_streams::Side::{Read, Write};
use rexx_value::{Str, memory};

use super::common::counted;
use super::gateways::read_all;
use crate::arguments::StageOperands;
use crate::matching::MatchOptions;
use crate::port::{PRIMARY, SECONDARY, Stage, TERTIARY, output_for, stage};
use crate::range::Range;

struct SortKey {
    range: Range,
    is_descending: bool,
    pad: Option<Vec<u8>>,
}

struct SortKeys {
    keys: Vec<SortKey>,
    options: MatchOptions,
}

impl SortKeys {
    fn read(arguments: &mut StageOperands) -> CommandResult<SortKeys> {
        let (pad, options, mut keys) =
            (arguments.pad()?, MatchOptions::read(arguments), Vec::new());
        loop {
            let range = arguments.range()?;
            if range.is_none() && !keys.is_empty() {
                return Ok(SortKeys { keys, options });
            }
            let is_descending =
                arguments.keyword("Ascending Descending").as_deref() == Some("DESCENDING");
            let pad = if arguments.has("NOPAD") { None } else { arguments.pad()?.or(pad.clone()) };
            let is_whole = range.is_none();
            keys.push(SortKey { range: range.unwrap_or(Range::WHOLE), is_descending, pad });
            if is_whole {
                return Ok(SortKeys { keys, options });
            }
        }
    }

    /// Appends the record's value for each key to `parts`.
    fn add(&self, record: &Str, parts: &mut Vec<Str>) -> CommandResult {
        self.keys
            .iter()
            .try_for_each(|key| Ok(list::push(parts, self.options.key(key.range.part(record)?)?)?))
    }

    fn of(&self, record: &Str) -> CommandResult<Vec<Str>> {
        let mut parts = Vec::new();
        self.add(record, &mut parts).map(|()| parts)
    }

    fn order(&self, left: &[Str], right: &[Str]) -> Ordering {
        let mut orders =
            self.keys.iter().zip(left.iter().zip(right)).map(|(key, (left, right))| {
                let order = order(left.bytes(), right.bytes(), key.pad.as_deref());
                if key.is_descending { order.reverse() } else { order }
            });
        orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    }
}

/// Makes SORT, which reads all its input and writes it in a stable order. UNIQUE keeps the first
/// record with each key, and COUNT also prefixes it with the number of such records.
pub(super) fn sort(arguments: &mut StageOperands) -> CommandResult<Stage> {
    let (mode, keys) = (arguments.keyword("COUNT UNIQue"), SortKeys::read(arguments)?);
    stage(async move |port| {
        let (records, mut parts, mut sorted) = (read_all(port).await?, Vec::new(), Vec::new());
        for (index, record) in records.iter().enumerate() {
            keys.add(record, &mut parts)?;
            list::push(&mut sorted, index)?;
        }
        let order = |&left: &usize, &right: &usize| {
            keys.order(&parts[left * keys.keys.len()..], &parts[right * keys.keys.len()..])
        };
        // With the index as the last key this is stable, and it needs no more memory.
        sorted.sort_unstable_by(|left, right| order(left, right).then(left.cmp(right)));
        for run in sorted.chunk_by(|left, right| mode.is_some() && order(left, right).is_eq()) {
            let first = &records[run[0]];
            let record = if mode.as_deref() == Some("COUNT") {
                counted(port, run.len(), first)?
            } else {
                first.clone()
            };
            if !port.output(PRIMARY, record).await {
                break;
            }
        }
        Ok(())
    })
}

/// Makes MERGE, which combines sorted inputs into one sorted output.
pub(super) fn merge(arguments: &mut StageOperands) -> CommandResult<Stage> {
    let (streams, keys) = (arguments.streams, SortKeys::read(arguments)?);
    stage(async move |port| {
        loop {
            let mut least: Option<(usize, Str, Vec<Str>)> = None;
            for stream in 0..streams {
                let Some(record) = port.peek(stream).await else { continue };
                let key = keys.of(&record)?;
                if least.as_ref().is_none_or(|(.., least)| keys.order(&key, least).is_lt()) {
                    least = Some((stream, record, key));
                }
            }
            let Some((stream, record, _)) = least else { return Ok(()) };
            if !port.output(PRIMARY, record).await {
                return Ok(());
            }
            port.consume(stream);
        }
    })
}

/// Makes UNIQUE, which selects from each run of records with equal keys, by default the last. The
/// other records go to the secondary output.
pub(super) fn unique(arguments: &mut StageOperands) -> CommandResult<Stage> {
    let (is_counted, pad, options) =
        (arguments.has("COUNT"), arguments.pad()?, MatchOptions::read(arguments));
    let key = |range| SortKey { range, is_descending: false, pad: pad.clone() };
    let keys = SortKeys { keys: arguments.ranges()?.into_iter().map(key).collect(), options };
    let is_counted = is_counted || arguments.has("COUNT");
    let mode = arguments.keyword("LAST FIRST SINGLEs MULTiple").unwrap_or("LAST".into());
    stage(async move |port| {
        let write = async |record: Str, place: usize, is_last: bool| {
            let is_kept = match &mode[..] {
                "FIRST" => place == 1,
                "LAST" => is_last,
                mode => (mode == "SINGLES") == (place == 1 && is_last),
            };
            let record = if is_counted { counted(port, place, &record)? } else { record };
            CommandResult::Ok(port.output(output_for(is_kept), record).await)
        };
        // `held` is the previous record if it is still unwritten, `last_key` is its key, and
        // `place` is its position in its run.
        let (mut held, mut last_key, mut place) = (None, None::<Vec<Str>>, 0);
        while port.is_wanted()
            && let Some(record) = port.peek(PRIMARY).await
        {
            let key = keys.of(&record)?;
            let is_same = last_key.is_some_and(|last| keys.order(&last, &key).is_eq());
            if let Some(held) = held.take() {
                write(held, place, !is_same).await?;
            }
            (last_key, place) = (Some(key), if is_same { place + 1 } else { 1 });
            match &mode[..] {
                "FIRST" => _ = write(record, place, false).await?,
                _ => held = Some(record),
            }
            port.consume(PRIMARY);
        }
        if let Some(held) = held {
            write(held, place, true).await?;
        }
        Ok(())
    })
}

/// The master records with one key, and how many details have matched them.
#[derive(Default)]
struct Masters {
    records: Vec<Str>,
    matches: usize,
}

/// The master records of LOOKUP, indexed by key.
struct Reference {
    by_key: BTreeMap<Vec<u8>, Masters>,
    options: MatchOptions,
    pad: Option<Vec<u8>>,
    keeps_all: bool,
    keeps_key_only: bool,
}

impl Reference {
    fn key(&self, range: &Range, record: &Str) -> CommandResult<Vec<u8>> {
        let key = self.options.key(range.part(record)?)?;
        let mut key = key.bytes();
        while let Some(shorter) = self.pad.as_ref().and_then(|pad| key.strip_suffix(&pad[..])) {
            key = shorter;
        }
        Ok(memory::copy(key)?)
    }

    fn add(&mut self, range: &Range, record: &Str) -> CommandResult {
        if (self.by_key.len() + 1).is_multiple_of(memory::HEADROOM_INTERVAL) {
            memory::check_headroom()?;
        }
        let masters = self.by_key.entry(self.key(range, record)?).or_default();
        if self.keeps_all || masters.records.is_empty() {
            list::push(
                &mut masters.records,
                if self.keeps_key_only { range.part(record)? } else { record.clone() },
            )?;
        }
        Ok(())
    }
}

/// Makes LOOKUP, which reads master records from the secondary input and then looks up each detail
/// record of the primary. The three outputs get the matches, the unmatched details and the
/// unmatched masters.
pub(super) fn lookup(arguments: &mut StageOperands) -> CommandResult<Stage> {
    let (is_counted, pad, options) =
        (arguments.has("COUNT"), arguments.pad()?, MatchOptions::read(arguments));
    let (mut adds, mut adds_first, mut keeps_key_only) = (false, false, false);
    let mut read_options = |arguments: &mut StageOperands| {
        if arguments.has("AUTOADD") {
            (adds, adds_first) = (true, arguments.has("BEFORE"));
        }
        keeps_key_only |= arguments.has("KEYONLY");
    };
    read_options(arguments);
    let of_detail = arguments.range()?.unwrap_or(Range::WHOLE);
    let of_master = arguments.range()?.unwrap_or(of_detail.clone());
    read_options(arguments);
    let mut wanted: Vec<String> =
        std::iter::from_fn(|| arguments.keyword("DETAILs MASTERs ALLMASTERs")).take(2).collect();
    if wanted.is_empty() {
        wanted = vec!["DETAILS".into(), "MASTERS".into()];
    }
    if !adds {
        arguments.needs_secondary()?;
    }
    let keeps_all = wanted.iter().any(|kind| kind == "ALLMASTERS");
    let mut reference =
        Reference { by_key: BTreeMap::new(), options, pad, keeps_all, keeps_key_only };
    stage(async move |port| {
        if port.peek(TERTIARY).await.is_some() {
            return unsupported("adding masters on the third input");
        }
        while let Some(master) = port.read(SECONDARY).await {
            reference.add(&of_master, &master)?;
        }
        while (port.is_wanted() || port.is_connected(Write, TERTIARY))
            && let Some(detail) = port.peek(PRIMARY).await
        {
            let key = reference.key(&of_detail, &detail)?;
            if adds_first && !reference.by_key.contains_key(&key) {
                reference.add(&of_detail, &detail)?;
            }
            if let Some(masters) = reference.by_key.get_mut(&key) {
                masters.matches += 1;
                let of_kind = |kind: &String| {
                    if kind == "DETAILS" { std::slice::from_ref(&detail) } else { &masters.records }
                };
                for record in wanted.iter().flat_map(of_kind) {
                    port.output(PRIMARY, record.clone()).await;
                }
            } else {
                port.output(SECONDARY, detail.clone()).await;
                if adds {
                    reference.add(&of_detail, &detail)?;
                }
            }
            port.consume(PRIMARY);
        }
        drop([
            port.detach(Read, PRIMARY),
            port.detach(Write, PRIMARY),
            port.detach(Write, SECONDARY),
        ]);
        for Masters { records, matches } in reference.by_key.into_values() {
            for master in records.into_iter().filter(|_| is_counted || matches == 0) {
                port.output(
                    TERTIARY,
                    if is_counted { counted(port, matches, &master)? } else { master },
                )
                .await;
            }
        }
        Ok(())
    })
}
