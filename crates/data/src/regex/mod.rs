//! Regular expressions. A match, like a needle, is always whole characters.

mod alphabet;
mod bytes;
mod classes;
mod folding;
mod lower;
mod pattern;
mod search;
mod spelling;
mod stepwise;

use self::bytes::ByteEscape;
use self::pattern::Pattern;
use self::search::Search;
use rexx_runtime::prelude::*;
use rexx_runtime::stem_list::{StemList, tail_for_name};

/// The string keeps its type until the search, because TEXT also finds what is canonically
/// equivalent.
const PATTERN: Parameter = plain("pattern");

pub(crate) static FAMILY: Family = Family {
    title: "Regular expressions",
    reference: include_str!("../../reference/regular-expressions.md"),
    functions: &[
        added("REGEXFINDALL", 3, &[PATTERN, STRING, stem("stem")], regexfindall),
        extra("REGEXMATCH", 2, &[PATTERN, STRING, stem("stem"), position("start")], regexmatch),
        extra("REGEXQUOTE", 1, &[STRING, letter("PR")], regexquote),
        extra("REGEXREPLACE", 3, &[PATTERN, STRING, other("new"), count("count")], regexreplace),
        extra("REGEXSPLIT", 3, &[PATTERN, STRING, stem("stem"), position("most")], regexsplit),
    ],
};

fn regexmatch(call: &mut Call) -> Result<Value> {
    let (mut search, string) = (Search::new(call)?, call.arguments.string(1));
    let start = call.arguments.index(3);
    search.skip_to(string.offset_of(start));
    let is_found = (start == 0 || start <= string.count()) && search.next_match()?.is_some();
    if !call.arguments.has(2) {
        return call.logical(is_found);
    }
    let list = call.stem(2)?;
    list.clear()?;
    if is_found {
        store_match(call, &search, &list, b"")?;
    } else {
        list.set_count(0)?;
    }
    call.logical(is_found)
}

fn regexfindall(call: &mut Call) -> Result<Value> {
    let (mut search, string, list) = (Search::new(call)?, call.arguments.string(1), call.stem(2)?);
    list.clear()?;
    let mut count = 0;
    while let Some(found) = search.next_match()? {
        count += 1;
        list.set(count, string.slice(found)?.into())?;
        store_match(call, &search, &list, format!("{count}.").as_bytes())?;
    }
    list.set_count(count).and_then(|()| call.int(count))
}

/// Stores the last match and its groups, under tails that start with `prefix`.
fn store_match(call: &Call, search: &Search, list: &StemList, prefix: &[u8]) -> Result<()> {
    let string = call.arguments.string(1);
    let set = |tail: &[u8], end: &[u8], value| list.set_named(&[prefix, tail, end].concat(), value);
    let store = |tail: &[u8], details: &[u8], number: usize| {
        let range = search.group(number);
        let characters =
            range.as_ref().map(|range| string.index_of(range.start)..string.index_of(range.end));
        set(tail, b"", string.slice(range.unwrap_or(0..0))?.into())?;
        set(details, b"!POS", call.int(characters.as_ref().map_or(0, |part| part.start + 1))?)?;
        set(details, b"!LEN", call.int(characters.map_or(0, |part| part.len()))?)
    };
    let store_group = |tail: &[u8], number| store(tail, &[tail, b"."].concat(), number);
    set(b"0", b"", call.int(search.pattern.group_names().count() - 1)?)?;
    store(b"!MATCH", b"", 0)?;
    for (number, name) in search.pattern.group_names().enumerate().skip(1) {
        store_group(number.to_string().as_bytes(), number)?;
        if let Some(name) = name {
            store_group(tail_for_name(name.as_bytes())?.bytes(), number)?;
        }
    }
    Ok(())
}

/// Lists a replacement as literal pieces, each followed by the number of a group if there is one.
/// If the replacement is not valid, the error says what is wrong with it.
fn replacement<'a>(
    pattern: &Pattern,
    mut rest: &'a [u8],
    pieces: &mut Vec<(&'a [u8], Option<usize>)>,
) -> std::result::Result<(), String> {
    while let Some(dollar) = rest.iter().position(|&byte| byte == b'$') {
        let after = &rest[dollar + 1..];
        let digits = after.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let (name, length) = match after {
            [b'{', inner @ ..] => {
                let end = inner.iter().position(|&byte| byte == b'}');
                end.map(|end| (&inner[..end], end + 2)).ok_or("${ has no closing }")?
            }
            [b'$', ..] => (&after[..0], 1),
            _ => (&after[..digits], digits),
        };
        let name = str::from_utf8(name).map_err(|_| "the name of a group is not UTF-8")?;
        let group = name
            .parse()
            .ok()
            .or_else(|| pattern.group_names().position(|known| known == Some(name)));
        pieces.push(match name {
            "" => (&rest[..=dollar], None),
            _ => (
                &rest[..dollar],
                Some(
                    group
                        .filter(|&group| group < pattern.group_names().count())
                        .ok_or_else(|| format!("the pattern has no group {name:.250}"))?,
                ),
            ),
        });
        rest = &after[length..];
    }
    pieces.push((rest, None));
    Ok(())
}

fn regexreplace(call: &mut Call) -> Result<Value> {
    let (mut search, string) = (Search::new(call)?, call.arguments.string(1));
    let new = ByteEscape::IN_REPLACEMENT.expand(call.arguments.string(2))?;
    let new = new.bytes();
    let mut pieces = memory::list::with_capacity(memchr::memchr_iter(b'$', new).count() + 1)?;
    replacement(&search.pattern, new, &mut pieces).map_err(|problem| {
        call.argument_error(2, problem).with_hint("write $$ for a dollar sign")
    })?;
    let (mut result, mut copied) = (Builder::default(), 0);
    for _ in 0..call.arguments.size(3).unwrap_or(usize::MAX) {
        let Some(found) = search.next_match()? else { break };
        result.push(&string.bytes()[copied..found.start])?;
        for &(literal, group) in &pieces {
            result.push(literal)?;
            result.push(&string.bytes()[group.and_then(|it| search.group(it)).unwrap_or(0..0)])?;
        }
        copied = found.end;
    }
    result.push(&string.bytes()[copied..])?;
    result.finish(string.string_type()).map(Value::from)
}

fn regexsplit(call: &mut Call) -> Result<Value> {
    let (mut search, string, list) = (Search::new(call)?, call.arguments.string(1), call.stem(2)?);
    let separators = std::iter::from_fn(|| search.next_match().transpose());
    let separators = separators
        .filter(|found| !found.as_ref().is_ok_and(|it| it.end == 0 || it.start >= string.len()));
    let ends = separators
        .take(call.arguments.size(3).map_or(usize::MAX, |most| most - 1))
        .chain(std::iter::once(Ok(string.len()..string.len())));
    let mut start = 0;
    call.int(list.fill(ends.map(|end| {
        let end = end?;
        string.slice(std::mem::replace(&mut start, end.end)..end.start).map(Value::from)
    }))?)
}

fn regexquote(call: &mut Call) -> Result<Value> {
    let (string, mut quoted) = (call.arguments.string(0), Builder::default());
    let in_replacement = call.arguments.letter(1) == Some(b'R');
    for &byte in string.bytes() {
        match byte {
            b'$' if in_replacement => quoted.push(b"$$")?,
            0..0x80 if !in_replacement => quoted
                .push(regex_syntax::escape(char::from(byte).encode_utf8(&mut [0])).as_bytes())?,
            _ => quoted.push(&[byte])?,
        }
    }
    let escape = if in_replacement { ByteEscape::IN_REPLACEMENT } else { ByteEscape::IN_PATTERN };
    let write = |out: &mut Builder, bytes: &[u8]| escape.write(out, bytes);
    Str::escaped_for_joins(quoted.bytes(), string.string_type(), write).map(Value::from)
}
