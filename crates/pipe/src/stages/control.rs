//! The stages whose operand is another stage.

use rexx_mainframe::failure::CommandResult;
use rexx_streams::Side::{Read, Write};

use super::gateways;
use crate::arguments::StageOperands;
use crate::link::Link;
use crate::plan::StageMaker;
use crate::port::{Stage, stage};

fn inner(
    arguments: &mut StageOperands,
    make: StageMaker,
    is_first: bool,
    streams: usize,
) -> CommandResult<Stage> {
    let outer = (arguments.is_first, arguments.streams);
    (arguments.is_first, arguments.streams) = (is_first, streams);
    let inner = make(arguments);
    (arguments.is_first, arguments.streams) = outer;
    inner
}

/// APPEND and PREFACE: the output of a first stage, after or before the input.
pub(super) fn adding(
    arguments: &mut StageOperands,
    make: StageMaker,
    comes_first: bool,
) -> CommandResult<Stage> {
    let source = inner(arguments, make, true, 1)?;
    stage(async move |port| {
        if !comes_first {
            port.short(0, 0).await;
        }
        port.call([(source, [vec![None], vec![port.lend(Write, 0)]])]).await?;
        port.short(0, 0).await;
        Ok(())
    })
}

pub(super) fn not(arguments: &mut StageOperands, make: StageMaker) -> CommandResult<Stage> {
    let selection = inner(arguments, make, false, 2)?;
    stage(async move |port| {
        let inputs = vec![port.detach(Read, 0), port.detach(Read, 1)];
        port.call([(selection, [inputs, vec![port.detach(Write, 1), port.detach(Write, 0)]])]).await
    })
}

/// IF: the records that are selected go through the stages up to the first use of its label, and
/// the others through those up to the second, if there is one. Then they come together again.
pub(super) fn conditional(arguments: &mut StageOperands, make: StageMaker) -> CommandResult<Stage> {
    arguments.needs_secondary()?;
    let (selection, merger) = (inner(arguments, make, false, 2)?, gateways::faninany(arguments)?);
    let last = arguments.streams - 1;
    stage(async move |port| {
        let (rejected, returned) = if last == 1 {
            let (rejected, returned) = Link::ends(&port.net.ready);
            (Some(rejected), Some(returned))
        } else {
            (port.detach(Write, 1), port.detach(Read, 2))
        };
        port.call([
            (selection, [vec![port.detach(Read, 0), None], vec![port.detach(Write, 0), rejected]]),
            (merger, [vec![port.detach(Read, 1), returned], vec![port.detach(Write, last)]]),
        ])
        .await
    })
}
