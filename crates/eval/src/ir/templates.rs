//! PARSE and its templates.

use rexx_parser::ast::{Direction, ParseCase};

use super::expressions::SpannedExpr;
use super::names::VariableRef;
use super::statements::{NodeCache, RootExpr};

pub(crate) struct ParseStep<N: NodeCache> {
    pub source: ParseInput<N>,
    pub templates: Box<[Template]>,
}

pub(crate) enum ParseInput<N: NodeCache> {
    Arg,
    LineIn,
    Numeric,
    Pull,
    Source,
    Value(RootExpr<N>),
    Version,
}

#[derive(Clone)]
pub(crate) struct Template {
    pub sections: Box<[Section]>,
    pub case: ParseCase,
}

/// A trigger, and the targets that share the part of the string that it ends.
#[derive(Clone)]
pub(crate) struct Section {
    pub trigger: Trigger,
    /// Each takes a word. `None` is a period.
    pub words: Box<[Option<VariableRef>]>,
    /// It takes what is left. `None` if that is a period, or if there is no target at all.
    pub rest: Option<VariableRef>,
    pub has_targets: bool,
}

#[derive(Clone)]
#[repr(u8)]
pub(crate) enum Trigger {
    End,
    /// With its byte, if it is a constant of one ASCII character whose case counts.
    Pattern(Option<u8>, SpannedExpr),
    Position(Direction, SpannedExpr),
}
