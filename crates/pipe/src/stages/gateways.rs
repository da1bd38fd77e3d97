//! The stages that send records along several streams, or hold them back.

use std::collections::VecDeque;

use rexx_error::Error;
use rexx_error::memory::list;
use rexx_mainframe::failure::{CommandResult, invalid};
use rexx_streams::Side::{Read, Write};
use rexx_value::{Str, memory};

use super::common::{emitting, joined};
use crate::arguments::StageOperands;
use crate::port::{PRIMARY, Port, SECONDARY, Stage, stage};

/// Reads the STOP option, and returns how many streams must have ended for the stage to stop.
pub(super) fn stop_after(arguments: &mut StageOperands, usual: usize) -> CommandResult<usize> {
    if !arguments.has("STOP") {
        return Ok(usual);
    }
    Ok(match arguments.keyword("ALLEOF ANYEOF").as_deref() {
        Some("ALLEOF") => arguments.streams,
        Some(_) => 1,
        None => arguments.required_number::<usize>()?.clamp(1, arguments.streams),
    })
}

fn ended_outputs(port: &Port) -> usize {
    (0..port.streams(Write)).filter(|&stream| !port.is_connected(Write, stream)).count()
}

/// Makes FANOUT, which copies each record to every output.
pub(super) fn fanout(arguments: &mut StageOperands) -> CommandResult<Stage> {
    let (streams, limit) = (arguments.streams, stop_after(arguments, arguments.streams)?);
    stage(async move |port| {
        while ended_outputs(port) < limit
            && let Some(record) = port.peek(PRIMARY).await
        {
            for stream in 0..streams {
                port.output(stream, record.clone()).await;
            }
            port.consume(PRIMARY);
        }
        Ok(())
    })
}

/// Makes DEAL, which sends each record to the next output in turn.
pub(super) fn deal(arguments: &mut StageOperands) -> CommandResult<Stage> {
    let (streams, limit) = (arguments.streams, stop_after(arguments, arguments.streams)?);
    stage(async move |port| {
        for stream in (0..streams).cycle() {
            let Some(record) = port.peek(PRIMARY).await.filter(|_| ended_outputs(port) < limit)
            else {
                break;
            };
            if port.output(stream, record).await {
                port.consume(PRIMARY);
            }
        }
        Ok(())
    })
}

/// Makes GATHER, which copies one record from each input in turn.
pub(super) fn gather(arguments: &mut StageOperands) -> CommandResult<Stage> {
    let (streams, limit) = (arguments.streams, stop_after(arguments, arguments.streams)?);
    stage(async move |port| {
        let mut has_ended = vec![false; streams];
        for stream in (0..streams).cycle() {
            match port.peek(stream).await {
                Some(record) => match port.output(PRIMARY, record).await {
                    true => port.consume(stream),
                    false => break,
                },
                None => has_ended[stream] = true,
            }
            if has_ended.iter().filter(|&&ended| ended).count() >= limit {
                break;
            }
        }
        Ok(())
    })
}

/// Makes FANIN, which copies the whole of each input, in the order given or else in stream order.
pub(super) fn fanin(arguments: &mut StageOperands) -> CommandResult<Stage> {
    let mut order: Vec<usize> = std::iter::from_fn(|| arguments.number()).collect();
    if let Some(stream) = order.iter().find(|&&stream| stream >= arguments.streams) {
        return invalid(format!("stream {stream} is not defined"));
    }
    if order.is_empty() {
        order.extend(0..arguments.streams);
    }
    stage(async move |port| {
        for stream in order {
            port.short(stream, PRIMARY).await;
        }
        Ok(())
    })
}

/// Makes FANINANY, which copies records from whichever input has one ready.
pub(super) fn faninany(arguments: &mut StageOperands) -> CommandResult<Stage> {
    // The lowest stream that has a record is always the one read, which is what STRICT asks.
    arguments.has("STRICT");
    stage(async |port| {
        while port.is_connected(Write, PRIMARY)
            && let Some((stream, record)) = port.peek_any().await
            && port.output(PRIMARY, record).await
        {
            port.consume(stream);
        }
        Ok(())
    })
}

/// Makes GATE, which passes the other streams through until a record arrives on the primary input.
pub(super) fn gate(arguments: &mut StageOperands) -> CommandResult<Stage> {
    arguments.has("STRICT");
    stage(async |port| {
        while let Some((stream, record)) = port.peek_any().await {
            if stream == PRIMARY {
                (SECONDARY..port.streams(Read)).for_each(|stream| {
                    drop([port.detach(Read, stream), port.detach(Write, stream)])
                });
                port.output(PRIMARY, record).await;
                port.consume(PRIMARY);
                break;
            }
            match port.output(stream, record).await {
                true => port.consume(stream),
                false => drop(port.detach(Read, stream)),
            }
        }
        Ok(())
    })
}

/// Makes JUXTAPOSE, which prefixes each record of the secondary input with the latest record of the
/// primary. A primary record that prefixes nothing goes to the secondary output.
pub(super) fn juxtapose(arguments: &mut StageOperands) -> CommandResult<Stage> {
    arguments.needs_secondary()?;
    stage(async |port| {
        let (mut marker, mut is_unused) = (Str::empty(port.default), false);
        while port.is_wanted()
            && let Some((stream, record)) = port.peek_any().await
        {
            if stream == SECONDARY {
                port.output(PRIMARY, joined(port, &[marker.bytes(), record.bytes()])?).await;
            } else if let (old, true) = (std::mem::replace(&mut marker, record), is_unused) {
                port.output(SECONDARY, old).await;
            }
            is_unused = stream == PRIMARY;
            port.consume(stream);
        }
        if is_unused {
            port.output(SECONDARY, marker).await;
        }
        Ok(())
    })
}

/// Makes COPY, which consumes each record before writing it, so that the stage before it can run
/// one record ahead.
pub(super) fn copy(_: &mut StageOperands) -> CommandResult<Stage> {
    stage(async |port| {
        while let Some(record) = port.read(PRIMARY).await
            && port.output(PRIMARY, record).await
        {}
        Ok(())
    })
}

pub(super) async fn read_all(port: &Port<'_>) -> CommandResult<Vec<Str>> {
    let mut records = Vec::new();
    while let Some(record) = port.read(PRIMARY).await {
        list::push(&mut records, record)?;
    }
    Ok(records)
}

/// Makes BUFFER, which reads all its input before it writes any of it.
pub(super) fn buffer(_: &mut StageOperands) -> CommandResult<Stage> {
    stage(async |port| {
        let mut records = read_all(port).await?.into_iter();
        emitting(port, || Ok(records.next())).await
    })
}

/// Adds a record to a queue, and raises error 5 if memory is short.
pub(super) fn hold(held: &mut VecDeque<Str>, record: Str) -> CommandResult {
    if (held.len() + 1).is_multiple_of(memory::HEADROOM_INTERVAL) {
        memory::check_headroom()?;
    }
    held.try_reserve(1).map_err(|_| Error::out_of_memory())?;
    held.push_back(record);
    Ok(())
}

/// Makes ELASTIC, which buffers as many records as it must so that its input never waits.
pub(super) fn elastic(_: &mut StageOperands) -> CommandResult<Stage> {
    stage(async |port| {
        let mut held = VecDeque::new();
        while port.is_connected(Write, PRIMARY) {
            let can_write = || !held.is_empty() && !port.is_full(Write, PRIMARY);
            let can_read = || port.is_full(Read, PRIMARY) || !port.is_connected(Read, PRIMARY);
            let writes = port.until(|| (can_write() || can_read()).then(can_write)).await;
            if let Some(record) = held.pop_front_if(|_| writes) {
                port.offer(PRIMARY, record);
            } else if let Some(record) = port.read(PRIMARY).await {
                hold(&mut held, record)?;
            } else {
                break;
            }
        }
        port.delivery(PRIMARY).await;
        emitting(port, || Ok(held.pop_front())).await
    })
}
