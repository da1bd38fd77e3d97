//! Builds a [`NameIndex`] by walking the syntax tree.

use std::cell::OnceCell;

use hashbrown::{HashMap, HashSet};
use rexx_error::{Source, Span};
use rexx_parser::ast::{
    Address, Call, Expression, Instruction, Listed, Name, ResourceKind, Routine, Statement, Symbol,
    Term,
};
use rexx_parser::{KEYWORDS, Lexeme, LexemeKind, Parsed, is_constant, symbol_name};
use rexx_runtime::Registry;

use super::dynamic_references::{self, DynamicReference, NameLists, ReferenceCause};
use super::index::NameIndex;
use super::occurrence::{NameKind, Occurrence};
use super::outline::RoutineDefinition;
use super::scopes::SectionId;
use crate::names::base_name;
use crate::walk::{self, Body, VariableUsage, Visitor};
use rexx_runtime::resolution::{self, Callee};

impl NameIndex {
    /// Builds the index of a parsed source. Call it inside [`rexx_parser::with_room`].
    pub fn of(registry: &Registry, source: &Source, parsed: &Parsed) -> NameIndex {
        let mut index = NameIndex::default();
        let routines = std::iter::once(None).chain(parsed.program.routines.iter().map(Some));
        for (body, routine) in walk::bodies(&parsed.program).zip(routines) {
            add_body(&mut index, registry, source, parsed, body, routine);
        }
        index.occurrences.sort_by_key(|occurrence| occurrence.span.start);
        // The target of `+=` is in the tree twice.
        index.occurrences.dedup_by_key(|occurrence| occurrence.span.start);
        index
    }
}

/// Adds one body to the index. `routine` is its `::ROUTINE`, or `None` for the main program.
fn add_body<'a>(
    index: &mut NameIndex,
    registry: &'a Registry,
    source: &'a Source,
    parsed: &'a Parsed,
    body: Body<'a>,
    routine: Option<&Routine>,
) {
    let first = index.sections.add(None, Some(routine.map_or(0, |routine| routine.span.start)));
    let [computed, traps] = [(); 2].map(|()| index.sections.add(Some(first), None));
    let mut collector = IndexBuilder {
        index,
        registry,
        source,
        parsed,
        body,
        labels: body.labels.iter().map(|label| &label.name[..]).collect(),
        lists: OnceCell::new(),
        section: first,
        computed,
        traps,
        places: HashMap::new(),
        jumps: Vec::new(),
    };
    match routine {
        Some(routine) => {
            collector.note(&routine.name, NameKind::Routine, VariableUsage::Set);
            collector.index.headings.push(RoutineDefinition::of_routine(source, routine, first));
        }
        None => parsed.program.requires.iter().for_each(|file| {
            collector.note(file, NameKind::Required, VariableUsage::Read);
        }),
    }
    collector.add_sections(first);
    collector.connect(first);
}

struct IndexBuilder<'a, 'b> {
    index: &'b mut NameIndex,
    registry: &'a Registry,
    source: &'a Source,
    parsed: &'a Parsed,
    body: Body<'a>,
    labels: HashSet<&'a [u8]>,
    lists: OnceCell<NameLists<'a>>,
    section: SectionId,
    /// The junction for computed jumps and INTERPRET, which may lead to any label.
    computed: SectionId,
    /// The junction that leads from every section to the labels of traps.
    traps: SectionId,
    /// The section of each label, and whether the label is at its top.
    places: HashMap<&'a [u8], (SectionId, bool)>,
    jumps: Vec<(SectionId, Name)>,
}

fn is_label(statement: &Statement) -> bool {
    matches!(statement.instruction, Instruction::Label(_))
}

impl<'a> IndexBuilder<'a, '_> {
    fn add_sections(&mut self, first: SectionId) {
        use Instruction::{Exit, Label, Procedure, Return, Signal, SignalValue};
        let mut runs_on = true;
        for part in self.body.statements.chunk_by(|one, next| is_label(one) || !is_label(next)) {
            let (labels, code) = part.split_at(part.iter().take_while(|one| is_label(one)).count());
            let above = self.section;
            if let Some(top) = labels.first() {
                self.section = self.index.sections.add(Some(first), Some(top.span.start));
            }
            for label in labels {
                let Label(name) = &label.instruction else { continue };
                self.places.entry(name).or_insert((self.section, true));
                let symbol = Symbol { name: name.clone(), span: self.name_span(label.span) };
                self.index.headings.push(RoutineDefinition::of_label(
                    self.source,
                    symbol,
                    part,
                    self.section,
                ));
            }
            if let Some(Statement { instruction: Procedure(list), .. }) = code.first() {
                let exposed = self.listed(list);
                self.index.sections.make_procedure(self.section, exposed);
            } else if runs_on {
                self.index.sections.connect(above, self.section, true);
            }
            self.block(part);
            runs_on = !code.last().is_some_and(|last| {
                matches!(last.instruction, Exit(_) | Return(_) | Signal(_) | SignalValue(_))
            });
        }
    }

    /// Adds the edges that could not be added until every label was known.
    fn connect(self, first: SectionId) {
        let sections = &mut self.index.sections;
        for (from, label) in &self.jumps {
            let place = self.places.get(&label[..]);
            place.into_iter().for_each(|&(to, at_top)| sections.connect(*from, to, at_top));
        }
        let with_text = std::iter::once(first).chain(self.traps + 1..sections.all().end);
        for section in with_text {
            sections.connect(section, self.traps, true);
            // A section that nothing calls is assumed to be meant for the main program.
            if sections.callers(section).all(|caller| caller == section) {
                sections.connect(first, section, true);
            }
        }
        if sections.callers(self.computed).next().is_some() {
            let places = self.places.values();
            places.for_each(|&(to, at_top)| sections.connect(self.computed, to, at_top));
        }
    }

    /// The first symbol or string in a span, which may have parentheses or a colon too.
    fn name_span(&self, span: Span) -> Span {
        let mut lexemes = lexemes_in(&self.parsed.lexemes, span).iter();
        let name = lexemes.find(|one| matches!(one.kind, LexemeKind::Symbol | LexemeKind::String));
        name.map_or(span, |name| name.span)
    }

    fn written(&self, span: Span) -> &'a [u8] {
        &self.source.text()[span.range()]
    }

    fn note(&mut self, symbol: &Symbol, meaning: NameKind, usage: VariableUsage) {
        let (Symbol { name, span }, section) = (symbol.clone(), self.section);
        let occurrence = Occurrence { name, span, meaning, usage, is_implied: false, section };
        self.index.occurrences.push(occurrence);
    }

    fn note_dynamic(&mut self, causes: impl IntoIterator<Item = (ReferenceCause, Span)>) {
        let section = self.section;
        let dynamic_references =
            causes.into_iter().map(|(cause, span)| DynamicReference { cause, span, section });
        self.index.dynamic_references.extend(dynamic_references);
    }

    /// Notes the stem or simple variable, and each variable in the tail.
    fn note_variable(&mut self, name: &[u8], span: Span, mut usage: VariableUsage) {
        let span = self.name_span(span);
        let (mut start, is_period) = (span.start as usize, |byte: &u8| *byte == b'.');
        let parts = std::iter::once(base_name(name)).chain(name.split(is_period).skip(1));
        for (part, written) in parts.zip(self.written(span).split(is_period)) {
            if !is_constant(part) {
                let span = Span::new(start, start + written.len());
                self.note(&Symbol { name: part.into(), span }, NameKind::Variable, usage);
            }
            (start, usage) = (start + written.len() + 1, VariableUsage::Read);
        }
    }

    /// The variables and stems that a list names.
    fn listed(&mut self, list: &[Listed]) -> Vec<Name> {
        let mut names = Vec::new();
        for Listed { variable, indirect } in list {
            names.push(base_name(&variable.name).into());
            let lists = || self.lists.get_or_init(|| NameLists::of(self.body.statements));
            match indirect.then(|| lists().words(&variable.name)) {
                None => {}
                Some(None) => self.note_dynamic([(ReferenceCause::UnknownList, variable.span)]),
                Some(Some((words, span))) => {
                    self.note_dynamic(
                        words.iter().map(|word| (ReferenceCause::Text(word.clone()), span)),
                    );
                    names.extend(words);
                }
            }
        }
        names
    }

    fn jump(&mut self, from: SectionId, label: &Symbol) {
        self.note(label, NameKind::Label, VariableUsage::Read);
        self.jumps.push((from, label.name.clone()));
    }

    fn trap(&mut self, clause: Span, label: &Symbol) {
        self.jump(self.traps, label);
        // The label is the third word, unless NAME gives it.
        let before = lexemes_in(&self.parsed.lexemes, Span { end: label.span.start, ..clause });
        let words = before.iter().filter(|lexeme| lexeme.kind == LexemeKind::Symbol).count();
        self.index.occurrences.last_mut().into_iter().for_each(|last| last.is_implied = words == 2);
    }

    fn go_anywhere(&mut self, cause: ReferenceCause, span: Span) {
        self.index.sections.connect(self.section, self.computed, true);
        self.note_dynamic([(cause, span)]);
    }

    /// Records the name in a call, and returns the kind of routine that it calls.
    fn routine(&mut self, routine: &Symbol, quoted: bool) -> Callee {
        let is_own = |own: &Routine| own.name.name.eq_ignore_ascii_case(&routine.name);
        let own = || self.parsed.program.routines.iter().find(|own| is_own(own));
        let callee = resolution::callee(self.registry, &routine.name, quoted, |name| {
            self.labels.contains(name)
        });
        match callee {
            Callee::Label => self.jump(self.section, routine),
            Callee::Builtin(function)
                if function.overridden_by == rexx_runtime::OverriddenBy::Nothing
                    || own().is_none() =>
            {
                self.note(routine, NameKind::Builtin, VariableUsage::Read)
            }
            _ => match own() {
                Some(own) => {
                    let symbol = Symbol { name: own.name.name.clone(), span: routine.span };
                    self.note(&symbol, NameKind::Routine, VariableUsage::Read)
                }
                None => self.note(routine, NameKind::External, VariableUsage::Read),
            },
        }
        callee
    }

    fn call(&mut self, call: &Call) {
        match self.routine(&call.routine, call.quoted) {
            Callee::Label => {}
            Callee::Builtin(function) => {
                self.note_dynamic(dynamic_references::in_builtin(function, None, call))
            }
            // An external function may set any variable whose name it is given.
            Callee::External => self.note_dynamic(
                call.arguments.iter().flatten().flat_map(dynamic_references::in_text),
            ),
        }
    }

    /// Visits what [`walk::statement`] would, but the name after STEM as a variable.
    fn address(&mut self, address: &'a Address) {
        self.note_dynamic(address.command.iter().flat_map(dynamic_references::in_text));
        self.expression(&address.environment);
        address.command.iter().for_each(|command| self.expression(command));
        for (channel, connection) in address.connections.iter().enumerate() {
            let Some(connection) = connection else { continue };
            match (connection.kind, &connection.name.term) {
                (ResourceKind::Stem, Term::Literal(stem, _)) => {
                    let usage = if channel == 0 { VariableUsage::Read } else { VariableUsage::Set };
                    self.note_variable(stem, connection.name.span, usage)
                }
                _ => self.expression(&connection.name),
            }
        }
        address.timeout.iter().for_each(|seconds| self.expression(seconds));
    }

    /// Guesses at the names in a clause that could not be read.
    fn faulty(&mut self, clause: Span) {
        let mut follows_call = false;
        for lexeme in lexemes_in(&self.parsed.lexemes, clause) {
            let span = lexeme.span;
            let Some(name) = symbol_name(self.written(span)) else { continue };
            let is_called = std::mem::replace(&mut follows_call, *name == *b"CALL")
                || self.source.text().get(span.end as usize) == Some(&b'(');
            if is_called {
                self.routine(&Symbol { name, span }, false);
            } else if !is_constant(&name) && !KEYWORDS.iter().any(|word| *word.as_bytes() == *name)
            {
                self.note_variable(&name, span, VariableUsage::Read);
            }
        }
    }
}

impl<'a> Visitor<'a> for IndexBuilder<'a, '_> {
    fn statement(&mut self, node: &'a Statement) {
        match &node.instruction {
            Instruction::Address(Some(address)) => return self.address(address),
            Instruction::Call(call) => self.call(call),
            Instruction::CallIndirect(..) | Instruction::SignalValue(_) => {
                self.go_anywhere(ReferenceCause::ComputedLabel, node.span)
            }
            Instruction::Command(command) => {
                self.note_dynamic(dynamic_references::in_text(command))
            }
            Instruction::Do(group) => {
                let end = lexemes_in(&self.parsed.lexemes, group.end).iter();
                let named = end.filter(|lexeme| lexeme.kind == LexemeKind::Symbol).nth(1);
                if let Some(span) = named.map(|lexeme| lexeme.span)
                    && let Some(name) = symbol_name(self.written(span))
                {
                    self.note_variable(&name, span, VariableUsage::Named);
                }
            }
            Instruction::Each(_, list) => _ = self.listed(list),
            Instruction::Fault(_) => self.faulty(node.span),
            Instruction::Interpret(_) => self.go_anywhere(ReferenceCause::Interpret, node.span),
            Instruction::Label(name) => {
                self.places.entry(name).or_insert((self.section, false));
                let label = Symbol { name: name.clone(), span: self.name_span(node.span) };
                self.note(&label, NameKind::Label, VariableUsage::Set);
            }
            Instruction::Signal(label) => self.jump(self.section, label),
            Instruction::Trap(_, Some((_, label))) | Instruction::ExitTrap(Some(label)) => {
                self.trap(node.span, label)
            }
            _ => {}
        }
        walk::statement(self, node);
    }

    fn expression(&mut self, node: &'a Expression) {
        match &node.term {
            Term::Call(call) => self.call(call),
            Term::Method(subject, call) => {
                if let Some(function) = self.registry.function(&call.routine.name) {
                    self.note(&call.routine, NameKind::Builtin, VariableUsage::Read);
                    self.note_dynamic(dynamic_references::in_builtin(
                        function,
                        Some(subject),
                        call,
                    ));
                }
            }
            Term::Literal(text, _) => self
                .note_dynamic(dynamic_references::in_literal(text).map(|cause| (cause, node.span))),
            _ => {}
        }
        walk::expression(self, node);
    }

    fn variable(&mut self, name: &'a Name, span: Span, usage: VariableUsage) {
        self.note_variable(name, span, usage);
    }
}

/// The lexemes that start in `span`.
fn lexemes_in(lexemes: &[Lexeme], span: Span) -> &[Lexeme] {
    let [start, end] = [span.start, span.end]
        .map(|offset| lexemes.partition_point(|lexeme| lexeme.span.start < offset));
    &lexemes[start..end]
}
