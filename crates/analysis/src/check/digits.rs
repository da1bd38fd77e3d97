//! Arithmetic on numbers that pass nine digits, in a program that never asks for more.

use hashbrown::HashMap;
use rexx_error::Source;
use rexx_parser::ast::{
    Call, Expression, Instruction, NumericSetting, Operator, ParseSource, Program, Statement,
    Symbol, TemplateItem, Term,
};

use super::fixes::{empty_span, line_end};
use super::syntax::literal_argument;
use crate::context::AnalysisContext;
use crate::diagnostic::{Diagnostic, Fix, Lint};
use crate::walk::{self, Body};

/// Why a number may be long.
#[derive(Clone, Copy, PartialEq, Eq)]
enum LongNumber {
    Constant,
    Size,
    Time,
}

pub(super) fn check(
    source: &Source,
    program: &Program,
    context: &AnalysisContext,
    found: &mut Vec<Diagnostic>,
) {
    if !program.options.digits.map_or(context.has_more_digits, |digits| digits > 9) {
        found.extend(walk::bodies(program).filter_map(|body| first_rounding(source, body)));
    }
}

/// Returns a warning about the first operation in a body that may be rounded. One warning is
/// enough, because one NUMERIC DIGITS instruction fixes them all.
fn first_rounding(source: &Source, body: Body) -> Option<Diagnostic> {
    let (mut sets_digits, mut numbers) = (false, LongNumbers::default());
    walk::each_statement(body.statements, |statement| {
        sets_digits |= matches!(
            statement.instruction,
            Instruction::Numeric(NumericSetting::Digits, Some(_)) | Instruction::Interpret(_)
        );
        if let Instruction::Call(call) = &statement.instruction {
            numbers.note_listing(call);
        }
    });
    if sets_digits {
        return None;
    }
    walk::each_expression(body.statements, |expression| {
        if let Term::Call(call) = &expression.term {
            numbers.note_listing(call);
        }
    });
    walk::each_statement(body.statements, |statement| numbers.note_setting(statement));
    let mut first = None;
    walk::each_expression(body.statements, |expression| {
        first = first.or_else(|| numbers.rounded_in(expression))
    });
    let (long, operand) = first?;
    let message = match long {
        LongNumber::Constant => "This number has more than nine digits, so arithmetic rounds it",
        LongNumber::Size => {
            "A size of a gigabyte or more has ten digits, so this arithmetic may round it"
        }
        LongNumber::Time => "A Unix time has ten digits, so this is rounded to ten seconds",
    };
    let top = empty_span(body.statements.first()?.span.start);
    let fix = Fix::new(
        "Insert numeric digits 20",
        [(top, ["numeric digits 20", line_end(source)].concat())],
    );
    let warning = Diagnostic::warning(Lint::NineDigits, message, operand.span);
    Some(warning.with_hint("start the program with: numeric digits 20").with_fix(fix.guessed()))
}

#[derive(Default)]
struct LongNumbers<'a> {
    /// The variables that are given a long number.
    variables: HashMap<&'a [u8], LongNumber>,
    /// The stems that SysFileTree fills, and which word of each item is the file's size.
    listings: HashMap<Vec<u8>, usize>,
}

impl<'a> LongNumbers<'a> {
    fn note_listing(&mut self, call: &Call) {
        if !call.routine.name.eq_ignore_ascii_case(b"SYSFILETREE") {
            return;
        }
        let (mut stem, options) = (literal_argument(call, 1), literal_argument(call, 2));
        if !stem.ends_with(b".") {
            stem.push(b'.');
        }
        if !options.contains(&b'O') {
            let has_one_stamp = options.contains(&b'T') && !options.contains(&b'L');
            self.listings.insert(stem, if has_one_stamp { 2 } else { 3 });
        }
    }

    /// Which word of this is a file's size, if it is an item of a listing.
    fn size_word(&self, item: &Expression) -> Option<usize> {
        let Term::Variable(name) = &item.term else { return None };
        self.listings.get(rexx_parser::split_stem(name)?.0).copied()
    }

    fn note_setting(&mut self, statement: &'a Statement) {
        let setting = match &statement.instruction {
            Instruction::Assign(target, value) => Some(target).zip(self.kind_of(value)),
            Instruction::Parse(parse) => match &parse.source {
                ParseSource::Value(value) => self.parsed_out(value, &parse.templates[0]),
                _ => None,
            },
            _ => None,
        };
        // A long constant that is assigned to a variable is often just a string of digits, so it is
        // not tracked.
        if let Some((target, long)) = setting.filter(|&(_, long)| long != LongNumber::Constant) {
            self.variables.insert(&target.name, long);
        }
    }

    /// The variable of a template that gets a long number.
    fn parsed_out(
        &self,
        value: &Expression,
        template: &'a [TemplateItem],
    ) -> Option<(&'a Symbol, LongNumber)> {
        let size = self.size_word(value).map(|word| (word, LongNumber::Size));
        let (word, long) = size.or_else(|| Some((1, self.kind_of(value)?)))?;
        let mut targets = template.iter().map_while(|item| match item {
            TemplateItem::Target(target) => Some(target.as_ref()),
            _ => None,
        });
        Some((targets.nth(word - 1)??, long))
    }

    fn kind_of(&self, expression: &Expression) -> Option<LongNumber> {
        match &expression.term {
            Term::Variable(name) => self.variables.get(&name[..]).copied(),
            Term::Call(call) if &call.routine.name[..] == b"WORD" => {
                let word = self.size_word(call.arguments.first()?.as_ref()?)?;
                (literal_argument(call, 1) == word.to_string().as_bytes())
                    .then_some(LongNumber::Size)
            }
            Term::Call(call) => result_of(call),
            Term::Literal(text, _) => {
                let is_whole = text.iter().all(u8::is_ascii_digit);
                let significant = str::from_utf8(text).ok().filter(|_| is_whole)?.trim_matches('0');
                (significant.len() > 9).then_some(LongNumber::Constant)
            }
            _ => None,
        }
    }

    /// Returns an operand of this operation whose value may be changed by rounding to nine digits.
    fn rounded_in<'e>(&self, operation: &'e Expression) -> Option<(LongNumber, &'e Expression)> {
        let Term::Chain(first, rest) = &operation.term else { return None };
        let matters = |operator: Operator, long: LongNumber| match operator {
            Operator::Add
            | Operator::Subtract
            | Operator::Multiply
            | Operator::Divide
            | Operator::Quotient
            | Operator::Remainder => true,
            // Two times that are seconds apart compare as equal.
            Operator::Compare(comparison) => {
                !comparison.strict
                    && long == LongNumber::Time
                    && rest.iter().all(|(_, other)| self.kind_of(other) == Some(long))
                    && self.kind_of(first) == Some(long)
            }
            _ => false,
        };
        let mut operands = std::iter::once((rest.first()?.0, &**first))
            .chain(rest.iter().map(|(operator, operand)| (*operator, operand)));
        operands.find_map(|(operator, operand)| {
            self.kind_of(operand)
                .filter(|&long| matters(operator, long))
                .map(|long| (long, operand))
        })
    }
}

fn result_of(call: &Call) -> Option<LongNumber> {
    let option = |index: usize| literal_argument(call, index);
    match &call.routine.name[..] {
        b"DATE" | b"TIME" if option(0).starts_with(b"T") => Some(LongNumber::Time),
        b"STREAM"
            if option(2)
                .split(|&byte| byte == b' ')
                .filter(|word| !word.is_empty())
                .eq([&b"QUERY"[..], b"SIZE"]) =>
        {
            Some(LongNumber::Size)
        }
        b"CHARS" if !call.arguments.is_empty() => Some(LongNumber::Size),
        _ => None,
    }
}
