//! Works out the indentation level of each line from the clause that starts it.

use rexx_error::{Source, Span};
use rexx_parser::ast::{Choice, Instruction, Program, Statement, Term};

use super::lines::{LineStart, SourceLine};
use crate::walk;

/// The indentation level of each line. The vectors are indexed by line number, counted from 0.
pub(super) struct Levels<'a> {
    source: &'a Source,
    lines: &'a [SourceLine],
    /// The level of each line, or `None` if the line only continues a clause.
    levels: Vec<Option<usize>>,
    /// The depth of the comments just above a line, where that is not the line's own.
    above: Vec<Option<usize>>,
    kept: Vec<bool>,
}

impl<'a> Levels<'a> {
    pub fn of(source: &'a Source, program: &Program, lines: &'a [SourceLine]) -> Levels<'a> {
        let none = vec![None; lines.len()];
        let mut levels = Levels {
            source,
            lines,
            levels: none.clone(),
            above: none,
            kept: vec![false; lines.len()],
        };
        levels.body(&program.statements, 0);
        program.requires.iter().for_each(|file| levels.directive(file.span));
        program.option_clauses.iter().for_each(|&clause| levels.directive(clause));
        for routine in &program.routines {
            levels.directive(routine.span);
            levels.body(&routine.statements, 1);
        }
        let reads_itself = reads_its_source(program);
        walk::bodies(program).for_each(|body| levels.keep_notes(body.statements, reads_itself));
        levels.comments(reads_itself);
        levels
    }

    pub fn level(&self, line: usize) -> Option<usize> {
        self.levels[line]
    }

    /// Whether a line must stay exactly as it is.
    pub fn is_kept(&self, line: usize) -> bool {
        self.kept[line]
    }

    fn line(&self, offset: u32) -> usize {
        self.source.line_number(offset) - 1
    }

    /// Notes that a clause has this level, and tells whether it starts its line. A line's first
    /// clause counts even after a semicolon, but not after the end of a continued one.
    fn place(&mut self, clause: Span, level: usize) -> bool {
        let line = self.line(clause.start);
        let is_first = match self.lines[line].start {
            LineStart::Code(first) => self.source.text()[first as usize..clause.start as usize]
                .iter()
                .all(|byte| b"; \t".contains(byte)),
            _ => self.levels[line].is_none(),
        };
        if is_first {
            self.levels[line] = Some(level);
        }
        is_first
    }

    fn directive(&mut self, clause: Span) {
        let line = self.line(clause.start);
        if let LineStart::Code(first) = self.lines[line].start
            && self.source.text()[first as usize] == b':'
        {
            self.levels[line] = Some(0);
        }
    }

    /// What follows a label is a routine, and is indented.
    fn body(&mut self, statements: &[Statement], mut level: usize) {
        for statement in statements {
            level = level.max(matches!(statement.instruction, Instruction::Label(_)).into());
            self.statement(statement, level);
        }
    }

    fn block(&mut self, statements: &[Statement], level: usize) {
        statements.iter().for_each(|statement| self.statement(statement, level));
    }

    fn statement(&mut self, statement: &Statement, level: usize) {
        let is_label = matches!(statement.instruction, Instruction::Label(_));
        self.place(statement.span, level.saturating_sub(is_label.into()));
        match &statement.instruction {
            Instruction::Do(group) => {
                self.block(&group.body, level + 1);
                self.end(group.end, level, level + 1);
            }
            Instruction::If(choice) => self.choice(choice, level),
            Instruction::Select(choice) => self.choice(choice, level + 1),
            _ => {}
        }
    }

    fn end(&mut self, end: Span, level: usize, inside: usize) {
        if self.place(end, level) {
            let line = self.line(end.start);
            self.above[line] = Some(inside);
        }
    }

    /// THEN and ELSE line up with their IF or WHEN, which is at `level`.
    fn choice(&mut self, choice: &Choice, mut level: usize) {
        for branch in &choice.branches {
            self.block(&branch.labels, level);
            branch.else_keyword.inspect(|&keyword| _ = self.place(keyword, level));
            let inner = level + usize::from(branch.else_keyword.is_some());
            if self.place(branch.span, inner) {
                level = inner;
            }
            self.place(branch.then_keyword, level);
            self.consequence(&branch.body, level);
        }
        if let Some((keyword, body)) = &choice.otherwise {
            self.place(*keyword, level);
            match (choice.end, &body[..]) {
                (None, _) | (_, [_]) => self.consequence(body, level),
                _ => self.block(body, level + 1),
            }
        }
        if let Some(end) = choice.end {
            self.end(end, level - 1, level + usize::from(choice.otherwise.is_some()));
        }
    }

    /// Places the instructions after a THEN, ELSE or OTHERWISE at `level`. An instruction on the
    /// keyword's own line is no deeper, so that the END of `then do` lines up with the IF.
    fn consequence(&mut self, body: &[Statement], level: usize) {
        for statement in body {
            let starts_line = self.place(statement.span, level + 1);
            self.statement(statement, level + usize::from(starts_line));
        }
    }

    /// Marks text that must not be reformatted. That is each stretch with a syntax error, starting
    /// from the label or EXIT before it. If `may_be_data`, it is also each stretch that control
    /// cannot reach.
    fn keep_notes(&mut self, statements: &[Statement], may_be_data: bool) {
        let is_label =
            |statement: &Statement| matches!(statement.instruction, Instruction::Label(_));
        let stretches = statements.chunk_by(|before, next| !before.leaves() && !is_label(next));
        for (index, stretch) in stretches.enumerate() {
            let (first, last) = (&stretch[0], &stretch[stretch.len() - 1]);
            let has_fault = stretch
                .iter()
                .any(|statement| matches!(statement.instruction, Instruction::Fault(_)));
            if has_fault || may_be_data && index > 0 && !is_label(first) {
                let lines =
                    self.line(first.span.start)..=self.line(walk::extent(last).end.max(1) - 1);
                self.kept[lines].fill(true);
            }
        }
    }

    /// A comment is as deep as the code below it.
    fn comments(&mut self, may_be_data: bool) {
        let mut below = Some(0);
        for (index, line) in self.lines.iter().enumerate().rev() {
            match line.start {
                LineStart::Comment => {
                    self.levels[index] = below;
                    self.kept[index] |= may_be_data;
                }
                _ => below = self.above[index].or(self.levels[index]).or(below),
            }
        }
    }
}

/// Whether a program asks for lines of its source, which often hold its help text or panels.
fn reads_its_source(program: &Program) -> bool {
    let mut reads = false;
    for body in walk::bodies(program) {
        walk::each_expression(body.statements, |expression| {
            let Term::Call(call) = &expression.term else { return };
            // SOURCELINE(SIGL) only quotes a line in an error report.
            let is_for_report = match &call.arguments[..] {
                [Some(line)] => matches!(&line.term, Term::Variable(name) if **name == *b"SIGL"),
                _ => false,
            };
            reads |= *call.routine.name == *b"SOURCELINE"
                && !call.arguments.is_empty()
                && !is_for_report;
        });
    }
    reads
}
