//! How a function is declared.

use rexx_error::Result;
use rexx_value::{InRegisters, StringType, Value};

use crate::Host;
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
pub enum Standing {
    /// The standard defines it, so none does.
    Standard,
    /// A registered function, or a routine file beside the calling one.
    Extra,
    /// Any external routine, so that adding the function broke no program.
    Added,
}

/// A built-in function.
pub struct Function {
    /// Its name, in the case that is usual for it.
    pub name: &'static str,
    /// Which routines of the same name come before it.
    pub standing: Standing,
    /// [`Function::call`] compiled for this declaration, if it is called in inner loops. Such a
    /// function never waits, so no halt need be looked for after it.
    pub(crate) specialized: Option<&'static [Entry; 4]>,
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
pub type Entry = fn(&mut [Option<Value>], &mut dyn Host, StringType) -> InRegisters<Result<Value>>;

/// A list of functions that are called in inner loops. Each gets an [`Entry`] for any arguments, and
/// for one, two and three. In each, the compiler has worked the declaration into the one definition
/// of the argument checks.
macro_rules! specialized {
    ($($declaration:expr),* $(,)?) => {
        [$({
            const DECLARED: $crate::Function = $declaration;
            const ANY: $crate::Entry =
                |arguments, host, default| DECLARED.call_inline(arguments, host, default).into();
            const ENTRIES: &[$crate::Entry; 4] = &[
                ANY,
                |arguments, host, default| DECLARED.call_counted::<1>(arguments, host, default, ANY),
                |arguments, host, default| DECLARED.call_counted::<2>(arguments, host, default, ANY),
                |arguments, host, default| DECLARED.call_counted::<3>(arguments, host, default, ANY),
            ];
            $crate::Function { specialized: Some(ENTRIES), ..DECLARED }
        }),*]
    };
}
pub(crate) use specialized;

#[derive(Clone, Copy)]
pub(crate) struct Parameter {
    pub name: &'static str,
    pub kind: Kind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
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

impl Kind {
    #[inline(always)]
    pub fn is_text(self) -> bool {
        !matches!(self, Kind::Any | Kind::Number | Kind::Whole(_))
    }
}

pub(crate) const fn any(name: &'static str) -> Parameter {
    Parameter { name, kind: Kind::Any }
}

pub(crate) const fn plain(name: &'static str) -> Parameter {
    Parameter { name, kind: Kind::Plain }
}

pub(crate) const fn main(name: &'static str) -> Parameter {
    Parameter { name, kind: Kind::Main }
}

pub(crate) const fn other(name: &'static str) -> Parameter {
    Parameter { name, kind: Kind::Other }
}

pub(crate) const fn sought(name: &'static str) -> Parameter {
    Parameter { name, kind: Kind::Sought }
}

pub(crate) const fn set(name: &'static str) -> Parameter {
    Parameter { name, kind: Kind::Set }
}

pub(crate) const fn number(name: &'static str) -> Parameter {
    Parameter { name, kind: Kind::Number }
}

pub(crate) const fn whole(name: &'static str) -> Parameter {
    Parameter { name, kind: Kind::Whole(i64::MIN) }
}

pub(crate) const fn count(name: &'static str) -> Parameter {
    Parameter { name, kind: Kind::Whole(0) }
}

pub(crate) const fn position(name: &'static str) -> Parameter {
    Parameter { name, kind: Kind::Whole(1) }
}

pub(crate) const fn letter(letters: &'static str) -> Parameter {
    Parameter { name: letters, kind: Kind::Letter(letters) }
}

pub(crate) const fn stem(name: &'static str) -> Parameter {
    Parameter { name, kind: Kind::Stem }
}

pub(crate) const STRING: Parameter = main("string");
pub(crate) const STREAM: Parameter = Parameter { name: "stream", kind: Kind::Stream };
pub(crate) const PAD: Parameter = Parameter { name: "pad", kind: Kind::Pad };

/// Declares a function of the standard, whose first `required` arguments must be given.
pub(crate) const fn standard(
    name: &'static str,
    required: usize,
    parameters: &'static [Parameter],
    run: fn(&mut Call) -> Result<Value>,
) -> Function {
    declare(name, required, parameters, Body::Plain(run))
}

/// The same, for one that gives its main string with a part replaced.
pub(crate) const fn splicing(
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
        if matches!(parameters[index].kind, Kind::Main) {
            main = Some(index);
        }
        index += 1;
    }
    Function {
        name,
        standing: Standing::Standard,
        specialized: None,
        parameters,
        required,
        repeats: false,
        main,
        body,
    }
}

/// Declares a function that is not in the standard.
pub(crate) const fn extra(
    name: &'static str,
    required: usize,
    parameters: &'static [Parameter],
    run: fn(&mut Call) -> Result<Value>,
) -> Function {
    Function { standing: Standing::Extra, ..standard(name, required, parameters, run) }
}

/// Declares a function that the first release did not have.
pub(crate) const fn added(
    name: &'static str,
    required: usize,
    parameters: &'static [Parameter],
    run: fn(&mut Call) -> Result<Value>,
) -> Function {
    Function { standing: Standing::Added, ..standard(name, required, parameters, run) }
}

impl Function {
    pub(crate) const fn repeating(self) -> Function {
        Function { repeats: true, ..self }
    }

    /// The quickest way to call it with so many arguments, if it has one.
    pub fn entry(&self, count: usize) -> Option<Entry> {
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
        self.parameters.get(index).is_some_and(|parameter| parameter.kind == Kind::Stem)
    }

    /// How it is called, with optional arguments in brackets.
    pub fn signature(&self) -> String {
        let mut signature = format!("{}(", self.name);
        for (index, parameter) in self.parameters.iter().enumerate() {
            signature += if index == self.required { "[" } else { "" };
            signature += if index > 0 { ", " } else { "" };
            match parameter.kind {
                Kind::Letter(letters) => {
                    signature += &letters.split_inclusive(|_| true).collect::<Vec<_>>().join("|")
                }
                _ => signature += parameter.name,
            }
        }
        signature += if self.repeats { ", ..." } else { "" };
        signature + if self.required < self.parameters.len() { "])" } else { ")" }
    }
}
