//! One call of a function: checking the arguments, reading them, and making the result.

use std::fmt::Display;
use std::ops::Range;
use std::time::Duration;

use rexx_decimal::{Arithmetic, Decimal, DecimalFault};
use rexx_error::{Error, Result, error};
use rexx_value::{InRegisters, NotNumber, Str, StringType, Value, View};

use crate::declaration::{Body, FastEntry, Function, Parameter, ParameterKind};
use crate::{RunningProgram, StemList};

/// A call whose arguments have been checked and put in the form that their kinds name.
pub struct Call<'a> {
    pub declared: &'static Function,
    pub arguments: Arguments<'a>,
    pub program: &'a mut dyn RunningProgram,
    /// The type of a result that has no main string.
    pub default: StringType,
}

/// The checked arguments. What they lend outlives a borrow of the [`Call`].
#[derive(Clone, Copy)]
pub struct Arguments<'a>(pub &'a [Option<Value>]);

/// A part of a main string, by its offsets, and what is to take its place.
pub struct Splice {
    pub cut: Range<usize>,
    pub middle: Str,
}

/// A body that is generic over the [`View`] of the string at an index. It serves all four types,
/// and is compiled once more without the Unicode paths.
#[macro_export]
macro_rules! viewed {
    ($index:literal, $body:ident) => {{
        #[inline(never)]
        fn wide(call: &Call) -> Result<Value> {
            $body(call.arguments.string($index), call)
        }
        #[inline(always)]
        fn any(call: &mut Call) -> Result<Value> {
            match call.arguments.string($index).narrow_view() {
                Some(narrow) => $body(narrow, call),
                None => wide(&Call { program: &mut *call.program, ..*call }),
            }
        }
        any
    }};
}

impl Function {
    /// Error 40 unless the arguments, which are given or left out as `given` says, are as many
    /// as the function takes.
    pub fn check_count(&self, given: impl ExactSizeIterator<Item = bool>) -> Result<()> {
        let count = given.len();
        if count < self.required {
            return Err(error!(40, 3, self.title(), self.required));
        }
        if count > self.parameters.len() && !self.repeats {
            return Err(error!(40, 4, self.title(), self.parameters.len()));
        }
        let needed = if self.repeats { count } else { self.required };
        let has_default = |index: usize| {
            self.parameters.get(index).is_some_and(|it| it.kind == ParameterKind::Stream)
        };
        given
            .take(needed)
            .enumerate()
            .position(|(index, given)| !given && !has_default(index))
            .map_or(Ok(()), |index| Err(error!(40, 5, self.title(), index + 1)))
    }

    /// Calls the function with arguments that have passed [`Function::check_count`]. If it fails,
    /// they still have their values.
    #[inline(never)]
    pub fn call(
        &'static self,
        arguments: &mut [Option<Value>],
        program: &mut dyn RunningProgram,
        default: StringType,
    ) -> Result<Value> {
        self.call_inline(arguments, program, default)
    }

    #[inline(always)]
    pub fn call_inline(
        &'static self,
        arguments: &mut [Option<Value>],
        program: &mut dyn RunningProgram,
        default: StringType,
    ) -> Result<Value> {
        let main = self.main_type(arguments);
        // Written out, so that each test of a constant declaration folds away.
        let is_in_form = self.settle(0, arguments, main)
            & self.settle(1, arguments, main)
            & self.settle(2, arguments, main)
            & self.settle(3, arguments, main);
        if !is_in_form || self.parameters.len() > 4 && arguments.len() > 4 {
            std::hint::cold_path();
            self.check_all(arguments, main, program)?;
        }
        self.run_checked(arguments, program, default)
    }

    /// The first tier of [`Function::call`]: there are so many arguments, each already in its
    /// form, and no string among them is wide or long. If not, they go to `otherwise`.
    #[inline(always)]
    pub fn call_counted<const COUNT: usize>(
        &'static self,
        arguments: &mut [Option<Value>],
        program: &mut dyn RunningProgram,
        default: StringType,
        otherwise: FastEntry,
    ) -> InRegisters<Result<Value>> {
        let is_possible = (self.required..=self.parameters.len()).contains(&COUNT);
        if let (true, Ok(given)) = (is_possible, <&mut [_; COUNT]>::try_from(&mut *arguments)) {
            let main = self.main_type(given);
            if self.is_ready(0, given, main)
                && self.is_ready(1, given, main)
                && self.is_ready(2, given, main)
            {
                const { assert!(COUNT <= 3) };
                return self.run_checked(given, program, default).into();
            }
        }
        otherwise(arguments, program, default)
    }

    #[inline(always)]
    fn is_ready(&self, index: usize, arguments: &[Option<Value>], main: StringType) -> bool {
        match (self.parameters.get(index), arguments.get(index)) {
            (Some(&Parameter { kind, .. }), Some(Some(argument))) => {
                (!kind.is_text() || argument.is_short_text()) && is_in_form(kind, argument, main)
            }
            (_, argument) => argument.is_none(),
        }
    }

    #[inline(always)]
    fn main_type(&self, arguments: &[Option<Value>]) -> StringType {
        match self.main.and_then(|index| arguments.get(index)) {
            Some(Some(main)) => main.string_type(),
            _ => StringType::Bytes,
        }
    }

    #[inline(always)]
    fn run_checked(
        &'static self,
        arguments: &mut [Option<Value>],
        program: &mut dyn RunningProgram,
        default: StringType,
    ) -> Result<Value> {
        match self.body {
            Body::Plain(run) => {
                run(&mut Call { declared: self, arguments: Arguments(arguments), program, default })
            }
            Body::Splicing(plan) => {
                let Splice { cut, middle } = plan(Arguments(arguments))?;
                let main = arguments[self.subject()].get_or_insert_default();
                main.make_str().splice(cut, &middle).map(|()| std::mem::take(main))
            }
        }
    }

    /// Runs the body of a function that does not splice, on arguments that another has checked.
    pub fn run(&self, call: &mut Call) -> Result<Value> {
        let Body::Plain(run) = self.body else { unreachable!("{} splices", self.name) };
        run(call)
    }

    /// The first tier of [`Function::check`]: tells whether an argument is in the form that its
    /// kind names, or was easily put in it.
    #[inline(always)]
    fn settle(&self, index: usize, arguments: &mut [Option<Value>], main: StringType) -> bool {
        let (Some(parameter), Some(Some(argument))) =
            (self.parameters.get(index), arguments.get_mut(index))
        else {
            return true;
        };
        if parameter.kind.is_text() {
            argument.make_str();
        }
        is_in_form(parameter.kind, argument, main)
    }

    #[inline(never)]
    fn check_all(
        &self,
        arguments: &mut [Option<Value>],
        main: StringType,
        program: &dyn RunningProgram,
    ) -> Result<()> {
        for (index, parameter) in self.parameters.iter().enumerate().take(arguments.len()) {
            if !self.settle(index, arguments, main)
                && let Some(argument) = &mut arguments[index]
            {
                self.check(parameter.kind, index, argument, main, program)?;
            }
        }
        Ok(())
    }

    fn check(
        &self,
        kind: ParameterKind,
        index: usize,
        argument: &mut Value,
        main: StringType,
        program: &dyn RunningProgram,
    ) -> Result<()> {
        let fault = |minor: u16, argument: &Value| {
            error!(40, minor, self.title(), index + 1, argument).blaming(index)
        };
        match kind {
            ParameterKind::Sought if argument.make_str().may_be_sought_in(main) => {}
            ParameterKind::Set
                if argument.string_type() == StringType::Text && main >= StringType::Graphemes => {}
            ParameterKind::Other
            | ParameterKind::Sought
            | ParameterKind::Set
            | ParameterKind::Pad => {
                let string = argument.to_str().convert(main)?;
                if kind == ParameterKind::Pad && string.count() != 1 {
                    return Err(fault(23, argument));
                }
                *argument = string.into();
            }
            ParameterKind::Number => match argument.check_number() {
                Ok(()) => {}
                Err(why) => {
                    return Err(fault(if why == NotNumber::Exponent { 9 } else { 11 }, argument));
                }
            },
            ParameterKind::Whole(least) => {
                // A length or position may have more digits than arithmetic is using.
                let whole = argument
                    .whole(program.numeric().digits().max(9))
                    .or_else(|| argument.whole(18));
                let whole = whole.ok_or_else(|| fault(12, argument))?;
                if whole < least {
                    return Err(fault(if least == 0 { 13 } else { 14 }, argument));
                }
                *argument = Value::int(whole, main);
            }
            ParameterKind::Letter(letters) => {
                let first = argument.make_str().bytes().first().map(u8::to_ascii_uppercase);
                if !letters.as_bytes().contains(&first.ok_or_else(|| fault(21, argument))?) {
                    return Err(
                        error!(40, 28, self.title(), index + 1, letters, *argument).blaming(index)
                    );
                }
            }
            ParameterKind::Any
            | ParameterKind::Plain
            | ParameterKind::Stream
            | ParameterKind::Main
            | ParameterKind::Stem => {}
        }
        Ok(())
    }

    fn title(&self) -> String {
        self.name.to_ascii_uppercase()
    }
}

/// Whether an argument is as its kind wants it, given that any text has been spelled.
#[inline(always)]
fn is_in_form(kind: ParameterKind, argument: &Value, main: StringType) -> bool {
    match kind {
        ParameterKind::Any
        | ParameterKind::Plain
        | ParameterKind::Main
        | ParameterKind::Stem
        | ParameterKind::Stream => true,
        ParameterKind::Other | ParameterKind::Sought | ParameterKind::Set => {
            argument.string_type() == main
        }
        ParameterKind::Pad => {
            matches!(argument.as_str().and_then(Str::packed), Some((_, 1)))
                && argument.string_type() == main
        }
        ParameterKind::Number => argument.as_str().is_none(),
        ParameterKind::Whole(least) => matches!(argument.as_int(), Some(whole) if whole >= least),
        ParameterKind::Letter(letters) => {
            let first =
                argument.as_str().and_then(|word| word.bytes().first()).map(u8::to_ascii_uppercase);
            letters.bytes().any(|letter| Some(letter) == first)
        }
    }
}

impl<'a> Arguments<'a> {
    #[inline(always)]
    pub fn value(self, index: usize) -> Option<&'a Value> {
        self.0.get(index)?.as_ref()
    }

    #[inline(always)]
    pub fn has(self, index: usize) -> bool {
        self.value(index).is_some()
    }

    #[inline(always)]
    pub fn optional(self, index: usize) -> Option<&'a Str> {
        self.value(index)?.as_str()
    }

    /// A required string.
    #[inline(always)]
    pub fn string(self, index: usize) -> &'a Str {
        self.optional(index).expect("the declaration makes this a required string")
    }

    /// A string's bytes; none if it is left out.
    #[inline(always)]
    pub fn bytes(self, index: usize) -> &'a [u8] {
        if let Some(string) = self.optional(index) { string.bytes() } else { b"" }
    }

    /// An option word in upper case, without blanks around it.
    pub fn keyword(self, index: usize) -> String {
        let word = self.bytes(index).trim_ascii();
        // No option is nearly this long, and so a huge argument is not copied.
        String::from_utf8_lossy(&word[..word.len().min(1 << 16)]).to_ascii_uppercase()
    }

    #[inline(always)]
    pub fn pad(self, index: usize) -> &'a [u8] {
        if self.has(index) { self.bytes(index) } else { b" " }
    }

    #[inline(always)]
    pub fn whole(self, index: usize) -> Option<i64> {
        self.value(index)?.as_int()
    }

    /// A count or position.
    #[inline(always)]
    pub fn size(self, index: usize) -> Option<usize> {
        Some(usize::try_from(self.whole(index)? as u64).unwrap_or(usize::MAX / 2))
    }

    /// A count, which is 0 if it is left out.
    #[inline(always)]
    pub fn count(self, index: usize) -> usize {
        self.size(index).unwrap_or(0)
    }

    /// A position as an index from 0, which is 0 if it is left out.
    #[inline(always)]
    pub fn index(self, index: usize) -> usize {
        self.size(index).map_or(0, |position| position - 1)
    }

    /// An option's first letter in upper case.
    #[inline(always)]
    pub fn letter(self, index: usize) -> Option<u8> {
        self.bytes(index).first().map(u8::to_ascii_uppercase)
    }
}

impl Call<'_> {
    /// Error 40.`minor`, whose message names the argument and its value.
    #[cold]
    pub fn bad_argument(&self, minor: u16, index: usize) -> Error {
        error!(40, minor, self.name(), index + 1, self.shown(index)).blaming(index)
    }

    /// Error 40.`minor`, whose message has only the value of the argument.
    #[cold]
    pub fn bad_value(&self, minor: u16, index: usize) -> Error {
        error!(40, minor, self.name(), self.shown(index)).blaming(index)
    }

    /// Error 40 for an argument that is not what it `must be`.
    #[cold]
    pub fn must_be(&self, index: usize, wanted: impl Display) -> Error {
        let found = self.shown(index).into_str();
        let found = String::from_utf8_lossy(&found.bytes()[..found.len().min(250)]);
        Error::unlisted(
            40,
            format!("{} argument {} must be {wanted}; found \"{found}\"", self.name(), index + 1),
        )
        .blaming(index)
    }

    pub fn name(&self) -> String {
        self.declared.title()
    }

    pub fn shown(&self, index: usize) -> Value {
        self.arguments.value(index).cloned().unwrap_or_default()
    }

    /// A number as it is written.
    pub fn number(&self, index: usize) -> Result<Decimal> {
        let value = self.arguments.value(index).ok_or_else(|| self.bad_argument(11, index))?;
        value.decimal().and_then(|number| number.copy()).map_err(|fault| match fault {
            DecimalFault::NoRoom => Error::out_of_memory(),
            _ => self.bad_argument(11, index),
        })
    }

    /// An argument that is a number of seconds.
    pub fn duration(&self, index: usize) -> Result<Duration> {
        let seconds = self.number(index)?;
        if seconds.is_negative() {
            return Err(self.bad_argument(13, index));
        }
        let seconds = seconds.rounded(15).text(rexx_decimal::ExponentForm::Scientific);
        let seconds = String::from_utf8_lossy(&seconds).parse().unwrap_or_default();
        Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
    }

    pub fn arithmetic(&self, digits: usize) -> Arithmetic<'_> {
        Arithmetic { digits, interrupt: self.program.interrupt() }
    }

    /// The error for a fault in a calculation on the first argument.
    #[cold]
    pub fn calculation_failed(&self, fault: DecimalFault) -> Error {
        match fault {
            DecimalFault::Domain => self.must_be(0, "a number for which the function has a value"),
            _ => self.arithmetic(self.program.numeric().digits()).error(
                fault,
                &self.name(),
                "of",
                &self.shown(0),
            ),
        }
    }

    /// The stem that an argument names, with or without its period.
    pub fn stem(&mut self, index: usize) -> Result<StemList> {
        StemList::named(self.program, self.arguments.bytes(index), self.default)?
            .ok_or_else(|| self.must_be(index, "the name of a stem"))
    }

    /// The number of items in the stem that an argument names: error 40 if item 0 is not a count.
    pub fn count_of(&self, list: &StemList, index: usize) -> Result<usize> {
        list.count().map_err(|_| self.must_be(index, "a stem with its count in item 0"))
    }

    /// Error 95 in restricted mode.
    pub fn permit(&mut self) -> Result<()> {
        let name = self.name();
        self.program.streams().process.permit(&name)
    }

    #[inline(always)]
    pub fn int(&self, whole: impl TryInto<i64>) -> Result<Value> {
        Ok(Value::int(whole.try_into().unwrap_or(i64::MAX), self.default))
    }

    #[inline(always)]
    pub fn logical(&self, truth: bool) -> Result<Value> {
        Ok(Value::logical(truth, self.default))
    }

    /// A result of the default type if it can be, and never altered.
    #[inline]
    pub fn text(&self, text: impl AsRef<[u8]>) -> Result<Value> {
        Str::unaltered(text.as_ref(), self.default).map(Value::from)
    }
}

/// A result of type BYTES.
#[inline]
pub fn bytes_result(bytes: Vec<u8>) -> Result<Value> {
    Str::from_vec(bytes, StringType::Bytes).map(Value::from)
}
