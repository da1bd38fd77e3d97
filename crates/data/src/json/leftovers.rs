//! The check that JSONBUILD has lost nothing.
//!
//! The writer marks each variable that it uses. One that is left over must be a note of the layout,
//! or something that JSONPARSE set and the program has since deleted or replaced.

use rexx_runtime::prelude::*;

use super::shape::kind_of;
use super::tree::{self, Node};

/// The tail of the first variable that the JSON does not account for, and why it cannot be written.
pub(super) fn first(root: Node) -> Result<Option<(Vec<u8>, &'static str)>> {
    root.find_below(|tail, node| why_lost(root, tail, node.own.filter(|_| !node.is_used())?))
}

/// Whether JSONPARSE filled this path. It leaves no `!PARSED` on a string, number or boolean, nor
/// on a path that already had a value.
pub(super) fn is_parsed(node: Node) -> bool {
    let has = |part: &[u8]| !node.child(part).is_empty();
    let is_empty_list = || node.child(b"0").own.is_some_and(|count| count.whole(9) == Some(0));
    let has_typed_item = || node.child(b"1").child(b"!TYPE").own.is_some();
    has(b"!PARSED")
        || has(b"!TYPE") && (has(b"!VALUE") || has(b"!TAIL") || has_typed_item() || is_empty_list())
}

/// Why leaving out an unused variable would lose data; or `None` if it would not.
fn why_lost(root: Node, tail: &[u8], value: &Value) -> Option<&'static str> {
    let parts = || tail.split(|&byte| byte == b'.');
    let last = parts().next_back()?;
    if matches!(last, b"!TYPE" | b"!PARSED") && kind_of(value).is_some() {
        return None;
    }
    let (mut grandparent, mut parent, mut node) = (Node::default(), Node::default(), root);
    let outer = parts().nth_back(1).unwrap_or_default();
    let is_under_count = parts().rev().skip(1).any(|part| part == b"0");
    for part in parts() {
        (grandparent, parent, node) = (parent, node, node.child(part));
    }
    let has_type = |node: Node| node.child(b"!TYPE").own.is_some();
    let is_accounted_for = match (outer, last) {
        (b"!KEY" | b"!TAIL", _) if tree::number(last).is_some_and(|number| number > 0) => {
            is_parsed(grandparent) && grandparent.child(b"!TAIL").child(last).own.is_some()
        }
        (_, b"0") => is_parsed(parent),
        (_, b"!VALUE") => has_type(parent),
        (_, b"!MATCH" | b"!POS" | b"!LEN") => parent.is_note(last, node),
        _ => has_type(node) && (is_parsed(parent) || is_parsed(node) || value.to_str().is_empty()),
    };
    match () {
        _ if is_accounted_for => None,
        _ if is_under_count => Some("a 0 in a tail stands for a count, which has nothing under it"),
        _ if last == b"0" => Some("a 0 in a tail stands for a count, and this one counts nothing"),
        _ if parts().any(|part| part.starts_with(b"!")) => {
            Some("a part of its tail that starts with ! is reserved for the layout")
        }
        _ if has_type(node) || node.child(b"!VALUE").own.is_some() => {
            Some("its !TYPE or !VALUE says that it is something else")
        }
        _ => Some("it is in an array or object that has been deleted, cut short or replaced"),
    }
}
