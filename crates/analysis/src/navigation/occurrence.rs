//! One appearance of a name in the source, and what the name refers to there.

use rexx_error::Span;
use rexx_parser::ast::Name;

use super::scopes::SectionId;
use crate::walk::VariableUsage;

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameKind {
    /// A simple variable or a stem.
    Variable,
    /// A label.
    Label,
    /// A `::ROUTINE` of this file.
    Routine,
    /// A built-in function, unless a file replaces it.
    Builtin,
    /// A routine that is not in this file.
    External,
    /// The file that a `::REQUIRES` names.
    Required,
}

/// One place where a name is written. Each part of a compound variable is one.
#[derive(Clone, Debug)]
pub struct Occurrence {
    /// The name. A stem's name includes its period.
    pub name: Name,
    /// Where the name is written, not counting a stem's period or a label's colon.
    pub span: Span,
    /// What it stands for.
    pub meaning: NameKind,
    /// How the name is used. The definition of a label or routine counts as setting it.
    pub usage: VariableUsage,
    /// Whether this is the condition in a trap without NAME, such as `SIGNAL ON ERROR`, where the
    /// condition's name also serves as the label.
    pub is_implied: bool,
    pub(super) section: SectionId,
}
