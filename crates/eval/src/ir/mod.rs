//! The lowered tree, as plain data: variables are slots, labels are numbers.
//!
//! It knows nothing of the machine. Whoever runs it may keep a note beside each clause: see
//! [`Notes`].

mod expressions;
mod interner;
mod labels;
mod names;
mod statements;
mod templates;

pub(crate) use expressions::{Call, Chain, Expr, Index, Literal, Operand, Routine, StemPart};
pub(crate) use labels::{Entry, LabelId, Labels, Sequel};
pub(crate) use names::{Compound, Listed, Names, Slot, TailPart, Target};
pub(crate) use rexx_parser::rules::Reserved;
pub(crate) use statements::{
    Action, Address, Block, Branch, Choice, Clause, Exposed, Group, Loop, Notes, Procedure,
    Repetitor, Root, Statement, Step, Transfer,
};
pub(crate) use templates::{Parse, ParseSource, Section, Template, Trigger};
