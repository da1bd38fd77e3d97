//! The meaning of each operator, template, loop and setting, as functions of values and settings.
//! Nothing here depends on the tree, on compiled nodes or on tracing.
//!
//! A rule may come in *tiers*: the first for whole numbers, the second for other values that need
//! no allocation, and the last for any operands. An earlier tier has no side effects, and returns
//! `None` for what it cannot decide. The walker and the compiled nodes call the same tiers, so each
//! rule is written once. The early tiers are `#[inline(always)]` so that a node's constant operator
//! folds their `match` away.
//!
//! An error that one operand caused says which, with [`rexx_error::Error::blaming`].

pub(crate) mod arithmetic;
pub(crate) mod comparison;
pub(crate) mod conditions;
pub(crate) mod index;
pub(crate) mod join;
pub(crate) mod logic;
pub(crate) mod loops;
pub(crate) mod operators;
pub(crate) mod settings;
pub(crate) mod templates;
