//! The stages whose operand is another stage.

use rexx_mainframe::failure::CommandResult;
use rexx_streams::Side::{Read, Write};

use super::gateways;
use crate::arguments::StageOperands;
use crate::link::Link;
use crate::plan::StageMaker;
use crate::port::{PRIMARY, SECONDARY, Stage, TERTIARY, stage};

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
            port.short(PRIMARY, PRIMARY).await;
        }
        port.call([(source, [vec![None], vec![port.lend(Write, PRIMARY)]])]).await?;
        port.short(PRIMARY, PRIMARY).await;
        Ok(())
    })
}

pub(super) fn not(arguments: &mut StageOperands, make: StageMaker) -> CommandResult<Stage> {
    let selection = inner(arguments, make, false, 2)?;
    stage(async move |port| {
        let inputs = vec![port.detach(Read, PRIMARY), port.detach(Read, SECONDARY)];
        port.call([(
            selection,
            [inputs, vec![port.detach(Write, SECONDARY), port.detach(Write, PRIMARY)]],
        )])
        .await
    })
}

/// IF: the records that are selected go through the stages up to the first use of its label, and
/// the others through those up to the second, if there is one. Then they come together again.
pub(super) fn conditional(arguments: &mut StageOperands, make: StageMaker) -> CommandResult<Stage> {
    arguments.needs_secondary()?;
    let (selection, merger) = (inner(arguments, make, false, 2)?, gateways::faninany(arguments)?);
    let last = arguments.streams - 1;
    stage(async move |port| {
        let (rejected, returned) = if last == SECONDARY {
            let (rejected, returned) = Link::ends(&port.net.ready);
            (Some(rejected), Some(returned))
        } else {
            (port.detach(Write, SECONDARY), port.detach(Read, TERTIARY))
        };
        port.call([
            (
                selection,
                [
                    vec![port.detach(Read, PRIMARY), None],
                    vec![port.detach(Write, PRIMARY), rejected],
                ],
            ),
            (
                merger,
                [vec![port.detach(Read, SECONDARY), returned], vec![port.detach(Write, last)]],
            ),
        ])
        .await
    })
}
