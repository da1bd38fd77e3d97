//! Parses DO, IF and SELECT. Each rule reports its own errors, so that a pass that recovers from
//! errors keeps the block in the tree.

use rexx_error::{Error, Result, Span, error};

use super::parser::{Parser, null_string};
use crate::ast::{Branch, Choice, Do, Instruction, Repetitor, Statement};

/// A construct that the end of the text can leave incomplete. Each value is its subcode of error
/// 14.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Construct {
    Do = 1,
    Select = 2,
    Then = 3,
    Else = 4,
}

/// The keyword that starts a branch. Each value is the subcode of error 18 for a missing THEN.
#[derive(Clone, Copy)]
enum BranchKeyword {
    If = 1,
    When = 2,
}

impl Parser<'_> {
    /// Skips null clauses, and returns whether any text is left before the next directive.
    fn skip_to_clause(&mut self) -> bool {
        self.skip_ends() && !self.at_directive()
    }

    /// Like `skip_to_clause`, but also parses any labels and appends them to `block`.
    fn skip_to_instruction(&mut self, block: &mut Vec<Statement>) -> Result<bool> {
        while self.skip_to_clause() {
            if !self.at_label() {
                return Ok(true);
            }
            block.push(self.statement()?);
        }
        Ok(false)
    }

    /// Makes error 14, for a text that ends inside the construct that starts at `opener`.
    #[cold]
    fn incomplete(&mut self, construct: Construct, opener: Span) -> Error {
        self.wants_more = self.at_end();
        let (fault, line) = (error!(14, construct as u16).at(opener), self.line(opener));
        match (construct, self.misaligned.filter(|(inner, _)| inner.start > opener.start)) {
            (Construct::Do | Construct::Select, Some((inner, end))) => fault.with_hint(format!(
                "the DO on line {} may lack an END: the END on line {} closes it, \
                 but is indented less",
                self.line(inner),
                self.line(end)
            )),
            (Construct::Do, None) => fault.with_hint(format!("the DO on line {line} has no END")),
            (Construct::Select, None) => {
                fault.with_hint(format!("the SELECT on line {line} has no END"))
            }
            _ => fault,
        }
    }

    fn indentation(&self, span: Span) -> usize {
        let line = &self.source.text()[self.source.line_range(self.line(span))];
        line.len() - line.trim_ascii_start().len()
    }

    /// Adds the statements up to an END to `body`.
    fn body(&mut self, mut body: Vec<Statement>) -> Result<Vec<Statement>> {
        while self.skip_to_clause() && !self.at_keyword("END") {
            body.push(self.statement()?);
        }
        Ok(body)
    }

    /// Parses the END of the DO or SELECT at `opener`. The END may name `control`, which is empty
    /// if there is no control variable. After an error in the DO clause `control` is `None`, and
    /// any name is accepted.
    fn end(&mut self, kind: Construct, opener: Span, control: Option<&[u8]>) -> Result<Span> {
        if !self.at_keyword("END") {
            let fault = self.incomplete(kind, opener);
            return self.report(fault).map(|()| Span { end: self.span().start, ..self.span() });
        }
        let start = self.advance();
        self.attempt(&[], |parser| {
            if !parser.at_end() {
                let (found, name) = (parser.found(), parser.variable()?);
                if let Some(control) = control.filter(|&control| *name.name != *control) {
                    let minor = match kind {
                        Construct::Select => 4,
                        _ if control.is_empty() => 3,
                        _ => 2,
                    };
                    return Err(error!(10, minor, parser.line(opener), found).at(name.span));
                }
            }
            parser.end_clause()
        })?;
        Ok(self.since(start))
    }

    pub(super) fn do_statement(&mut self) -> Result<Statement> {
        let start = self.advance();
        let repetition = self.attempt(&[], Parser::repetition)?;
        let (span, is_sound) = (self.since(start), repetition.is_some());
        self.evidence.note_clause(span);
        let (repetitor, test) = repetition.unwrap_or((Some(Repetitor::Forever), None));
        let mut group = Box::new(Do { repetitor, test, body: self.body(Vec::new())?, end: span });
        let control = group.control().map_or(&b""[..], |control| &control.name);
        group.end = self.end(Construct::Do, span, is_sound.then_some(control))?;
        if self.misaligned.is_none() && self.indentation(group.end) < self.indentation(start) {
            self.misaligned = Some((start, group.end));
        }
        Ok(Statement { span, instruction: Instruction::Do(group) })
    }

    /// Parses an IF or WHEN clause, with its THEN and the instruction after that.
    fn branch(&mut self, keyword: BranchKeyword, else_keyword: Option<Span>) -> Result<Branch> {
        let start = self.advance();
        let mut condition = self.attempt(&["THEN"], |parser| parser.expression(&["THEN"]))?;
        let (span, after_test, mut body) = (self.since(start), self.next, Vec::new());
        self.wants_more |= !self.skip_to_instruction(&mut body)? && self.at_end();
        let then_keyword = self.span();
        if self.take_word("THEN") {
            self.instruction_after(then_keyword, Construct::Then, &mut body)?;
        } else {
            if condition.is_some() {
                let place = if self.at_end() { span } else { then_keyword };
                self.report(error!(18, keyword as u16, self.line(start), self.found()).at(place))?;
            }
            // In `if test do`, the DO has been taken for a part of the test.
            if body.is_empty() && self.upper[self.tokens[after_test - 1].span.range()] == *b"DO" {
                (self.next, condition) = (after_test - 1, None);
            }
            self.guess_branch(&mut body)?;
        }
        let condition = condition.unwrap_or_else(|| null_string(span));
        Ok(Branch { labels: Vec::new(), else_keyword, span, condition, then_keyword, body })
    }

    /// Recovers from a missing THEN, by adding to `body` the statement that was probably meant to
    /// follow it.
    #[cold]
    fn guess_branch(&mut self, body: &mut Vec<Statement>) -> Result<()> {
        let is_part_of_block =
            ["END", "ELSE", "WHEN", "OTHERWISE"].iter().any(|word| self.at_keyword(word));
        if self.skip_to_clause() && !is_part_of_block {
            body.push(self.statement()?);
        }
        Ok(())
    }

    /// Parses the instruction after the THEN or ELSE at `keyword`, and appends it to `body`.
    fn instruction_after(
        &mut self,
        keyword: Span,
        construct: Construct,
        body: &mut Vec<Statement>,
    ) -> Result<()> {
        if !self.skip_to_instruction(body)? {
            let fault = self.incomplete(construct, keyword);
            return self.report(fault);
        } else if self.at_keyword("END") {
            let minor = if construct == Construct::Then { 5 } else { 6 };
            return self.report(self.unexpected(10, minor));
        }
        body.reserve_exact(1);
        body.push(self.statement()?);
        Ok(())
    }

    /// Consumes an ELSE and any labels before it. If no ELSE comes next, nothing is consumed.
    fn take_else(&mut self) -> Result<Option<(Span, Vec<Statement>)>> {
        let (next, known, mut labels) = (self.next, self.labels.len(), Vec::new());
        if self.skip_to_instruction(&mut labels)? && self.at_keyword("ELSE") {
            return Ok(Some((self.advance(), labels)));
        }
        self.next = next;
        self.labels.truncate(known);
        Ok(None)
    }

    pub(super) fn if_statement(&mut self) -> Result<Statement> {
        let mut choice = Box::new(Choice {
            branches: vec![self.branch(BranchKeyword::If, None)?],
            otherwise: None,
            end: None,
        });
        while choice.otherwise.is_none()
            && let Some((keyword, mut body)) = self.take_else()?
        {
            if body.is_empty() && self.skip_ends() && self.at_keyword("IF") {
                choice.branches.push(self.branch(BranchKeyword::If, Some(keyword))?);
            } else {
                self.instruction_after(keyword, Construct::Else, &mut body)?;
                choice.otherwise = Some((keyword, body));
            }
        }
        Ok(Statement { span: choice.branches[0].span, instruction: Instruction::If(choice) })
    }

    pub(super) fn select_statement(&mut self) -> Result<Statement> {
        let span = self.advance();
        self.attempt(&[], Parser::end_clause)?;
        let mut choice = Box::new(Choice { branches: Vec::new(), otherwise: None, end: None });
        // `loose` holds statements that belong to no branch yet: labels, and after an error also
        // instructions.
        let (mut loose, mut is_reported) = (Vec::new(), false);
        while choice.otherwise.is_none() && self.skip_to_instruction(&mut loose)? {
            if self.at_keyword("WHEN") {
                choice.branches.push(Branch {
                    labels: std::mem::take(&mut loose),
                    ..self.branch(BranchKeyword::When, None)?
                });
                is_reported = false;
                continue;
            }
            let (is_first, is_end) = (choice.branches.is_empty(), self.at_keyword("END"));
            if !is_reported && (is_first || !is_end && !self.at_keyword("OTHERWISE")) {
                self.report(
                    error!(7, if is_first { 1 } else { 2 }, self.line(span), self.found())
                        .at(self.span()),
                )?;
                is_reported = true;
            }
            if is_end {
                break;
            } else if self.at_keyword("OTHERWISE") {
                choice.otherwise = Some((self.advance(), self.body(std::mem::take(&mut loose))?));
            } else {
                loose.push(self.statement()?);
            }
        }
        if let Some(last) = choice.branches.last_mut() {
            last.body.append(&mut loose);
        }
        choice.end = Some(self.end(Construct::Select, span, Some(b""))?);
        Ok(Statement { span, instruction: Instruction::Select(choice) })
    }
}
