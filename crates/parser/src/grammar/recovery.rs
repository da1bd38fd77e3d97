//! Error recovery, and tolerance of text that control is not expected to reach.
//!
//! Old programs often have free text after an EXIT or RETURN. To accept it, a first pass (the
//! survey) finds the entries, which are the offsets at which control can enter the text. A second
//! pass then turns faulty text that no entry leads to into an [`Instruction::Fault`], which is an
//! error only if it runs.

use std::collections::HashSet;

use rexx_error::{Error, Result};

use super::parser::Parser;
use crate::ast::{Instruction, Name, Notice, Statement, Symbol};
use crate::lexer::TokenKind;
use crate::suffixes::EvidenceMark;

/// The most errors that are recorded. A text with more is hardly a program, and further errors
/// would not help.
const MOST_ERRORS: usize = 1000;

/// A saved position of the parser, so that whatever a faulty clause has added can be undone.
#[derive(Clone, Copy)]
struct Checkpoint {
    next: usize,
    depth: usize,
    labels: usize,
    notices: usize,
    evidence: EvidenceMark,
}

impl Parser<'_> {
    /// Surveys the text for the offsets at which control is expected to enter it.
    pub fn entries(mut self) -> Vec<u32> {
        // A survey records its errors, and they are found again in the next reading.
        let _ = self.program();
        self.recovery.map(|recovery| recovery.found_entries).unwrap_or_default()
    }

    #[inline]
    pub(super) fn note_named(&mut self, name: &Name) {
        if let Some(recovery) = &mut self.recovery {
            recovery.named.push(name.clone());
        }
    }

    /// Records the entries of a body that has just ended and has these labels. If several labels
    /// have one name, only the first can be reached.
    pub(super) fn note_entries(&mut self, labels: &[Symbol]) {
        let next_body = self.span().start;
        if let Some(recovery) = &mut self.recovery {
            let mut named: HashSet<Name> = recovery.named.drain(..).collect();
            let reached = labels.iter().filter(|label| named.remove(&label.name));
            recovery.found_entries.extend(reached.map(|label| label.span.start).chain([next_body]));
        }
    }

    /// Returns the error of the first invalid token in the rest of the clause, since that is the
    /// likelier cause. If there is none, it returns `fault`.
    #[cold]
    pub(super) fn prefer_lexical_error(&self, fault: Error) -> Error {
        let mut rest =
            self.tokens[self.next..].iter().take_while(|token| token.kind != TokenKind::End);
        let flawed = rest.find_map(|token| match token.kind {
            TokenKind::Invalid(flaw) => Some(flaw.error(self.source.text(), token.span)),
            _ => None,
        });
        flawed.unwrap_or(fault)
    }

    /// Records an error if this pass recovers from errors, and otherwise returns it.
    #[cold]
    pub(super) fn report(&mut self, fault: Error) -> Result<()> {
        match &self.recovery {
            None => return Err(fault),
            Some(recovery) if recovery.is_silenced => return Ok(()),
            Some(_) => {}
        }
        let fault = self.prefer_lexical_error(fault);
        if let Some(recovery) = &mut self.recovery {
            // What follows an unclosed comment was not meant as code, and past the limit on
            // nesting every level would be an error.
            let spreads = matches!((fault.code().major, fault.code().minor), (6, 1) | (11, _));
            recovery.errors.push(fault);
            recovery.is_silenced = spreads || recovery.errors.len() >= MOST_ERRORS;
        }
        Ok(())
    }

    /// Parses a part of a clause. When recovering from an error, it skips to one of `stops` or to
    /// the end of the clause, and returns `None`.
    #[inline]
    pub(super) fn attempt<T>(
        &mut self,
        stops: &[&str],
        parse: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<Option<T>> {
        let depth = self.depth;
        parse(self).map(Some).or_else(|fault| {
            self.report(fault)?;
            self.depth = depth;
            while !self.at_end() && !self.at_word(stops) {
                self.next += 1;
            }
            Ok(None)
        })
    }

    /// Parses a DO, IF or SELECT.
    pub(super) fn block_statement(
        &mut self,
        parse: fn(&mut Self) -> Result<Statement>,
    ) -> Result<Statement> {
        let first = self.next;
        self.nested(parse).inspect_err(|_| self.failed_blocks.push(first))
    }

    /// Parses the next statement. In a pass that recovers from errors, a faulty one becomes an
    /// [`Instruction::Fault`].
    #[inline]
    pub(super) fn statement(&mut self) -> Result<Statement> {
        match &self.recovery {
            None => self.strict_statement(),
            Some(recovery) => self.statement_or_fault(recovery.named.len()),
        }
    }

    #[inline(never)]
    fn statement_or_fault(&mut self, named: usize) -> Result<Statement> {
        let (mark, start) = (self.mark(), self.span());
        self.strict_statement().or_else(|fault| {
            self.report(fault.clone())?;
            self.recovery.iter_mut().for_each(|recovery| recovery.named.truncate(named));
            self.roll_back(mark);
            // If the faulty clause opens a DO or SELECT, that is still parsed as a block, so that
            // its END does not cause a second error.
            loop {
                let leads_on = self.at_word(&["THEN", "ELSE", "OTHERWISE"]);
                self.advance();
                if self.at_end() || leads_on && self.at_word(&["DO", "SELECT"]) {
                    return Ok(Statement {
                        span: self.since(start),
                        instruction: Instruction::Fault(fault),
                    });
                }
            }
        })
    }

    /// Parses the next statement outside any block. `is_reached` says whether control flows into it
    /// from the statement before, and is updated for the statement after.
    #[inline]
    pub(super) fn outer_statement(&mut self, is_reached: &mut bool) -> Result<Statement> {
        if self.recovery.is_none() {
            return self.strict_statement();
        }
        let start = self.span();
        let statement = if *is_reached { self.statement()? } else { self.unreachable_statement() };
        if let Some(recovery) = &self.recovery {
            let may_forgive = recovery.entries.is_some();
            *is_reached = !(statement.leaves() && may_forgive)
                && (*is_reached || recovery.has_entry(self.since(start)));
        }
        Ok(statement)
    }

    /// Parses a statement that control does not flow into. If it is faulty, all the text up to the
    /// next label or directive becomes one [`Instruction::Fault`], since nothing can jump into the
    /// middle of that text.
    #[cold]
    fn unreachable_statement(&mut self) -> Statement {
        let (mark, start) = (self.mark(), self.span());
        self.failed_blocks.clear();
        let mut recovery = self.recovery.take().unwrap_or_default();
        let outcome = match recovery.broken_blocks.remove(&self.next) {
            Some(fault) => Err(fault),
            None => self.strict_statement().map_err(|fault| self.prefer_lexical_error(fault)),
        };
        if let Err(fault) = &outcome {
            recovery
                .broken_blocks
                .extend(self.failed_blocks.drain(..).map(|first| (first, fault.clone())));
        }
        self.recovery = Some(recovery);
        outcome.unwrap_or_else(|fault| {
            self.roll_back(mark);
            let mut last = self.advance();
            while self.next + 1 < self.tokens.len() && !self.at_entry() {
                last = if self.at_end() { last } else { self.span() };
                self.next += 1;
            }
            self.notices.push((Notice::Unreachable, start.to(last)));
            Statement { span: start.to(last), instruction: Instruction::Fault(fault) }
        })
    }

    /// Whether a label or directive starts a clause here, or a line after one that ends in a comma.
    fn at_entry(&self) -> bool {
        let before = self.tokens[self.next - 1];
        let starts_line = || {
            let gap = &self.upper[before.span.end as usize..self.span().start as usize];
            gap.contains(&b'\n') || gap.contains(&b'\r')
        };
        let is_named =
            || self.recovery.as_ref().is_some_and(|recovery| recovery.has_entry(self.span()));
        (self.at_label() || self.at_directive())
            && (before.kind == TokenKind::End || starts_line() || is_named())
    }

    fn mark(&self) -> Checkpoint {
        let (labels, notices) = (self.labels.len(), self.notices.len());
        Checkpoint {
            next: self.next,
            depth: self.depth,
            labels,
            notices,
            evidence: self.evidence.mark(),
        }
    }

    fn roll_back(&mut self, mark: Checkpoint) {
        (self.next, self.depth) = (mark.next, mark.depth);
        self.labels.truncate(mark.labels);
        self.notices.truncate(mark.notices);
        self.evidence.roll_back(mark.evidence);
    }
}
