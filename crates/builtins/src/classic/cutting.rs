//! Functions that cut, pad and rearrange characters.

use rexx_decimal::is_blank;

use crate::prelude::*;

pub(crate) static FAMILY: Family = Family {
    title: "Cutting and padding",
    functions: &tuned![
        standard("CENTER", 2, &[STRING, count("length"), PAD], |call| call.cut(center))
            .kernel(kernel!(Cutting, center))
            .help("The string in the middle of `length` characters, padded or cut at both ends.")
            .example("center('ab', 5, '*')", "*ab**"),
        standard("CENTRE", 2, &[STRING, count("length"), PAD], |call| call.cut(center))
            .kernel(kernel!(Cutting, center))
            .help("The same as CENTER.")
            .example("centre('abcde', 2)", "bc"),
        standard("COPIES", 2, &[STRING, count("count")], copies)
            .help("The string repeated `count` times.")
            .example("copies('ab', 3)", "ababab"),
        standard("DELSTR", 2, &[STRING, position("start"), count("length")], delstr)
            .help("The string without `length` characters from `start`, or without all from there.")
            .example("delstr('abcde', 2, 2)", "ade"),
        standard(
            "INSERT",
            2,
            &[other("new"), main("target"), count("after"), count("length"), PAD],
            |call| call.cut(insert)
        )
        .kernel(kernel!(Cutting, insert))
        .help("The target with `new`, padded or cut to `length`, after its character `after`.")
        .example("insert('-', 'abcd', 2)", "ab-cd"),
        standard("LEFT", 2, &[STRING, count("length"), PAD], |call| call.cut(left))
            .kernel(kernel!(Cutting, left))
            .help("The first `length` characters, padded on the right.")
            .example("left('abc', 5, '.')", "abc.."),
        standard("LENGTH", 1, &[STRING], |call| call.count(length))
            .kernel(kernel!(Counting, length))
            .help("The number of characters.")
            .example("length('café'T)", "4"),
        extra("LOWER", 1, &[STRING, position("start"), count("length")], |call| change_case(
            call,
            Str::lower
        ))
        .help("The string, or a part of it, in lower case.")
        .example("lower('REXX', 2)", "Rexx"),
        standard(
            "OVERLAY",
            2,
            &[other("new"), main("target"), position("start"), count("length"), PAD],
            |call| call.cut(overlay)
        )
        .kernel(kernel!(Cutting, overlay))
        .help("The target with `new`, padded or cut to `length`, written over it from `start`.")
        .example("overlay('XY', 'abcde', 2)", "aXYde"),
        standard("REVERSE", 1, &[STRING], |call| call.cut(reverse))
            .kernel(kernel!(Cutting, reverse))
            .help("The characters from last to first.")
            .example("reverse('año'T)", "oña"),
        standard("RIGHT", 2, &[STRING, count("length"), PAD], |call| call.cut(right))
            .kernel(kernel!(Cutting, right))
            .help("The last `length` characters, padded on the left.")
            .example("right(7, 3, 0)", "007"),
        standard("STRIP", 1, &[STRING, letter("BLT"), PAD], |call| call.cut(strip))
            .kernel(kernel!(Cutting, strip))
            .help(
                "The string without blanks, or `pad`, at Both ends or the Leading or Trailing one.",
            )
            .example("strip('00120', 'L', 0)", "120"),
        standard("SUBSTR", 2, &[STRING, position("start"), count("length"), PAD], |call| call
            .cut(substr))
        .kernel(kernel!(Cutting, substr))
        .help("`length` characters from `start`, padded on the right; or all from there.")
        .example("substr('abcde', 2, 3)", "bcd"),
        standard("TRANSLATE", 1, &[STRING, other("to"), other("from"), PAD], translate)
            .kernel(kernel!(Cutting, upper))
            .help(
                "The string with each character of `from` changed to its fellow in `to`; alone, \
                 in upper case.",
            )
            .example("translate('a-b', '_', '-')", "a_b"),
        extra("UPPER", 1, &[STRING, position("start"), count("length")], |call| change_case(
            call,
            |string| string.upper()
        ))
        .help("The string, or a part of it, in upper case.")
        .example("upper('straße'T)", "STRASSE"),
    ],
};

fn length<'a>(inputs: &Inputs<'a, impl View<'a>>) -> usize {
    inputs.main.count()
}

/// Appends `length` characters of `string` from `index`, padded if it has too few.
#[inline(always)]
fn push_field<'a>(
    result: &mut Builder,
    string: impl View<'a>,
    index: usize,
    length: usize,
    pad: &[u8],
) -> Result<()> {
    let (part, count) = string.part(index, length);
    result.push(part)?;
    result.repeat(pad, length - count)
}

/// `before` pads, then a field as [`push_field`] makes it.
#[inline(always)]
pub(super) fn field<'a>(
    string: impl View<'a>,
    before: usize,
    index: usize,
    length: usize,
    pad: &[u8],
) -> Result<Str> {
    match string.short_field(before, index, length, pad) {
        Some(short) => Ok(short),
        None => long_field(string.string(), before, index, length, pad),
    }
}

#[inline(never)]
extern "C-unwind" fn long_field(
    string: &Str,
    before: usize,
    index: usize,
    length: usize,
    pad: &[u8],
) -> Result<Str> {
    if before == 0 && index.saturating_add(length) <= string.count() {
        return string.slice(string.span(index, length));
    }
    memory::check_length(before.saturating_add(length))?;
    let mut result = Builder::default();
    result.repeat(pad, before)?;
    push_field(&mut result, string, index, length, pad)?;
    result.finish(string.string_type())
}

fn center<'a>(inputs: &Inputs<'a, impl View<'a>>) -> Result<Str> {
    let (count, length) = (inputs.main.count(), inputs.numbers[0]);
    let before = length.saturating_sub(count) / 2;
    field(inputs.main, before, count.saturating_sub(length) / 2, length - before, inputs.pad())
}

fn left<'a>(inputs: &Inputs<'a, impl View<'a>>) -> Result<Str> {
    field(inputs.main, 0, 0, inputs.numbers[0], inputs.pad())
}

fn right<'a>(inputs: &Inputs<'a, impl View<'a>>) -> Result<Str> {
    let (count, length) = (inputs.main.count(), inputs.numbers[0]);
    let kept = length.min(count);
    field(inputs.main, length - kept, count - kept, kept, inputs.pad())
}

fn substr<'a>(inputs: &Inputs<'a, impl View<'a>>) -> Result<Str> {
    let (string, index) = (inputs.main, inputs.index(0));
    match inputs.number(1) {
        Some(length) => field(string, 0, index, length, inputs.pad()),
        None => string.slice(string.offset_of(index)..string.content().len()),
    }
}

fn copies(call: &mut Call) -> Result<Value> {
    let (string, mut result) = (call.arguments.string(0), Builder::default());
    result.repeat(string.bytes(), call.arguments.count(1))?;
    result.finish(string.string_type()).map(Value::from)
}

fn delstr(call: &mut Call) -> Result<Value> {
    let string = call.arguments.string(0);
    let cut = string.span(call.arguments.index(1), call.arguments.size(2).unwrap_or(usize::MAX));
    string.spliced(cut, &Str::empty(string.string_type())).map(Value::from)
}

fn insert<'a>(inputs: &Inputs<'a, impl View<'a>>) -> Result<Str> {
    put_into(inputs, inputs.number(0).unwrap_or(0), false)
}

fn overlay<'a>(inputs: &Inputs<'a, impl View<'a>>) -> Result<Str> {
    put_into(inputs, inputs.index(0), true)
}

#[inline(always)]
fn put_into<'a>(inputs: &Inputs<'a, impl View<'a>>, index: usize, overwrites: bool) -> Result<Str> {
    let (new, target, pad) = (inputs.other, inputs.main, inputs.pad());
    let length = inputs.number(1).unwrap_or_else(|| new.count());
    let cut = target.span(index, if overwrites { length } else { 0 });
    if length == new.count() && index <= target.count() {
        return target.spliced(cut, new);
    }
    put_padded(target.string(), new.string(), [index, length, cut.end], pad)
}

#[inline(never)]
fn put_padded(
    target: &Str,
    new: &Str,
    [index, length, resume]: [usize; 3],
    pad: &[u8],
) -> Result<Str> {
    memory::check_length(index.saturating_add(length))?;
    let mut result = Builder::default();
    push_field(&mut result, target, 0, index, pad)?;
    push_field(&mut result, new, 0, length, pad)?;
    result.push(&target.bytes()[resume..])?;
    result.finish(target.string_type())
}

fn reverse<'a>(inputs: &Inputs<'a, impl View<'a>>) -> Result<Str> {
    inputs.main.string().reversed()
}

fn strip<'a>(inputs: &Inputs<'a, impl View<'a>>) -> Result<Str> {
    let (string, length) = (inputs.main, inputs.main.content().len());
    if let (None, 0 | b'B') = (inputs.pad, inputs.letter)
        && let Some(kept) = string.string().short_stripped()
    {
        return string.slice(kept);
    }
    let is_stripped = |character: &[u8]| match (inputs.pad, character) {
        (Some([pad]), [byte]) => pad == byte,
        (Some(pad), _) => pad == character,
        (None, _) => character.iter().all(|&byte| is_blank(byte)),
    };
    let start = if inputs.letter == b'T' { 0 } else { string.leading(is_stripped) };
    let end = length
        - if inputs.letter == b'L' || start == length { 0 } else { string.trailing(is_stripped) };
    string.slice(start..end)
}

fn change_case(call: &Call, change: fn(&Str) -> Result<Str>) -> Result<Value> {
    let string = call.arguments.string(0);
    let part = string.span(call.arguments.index(1), call.arguments.size(2).unwrap_or(usize::MAX));
    if part.len() == string.len() {
        return change(string).map(Value::from);
    }
    string.spliced(part.clone(), &change(&string.slice(part)?)?).map(Value::from)
}

fn upper<'a>(inputs: &Inputs<'a, impl View<'a>>) -> Result<Str> {
    inputs.main.string().upper()
}

#[inline(always)]
fn translate(call: &mut Call) -> Result<Value> {
    if call.arguments.0.len() == 1 {
        call.arguments.string(0).upper().map(Value::from)
    } else {
        translate_by_table(call)
    }
}

#[inline(never)]
fn translate_by_table(call: &Call) -> Result<Value> {
    let (arguments, mut result) = (call.arguments, Builder::default());
    let (string, pad, null) =
        (arguments.string(0), arguments.pad(3), Str::empty(StringType::Bytes));
    let (to, from) = (arguments.optional(1).unwrap_or(&null), arguments.optional(2));
    if string.is_wide() || to.is_wide() || pad.len() > 1 || from.is_some_and(Str::is_wide) {
        for character in string.characters() {
            // With no `from`, a character's place in the table is its code, as XRANGE has it.
            let code = || {
                str::from_utf8(character)
                    .ok()?
                    .parse::<char>()
                    .ok()
                    .map(|code| code as usize)
                    .filter(|&code| code < 256)
            };
            let place = from.map_or_else(code, |from| {
                from.find(character, 0).map(|offset| from.index_of(offset))
            });
            let fellow = place.map(|place| &to.bytes()[to.span(place, 1)]);
            result.push(
                fellow.map_or(character, |fellow| if fellow.is_empty() { pad } else { fellow }),
            )?;
        }
    } else {
        let mut table: [u8; 256] = const { identity() };
        let fellow = |place: usize| to.bytes().get(place).copied().unwrap_or(pad[0]);
        match from {
            Some(from) => from
                .bytes()
                .iter()
                .enumerate()
                .rev()
                .for_each(|(place, &byte)| table[usize::from(byte)] = fellow(place)),
            None => table = std::array::from_fn(fellow),
        }
        result.push(string.bytes())?;
        result.bytes_mut().iter_mut().for_each(|byte| *byte = table[usize::from(*byte)]);
    }
    result.finish(string.string_type()).map(Value::from)
}

const fn identity() -> [u8; 256] {
    let (mut table, mut byte) = ([0; 256], 0);
    while byte < 256 {
        table[byte] = byte as u8;
        byte += 1;
    }
    table
}
