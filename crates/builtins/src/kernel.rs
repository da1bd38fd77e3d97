//! The everyday string functions as plain functions of a [`View`], which the evaluator can call
//! on borrowed strings without going through the general argument checks.

use rexx_error::Result;
use rexx_value::{Str, Value, View};

use crate::call::Call;
use crate::declaration::{Function, Kind};

/// The checked arguments of such a function.
pub struct Inputs<'a, V> {
    /// The main string.
    pub main: V,
    /// The other string, or else the main one again.
    pub other: V,
    /// The pad, if one is given.
    pub pad: Option<&'a [u8]>,
    /// The counts and positions, in order; [`Inputs::OMITTED`] for one that is left out.
    pub numbers: [usize; 2],
    /// The option's letter in upper case, or 0.
    pub letter: u8,
}

impl<'a, V: View<'a>> Inputs<'a, V> {
    /// As a count it means "all".
    pub const OMITTED: usize = usize::MAX;

    #[inline(always)]
    pub(crate) fn pad(&self) -> &'a [u8] {
        self.pad.unwrap_or(b" ")
    }

    #[inline(always)]
    pub(crate) fn number(&self, which: usize) -> Option<usize> {
        Some(self.numbers[which]).filter(|&number| number != Self::OMITTED)
    }

    /// A position as an index from 0, which is 0 if it is left out.
    #[inline(always)]
    pub(crate) fn index(&self, which: usize) -> usize {
        self.number(which).unwrap_or(1) - 1
    }
}

/// The arguments of a [`Kernel`] that are always constant, and ASCII.
#[derive(Default)]
pub struct Options {
    /// The pad, if one is given.
    pub pad: Option<[u8; 1]>,
    /// The option's letter in upper case, or 0.
    pub letter: u8,
}

impl Options {
    #[inline(always)]
    pub(crate) fn inputs<V>(&self, main: V, other: V, numbers: [usize; 2]) -> Inputs<'_, V> {
        Inputs {
            main,
            other,
            pad: self.pad.as_ref().map(|pad| &pad[..]),
            numbers,
            letter: self.letter,
        }
    }
}

/// Takes the main string, the other one and the two numbers of [`Inputs`], all in registers.
pub type KernelFunction<T> = extern "C-unwind" fn(&Str, &Str, usize, usize, &Options) -> T;

/// A function that takes borrowed strings. The other string has the type of the main one, or is
/// ASCII without a CR.
#[derive(Clone, Copy)]
pub enum Kernel {
    /// It gives a string.
    Cutting(KernelFunction<Result<Value>>),
    /// It gives a number.
    Counting(KernelFunction<i64>),
}

/// A function that is generic over the view, as a [`Kernel`] that is quickest on narrow strings.
macro_rules! kernel {
    (Cutting, $function:ident) => {
        kernel!(Cutting, $function, Result<Value>, |cut: Result<Str>| cut.map(Value::from))
    };
    (Counting, $function:ident) => {
        kernel!(Counting, $function, i64, |count: usize| count as i64)
    };
    ($kind:ident, $function:ident, $result:ty, $convert:expr) => {{
        use $crate::Options;
        #[inline(never)]
        extern "C-unwind" fn on_wide(
            main: &Str,
            other: &Str,
            first: usize,
            second: usize,
            options: &Options,
        ) -> $result {
            $convert($function(&options.inputs(main, other, [first, second])))
        }
        extern "C-unwind" fn on_any(
            main: &Str,
            other: &Str,
            first: usize,
            second: usize,
            options: &Options,
        ) -> $result {
            match main.narrow_with(other) {
                Some([main, other]) => {
                    $convert($function(&options.inputs(main, other, [first, second])))
                }
                None => on_wide(main, other, first, second, options),
            }
        }
        $crate::Kernel::$kind(on_any)
    }};
}
pub(crate) use kernel;

/// Which of the [`Inputs`] an argument is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// The main string.
    Main,
    /// The other string.
    Other,
    /// The pad.
    Pad,
    /// The first (0) or second (1) number, and the least that it may be.
    Number(usize, i64),
    /// The option, which starts with one of these letters.
    Letter(&'static str),
}

impl Function {
    /// What an argument, from 0, is to the function's kernel; `None` if that cannot take it.
    #[inline(always)]
    pub fn role(&self, index: usize) -> Option<Role> {
        let count = |end: usize, is: fn(Kind) -> bool| {
            self.parameters[..end].iter().filter(|parameter| is(parameter.kind)).count()
        };
        match self.parameters.get(index)?.kind {
            _ if count(self.parameters.len(), |kind| kind == Kind::Other) > 1
                && self.main != Some(index) =>
            {
                None
            }
            Kind::Main => Some(Role::Main),
            Kind::Other => Some(Role::Other),
            Kind::Pad => Some(Role::Pad),
            Kind::Whole(least) => {
                Some(Role::Number(count(index, |kind| matches!(kind, Kind::Whole(_))), least))
            }
            Kind::Letter(letters) => Some(Role::Letter(letters)),
            _ => None,
        }
    }
}

impl<'a> Call<'a> {
    #[inline(always)]
    fn inputs(&self) -> Inputs<'a, &'a Str> {
        let (arguments, main) = (self.arguments, self.arguments.string(self.declared.subject()));
        let mut inputs =
            Inputs { main, other: main, pad: None, numbers: [usize::MAX; 2], letter: 0 };
        let mut numbers = inputs.numbers.iter_mut();
        for (index, parameter) in self.declared.parameters.iter().enumerate() {
            match parameter.kind {
                Kind::Other => inputs.other = arguments.optional(index).unwrap_or(main),
                Kind::Pad => inputs.pad = arguments.optional(index).map(Str::bytes),
                Kind::Whole(_) if let Some(number) = numbers.next() => {
                    *number = arguments.size(index).unwrap_or(usize::MAX)
                }
                Kind::Letter(_) => inputs.letter = arguments.letter(index).unwrap_or(0),
                _ => {}
            }
        }
        inputs
    }

    /// Runs a kernel that gives a string, on strings of any type.
    #[inline(always)]
    pub fn cut(&self, kernel: impl FnOnce(&Inputs<'a, &'a Str>) -> Result<Str>) -> Result<Value> {
        kernel(&self.inputs()).map(Value::from)
    }

    /// Runs a kernel that gives a number, on strings of any type.
    #[inline(always)]
    pub fn count(&self, kernel: impl FnOnce(&Inputs<'a, &'a Str>) -> usize) -> Result<Value> {
        self.int(kernel(&self.inputs()))
    }
}
