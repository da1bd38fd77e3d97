//! Instructions and blocks.

use std::rc::Rc;

use rexx_error::{Error, Location};
use rexx_parser::ast::{Condition, ListVerb, LoopTest, NumericSetting, Phrase, TrapKind, Verb};
use rexx_runtime::ResourceKind;

use super::expressions::{Call, Operand};
use super::labels::LabelId;
use super::names::{Listed, Slot, Target};
use super::templates::Parse;

/// What whoever runs a tree keeps in it.
pub(crate) trait Notes {
    /// Beside each [`Root`].
    type Value: Default;
    /// Beside each [`Step`].
    type Step: Default;
}

/// A whole expression of a clause.
pub(crate) struct Root<N: Notes> {
    pub operand: Operand,
    /// The simple variable that is given its value, if one is.
    pub assigned_to: Option<Slot>,
    pub note: N::Value,
}

/// Where a clause is.
#[derive(Clone)]
pub(crate) struct Clause {
    pub location: Location,
    /// The value for SIGL; 0 within an INTERPRET string.
    pub line: u32,
}

pub(crate) type Block<N> = Rc<[Statement<N>]>;

pub(crate) struct Statement<N: Notes> {
    pub action: Action<N>,
    pub clause: Clause,
}

/// What the walker itself must tell apart.
#[repr(u8)]
pub(crate) enum Action<N: Notes> {
    /// To a simple variable.
    Assign(Slot, Root<N>),
    Step(Box<Step<N>>, N::Step),
    Choose(Rc<Choice<N>>),
    Group(Group<N>),
    Loop(Box<Loop<N>>),
    Return(Option<Root<N>>),
    /// How many loops lie inside the one that is meant.
    Leave(u32),
    Iterate(u32),
    Transfer(Box<Transfer<N>>),
    Label(LabelId),
    /// With what it exposes, unless that is nothing.
    Procedure(Option<Rc<Procedure>>),
}

/// An instruction that may send control anywhere.
pub(crate) enum Transfer<N: Notes> {
    Exit(Option<Root<N>>),
    Interpret(Root<N>),
    Signal(LabelId),
    SignalValue(Root<N>),
}

/// An instruction after which control goes on to the next.
pub(crate) enum Step<N: Notes> {
    /// To a stem or a compound variable.
    Assign(Target, Root<N>),
    Address(Option<Address<N>>),
    Call(Rc<Call>),
    CallIndirect(Root<N>, Call),
    /// With whether a non-zero return code is shown, as the REPL does.
    Command(Root<N>, bool),
    Each(ListVerb, Box<[Listed]>),
    ExitTrap(Option<LabelId>),
    Fail(Error),
    Numeric(NumericSetting, Option<Root<N>>),
    Parse(Parse<N>),
    Plain(Verb, Option<Root<N>>),
    /// An expression at the REPL. If it is only words, the first must be a variable that is set.
    Show(Root<N>, Option<Target>),
    Trap(Condition, Option<(TrapKind, LabelId)>),
    UseArg(Box<[Option<Target>]>),
}

pub(crate) struct Address<N: Notes> {
    pub environment: Operand,
    pub command: Option<Root<N>>,
    /// Each with its name, and whether it appends.
    pub connections: [Option<(ResourceKind, Operand, bool)>; 3],
}

pub(crate) enum Procedure {
    /// It exposes only simple variables and stems, by name.
    Fixed(Exposed),
    /// Its list has SIGL or a compound variable, or is indirect, and so is worked out at each call.
    Computed(Box<[Listed]>),
}

#[derive(Default)]
pub(crate) struct Exposed {
    pub simple: Vec<Slot>,
    pub stems: Vec<Slot>,
}

/// A DO that does not repeat.
pub(crate) struct Group<N: Notes> {
    pub body: Block<N>,
    pub end: Clause,
}

/// An IF with each ELSE IF, or a SELECT.
pub(crate) struct Choice<N: Notes> {
    pub branches: Box<[Branch<N>]>,
    /// The last ELSE or the OTHERWISE, and what follows it.
    pub otherwise: Option<(Clause, Block<N>)>,
    /// The END of a SELECT.
    pub end: Option<Clause>,
}

pub(crate) struct Branch<N: Notes> {
    pub test: Root<N>,
    pub body: Block<N>,
    pub clause: Clause,
    /// The labels before a WHEN.
    pub labels: Option<Block<N>>,
    pub else_keyword: Option<Clause>,
    pub then_keyword: Clause,
}

pub(crate) struct Loop<N: Notes> {
    pub repetitor: Repetitor<N>,
    /// In the order written. A count alone is a FOR.
    pub phrases: Box<[(Phrase, Root<N>)]>,
    pub test: Option<(LoopTest, Root<N>)>,
    pub body: Block<N>,
    pub end: Clause,
}

/// What a loop does to its control variable.
pub(crate) enum Repetitor<N: Notes> {
    None,
    /// It counts from this value.
    From(Target, Root<N>),
    /// It takes each tail of a stem, or of a compound symbol that ends with a period.
    Over(Target, Target),
}

impl<N: Notes> Step<N> {
    /// Whether interactive tracing pauses after it.
    #[inline(always)]
    pub fn is_followed_by_pause(&self) -> bool {
        !matches!(self, Step::Call(_) | Step::CallIndirect(..) | Step::Plain(Verb::Trace, _))
    }
}
