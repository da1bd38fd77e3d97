//! Carries out the statements of a skeleton.

use rexx_error::memory::list;
use rexx_runtime::RunningProgram;
use rexx_runtime::words::upper;
use rexx_value::{Builder, Str};

use super::line::{TabStop, tailor};
use super::skeleton::{ControlCharacters, SkeletonStatement};
use super::{functions, skeleton};
use crate::compare::{Relation, loose_order};
use crate::failure::{CommandResult, invalid, unsupported};
use crate::files::{RecordReader, check_name};
use crate::ispf::{libraries, pools, tables};
use crate::operands::{Keywords, split};
use crate::variables::{set, text};
use crate::words::number;

const DEEPEST_IMBED: usize = 15;

#[derive(Clone, Copy, PartialEq, Eq)]
enum SkeletonFlow {
    Next,
    Iterate,
    Leave,
    LeaveTable,
}

struct Expansion<'a> {
    program: &'a mut dyn RunningProgram,
    output: Vec<Str>,
    stops: Vec<TabStop>,
    depth: usize,
}

/// Returns the records that a skeleton produces, or `None` if there is no skeleton with this name.
pub(super) fn expand(
    program: &mut dyn RunningProgram,
    name: &str,
    is_tailored: bool,
) -> CommandResult<Option<Vec<Str>>> {
    let mut expansion = Expansion { program, output: Vec::new(), stops: Vec::new(), depth: 0 };
    Ok(expansion.imbed(name, is_tailored)?.then_some(expansion.output))
}

fn whole(word: &[u8]) -> CommandResult<i64> {
    upper(word)
        .trim()
        .parse::<i32>()
        .map(i64::from)
        .or_else(|_| invalid(format!("\"{}\" is not a whole number", upper(word))))
}

impl Expansion<'_> {
    /// Adds a skeleton from ISPSLIB to the output, and returns whether it exists.
    fn imbed(&mut self, name: &str, is_tailored: bool) -> CommandResult<bool> {
        if self.depth == DEEPEST_IMBED {
            return invalid(format!("skeletons are imbedded more than {DEEPEST_IMBED} deep"));
        }
        let (folders, default) =
            (libraries::allocated(self.program, "ISPSLIB")?, self.program.default_type());
        let Some(path) = libraries::search(self.program, &folders, &check_name(name, "skeleton")?)?
        else {
            return Ok(false);
        };
        let records = RecordReader::all(self.program.streams(), &path, default)?;
        if is_tailored {
            self.depth += 1;
            self.block(&skeleton::read(&records)?)?;
            self.depth -= 1;
        } else {
            records.into_iter().try_for_each(|record| list::push(&mut self.output, record))?;
        }
        Ok(true)
    }

    fn block(&mut self, statements: &[SkeletonStatement]) -> CommandResult<SkeletonFlow> {
        self.program.interrupt().check()?;
        for statement in statements {
            let flow = self.statement(statement)?;
            if flow != SkeletonFlow::Next {
                return Ok(flow);
            }
        }
        Ok(SkeletonFlow::Next)
    }

    /// Returns a statement's operands with their variables substituted. The operator `&&` is left
    /// as it is.
    fn operands(
        &mut self,
        written: &[u8],
        marks: &ControlCharacters,
    ) -> CommandResult<Vec<Vec<u8>>> {
        let words = written.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
        let operand = |word: &[u8]| match word {
            b"&&" => Ok(word.to_vec()),
            _ => pools::substituted(self.program, word, &marks.variable),
        };
        words.map(operand).collect()
    }

    /// Tailors a data record or carries out a control statement, and returns where control goes
    /// next.
    fn statement(&mut self, statement: &SkeletonStatement) -> CommandResult<SkeletonFlow> {
        if statement.verb.is_empty() {
            let mut line = Builder::default();
            tailor(self.program, &statement.text, &statement.marks, &self.stops, &mut line)?;
            if !line.bytes().trim_ascii().is_empty() {
                list::push(&mut self.output, text(self.program, line.bytes().trim_ascii_end())?)?;
            }
            return Ok(SkeletonFlow::Next);
        }
        let written = match &statement.verb[..] {
            "SETF" => &functions::expand(self.program, &statement.text, &statement.marks.variable)?,
            _ => &statement.text,
        };
        let operands = self.operands(written, &statement.marks)?;
        let words: Vec<String> = operands.iter().map(|operand| upper(operand)).collect();
        match (&statement.verb[..], &words.iter().map(String::as_str).collect::<Vec<_>>()[..]) {
            ("CM" | "NOP" | "DEFAULT", _) => {}
            ("BLANK", count) => {
                let blank = text(self.program, "")?;
                (0..number(count.first().unwrap_or(&"1"))?)
                    .try_for_each(|_| list::push(&mut self.output, blank.clone()))?
            }
            ("SEL" | "IF", _) => {
                let holds = self.condition(&operands)?;
                return self.block(if holds { &statement.body } else { &statement.otherwise });
            }
            ("SET" | "SETF", [name, "=", ..]) => {
                set(self.program, check_name(name, "variable")?, sum(&operands[2..])?)?
            }
            ("IM", [name, options @ ..])
                if options.iter().all(|option| matches!(*option, "NT" | "OPT")) =>
            {
                if !self.imbed(name, !options.contains(&"NT"))? && !options.contains(&"OPT") {
                    return invalid(format!("the skeleton {name} is not in ISPSLIB"));
                }
            }
            (verb @ ("TB" | "TBA"), stops) => {
                let stop = |stop: &&str| {
                    Ok((number(stop.trim_end_matches('A'))?, verb == "TBA" || stop.ends_with('A')))
                };
                self.stops = stops.iter().map(stop).collect::<CommandResult<_>>()?;
            }
            ("DOT", [name, options @ ..]) => self.each_row(name, options, &statement.body)?,
            ("DO", words) => return self.repeat(statement, words),
            ("ITERATE", []) => return Ok(SkeletonFlow::Iterate),
            ("LEAVE", []) => return Ok(SkeletonFlow::Leave),
            ("LEAVE", ["DOT"]) => return Ok(SkeletonFlow::LeaveTable),
            (verb, words) => {
                return unsupported(format!("the skeleton statement ){verb} {}", words.join(" ")));
            }
        }
        Ok(SkeletonFlow::Next)
    }

    /// Evaluates comparisons joined by `|` and `&&`, which have the same priority, from left to
    /// right.
    fn condition(&mut self, operands: &[Vec<u8>]) -> CommandResult<bool> {
        let (mut holds, mut is_and) = (true, true);
        for clause in operands.chunks(4) {
            let (Some(relation), [left, _, right, joint @ ..]) =
                (clause.get(1).and_then(|word| Relation::named(&upper(word))), clause)
            else {
                break;
            };
            let order = loose_order(&text(self.program, left)?, &text(self.program, right)?);
            holds = if is_and {
                holds && relation.holds(order)
            } else {
                holds || relation.holds(order)
            };
            is_and = match joint.first().map(Vec::as_slice) {
                None => return Ok(holds),
                Some(b"&&") => true,
                Some(b"|") => false,
                _ => break,
            };
        }
        invalid(format!(
            "\"{}\" is not a condition",
            String::from_utf8_lossy(&operands.join(&b' '))
        ))
    }

    /// Carries out `)DOT`, which expands its body for each row of a table, or with SCAN for each
    /// one that matches.
    fn each_row(
        &mut self,
        name: &str,
        options: &[&str],
        body: &[SkeletonStatement],
    ) -> CommandResult {
        let options = Keywords::read(&split(&options.join(" ")), "SCAN? OPT")?;
        let scan = options.has("SCAN").then(|| options.list("SCAN"));
        let Expansion { program, output, stops, depth } = self;
        let exists = tables::each_row(*program, name, scan.as_deref(), |program| {
            let (kept, tabs) = (std::mem::take(output), std::mem::take(stops));
            let mut inner = Expansion { program, output: kept, stops: tabs, depth: *depth };
            let flow = inner.block(body)?;
            (*output, *stops) = (inner.output, inner.stops);
            Ok(matches!(flow, SkeletonFlow::Next | SkeletonFlow::Iterate))
        })?;
        if exists || options.has("OPT") {
            Ok(())
        } else {
            invalid(format!("there is no table {name}"))
        }
    }

    /// Carries out `)DO`, which expands its body once or in a loop.
    fn repeat(
        &mut self,
        statement: &SkeletonStatement,
        words: &[&str],
    ) -> CommandResult<SkeletonFlow> {
        if words.is_empty() {
            return self.block(&statement.body);
        }
        let test_at = words.iter().position(|word| matches!(*word, "WHILE" | "UNTIL"));
        // A word before `=` is the control variable, whatever its name.
        let test_at =
            test_at.filter(|&at| words[0] != "FOREVER" && words.get(at + 1) != Some(&"="));
        let (counting, test) = words.split_at(test_at.unwrap_or(words.len()));
        let Counting { variable, mut value, last, step, passes } = Counting::read(counting)?;
        let holds = |this: &mut Self| {
            let operands = this.operands(&statement.text, &statement.marks)?;
            this.condition(&operands[counting.len() + 1..])
        };
        for pass in 0.. {
            variable.map_or(Ok(()), |name| set(self.program, name, value.to_string()))?;
            if last.is_some_and(|last| if step < 0 { value < last } else { value > last })
                || passes.is_some_and(|passes| pass >= passes)
                || test.first() == Some(&"WHILE") && !holds(self)?
            {
                break;
            }
            match self.block(&statement.body)? {
                SkeletonFlow::Leave => break,
                SkeletonFlow::LeaveTable => return Ok(SkeletonFlow::LeaveTable),
                _ if test.first() == Some(&"UNTIL") && holds(self)? => break,
                _ => value = value.saturating_add(step),
            }
        }
        Ok(SkeletonFlow::Next)
    }
}

/// The operands of `)DO` that come before any WHILE or UNTIL.
struct Counting<'a> {
    variable: Option<&'a str>,
    value: i64,
    last: Option<i64>,
    step: i64,
    passes: Option<i64>,
}

impl<'a> Counting<'a> {
    fn read(words: &[&'a str]) -> CommandResult<Counting<'a>> {
        let figure = |word: &str| whole(word.as_bytes());
        let refuse = || unsupported(format!("the skeleton statement )DO {}", words.join(" ")));
        let mut counting = Counting { variable: None, value: 0, last: None, step: 1, passes: None };
        match *words {
            [name, "=", first, ref phrases @ ..] => {
                (counting.variable, counting.value) = (Some(name), figure(first)?);
                for phrase in phrases.chunks(2) {
                    match *phrase {
                        ["TO", last] => counting.last = Some(figure(last)?),
                        ["BY", step] => counting.step = figure(step)?,
                        ["FOR", passes] => counting.passes = Some(figure(passes)?),
                        _ => return refuse(),
                    }
                }
            }
            [] | ["FOREVER", ..] => {}
            [passes] => counting.passes = Some(figure(passes)?),
            _ => return refuse(),
        }
        Ok(counting)
    }
}

/// Evaluates the expression of `)SET`, which is one value, or whole numbers joined by `+` and `-`.
fn sum(operands: &[Vec<u8>]) -> CommandResult<Vec<u8>> {
    let [first, rest @ ..] = operands else { return Ok(Vec::new()) };
    if rest.is_empty() {
        return Ok(first.clone());
    }
    let add = |total: i64, term: &[Vec<u8>]| match term {
        [sign, term] if sign == b"+" => Ok(total + whole(term)?),
        [sign, term] if sign == b"-" => Ok(total - whole(term)?),
        _ => invalid(")SET can only add and subtract"),
    };
    Ok(rest.chunks(2).try_fold(whole(first)?, add)?.to_string().into())
}
