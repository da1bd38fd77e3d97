//! JSONGET, JSONTYPE, JSONCOUNT and JSONKEYS, which read a document by path.

use rexx_runtime::prelude::*;

use super::document::{Reached, follow, keep_index, take_index};
use super::outline::Container;
use super::syntax::type_name;

/// Follows the path that starts at the argument `first_step`, and calls `work` with its end.
fn at_path<T>(
    call: &Call,
    first_step: usize,
    work: impl FnOnce(Reached) -> Result<T>,
) -> Result<T> {
    let (json, steps) = (call.arguments.string(0), first_step..call.arguments.0.len());
    let mut index = take_index(call, json)?;
    let document = Container::document(json.bytes(), &mut index);
    let outcome = follow(call, document, steps, drop).and_then(work);
    keep_index(json, index);
    outcome
}

/// Enters the value at the end of a path. It is error 40 unless it has one of these types.
fn container<'a>(call: &Call, reached: Reached<'a>, types: &[&str]) -> Result<Container<'a>> {
    let (outer, entry) = reached.entry(call)?;
    let found = type_name(outer.value(entry).peek());
    if !types.contains(&found) {
        let (name, wanted) = (call.name(), types.join(" or "));
        let problem = format!("{name} needs an {wanted}, but the value has the type {found}");
        return Err(Error::unlisted(40, problem));
    }
    outer.enter(call, entry)
}

pub(super) fn get(call: &mut Call) -> Result<Value> {
    at_path(call, 1, |reached| {
        let (container, entry) = reached.entry(call)?;
        let mut value = container.value(entry);
        match value.peek() {
            b'[' | b'{' => call.text(&container.text[value.offset..container.end(entry)]),
            _ => call.text(value.scalar()?),
        }
    })
}

pub(super) fn type_of(call: &mut Call) -> Result<Value> {
    at_path(call, 1, |reached| match reached {
        Reached::Entry(container, entry) => call.text(type_name(container.value(entry).peek())),
        Reached::Absent(..) | Reached::Scalar(..) => call.text(""),
    })
}

pub(super) fn count(call: &mut Call) -> Result<Value> {
    at_path(call, 1, |reached| call.int(container(call, reached, &["array", "object"])?.count()))
}

pub(super) fn keys(call: &mut Call) -> Result<Value> {
    let list = call.stem(1)?;
    at_path(call, 2, |reached| {
        let object = container(call, reached, &["object"])?;
        list.clear()?;
        call.int(list.fill((0..object.count()).map(|member| call.text(object.key(member)?)))?)
    })
}
