//! Text that is not valid Rexx but that control should never reach, such as notes after an EXIT.

use rexx_error::Span;
use rexx_parser::ast::{Notice, Program};

/// The faulty text that control is not expected to reach, in order.
pub(super) fn notes(program: &Program) -> Vec<Span> {
    let notes = program.notices.iter().filter(|(notice, _)| *notice == Notice::Unreachable);
    notes.map(|&(_, span)| span).collect()
}

/// Whether `span` starts in one of `ranges`, which must be sorted and must not overlap.
pub(super) fn is_within(span: Span, ranges: &[Span]) -> bool {
    let range = ranges.get(ranges.partition_point(|range| range.end <= span.start));
    range.is_some_and(|range| range.start <= span.start)
}
