//! Symbols that are meant as the names of fields, but are also variables.
//!
//! In `r.i.status`, Rexx replaces both `i` and `status` by their values. Nothing in the syntax says
//! that the first is an index and the second a field's name, so a warning needs evidence from the
//! way that the symbol is used. [`Tails::is_field`] lists the kinds of evidence.

use hashbrown::{HashMap, HashSet};
use rexx_error::{Span, printable};
use rexx_parser::ast::{
    Call, Expression, Instruction, ListVerb, Name, Operator, Repetitor, Statement, Term,
};
use rexx_runtime::Registry;

use super::syntax::{is_arithmetic, literal_argument};
use crate::diagnostic::{Diagnostic, Lint};
use crate::names::{SPECIAL_VARIABLES, base_name};
use crate::walk::{self, Body, VariableUsage, Visitor};

/// A name that ends with one of these words says that it is an index or a key.
const KEY_WORDS: [&str; 9] =
    ["KEY", "INDEX", "IDX", "NDX", "PTR", "TAIL", "FIELD", "COL", "COLUMN"];

/// The scope of the main code, of routines with no PROCEDURE, and of exposed variables.
const SHARED: usize = 0;

/// A simple variable: the number of its scope, and its name.
type Variable<'a> = (usize, &'a [u8]);

/// A place in the tails of a stem: the stem, and the number of parts that come before.
type Slot<'a> = (&'a [u8], usize);

pub(super) fn check(registry: &Registry, body: Body, found: &mut Vec<Diagnostic>) {
    let mut collector = Collector { registry, place: Place::default(), tails: Tails::default() };
    collector.body(body.statements);
    let tails = collector.tails;
    let (neighbours, mut reported) = (tails.neighbours(), HashSet::new());
    for part in &tails.parts {
        if tails.is_field(part, &neighbours) && reported.insert(part.variable) {
            let (name, compound) = (printable(part.variable.1), printable(part.compound));
            let message = format!(
                "{name} looks like a field's name in {compound}, but it is also a variable"
            );
            let hint = format!("once {name} is set, its value is the tail; rename the variable");
            found.push(
                Diagnostic::warning(Lint::FieldIsVariable, message, part.span).with_hint(hint),
            );
        }
    }
}

/// A symbol in the last part of a tail.
struct TailPart<'a> {
    variable: Variable<'a>,
    compound: &'a [u8],
    slot: Slot<'a>,
    span: Span,
    /// The start of its clause.
    clause: u32,
    /// The number of labels above it.
    section: usize,
    is_in_loop: bool,
    /// Whether something above it sets the variable.
    follows_setting: bool,
}

/// What a clause gives to a variable.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Given {
    /// Zero or the null string.
    Nothing,
    /// Any other constant.
    Constant,
    Computed,
}

struct Setting {
    given: Given,
    /// The start of its clause.
    clause: u32,
    /// The number of labels above it.
    section: usize,
}

/// The other symbols that appear in one slot.
#[derive(Default)]
struct Neighbours<'a> {
    /// The clauses in which the slot has a symbol that is never set, and so is surely a field.
    clauses_with_field: HashSet<u32>,
    /// The symbols that are paired with the variable of the same name.
    paired: HashSet<&'a [u8]>,
}

/// How one body uses tails, and the variables in them.
#[derive(Default)]
struct Tails<'a> {
    parts: Vec<TailPart<'a>>,
    /// Each variable's settings, in source order.
    settings: HashMap<Variable<'a>, Vec<Setting>>,
    /// The names that are set in any scope.
    set: HashSet<&'a [u8]>,
    /// The variables that are read outside a tail.
    read: HashSet<Variable<'a>>,
    /// The variables that control a loop, or that are not last in some tail.
    indexes: HashSet<Variable<'a>>,
    /// The variables that are dropped, which makes them usable as fields again.
    dropped: HashSet<Variable<'a>>,
    /// The variables that are operands of arithmetic, or limits of a loop.
    numbers: HashSet<Variable<'a>>,
    /// The start of each compound variable that is assigned or compared with the variable that its
    /// tail ends in, as in `r.i.name = name`.
    pairs: HashSet<u32>,
    /// The stems that are named to a built-in function, such as JSONPARSE.
    records: HashSet<Vec<u8>>,
}

impl<'a> Tails<'a> {
    fn neighbours(&self) -> HashMap<Slot<'a>, Neighbours<'a>> {
        let mut all = HashMap::<Slot, Neighbours>::new();
        for part in &self.parts {
            let (name, neighbours) = (part.variable.1, all.entry(part.slot).or_default());
            if !self.set.contains(name) {
                neighbours.clauses_with_field.insert(part.clause);
            } else if self.pairs.contains(&part.span.start) {
                neighbours.paired.insert(name);
            }
        }
        all
    }

    /// Whether a part of a tail is a variable that seems to be meant as a field's name.
    fn is_field(&self, part: &TailPart, neighbours: &HashMap<Slot, Neighbours>) -> bool {
        let Some(settings) = self.settings.get(&part.variable) else { return false };
        if self.indexes.contains(&part.variable) || self.dropped.contains(&part.variable) {
            return false;
        }
        let (neighbours, (stem, depth)) = (&neighbours[&part.slot], part.slot);
        let is_record = self.records.contains(stem) || !neighbours.clauses_with_field.is_empty();
        let is_number = self.numbers.contains(&part.variable);
        let all_are = |wanted: fn(Given) -> bool| settings.iter().all(|it| wanted(it.given));
        // `keep = o.keep`: a key would have been set before it was used. In a loop, a later clause
        // may set it for the next pass.
        let is_used_before_set = settings.iter().all(|it| it.section == part.section)
            && !part.follows_setting
            && (part.clause == settings[0].clause || !part.is_in_loop);
        // `r.i.name = name`, though not `seen.word = word` alone.
        let is_paired = self.pairs.contains(&part.span.start)
            && (self.records.contains(stem)
                || neighbours.paired.len() > 1
                || depth > 0 && !is_number);
        // `status = 0`. A constant that is used only in tails is there to be a key.
        let is_flag = (is_record || depth > 0)
            && !is_number
            && all_are(|given| given != Given::Computed)
            && (self.read.contains(&part.variable) || all_are(|given| given == Given::Nothing));
        // `say r.i.id r.i.status`, where ID is never set.
        let is_beside_field = neighbours.clauses_with_field.contains(&part.clause)
            && self.read.contains(&part.variable)
            && depth > 0
            && !is_number;
        is_used_before_set || is_paired || is_flag || is_beside_field
    }
}

/// Whether a symbol is a word that could name a field. Indexes have short names by custom, and an
/// author who starts a tail with `!` or `_` is already keeping fields and variables apart.
fn could_name_field(name: &[u8]) -> bool {
    let is_key_word = |word: &&str| name.ends_with(word.as_bytes());
    (name.len() > 2 || name == b"ID")
        && name[0].is_ascii_alphabetic()
        && !KEY_WORDS.iter().any(is_key_word)
        && !SPECIAL_VARIABLES.contains(&name)
}

/// Where the collector is in a body.
#[derive(Default)]
struct Place<'a> {
    scope: usize,
    exposed: HashSet<&'a [u8]>,
    section: usize,
    clause: u32,
    loops: usize,
}

struct Collector<'a> {
    registry: &'a Registry,
    place: Place<'a>,
    tails: Tails<'a>,
}

impl<'a> Collector<'a> {
    fn body(&mut self, statements: &'a [Statement]) {
        let mut has_left = false;
        for statement in statements {
            match &statement.instruction {
                Instruction::Label(_) if has_left => self.place.scope = SHARED,
                Instruction::Procedure(exposed) => {
                    self.place.scope = self.place.section;
                    self.place.exposed = exposed.iter().map(|it| &it.variable.name[..]).collect();
                }
                _ => {}
            }
            has_left = statement.leaves();
            self.statement(statement);
        }
    }

    fn scoped(&self, name: &'a [u8]) -> Variable<'a> {
        (if self.place.exposed.contains(name) { SHARED } else { self.place.scope }, name)
    }

    fn note_setting(&mut self, name: &'a [u8], given: Given) {
        let Place { clause, section, .. } = self.place;
        let variable = self.scoped(name);
        self.tails.settings.entry(variable).or_default().push(Setting { given, clause, section });
        self.tails.set.insert(name);
    }

    fn note_number(&mut self, operand: &'a Expression) {
        if let Term::Variable(name) = &operand.term {
            self.tails.numbers.insert(self.scoped(name));
        }
    }

    fn note_pair(&mut self, compound: &[u8], span: Span, other: &Expression) {
        if let Term::Variable(name) = &other.term
            && compound.strip_suffix(&name[..]).is_some_and(|start| start.ends_with(b"."))
        {
            self.tails.pairs.insert(span.start);
        }
    }

    fn note_records(&mut self, call: &Call) {
        let Some(function) = self.registry.function(&call.routine.name) else { return };
        for index in (0..call.arguments.len()).filter(|&index| function.takes_stem_at(index)) {
            let name = [&literal_argument(call, index)[..], b"."].concat();
            self.tails.records.insert(base_name(&name).to_vec());
        }
    }

    fn note_tail(&mut self, compound: &'a [u8], span: Span) {
        let Some((stem, tail)) = rexx_parser::split_stem(compound) else { return };
        let mut parts = tail.split(|&byte| byte == b'.');
        let last = parts.next_back().unwrap_or_default();
        let mut depth = 0;
        for part in parts {
            self.tails.indexes.insert(self.scoped(part));
            depth += 1;
        }
        if could_name_field(last) {
            let Place { clause, section, loops, .. } = self.place;
            let (variable, slot, is_in_loop) = (self.scoped(last), (stem, depth), loops > 0);
            let follows_setting = self.tails.settings.contains_key(&variable);
            let part = TailPart {
                variable,
                compound,
                slot,
                span,
                clause,
                section,
                is_in_loop,
                follows_setting,
            };
            self.tails.parts.push(part);
        }
    }
}

impl<'a> Visitor<'a> for Collector<'a> {
    fn statement(&mut self, node: &'a Statement) {
        self.place.clause = node.span.start;
        match &node.instruction {
            Instruction::Label(_) => self.place.section += 1,
            Instruction::Call(call) => self.note_records(call),
            Instruction::Assign(target, Expression { term: Term::Literal(text, _), .. })
                if !target.name.contains(&b'.') =>
            {
                let is_nothing = matches!(&text[..], b"" | b"0");
                let given = if is_nothing { Given::Nothing } else { Given::Constant };
                return self.note_setting(&target.name, given);
            }
            Instruction::Assign(target, value) => {
                self.note_pair(&target.name, target.span, value);
                // The value is computed before the target is set.
                self.expression(value);
                return self.variable(&target.name, target.span, VariableUsage::Set);
            }
            Instruction::Each(ListVerb::Drop, list) => {
                for listed in list {
                    self.tails.dropped.insert(self.scoped(&listed.variable.name));
                }
            }
            Instruction::Do(group) if group.is_loop() => {
                if let Some(control) = group.control() {
                    self.tails.indexes.insert(self.scoped(&control.name));
                }
                if let Some(Repetitor::Controlled(_, start, phrases)) = &group.repetitor {
                    self.note_number(start);
                    phrases.iter().for_each(|(_, limit)| self.note_number(limit));
                }
                self.place.loops += 1;
                walk::statement(self, node);
                self.place.loops -= 1;
                return;
            }
            _ => {}
        }
        walk::statement(self, node);
    }

    fn expression(&mut self, node: &'a Expression) {
        match &node.term {
            Term::Call(call) => self.note_records(call),
            Term::Chain(first, rest) => match &rest[..] {
                [(Operator::Compare(_), second)] => {
                    for (one, other) in [(&**first, second), (second, &**first)] {
                        if let Term::Variable(name) = &one.term {
                            self.note_pair(name, one.span, other);
                        }
                    }
                }
                [(operator, _), ..] if is_arithmetic(*operator) => {
                    self.note_number(first);
                    rest.iter().for_each(|(_, operand)| self.note_number(operand));
                }
                _ => {}
            },
            _ => {}
        }
        walk::expression(self, node);
    }

    fn variable(&mut self, name: &'a Name, span: Span, usage: VariableUsage) {
        match usage {
            VariableUsage::Named => {}
            _ if name.contains(&b'.') => self.note_tail(name, span),
            VariableUsage::Read => _ = self.tails.read.insert(self.scoped(name)),
            VariableUsage::Set => self.note_setting(name, Given::Computed),
        }
    }
}
