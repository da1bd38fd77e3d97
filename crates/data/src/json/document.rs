//! Following a path, given as a function's arguments, through a JSON document.

use std::ops::Range;

use rexx_runtime::prelude::*;

use super::outline::{Container, Outline};
use super::syntax;

/// The bytes in the shortest document that keeps its index. A shorter one is soon scanned again.
const SHORTEST_INDEXED: usize = 64;

/// Takes the index from the document that is the first argument, or checks it and makes one.
pub(super) fn take_index(call: &Call, json: &Str) -> Result<Box<Outline>> {
    if let Some(index) = json.detach() {
        return Ok(index);
    }
    let mut index = Box::new(Outline::of_document(syntax::check(call, 0, json)?));
    // Entering the outermost container checks the depth of everything in it.
    let document = Container::document(json.bytes(), &mut index);
    if matches!(document.value(0).peek(), b'[' | b'{') {
        document.enter(call, 0)?;
    }
    Ok(index)
}

/// Leaves an index with the document that it describes, so that the next call need not check and
/// scan that again.
pub(super) fn keep_index(json: &Str, index: Box<Outline>) {
    if json.len() >= SHORTEST_INDEXED {
        json.attach(index);
    }
}

/// The end of a path.
pub(super) enum Reached<'a> {
    /// The path leads to this entry of this container.
    Entry(Container<'a>, usize),
    /// The container has nothing for the step that is this argument.
    Absent(Container<'a>, usize),
    /// The step that is this argument would go into a value of this type, which has no parts.
    Scalar(&'static str, usize),
}

/// Follows the steps that are the arguments at `steps`, and calls `entering` with each entry whose
/// value it goes into.
pub(super) fn follow<'a>(
    call: &Call,
    mut container: Container<'a>,
    steps: Range<usize>,
    mut entering: impl FnMut(usize),
) -> Result<Reached<'a>> {
    let mut entry = 0;
    for argument in steps {
        let first = container.value(entry).peek();
        if !matches!(first, b'[' | b'{') {
            return Ok(Reached::Scalar(syntax::type_name(first), argument));
        }
        entering(entry);
        container = container.enter(call, entry)?;
        let found = match container.is_object() {
            true => container.member(call.shown(argument).into_str().bytes())?,
            false => item(call, argument).filter(|&item| item < container.count()),
        };
        let Some(found) = found else { return Ok(Reached::Absent(container, argument)) };
        entry = found;
    }
    Ok(Reached::Entry(container, entry))
}

/// The index from 0 of the item that an argument names, if it is a whole number from 1.
pub(super) fn item(call: &Call, argument: usize) -> Option<usize> {
    usize::try_from(call.arguments.value(argument)?.whole(18)?).ok()?.checked_sub(1)
}

impl<'a> Reached<'a> {
    /// Returns the entry, or error 40 if the path is missing.
    pub fn entry(self, call: &Call) -> Result<(Container<'a>, usize)> {
        match self {
            Reached::Entry(container, entry) => Ok((container, entry)),
            Reached::Absent(container, argument) if container.is_object() => {
                Err(call.must_be(argument, "a key that the object has"))
            }
            Reached::Absent(container, argument) => Err(match container.count() {
                0 => call.must_be(argument, "an item's number, but the array is empty"),
                count => call.must_be(argument, format_args!("an item's number from 1 to {count}")),
            }),
            Reached::Scalar(kind, argument) => Err(call.must_be(
                argument,
                format_args!("a step into an array or object, but the value has the type {kind}"),
            )),
        }
    }
}
