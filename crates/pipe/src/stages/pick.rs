//! The PICK stage, which selects records by comparing their fields.

use std::cmp::Ordering;

use rexx_mainframe::compare::{Relation, loose_order, order};
use rexx_mainframe::failure::CommandResult;
use rexx_value::Str;

use super::routing::{by_test, dividing, inverse};
use crate::arguments::StageOperands;
use crate::link::Predicate;
use crate::matching::MatchOptions;
use crate::port::{PRIMARY, SECONDARY, Stage};
use crate::range::Range;

/// The signs that negate an operator. The first two are `¬` in UTF-8 and in Latin-1.
const NOT_SIGNS: [&[u8]; 5] = ["¬".as_bytes(), b"\xAC", b"\\", b"/", b"^"];

enum PickOperand {
    Part(Range),
    Constant(Str),
}

impl PickOperand {
    fn read(arguments: &mut StageOperands) -> CommandResult<PickOperand> {
        if let Some(range) = arguments.range()? {
            return Ok(PickOperand::Part(range));
        }
        // A plus sign after a number says that it is not a column.
        let is_number = |digits: &&[u8]| {
            str::from_utf8(digits).is_ok_and(|digits| digits.parse::<f64>().is_ok())
        };
        let constant = match arguments.word_as(|word| word.strip_suffix(b"+").filter(is_number)) {
            Some(number) => number.to_vec(),
            None => arguments.required_string()?,
        };
        arguments.text(&constant).map(PickOperand::Constant)
    }

    fn of(&self, record: &Str) -> CommandResult<Str> {
        match self {
            PickOperand::Part(range) => Ok(range.part(record)?),
            PickOperand::Constant(constant) => Ok(constant.clone()),
        }
    }
}

/// Parses a comparison operator into its relation and whether it is strict.
fn operator(word: &[u8]) -> Option<(Relation, bool)> {
    let not = NOT_SIGNS.iter().find_map(|not| word.strip_prefix(*not));
    Some(match (not.is_some(), not.unwrap_or(word)) {
        (true, b"==") => (Relation::NotEqual, true),
        (true, b"=") | (false, b"<>") => (Relation::NotEqual, false),
        (true, _) => return None,
        (_, b"==") => (Relation::Equal, true),
        (_, b"<<") => (Relation::Less, true),
        (_, b"<<=") => (Relation::LessOrEqual, true),
        (_, b">>") => (Relation::Greater, true),
        (_, b">>=") => (Relation::GreaterOrEqual, true),
        (_, b"=") => (Relation::Equal, false),
        (_, b"<") => (Relation::Less, false),
        (_, b"<=") => (Relation::LessOrEqual, false),
        (_, b">") => (Relation::Greater, false),
        (_, b">=") => (Relation::GreaterOrEqual, false),
        _ => return None,
    })
}

struct Comparison {
    left: PickOperand,
    relation: Relation,
    is_strict: bool,
    /// The comparison must hold for any one of these operands, or for all if it is "not equal".
    right: Vec<PickOperand>,
}

#[derive(Clone)]
struct Rules {
    pad: Option<Vec<u8>>,
    options: MatchOptions,
}

impl Rules {
    fn read(arguments: &mut StageOperands) -> CommandResult<Rules> {
        Ok(Rules { pad: arguments.pad()?, options: MatchOptions::read(arguments) })
    }

    fn order(&self, left: &Str, right: &Str, is_strict: bool) -> Ordering {
        if is_strict {
            order(left.bytes(), right.bytes(), self.pad.as_deref())
        } else {
            loose_order(left, right)
        }
    }

    fn holds(&self, comparison: &Comparison, record: &Str) -> CommandResult<bool> {
        let (left, needs_all) = (
            self.options.key(comparison.left.of(record)?)?,
            comparison.relation == Relation::NotEqual,
        );
        for right in &comparison.right {
            let right = self.options.key(right.of(record)?)?;
            if comparison.relation.holds(self.order(&left, &right, comparison.is_strict))
                != needs_all
            {
                return Ok(!needs_all);
            }
        }
        Ok(needs_all)
    }

    /// Reads comparisons joined by AND and OR into a predicate. AND binds more tightly.
    fn list(self, arguments: &mut StageOperands) -> CommandResult<Predicate> {
        let (mut alternatives, mut all) = (Vec::new(), Vec::new());
        loop {
            let left = PickOperand::read(arguments)?;
            let Some((relation, is_strict)) = arguments.word_as(operator) else {
                return arguments.unexpected("a comparison operator");
            };
            let mut right = vec![PickOperand::read(arguments)?];
            while arguments.sign(b",") {
                right.push(PickOperand::read(arguments)?);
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
                let holds =
                    |so_far: bool, next| CommandResult::Ok(so_far && self.holds(next, record)?);
                if all.iter().try_fold(true, holds)? {
                    return Ok(true);
                }
            }
            Ok(false)
        }))
    }
}

/// Makes the test of a PICK that is the operand of another stage.
pub(super) fn test(arguments: &mut StageOperands) -> CommandResult<Predicate> {
    Rules::read(arguments)?.list(arguments)
}

/// Makes PICK, which selects the records that satisfy its comparisons. With FROM, TO or WHILE, the
/// comparisons mark where a run of selected records starts or ends.
pub(super) fn stage(arguments: &mut StageOperands) -> CommandResult<Stage> {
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
        if kind == "FROM" { SECONDARY } else { PRIMARY },
    )
}

/// Makes PICK FROM with TO or COUNT, which selects groups of consecutive records.
fn groups(
    arguments: &mut StageOperands,
    rules: Rules,
    (mut opens, starts_after): (Predicate, bool),
    ending: &str,
) -> CommandResult<Stage> {
    let (size, ends_after, mut closes): (usize, bool, Predicate) = match ending {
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
