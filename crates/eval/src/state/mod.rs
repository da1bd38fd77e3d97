//! The state of a running program, in small owners with private fields. None walks the tree.

mod bindings;
mod calls;
mod clause;
mod dynamic_names;
mod registrations;
mod scopes;
mod settings;
mod shared;
mod stack;
mod trace;
mod unwind;
mod variables;

pub(crate) use bindings::Shadowed;
pub(crate) use calls::CallStack;
pub(crate) use clause::ClauseState;
pub use dynamic_names::Naming;
pub use registrations::note_registration;
pub(crate) use registrations::registration_count;
pub(crate) use scopes::{Exposure, ScopeMarks};
pub(crate) use settings::{RaisedCondition, Settings, TypeOptions};
pub(crate) use shared::SharedState;
pub(crate) use stack::{Stack, TEXT_ROOM, room_to_read};
pub(crate) use trace::{Trace, Tracer};
pub(crate) use unwind::{SendableValue, Unwind};
pub(crate) use variables::Variables;
