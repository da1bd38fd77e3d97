//! PARSE and its templates.

use rexx_parser::ast::{Direction, ParseCase};

use super::expressions::SpannedExpr;
use super::names::VariableRef;
use super::statements::{NodeCache, RootExpr};

/// A PARSE instruction, with one template for each comma-separated part.
pub(crate) struct ParseStep<N: NodeCache> {
    pub source: ParseInput<N>,
    pub templates: Box<[Template]>,
}

/// The source of the strings that a PARSE instruction parses.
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
    /// The targets that take one word each. `None` is a period.
    pub words: Box<[Option<VariableRef>]>,
    /// The last target, which takes the remainder. It is `None` for a period or no target.
    pub rest: Option<VariableRef>,
    pub has_targets: bool,
}

/// The pattern or position that ends a section of a template.
#[derive(Clone)]
#[repr(u8)]
pub(crate) enum Trigger {
    End,
    /// A pattern. The byte is given if the pattern is one constant, case-sensitive ASCII character.
    Pattern(Option<u8>, SpannedExpr),
    Position(Direction, SpannedExpr),
}
