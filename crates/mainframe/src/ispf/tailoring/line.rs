//! Tailors one data record of a skeleton.

use rexx_runtime::RunningProgram;
use rexx_value::{Builder, View};

use super::skeleton::ControlCharacters;
use crate::failure::{CommandResult, invalid};
use crate::ispf::pools;
use crate::variables::text;

/// A tab stop: its column, counted from 1, and whether a tab already in that column stays there.
pub(super) type TabStop = (usize, bool);

/// Appends a data record to `line`, with its variables, tabs and `<this|that>` strings expanded.
pub(super) fn tailor(
    program: &mut dyn RunningProgram,
    mut rest: &[u8],
    marks: ControlCharacters,
    stops: &[TabStop],
    line: &mut Builder,
) -> CommandResult {
    let [open, middle, close] = marks.choice;
    while let Some((&byte, after)) = rest.split_first() {
        rest = after;
        if [marks.variable, marks.tab, open, middle, close].contains(&byte)
            && after.first() == Some(&byte)
        {
            line.push(&[byte])?;
            rest = &after[1..];
        } else if let Some((name, after)) =
            pools::leading_name(after).filter(|_| byte == marks.variable)
        {
            line.push(&pools::value(program, &name)?)?;
            rest = after;
        } else if byte == marks.tab {
            let column = text(program, line.bytes())?.count() + 1;
            let stop =
                stops.iter().find(|&&(stop, stays)| stop > column || stays && stop == column);
            line.repeat(b" ", stop.map_or(1, |(stop, _)| stop - column))?;
        } else if byte == open {
            let parts = memchr::memchr(close, after)
                .and_then(|end| Some((memchr::memchr(middle, &after[..end])?, end)));
            let first_name = |split| {
                pools::leading_name(&after[memchr::memchr(marks.variable, &after[..split])? + 1..])
            };
            let Some(((split, end), (name, _))) =
                parts.and_then(|parts| Some((parts, first_name(parts.0)?)))
            else {
                return invalid(format!(
                    "a skeleton has a {0} that does not start a conditional string; \
                     write {0}{0} for one",
                    char::from(open)
                ));
            };
            let chosen = if pools::value(program, &name)?.is_empty() {
                &after[split + 1..end]
            } else {
                &after[..split]
            };
            // Neither part holds the closing mark, so this goes no deeper.
            tailor(program, chosen, marks, stops, line)?;
            rest = &after[end + 1..];
        } else {
            line.push(&[byte])?;
        }
    }
    Ok(())
}
