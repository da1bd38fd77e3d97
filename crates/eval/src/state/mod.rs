//! The state of a running program, in small owners with private fields. None walks the tree.

mod bindings;
mod calls;
mod clause;
mod naming;
mod registrations;
mod scopes;
mod settings;
mod stack;
mod trace;
mod unwind;
mod variables;
mod world;

pub(crate) use bindings::Hidden;
pub(crate) use calls::CallStack;
pub(crate) use clause::ClauseState;
pub use naming::Naming;
pub use registrations::note_registration;
pub(crate) use registrations::registration_count;
pub(crate) use scopes::{Exposure, Marks};
pub(crate) use settings::{Raised, Settings, Types};
pub(crate) use stack::{Stack, TEXT_ROOM, room_to_read};
pub(crate) use trace::{Trace, Tracer};
pub(crate) use unwind::{Carried, Unwind};
pub(crate) use variables::Variables;
pub(crate) use world::World;
