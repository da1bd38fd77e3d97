//! The Rexx value and its character views.
//!
//! A [`Value`] is a string, possibly held as the number it spells. A [`Str`] is a value whose
//! characters are at hand; as a [`View`] it counts and cuts by the characters of its
//! [`StringType`], so a function written over that serves all four types.

mod buffer;
mod builder;
mod compare;
mod convert;
mod index;
mod join;
mod marks;
pub mod memory;
mod number;
mod padded;
mod repr;
mod scan;
mod short;
mod stem;
mod string_type;
mod tail;
mod view;
mod wide;
mod words;

pub use builder::Builder;
pub use convert::bad_data;
pub use join::Gathered;
pub use number::NotNumber;
pub use padded::{LineRoom, Padded, WordRoom};
pub use repr::{Str, Value};
pub use stem::{SharedStem, Stem};
pub use string_type::{Coercion, StringType};
pub use tail::Tail;
pub use view::{Narrow, View};
