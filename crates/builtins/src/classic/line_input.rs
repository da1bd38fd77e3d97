//! The functions that tell the code of `-n` where it is in its input.

use rexx_runtime::line_input::InputPosition;
use rexx_runtime::prelude::*;

pub(crate) static FAMILY: Family = Family {
    title: "One-liners",
    reference: include_str!("../../reference/one-liners.md"),
    functions: &[added("FILENAME", 0, &[], filename), added("FNR", 0, &[], fnr)],
};

fn filename(call: &mut Call) -> Result<Value> {
    let position = InputPosition::of(call.program.state());
    call.text(&*position.name.borrow())
}

fn fnr(call: &mut Call) -> Result<Value> {
    let count = InputPosition::of(call.program.state()).count.get();
    call.int(count)
}
