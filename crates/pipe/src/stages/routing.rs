//! Turns a predicate into a stage that routes each record to one of two outputs.

use std::rc::Rc;

use rexx_mainframe::failure::CommandResult;
use rexx_streams::Side;

use crate::link::{Predicate, Prefilter};
use crate::port::{PRIMARY, Port, SECONDARY, Stage, other_stream, output_for, stage};

pub(super) fn inverse(mut test: Predicate) -> Predicate {
    Box::new(move |record| Ok(!test(record)?))
}

/// Makes a stage that sends selected records to its primary output, and others to its secondary.
pub(super) fn by_test(test: Predicate) -> CommandResult<Stage> {
    stage(async move |port| {
        let discards = !port.is_connected(Side::Write, SECONDARY);
        let prefilter =
            Rc::new(Prefilter::new(test, port.lend(Side::Write, PRIMARY).filter(|_| discards)));
        while port.is_wanted()
            && let Some(record) = port.peek_through(&prefilter).await
            && (port.output(output_for(prefilter.passes(&record)?), record).await
                || port.is_wanted())
        {
            port.consume(PRIMARY);
        }
        Ok(())
    })
}

/// Makes a stage that sends records to the output `first` until one passes `is_cut`, and the rest
/// to the other output. The record that passes goes to `first` if `includes_it` is true.
pub(super) fn dividing(
    mut is_cut: Predicate,
    includes_it: bool,
    first: usize,
) -> CommandResult<Stage> {
    stage(async move |port| {
        while port.is_wanted()
            && let Some(record) = port.peek(PRIMARY).await
        {
            let is_cut = is_cut(&record)?;
            if (!is_cut || includes_it) && (port.output(first, record).await || port.is_wanted()) {
                port.consume(PRIMARY);
            }
            if is_cut {
                break;
            }
        }
        pass_rest(port, first).await
    })
}

/// Severs the output `first`, and copies the rest of the input to the other output.
pub(super) async fn pass_rest(port: &Port<'_>, first: usize) -> CommandResult {
    port.detach(Side::Write, first);
    port.short(PRIMARY, other_stream(first)).await;
    Ok(())
}
