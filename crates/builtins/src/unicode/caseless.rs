//! The searches that ignore case, and perhaps accents.

use std::ops::Range;

use rexx_value::CaselessNeedle;

use crate::classic::searching::is_long_enough;
use rexx_runtime::prelude::*;

const MARKS: Parameter = letter("M");

// The optional numbers are declared as `any`, because the word Marks may stand in place of one.
pub(crate) static FAMILY: Family = Family {
    title: "Caseless searching",
    reference: include_str!("../../reference/caseless.md"),
    functions: &[
        added("CASELESSABBREV", 2, &[main("word"), sought("short"), any("least"), MARKS], abbrev),
        added(
            "CASELESSCHANGESTR",
            3,
            &[sought("needle"), main("haystack"), other("new"), any("most"), MARKS],
            changestr,
        ),
        added("CASELESSCOUNTSTR", 2, &[sought("needle"), main("haystack"), MARKS], countstr),
        added("CASELESSEQUALS", 2, &[main("first"), sought("second"), MARKS], equals),
        added(
            "CASELESSLASTPOS",
            2,
            &[sought("needle"), main("haystack"), any("end"), any("length"), MARKS],
            lastpos,
        ),
        added(
            "CASELESSPOS",
            2,
            &[sought("needle"), main("haystack"), any("start"), any("length"), MARKS],
            pos,
        ),
        added("CASELESSWORDPOS", 2, &[sought("phrase"), STRING, any("first"), MARKS], wordpos),
    ],
};

/// The optional arguments of a caseless function: `N` whole numbers, and then the option Marks.
struct Options<const N: usize> {
    numbers: [Option<usize>; N],
    ignores_accents: bool,
}

impl<const N: usize> Options<N> {
    /// Reads the arguments from `first` on. `least` has the smallest value of each number.
    ///
    /// Marks may come early if it is the last argument. It must then be written in full, so that
    /// an unset variable such as `max` is still an error.
    fn read(call: &Call, first: usize, least: [usize; N]) -> Result<Options<N>> {
        let mut options =
            Options { numbers: [None; N], ignores_accents: call.arguments.has(first + N) };
        for (place, index) in (first..first + N).enumerate() {
            let is_last = index + 1 == call.arguments.0.len();
            if is_last && call.arguments.bytes(index).eq_ignore_ascii_case(b"Marks") {
                options.ignores_accents = true;
            } else if call.arguments.has(index) {
                options.numbers[place] = Some(whole_argument(call, index, least[place])?);
            }
        }
        Ok(options)
    }

    fn needle(&self, needle: &Str) -> Result<CaselessNeedle> {
        CaselessNeedle::new(needle, self.ignores_accents)
    }
}

/// Reads a count, if `least` is 0, or else a position.
fn whole_argument(call: &Call, index: usize, least: usize) -> Result<usize> {
    let value = call.shown(index);
    let whole = value.whole(call.program.numeric().digits().max(9)).or_else(|| value.whole(18));
    match whole.ok_or_else(|| call.bad_argument(12, index))? {
        whole if whole >= least as i64 => Ok(whole.try_into().unwrap_or(usize::MAX)),
        _ => Err(call.bad_argument(if least == 0 { 13 } else { 14 }, index)),
    }
}

fn abbrev(call: &mut Call) -> Result<Value> {
    let (word, short) = (call.arguments.string(0), call.arguments.string(1));
    let options = Options::read(call, 2, [0])?;
    let [least] = options.numbers;
    call.logical(
        options.needle(short)?.is_prefix_of(word)
            && is_long_enough(short, word, least.unwrap_or(0))?,
    )
}

fn equals(call: &mut Call) -> Result<Value> {
    let (first, second) = (call.arguments.string(0), call.arguments.string(1));
    call.logical(Options::read(call, 2, [])?.needle(second)?.matches(first, 0..first.len()))
}

/// The place of each `needle` in the second argument, without overlapping.
fn occurrences(call: &Call, needle: CaselessNeedle) -> impl Iterator<Item = Result<Range<usize>>> {
    let (haystack, mut from) = (call.arguments.string(1), 0);
    std::iter::from_fn(move || {
        let found = needle.find(haystack, from..haystack.len(), call.program.interrupt());
        Some(found.transpose()?.inspect(|found| from = found.end))
    })
}

fn countstr(call: &mut Call) -> Result<Value> {
    let needle = Options::read(call, 2, [])?.needle(call.arguments.string(0))?;
    call.int(occurrences(call, needle).try_fold(0_usize, |count, found| found.map(|_| count + 1))?)
}

fn changestr(call: &mut Call) -> Result<Value> {
    let (haystack, options) = (call.arguments.string(1), Options::read(call, 3, [0])?);
    let (needle, [most]) = (options.needle(call.arguments.string(0))?, options.numbers);
    let (mut result, mut copied) = (Builder::default(), 0);
    for found in occurrences(call, needle).take(most.unwrap_or(usize::MAX)) {
        let found = found?;
        result.push(&haystack.bytes()[copied..found.start])?;
        result.push(call.arguments.bytes(2))?;
        copied = found.end;
    }
    result.push(&haystack.bytes()[copied..])?;
    result.finish(haystack.string_type()).map(Value::from)
}

fn pos(call: &mut Call) -> Result<Value> {
    let (haystack, options) = (call.arguments.string(1), Options::read(call, 2, [1, 0])?);
    let (needle, [start, length]) = (options.needle(call.arguments.string(0))?, options.numbers);
    let within = haystack.span(start.unwrap_or(1) - 1, length.unwrap_or(usize::MAX));
    let found = needle.find(haystack, within, call.program.interrupt())?;
    call.int(found.map_or(0, |found| haystack.index_of(found.start) + 1))
}

fn lastpos(call: &mut Call) -> Result<Value> {
    let (haystack, options) = (call.arguments.string(1), Options::read(call, 2, [1, 0])?);
    let (needle, [end, length]) = (options.needle(call.arguments.string(0))?, options.numbers);
    let end = end.unwrap_or(usize::MAX).min(haystack.count());
    let length = length.unwrap_or(end).min(end);
    let within = haystack.span(end - length, length);
    let found = needle.find_last(haystack, within, call.program.interrupt())?;
    call.int(found.map_or(0, |found| haystack.index_of(found.start) + 1))
}

fn wordpos(call: &mut Call) -> Result<Value> {
    let (string, options) = (call.arguments.string(1), Options::read(call, 2, [1])?);
    let phrase = &call.arguments.string(0).clone().convert(string.string_type())?;
    let wanted = memory::list::collect(
        phrase.words_from(0).map(|word| options.needle(&phrase.slice(word)?)),
    )?;
    let first = options.numbers[0].unwrap_or(1);
    let Some(start) = string.word(first - 1).filter(|_| !wanted.is_empty()) else {
        return call.int(0);
    };
    for (passed, word) in string.words_from(start.start).enumerate() {
        call.program.interrupt().check()?;
        let mut words = std::iter::once(word.clone()).chain(string.words_from(word.end));
        if wanted.iter().all(|needle| words.next().is_some_and(|word| needle.matches(string, word)))
        {
            return call.int(first + passed);
        }
    }
    call.int(0)
}
