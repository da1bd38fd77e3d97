//! PICK: the records for which comparisons hold.

use std::cmp::Ordering;

use rexx_mainframe::compare::{Relation, as_rexx, order};
use rexx_mainframe::failure::Done;
use rexx_value::Str;

use super::routing::{by_test, dividing, inverse};
use crate::arguments::Arguments;
use crate::link::Test;
use crate::matching::Likeness;
use crate::port::Stage;
use crate::range::Range;

enum Operand {
    Part(Range),
    Constant(Str),
}

impl Operand {
    fn read(arguments: &mut Arguments) -> Done<Operand> {
        if let Some(range) = arguments.range()? {
            return Ok(Operand::Part(range));
        }
        // A plus sign after a number says that it is not a column.
        let is_number = |digits: &&[u8]| {
            str::from_utf8(digits).is_ok_and(|digits| digits.parse::<f64>().is_ok())
        };
        let constant = match arguments.word_as(|word| word.strip_suffix(b"+").filter(is_number)) {
            Some(number) => number.to_vec(),
            None => arguments.required_string()?,
        };
        arguments.text(&constant).map(Operand::Constant)
    }

    fn of(&self, record: &Str) -> Done<Str> {
        match self {
            Operand::Part(range) => Ok(range.part(record)?),
            Operand::Constant(constant) => Ok(constant.clone()),
        }
    }
}

/// An operator, and whether it is strict.
fn operator(word: &[u8]) -> Option<(Relation, bool)> {
    let not =
        ["¬".as_bytes(), b"\xAC", b"\\", b"/", b"^"].iter().find_map(|not| word.strip_prefix(*not));
    Some(match (not.is_some(), not.unwrap_or(word)) {
        (true, b"==") => (Relation::NE, true),
        (true, b"=") | (false, b"<>") => (Relation::NE, false),
        (true, _) => return None,
        (_, b"==") => (Relation::EQ, true),
        (_, b"<<") => (Relation::LT, true),
        (_, b"<<=") => (Relation::LE, true),
        (_, b">>") => (Relation::GT, true),
        (_, b">>=") => (Relation::GE, true),
        (_, b"=") => (Relation::EQ, false),
        (_, b"<") => (Relation::LT, false),
        (_, b"<=") => (Relation::LE, false),
        (_, b">") => (Relation::GT, false),
        (_, b">=") => (Relation::GE, false),
        _ => return None,
    })
}

struct Comparison {
    left: Operand,
    relation: Relation,
    is_strict: bool,
    /// It holds for any of these; or, for "not equal", for all.
    right: Vec<Operand>,
}

#[derive(Clone)]
struct Rules {
    pad: Option<Vec<u8>>,
    likeness: Likeness,
}

impl Rules {
    fn read(arguments: &mut Arguments) -> Done<Rules> {
        Ok(Rules { pad: arguments.pad()?, likeness: Likeness::read(arguments) })
    }

    fn order(&self, left: &Str, right: &Str, is_strict: bool) -> Ordering {
        if is_strict {
            order(left.bytes(), right.bytes(), self.pad.as_deref())
        } else {
            as_rexx(left, right)
        }
    }

    fn holds(&self, comparison: &Comparison, record: &Str) -> Done<bool> {
        let (left, needs_all) =
            (self.likeness.key(comparison.left.of(record)?)?, comparison.relation == Relation::NE);
        for right in &comparison.right {
            let right = self.likeness.key(right.of(record)?)?;
            if comparison.relation.holds(self.order(&left, &right, comparison.is_strict))
                != needs_all
            {
                return Ok(!needs_all);
            }
        }
        Ok(needs_all)
    }

    /// Comparisons joined by AND and OR, of which AND binds first.
    fn list(self, arguments: &mut Arguments) -> Done<Test> {
        let (mut alternatives, mut all) = (Vec::new(), Vec::new());
        loop {
            let left = Operand::read(arguments)?;
            let Some((relation, is_strict)) = arguments.word_as(operator) else {
                return arguments.unexpected("a comparison operator");
            };
            let mut right = vec![Operand::read(arguments)?];
            while arguments.sign(b",") {
                right.push(Operand::read(arguments)?);
            }
            all.push(Comparison { left, relation, is_strict, right });
            if !arguments.has("AND &") {
                alternatives.push(std::mem::take(&mut all));
                if !arguments.has("OR !") {
                    break;
                }
            }
        }
        Ok(Box::new(move |record| {
            for all in &alternatives {
                let holds = |so_far: bool, next| Done::Ok(so_far && self.holds(next, record)?);
                if all.iter().try_fold(true, holds)? {
                    return Ok(true);
                }
            }
            Ok(false)
        }))
    }
}

pub(super) fn test(arguments: &mut Arguments) -> Done<Test> {
    Rules::read(arguments)?.list(arguments)
}

pub(super) fn stage(arguments: &mut Arguments) -> Done<Stage> {
    let rules = Rules::read(arguments)?;
    let Some(kind) = arguments.keyword("FROM TO WHILE") else {
        return by_test(rules.list(arguments)?);
    };
    let is_after = kind != "WHILE" && arguments.has("AFTER");
    let test = rules.clone().list(arguments)?;
    if kind == "FROM"
        && let Some(ending) = arguments.keyword("TO COUNT")
    {
        return groups(arguments, rules, (test, is_after), &ending);
    }
    dividing(
        if kind == "WHILE" { inverse(test) } else { test },
        is_after,
        usize::from(kind == "FROM"),
    )
}

/// Each group that starts at a record, or after it; and ends by TO or by COUNT.
fn groups(
    arguments: &mut Arguments,
    rules: Rules,
    (mut opens, starts_after): (Test, bool),
    ending: &str,
) -> Done<Stage> {
    let (size, ends_after, mut closes): (usize, bool, Test) = match ending {
        "COUNT" => (arguments.required_number()?, false, Box::new(|_| Ok(false))),
        _ => (usize::MAX, arguments.has("AFTER"), rules.list(arguments)?),
    };
    let mut left: usize = 0;
    by_test(Box::new(move |record| {
        if left > 0 {
            left = if closes(record)? { 0 } else { left };
            if left > 0 || ends_after {
                left = left.saturating_sub(1);
                return Ok(true);
            }
        }
        // The record that has ended one group, and is not in it, may start the next.
        left = if opens(record)? { size } else { 0 };
        let is_in = left > 0 && !starts_after;
        left -= usize::from(is_in);
        Ok(is_in)
    }))
}
