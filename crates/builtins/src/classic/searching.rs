//! Functions that search and compare.

use super::datatype::datatype;
use crate::prelude::*;

pub(crate) static FAMILY: Family = Family {
    title: "Searching and comparing",
    functions: &tuned![
        standard("ABBREV", 2, &[main("word"), other("short"), count("least")], |call| call
            .count(abbrev))
        .kernel(kernel!(Counting, abbrev))
        .help("1 if `short` starts `word` and has at least `least` characters.")
        .example("abbrev('PRINT', 'PRI', 2)", "1"),
        standard("CHANGESTR", 3, &[other("needle"), main("haystack"), other("new")], changestr)
            .help("The haystack with each `needle` changed to `new`.")
            .example("changestr('an', 'banana', 'o')", "booa"),
        standard("COMPARE", 2, &[main("first"), other("second"), PAD], compare)
            .help(
                "The position of the first character that differs, or 0. The shorter string is \
                 padded.",
            )
            .example("compare('abc', 'abd')", "3"),
        standard("COUNTSTR", 2, &[other("needle"), main("haystack")], countstr)
            .help("How many times `needle` is in the haystack, without overlapping.")
            .example("countstr('an', 'banana')", "2"),
        standard("DATATYPE", 1, &[any("string"), letter("ABCLMNSUWX")], datatype)
            .help(
                "NUM or CHAR; or 1 if the string is Alphanumeric, Binary, Code points as in a \
                 `U` string, \
                 Lower case, Mixed case, a Number, a Symbol, Upper case, a Whole number or \
                 heXadecimal.",
            )
            .example("datatype(12) datatype('12.5', 'W')", "NUM 0"),
        extra("INDEX", 2, &[main("haystack"), other("needle"), position("start")], |call| call
            .count(pos))
        .help("POS with the haystack first.")
        .example("index('banana', 'n')", "3"),
        standard("LASTPOS", 2, &[other("needle"), main("haystack"), position("end")], |call| call
            .count(lastpos))
        .kernel(kernel!(Counting, lastpos))
        .help("The position of the last `needle` within the first `end` characters, or 0.")
        .example("lastpos('n', 'banana')", "5"),
        standard("POS", 2, &[other("needle"), main("haystack"), position("start")], |call| call
            .count(pos))
        .kernel(kernel!(Counting, pos))
        .help("The position of the first `needle` from `start` on, or 0.")
        .example("pos('n', 'banana', 4)", "5"),
        standard(
            "VERIFY",
            2,
            &[STRING, other("reference"), letter("MN"), position("start")],
            |call| call.count(verify)
        )
        .kernel(kernel!(Counting, verify))
        .help(
            "The position of the first character that is Not in `reference`, or that \
                 Matches; or 0.",
        )
        .example("verify('12a4', '0123456789')", "3"),
    ],
};

fn abbrev<'a>(inputs: &Inputs<'a, impl View<'a>>) -> usize {
    (inputs.main.starts_with(inputs.other.content())
        && inputs.other.count() >= inputs.number(0).unwrap_or(0))
    .into()
}

/// The offset of each `needle`, without overlapping.
fn occurrences<'a>(needle: &'a [u8], haystack: &'a Str) -> impl Iterator<Item = usize> + 'a {
    std::iter::successors(haystack.find(needle, 0), |found| {
        haystack.find(needle, found + needle.len())
    })
}

fn changestr(call: &mut Call) -> Result<Value> {
    let (needle, haystack, new) =
        (call.arguments.bytes(0), call.arguments.string(1), call.arguments.bytes(2));
    // One byte for another needs no search.
    if let (&[old], &[new], false) = (needle, new, haystack.is_wide()) {
        let mut result = Builder::default();
        result.push(haystack.bytes())?;
        result
            .bytes_mut()
            .iter_mut()
            .for_each(|byte| *byte = if *byte == old { new } else { *byte });
        return result.finish(haystack.string_type()).map(Value::from);
    }
    if new.len().saturating_mul(haystack.len()) > rexx_error::limits::STRING_BYTES {
        memory::check_length(occurrences(needle, haystack).count().saturating_mul(new.len()))?;
    }
    let (mut result, mut copied) = (Builder::default(), 0);
    while let Some(found) = haystack.find(needle, copied) {
        result.push(&haystack.bytes()[copied..found])?;
        result.push(new)?;
        copied = found + needle.len();
    }
    if copied == 0 {
        return Ok(haystack.clone().into());
    }
    result.push(&haystack.bytes()[copied..])?;
    result.finish(haystack.string_type()).map(Value::from)
}

fn countstr(call: &mut Call) -> Result<Value> {
    call.int(match (call.arguments.bytes(0), call.arguments.string(1)) {
        (&[byte], haystack) if !haystack.is_wide() => {
            memchr::memchr_iter(byte, haystack.bytes()).count()
        }
        (needle, haystack) => occurrences(needle, haystack).count(),
    })
}

fn compare(call: &mut Call) -> Result<Value> {
    let (first, second, pad) =
        (call.arguments.string(0), call.arguments.string(1), call.arguments.pad(2));
    if let (&[pad], false, false) = (pad, first.is_wide(), second.is_wide()) {
        return call.int(
            first_difference(first.bytes(), second.bytes(), pad).map_or(0, |index| index + 1),
        );
    }
    let pads = std::iter::repeat(pad);
    let pairs = first.characters().chain(pads.clone()).zip(second.characters().chain(pads));
    let differing =
        pairs.take(first.count().max(second.count())).position(|(left, right)| left != right);
    call.int(differing.map_or(0, |index| index + 1))
}

fn first_difference(first: &[u8], second: &[u8], pad: u8) -> Option<usize> {
    let (short, long) = if first.len() <= second.len() { (first, second) } else { (second, first) };
    let in_padding =
        || Some(short.len() + long[short.len()..].iter().position(|&byte| byte != pad)?);
    short.iter().zip(long).position(|(left, right)| left != right).or_else(in_padding)
}

fn pos<'a>(inputs: &Inputs<'a, impl View<'a>>) -> usize {
    let haystack = inputs.main;
    haystack
        .find(inputs.other.content(), haystack.offset_of(inputs.index(0)))
        .map_or(0, |offset| haystack.index_of(offset) + 1)
}

fn lastpos<'a>(inputs: &Inputs<'a, impl View<'a>>) -> usize {
    let haystack = inputs.main;
    haystack
        .find_last(inputs.other.content(), haystack.offset_of(inputs.numbers[0]))
        .map_or(0, |offset| haystack.index_of(offset) + 1)
}

fn verify<'a>(inputs: &Inputs<'a, impl View<'a>>) -> usize {
    let (string, reference, start, wanted) =
        (inputs.main, inputs.other, inputs.index(0), inputs.letter == b'M');
    let found = if string.has_long_characters() || reference.has_long_characters() {
        let mut characters = string.string().characters_from(string.offset_of(start));
        characters.position(|character| reference.find(character, 0).is_some() == wanted)
    } else {
        let mut is_listed = [false; 256];
        reference.content().iter().for_each(|&byte| is_listed[usize::from(byte)] = true);
        string.content()[string.offset_of(start)..]
            .iter()
            .position(|&byte| is_listed[usize::from(byte)] == wanted)
    };
    found.map_or(0, |index| start + index + 1)
}
