//! Deciding which sort of JSON value a path holds, from what JSONPARSE stored and what the program
//! has changed since.
//!
//! `!PARSED` repeats the type of a null, array or object. While `!TYPE` still agrees with it, a
//! value on the path was assigned by the program, and replaces what was parsed. Otherwise the
//! program has stated the type, and that type decides.

use super::tree::{self, Node};
use rexx_runtime::prelude::*;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum JsonType {
    Object,
    Array,
    String,
    Number,
    Boolean,
    Null,
}

pub(super) enum Shape {
    Object,
    Array,
    Null,
    /// A value, with the type that is stated for it.
    Scalar(Value, Option<JsonType>),
    /// The path had a value, which has been dropped.
    Deleted,
    /// Nothing shows that the path ever had a value.
    Missing,
}

/// A variable that leaves the shape in doubt: the end of its tail, and why it cannot be written.
pub(super) type Doubt<'a> = (Option<&'a [u8]>, &'static str);

pub(super) fn kind_of(name: &Value) -> Option<JsonType> {
    let kinds = [
        ("object", JsonType::Object),
        ("array", JsonType::Array),
        ("string", JsonType::String),
        ("number", JsonType::Number),
        ("boolean", JsonType::Boolean),
        ("null", JsonType::Null),
    ];
    let name = name.to_str();
    kinds.into_iter().find(|it| name.bytes().eq_ignore_ascii_case(it.0.as_bytes())).map(|it| it.1)
}

/// Whether JSONPARSE made the path an array or an object.
pub(super) fn is_parsed_container(node: Node) -> bool {
    matches!(node.child(b"!PARSED").own.and_then(kind_of), Some(JsonType::Object | JsonType::Array))
}

/// The shape of a path that has variables under it, and no type.
fn implied(node: Node) -> Shape {
    let (count, last) = node.data().fold((0, Some(0)), |(count, last), (part, _)| {
        (count + 1, last.zip(tree::number(part)).map(|(last, number)| number.max(last)))
    });
    let is_list = node.child(b"0").own.is_some() || last == Some(count);
    if is_list && node.child(b"!KEY").is_empty() { Shape::Array } else { Shape::Object }
}

/// The shape of a path. `default` gives what the path has from the stem's default, and
/// `is_name` tells whether a value is the name of an unset variable of the stem.
pub(super) fn of<'a>(
    node: Node<'a>,
    default: Option<Value>,
    is_name: impl Fn(&Value) -> bool,
) -> std::result::Result<Shape, Doubt<'a>> {
    let stated = node.child(b"!TYPE").own.map(kind_of);
    let stated = stated
        .map(|it| it.ok_or((Some(&b"!TYPE"[..]), "its value is not the name of a JSON type")))
        .transpose()?;
    let parsed = node.child(b"!PARSED").own.and_then(kind_of);
    let is_as_parsed = parsed.is_some() && parsed == stated;
    let value = node.child(b"!VALUE").own.or(node.own);
    if let Some(kind @ (JsonType::Object | JsonType::Array)) = stated {
        return match value.filter(|_| is_as_parsed) {
            Some(value) if is_name(value) => {
                Err((None, "it was assigned from an array or object, which has no value to copy"))
            }
            Some(value) => Ok(Shape::Scalar(value.clone(), None)),
            None if is_as_parsed && node.child(b"0").own.is_none() => Ok(Shape::Deleted),
            None => Ok(if kind == JsonType::Object { Shape::Object } else { Shape::Array }),
        };
    }
    let is_null = stated == Some(JsonType::Null) && value.is_none_or(|it| it.to_str().is_empty());
    let was_retyped =
        stated.is_some() && matches!(parsed, Some(JsonType::Object | JsonType::Array));
    let has_parts = node.data().next().is_some() || !node.child(b"!KEY").is_empty();
    if has_parts && !was_retyped {
        return match value {
            Some(_) if !is_null => Err((None, "it has both a value and variables under it")),
            _ => Ok(implied(node)),
        };
    }
    Ok(match (value.cloned().or(default), stated) {
        (_, Some(JsonType::Null)) if !is_as_parsed => Shape::Null,
        (Some(_), Some(JsonType::Null)) if is_null => Shape::Null,
        (Some(value), _) => Shape::Scalar(value, stated.filter(|&kind| kind != JsonType::Null)),
        (None, Some(_)) if !was_retyped => Shape::Deleted,
        (None, _) => Shape::Missing,
    })
}
