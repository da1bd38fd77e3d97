//! How a function is declared.

use rexx_error::Result;
use rexx_value::{InRegisters, StringType, Value};

use crate::RunningProgram;
use crate::call::{Arguments, Call, Splice};

/// A group of functions.
pub struct Family {
    /// Its heading.
    pub title: &'static str,
    /// The reference entries of its functions, in Markdown. See [`ReferenceEntry`](crate::ReferenceEntry).
    pub reference: &'static str,
    /// Its members.
    pub functions: &'static [Function],
}

/// Which routines of the same name come before a built-in function. A label always does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OverriddenBy {
    /// Nothing does, because the standard defines the function.
    Nothing,
    /// A registered function does, and so does a routine file beside the calling program.
    SiblingFile,
    /// Any external routine does, so that adding the function cannot have broken a program.
    AnyExternal,
}

/// A built-in function.
pub struct Function {
    /// Its name, in the case that is usual for it.
    pub name: &'static str,
    /// Which routines of the same name come before it.
    pub overridden_by: OverriddenBy,
    /// [`Function::call`] compiled for this declaration, if it is called in inner loops. Such a
    /// function never waits, so no halt need be looked for after it.
    pub(crate) specialized: Option<&'static [FastEntry; 4]>,
    pub(crate) parameters: &'static [Parameter],
    /// How many arguments must be given.
    pub(crate) required: usize,
    /// Whether the last parameter can be repeated.
    pub(crate) repeats: bool,
    pub(crate) main: Option<usize>,
    pub(crate) body: Body,
}

/// What a function does with its checked arguments.
#[derive(Clone, Copy)]
pub(crate) enum Body {
    Plain(fn(&mut Call) -> Result<Value>),
    /// It says what to change in its main string, which is changed in place if nothing shares it.
    Splicing(fn(Arguments) -> Result<Splice>),
}

/// Checks a function's arguments and runs it, as [`Function::call`] does.
pub type FastEntry =
    fn(&mut [Option<Value>], &mut dyn RunningProgram, StringType) -> InRegisters<Result<Value>>;

/// A list of functions that are called in inner loops. Each gets an [`FastEntry`] for any arguments, and
/// for one, two and three. In each, the compiler has worked the declaration into the one definition
/// of the argument checks.
#[macro_export]
macro_rules! specialized {
    ($($declaration:expr),* $(,)?) => {
        [$({
            const DECLARED: $crate::Function = $declaration;
            const ANY: $crate::FastEntry =
                |arguments, program, default| DECLARED.call_inline(arguments, program, default).into();
            const ENTRIES: &[$crate::FastEntry; 4] = &[
                ANY,
                |arguments, program, default| DECLARED.call_counted::<1>(arguments, program, default, ANY),
                |arguments, program, default| DECLARED.call_counted::<2>(arguments, program, default, ANY),
                |arguments, program, default| DECLARED.call_counted::<3>(arguments, program, default, ANY),
            ];
            DECLARED.with_fast_entries(ENTRIES)
        }),*]
    };
}

#[derive(Clone, Copy)]
pub struct Parameter {
    pub name: &'static str,
    pub kind: ParameterKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ParameterKind {
    /// Any value, left as it is.
    Any,
    /// A string that keeps its type.
    Plain,
    /// The name of a stream, which may be left out even before a required argument.
    Stream,
    /// The string whose type the others take.
    Main,
    /// A string, converted to the type of the main one.
    Other,
    /// A string to search for: as `Other`, but TEXT stays so if the main one has a Unicode type.
    Sought,
    /// Characters to search among: as `Other`, but TEXT stays so if the main one is GRAPHEMES.
    Set,
    /// One character of the type of the main string, or else one byte.
    Pad,
    /// A number.
    Number,
    /// A whole number that is at least this.
    Whole(i64),
    /// A word that starts with one of these letters.
    Letter(&'static str),
    /// The name of a stem.
    Stem,
}

impl ParameterKind {
    #[inline(always)]
    pub fn is_text(self) -> bool {
        !matches!(self, ParameterKind::Any | ParameterKind::Number | ParameterKind::Whole(_))
    }
}

pub const fn any(name: &'static str) -> Parameter {
    Parameter { name, kind: ParameterKind::Any }
}

pub const fn plain(name: &'static str) -> Parameter {
    Parameter { name, kind: ParameterKind::Plain }
}

pub const fn main(name: &'static str) -> Parameter {
    Parameter { name, kind: ParameterKind::Main }
}

pub const fn other(name: &'static str) -> Parameter {
    Parameter { name, kind: ParameterKind::Other }
}

pub const fn sought(name: &'static str) -> Parameter {
    Parameter { name, kind: ParameterKind::Sought }
}

pub const fn set(name: &'static str) -> Parameter {
    Parameter { name, kind: ParameterKind::Set }
}

pub const fn number(name: &'static str) -> Parameter {
    Parameter { name, kind: ParameterKind::Number }
}

pub const fn whole(name: &'static str) -> Parameter {
    Parameter { name, kind: ParameterKind::Whole(i64::MIN) }
}

pub const fn count(name: &'static str) -> Parameter {
    Parameter { name, kind: ParameterKind::Whole(0) }
}

pub const fn position(name: &'static str) -> Parameter {
    Parameter { name, kind: ParameterKind::Whole(1) }
}

pub const fn letter(letters: &'static str) -> Parameter {
    Parameter { name: letters, kind: ParameterKind::Letter(letters) }
}

pub const fn stem(name: &'static str) -> Parameter {
    Parameter { name, kind: ParameterKind::Stem }
}

pub const STRING: Parameter = main("string");
pub const STREAM: Parameter = Parameter { name: "stream", kind: ParameterKind::Stream };
pub const PAD: Parameter = Parameter { name: "pad", kind: ParameterKind::Pad };

/// Declares a function of the standard, whose first `required` arguments must be given.
pub const fn standard(
    name: &'static str,
    required: usize,
    parameters: &'static [Parameter],
    run: fn(&mut Call) -> Result<Value>,
) -> Function {
    declare(name, required, parameters, Body::Plain(run))
}

/// The same, for one that gives its main string with a part replaced.
pub const fn splicing(
    name: &'static str,
    required: usize,
    parameters: &'static [Parameter],
    plan: fn(Arguments) -> Result<Splice>,
) -> Function {
    declare(name, required, parameters, Body::Splicing(plan))
}

const fn declare(
    name: &'static str,
    required: usize,
    parameters: &'static [Parameter],
    body: Body,
) -> Function {
    let (mut main, mut index) = (None, 0);
    while index < parameters.len() {
        if matches!(parameters[index].kind, ParameterKind::Main) {
            main = Some(index);
        }
        index += 1;
    }
    Function {
        name,
        overridden_by: OverriddenBy::Nothing,
        specialized: None,
        parameters,
        required,
        repeats: false,
        main,
        body,
    }
}

/// Declares a function that is not in the standard.
pub const fn extra(
    name: &'static str,
    required: usize,
    parameters: &'static [Parameter],
    run: fn(&mut Call) -> Result<Value>,
) -> Function {
    Function {
        overridden_by: OverriddenBy::SiblingFile,
        ..standard(name, required, parameters, run)
    }
}

/// Declares a function that the first release did not have.
pub const fn added(
    name: &'static str,
    required: usize,
    parameters: &'static [Parameter],
    run: fn(&mut Call) -> Result<Value>,
) -> Function {
    Function {
        overridden_by: OverriddenBy::AnyExternal,
        ..standard(name, required, parameters, run)
    }
}

impl Function {
    pub const fn repeating(self) -> Function {
        Function { repeats: true, ..self }
    }

    /// Attaches the entries that [`specialized!`](crate::specialized) has made.
    pub const fn with_fast_entries(self, entries: &'static [FastEntry; 4]) -> Function {
        Function { specialized: Some(entries), ..self }
    }

    /// The quickest way to call it with so many arguments, if it has one.
    pub fn entry(&self, count: usize) -> Option<FastEntry> {
        self.specialized.map(|entries| *entries.get(count).unwrap_or(&entries[0]))
    }

    /// Which argument, from 0, is the subject of `subject~name()`.
    pub fn subject(&self) -> usize {
        self.main.unwrap_or(0)
    }

    /// Whether it changes its main string in place, if nothing else shares that.
    pub fn splices(&self) -> bool {
        matches!(self.body, Body::Splicing(_))
    }

    /// Whether an argument, from 0, is wanted as characters.
    pub fn takes_text_at(&self, index: usize) -> bool {
        self.parameters.get(index).is_some_and(|parameter| parameter.kind.is_text())
    }

    /// Whether an argument, from 0, names a stem.
    pub fn takes_stem_at(&self, index: usize) -> bool {
        self.parameters.get(index).is_some_and(|parameter| parameter.kind == ParameterKind::Stem)
    }

    /// How it is called, with optional arguments in brackets.
    pub fn signature(&self) -> String {
        let mut signature = format!("{}(", self.name);
        for (index, parameter) in self.parameters.iter().enumerate() {
            signature += if index == self.required { "[" } else { "" };
            signature += if index > 0 { ", " } else { "" };
            match parameter.kind {
                ParameterKind::Letter(letters) => {
                    signature += &letters.split_inclusive(|_| true).collect::<Vec<_>>().join("|")
                }
                _ => signature += parameter.name,
            }
        }
        signature += if self.repeats { ", ..." } else { "" };
        signature + if self.required < self.parameters.len() { "])" } else { ")" }
    }
}
