//! Calls of routines that do not share the caller's precision or string type.
//!
//! An external routine or a `::ROUTINE` starts with the settings of its own file. That matters only
//! if it does arithmetic that could be rounded, or measures strings that it makes itself. A string
//! that it gets as an argument keeps its type.

use std::path::Path;

use hashbrown::{HashMap, HashSet};
use rexx_error::{Source, Span};
use rexx_parser::ast::{
    Call, Expression, Instruction, Name, NumericSetting, Operator, ParseSource, Program, Statement,
    TemplateItem, Term, Verb,
};
use rexx_runtime::OverriddenBy;
use rexx_runtime::resolution::{self, Callee};

use super::syntax::{calls_in, is_arithmetic};
use crate::context::{AnalysisContext, ExternalFile};
use crate::diagnostic::{Diagnostic, Lint};
use crate::walk::{self, Body, VariableUsage, Visitor};

/// The functions that return a count or a position.
const COUNTING: &str = "LENGTH POS LASTPOS INDEX VERIFY COMPARE WORDLENGTH WORDINDEX";
/// The functions that take a count or a position, or that work character by character.
const CUTTING: &str =
    "SUBSTR LEFT RIGHT CENTER CENTRE DELSTR INSERT OVERLAY REVERSE TRANSLATE UPPER LOWER";
/// The functions that count words, lines or matches.
const TALLYING: &str = "WORDS WORDPOS COUNTSTR LINES QUEUED";
/// The functions that round their first argument to NUMERIC DIGITS.
const ROUNDING: &str = "ABS FORMAT MAX MIN TRUNC";
/// The functions that read strings of the default type.
const READING: &str = "LINEIN CHARIN READFILE";

fn is_one_of(names: &str, call: &Call) -> bool {
    names.split(' ').any(|name| name.as_bytes() == &call.routine.name[..])
}

pub(super) fn check(
    source: &Source,
    program: &Program,
    context: &AnalysisContext,
    found: &mut Vec<Diagnostic>,
) {
    let (mut required, mut verdicts) = (None, HashMap::new());
    for body in walk::bodies(program) {
        let own = Settings::of(body.statements);
        let has_more_digits = !context.has_more_digits
            && (own.raises_digits || program.options.digits.is_some_and(|digits| digits > 9));
        let has_unicode = own.chooses_unicode || context.unicode && !own.sets_type;
        if !has_more_digits && !has_unicode {
            continue;
        }
        let required: &Vec<ExternalFile> = required.get_or_insert_with(|| {
            let files = program.requires.iter();
            files.flat_map(|file| context.externals.required_files(&file.name)).collect()
        });
        let labels: HashSet<&[u8]> = body.labels.iter().map(|label| &label.name[..]).collect();
        for call in calls_in(body.statements) {
            let name = &call.routine.name[..];
            let has_label = |name: &[u8]| labels.contains(name);
            let builtin = match resolution::callee(context.registry, name, call.quoted, has_label) {
                Callee::External => None,
                Callee::Builtin(function) if function.overridden_by != OverriddenBy::Nothing => {
                    Some(function)
                }
                _ => continue,
            };
            let verdict = verdicts.entry(name).or_insert_with(|| {
                let name = name.to_ascii_uppercase();
                let find = |program: &Program, must_be_public: bool| {
                    program.routines.iter().position(|routine| {
                        routine.name.name[..] == name[..] && (routine.is_public || !must_be_public)
                    })
                };
                if let Some(index) = find(program, false) {
                    return Verdict::of(program, index + 1, context.unicode, None);
                }
                let in_library = |file: &ExternalFile| {
                    find(&file.program, true).map(|index| Verdict::of_file(file, index + 1))
                };
                let in_own_file = || {
                    let file = context.externals.external_file(&call.routine.name, builtin)?;
                    Some(Verdict::of_file(&file, 0))
                };
                required.iter().find_map(in_library).or_else(in_own_file).unwrap_or_default()
            });
            // Each fault is taken from the verdict, so that only the first call reports it.
            if has_more_digits && std::mem::take(&mut verdict.rounds) {
                found.push(verdict.digits_warning(source, call));
            }
            if has_unicode && std::mem::take(&mut verdict.counts_bytes) {
                found.push(verdict.bytes_warning(source, call));
            }
        }
    }
}

/// What a routine does with the settings that it starts with.
#[derive(Default)]
struct Verdict {
    rounds: bool,
    counts_bytes: bool,
    /// The name of its file, unless that is the one being checked.
    file: Option<String>,
}

impl Verdict {
    fn of_file(ExternalFile { path, program }: &ExternalFile, body: usize) -> Verdict {
        Verdict::of(program, body, rexx_parser::is_unicode_file(path), Some(path))
    }

    /// Judges the body with index `first` in [`walk::bodies`], together with the `::ROUTINE`s of
    /// the same file that it calls.
    fn of(program: &Program, first: usize, is_unicode: bool, path: Option<&Path>) -> Verdict {
        let file = path.and_then(Path::file_name);
        let file = file.map(|name| rexx_error::printable(name.as_encoded_bytes()));
        let mut verdict = Verdict { file, ..Verdict::default() };
        let bodies: Vec<Body> = walk::bodies(program).collect();
        let mut unvisited: HashMap<&[u8], usize> =
            program.routines.iter().map(|routine| &routine.name.name[..]).zip(1..).collect();
        let mut waiting = vec![first];
        while let Some(index) = waiting.pop() {
            let code = bodies[index].statements;
            let settings = Settings::of(code);
            verdict.rounds |=
                program.options.digits.is_none() && !settings.sets_digits && may_round(code);
            verdict.counts_bytes |= !is_unicode && !settings.sets_type && measures_own_text(code);
            let called = calls_in(code).into_iter();
            waiting.extend(called.filter_map(|call| unvisited.remove(&call.routine.name[..])));
        }
        verdict
    }

    fn digits_warning(&self, source: &Source, call: &Call) -> Diagnostic {
        let (name, file) = (call.routine.spelling(source), self.file.as_deref());
        let message =
            format!("Routine {name} does arithmetic at nine digits, though its caller has more");
        let hint =
            format!("add to the end of {}: ::options digits 20", file.unwrap_or("this file"));
        Diagnostic::warning(Lint::RoutineDigits, message, call.routine.span).with_hint(hint)
    }

    fn bytes_warning(&self, source: &Source, call: &Call) -> Diagnostic {
        let (name, file) = (call.routine.spelling(source), self.file.as_deref());
        let message = format!(
            "Routine {name} counts bytes in its own strings, though its caller uses Unicode"
        );
        let hint = format!(
            "give {} the extension .rxu, or start the routine with: options defaultstring text",
            file.unwrap_or("this file")
        );
        Diagnostic::warning(Lint::RoutineBytes, message, call.routine.span).with_hint(hint)
    }
}

/// The settings that a body's own instructions make.
#[derive(Default)]
struct Settings {
    sets_digits: bool,
    /// Whether it sets more than nine digits, or a number of digits that is computed.
    raises_digits: bool,
    sets_type: bool,
    chooses_unicode: bool,
}

impl Settings {
    fn of(code: &[Statement]) -> Settings {
        let mut settings = Settings::default();
        walk::each_statement(code, |statement| match &statement.instruction {
            Instruction::Numeric(NumericSetting::Digits, Some(digits)) => {
                settings.sets_digits = true;
                settings.raises_digits |=
                    !matches!(&digits.term, Term::Literal(digits, _) if digits.len() == 1);
            }
            Instruction::Plain(Verb::Options, Some(_)) => {
                let mut words = Vec::new();
                walk::each_expression(std::slice::from_ref(statement), |part| {
                    if let Term::Literal(text, _) | Term::Variable(text) = &part.term {
                        words.extend(text.split(|&byte| byte == b' ').filter(|it| !it.is_empty()));
                    }
                });
                for pair in words.windows(2) {
                    if pair[0].eq_ignore_ascii_case(b"DEFAULTSTRING") {
                        settings.sets_type = true;
                        settings.chooses_unicode |= !pair[1].eq_ignore_ascii_case(b"BYTES");
                    }
                }
            }
            _ => {}
        });
        settings
    }
}

/// Whether code counts characters, and also reads input or has a literal that is not ASCII.
fn measures_own_text(code: &[Statement]) -> bool {
    let calls = calls_in(code);
    let mut measures =
        calls.iter().any(|call| is_one_of(COUNTING, call) || is_one_of(CUTTING, call));
    let mut has_text = calls.iter().any(|call| is_one_of(READING, call));
    walk::each_statement(code, |statement| {
        if let Instruction::Parse(parse) = &statement.instruction {
            has_text |= matches!(parse.source, ParseSource::LineIn | ParseSource::Pull);
            let mut items = parse.templates.iter().flatten();
            measures |= items.any(|item| matches!(item, TemplateItem::Position(..)));
        }
    });
    walk::each_expression(code, |expression| {
        has_text |= matches!(&expression.term, Term::Literal(text, None) if !text.is_ascii());
    });
    measures && has_text
}

/// Whether code does arithmetic other than adding and subtracting counts and positions.
fn may_round(code: &[Statement]) -> bool {
    let mut data = DataVariables::default();
    data.block(code);
    let mut search = RoundingSearch { data: data.0, is_found: false };
    search.block(code);
    search.is_found
}

/// Whether an expression is a small number, given which variables are.
fn is_count(expression: &Expression, is_counter: &dyn Fn(&[u8]) -> bool) -> bool {
    match &expression.term {
        Term::Literal(text, _) => text.len() < 9,
        Term::Variable(name) => name.ends_with(b".0") || is_counter(name),
        Term::Call(call) => is_one_of(COUNTING, call) || is_one_of(TALLYING, call),
        Term::Chain(first, rest) => {
            is_count(first, is_counter)
                && rest.iter().all(|(operator, operand)| {
                    matches!(operator, Operator::Add | Operator::Subtract)
                        && is_count(operand, is_counter)
                })
        }
        _ => false,
    }
}

/// The variables that are given something other than a count.
#[derive(Default)]
struct DataVariables<'a>(HashSet<&'a [u8]>);

impl<'a> Visitor<'a> for DataVariables<'a> {
    fn statement(&mut self, node: &'a Statement) {
        match &node.instruction {
            Instruction::Assign(target, value)
                if is_count(value, &|name| name == &target.name[..]) => {}
            Instruction::Do(group) => self.block(&group.body),
            _ => walk::statement(self, node),
        }
    }

    fn variable(&mut self, name: &'a Name, _: Span, usage: VariableUsage) {
        if usage == VariableUsage::Set {
            self.0.insert(name);
        }
    }
}

struct RoundingSearch<'a> {
    data: HashSet<&'a [u8]>,
    is_found: bool,
}

impl<'a> Visitor<'a> for RoundingSearch<'a> {
    fn expression(&mut self, node: &'a Expression) {
        let is_counter = |name: &[u8]| !name.contains(&b'.') && !self.data.contains(name);
        let is_data = |operand: &Expression| !is_count(operand, &is_counter);
        let rounds = match &node.term {
            // The arguments after the string are positions and lengths.
            Term::Call(call) if is_one_of(CUTTING, call) => {
                return call.arguments.iter().take(1).flatten().for_each(|it| self.expression(it));
            }
            Term::Call(call) if is_one_of(ROUNDING, call) => {
                call.arguments.iter().take(1).flatten().any(is_data)
            }
            Term::Chain(_, rest) => {
                rest.iter().any(|(operator, _)| is_arithmetic(*operator)) && is_data(node)
            }
            _ => false,
        };
        self.is_found |= rounds;
        walk::expression(self, node);
    }
}
