//! JSONSET, JSONPUT and JSONDROP, which change a document by path.
//!
//! An edit replaces one part of the text, in place if nothing shares the string, and brings the
//! document's index up to date. So appending to an array neither copies nor scans the document.

use std::ops::Range;

use rexx_runtime::prelude::*;

use super::document::{Reached, follow, item, keep_index, take_index};
use super::outline::{Change, Container, Outline};
use super::quote::push_quoted;
use super::syntax::{self, Scanner};

/// A change to the text of one container.
struct Edit {
    cut: Range<usize>,
    middle: Builder,
    change: Change,
}

pub(super) fn set(call: &mut Call, json: &mut Str) -> Result<()> {
    let (string, mut quoted) = (call.shown(last_argument(call)).into_str(), Builder::default());
    push_quoted(&mut quoted, &string)?;
    store(call, json, quoted.bytes())
}

pub(super) fn put(call: &mut Call, json: &mut Str) -> Result<()> {
    let last = last_argument(call);
    let value = call.shown(last).into_str();
    store(call, json, &value.bytes()[syntax::check(call, last, &value)?])
}

pub(super) fn remove(call: &mut Call, json: &mut Str) -> Result<()> {
    let (mut index, mut route) = (take_index(call, json)?, Vec::new());
    let document = Container::document(json.bytes(), &mut index);
    let steps = 1..call.arguments.0.len();
    if let Reached::Entry(container, entry) = follow(call, document, steps, |it| route.push(it))? {
        let edit = match container.is_repeated(entry)? {
            true => removal_of_repeats(&container, entry, &mut route)?,
            false => removal(&container, entry),
        };
        apply(json, &mut index, &route, edit)?;
    }
    keep_index(json, index);
    Ok(())
}

fn last_argument(call: &Call) -> usize {
    call.arguments.0.len() - 1
}

/// Puts `value`, which is JSON, at the path.
fn store(call: &Call, json: &mut Str, value: &[u8]) -> Result<()> {
    let steps = 1..last_argument(call);
    syntax::check_depth(steps.len())?;
    Scanner { text: value, offset: 0 }.skip_value(steps.len())?;
    let (mut index, mut route) = (take_index(call, json)?, Vec::new());
    let document = Container::document(json.bytes(), &mut index);
    let edit = match follow(call, document, steps.clone(), |entry| route.push(entry))? {
        Reached::Absent(container, step) => addition(call, &container, step..steps.end, value)?,
        reached => {
            let ((container, entry), mut middle) = (reached.entry(call)?, Builder::default());
            middle.push(value)?;
            let cut = container.value(entry).offset..container.end(entry);
            Edit { cut, middle, change: Change::Replaced(entry) }
        }
    };
    apply(json, &mut index, &route, edit)?;
    keep_index(json, index);
    Ok(())
}

/// The edit that adds an entry for the first of `steps`, with a new object for each of the others.
/// The entry is spaced like the one before it, so that an indented document stays so.
fn addition(call: &Call, container: &Container, steps: Range<usize>, value: &[u8]) -> Result<Edit> {
    let (text, count) = (container.text, container.count());
    if !container.is_object() && item(call, steps.start) != Some(count) {
        let wanted = format!("an item's number from 1 to {}, which appends", count + 1);
        return Err(call.must_be(steps.start, wanted));
    }
    let (mut place, mut colon, mut middle) = (container.open + 1, &b":"[..], Builder::default());
    if let Some(last) = count.checked_sub(1) {
        let before = &text[..container.start(last)];
        place = container.end(last);
        middle.push(b",")?;
        middle.push(&before[before.trim_ascii_end().len()..])?;
        if container.is_object() && text[container.value(last).offset - 1] == b' ' {
            colon = b": ";
        }
    }
    let change = Change::Appended(place + middle.bytes().len() - container.open);
    for step in steps.clone() {
        let is_in_new_object = step > steps.start;
        middle.repeat(b"{", usize::from(is_in_new_object))?;
        if is_in_new_object || container.is_object() {
            push_quoted(&mut middle, &call.shown(step).into_str())?;
            middle.push(colon)?;
        }
    }
    middle.push(value)?;
    middle.repeat(b"}", steps.len() - 1)?;
    Ok(Edit { cut: place..place, middle, change })
}

/// The edit that removes an entry, with the comma that goes with it.
fn removal(container: &Container, entry: usize) -> Edit {
    let cut = match entry.checked_sub(1) {
        _ if entry + 1 < container.count() => container.start(entry)..container.start(entry + 1),
        Some(previous) => container.end(previous)..container.end(entry),
        None => container.open + 1..container.close(),
    };
    Edit { cut, middle: Builder::default(), change: Change::Removed(entry) }
}

/// The edit that removes every member that has the key of `member`. It replaces the whole object,
/// so it takes the last step off the `route`.
fn removal_of_repeats(object: &Container, member: usize, route: &mut Vec<usize>) -> Result<Edit> {
    let (text, key, mut middle) = (object.text, object.key(member)?, Builder::default());
    middle.push(&text[object.open..object.start(0)])?;
    let mut previous = None;
    for other in 0..object.count() {
        if object.key(other)? != key {
            if let Some(previous) = previous.replace(other) {
                middle.push(&text[object.end(previous)..object.start(previous + 1)])?;
            }
            middle.push(&text[object.start(other)..object.end(other)])?;
        }
    }
    middle.push(&text[object.end(object.count() - 1)..=object.close()])?;
    let change = Change::Replaced(route.pop().unwrap_or_default());
    Ok(Edit { cut: object.open..object.close() + 1, middle, change })
}

fn apply(json: &mut Str, index: &mut Outline, route: &[usize], edit: Edit) -> Result<()> {
    let middle = Str::unaltered(edit.middle.bytes(), json.string_type())?;
    index.update(route, edit.change, middle.len() as isize - edit.cut.len() as isize)?;
    if middle.string_type() == json.string_type() {
        return json.splice(edit.cut, &middle);
    }
    // TEXT would normalize the new part. That would alter the data, or join a mark to an escape.
    let mut retyped = json.clone().convert(middle.string_type())?;
    retyped.splice(edit.cut, &middle).map(|()| *json = retyped)
}
