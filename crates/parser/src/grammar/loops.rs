//! The DO clause.

use rexx_error::{Result, error};

use super::expressions::Stops;
use super::parser::{EQUALS, Parser};
use crate::ast::{Expression, LoopTest, Phrase, Repetitor};
use crate::lexer::{TokenKind, is_constant};

const LOOP_TESTS: Stops = &["WHILE", "UNTIL"];
const LOOP_KEYWORDS: Stops = &["TO", "BY", "FOR", "WHILE", "UNTIL"];

/// What repeats a DO, and its WHILE or UNTIL.
type Repetition = (Option<Repetitor>, Option<(LoopTest, Expression)>);

impl Parser<'_> {
    /// The rest of the clause after DO.
    #[inline(never)]
    pub(super) fn repetition(&mut self) -> Result<Repetition> {
        let repetition = (self.repetitor()?, self.loop_test()?);
        if self.at_end() { Ok(repetition) } else { Err(self.unexpected(27, 1)) }
    }

    /// Whether the clause has the form `DO name OVER stem.`. OVER is a keyword only in this form,
    /// which would not be a whole number if it were read as a repetition count.
    fn at_over(&self) -> bool {
        let stem = self.word_ahead(2);
        self.word_ahead(1) == b"OVER"
            && self.at_variable()
            && !is_constant(stem)
            && stem.ends_with(b".")
            && (self.ahead(3).kind == TokenKind::End
                || matches!(self.word_ahead(3), b"FOR" | b"WHILE" | b"UNTIL"))
    }

    fn over(&mut self) -> Result<Repetitor> {
        let control = self.target()?;
        self.advance();
        let stem = self.variable()?;
        let count = self.take_word("FOR").then(|| self.expression(LOOP_KEYWORDS));
        Ok(Repetitor::Over(control, stem, count.transpose()?))
    }

    fn repetitor(&mut self) -> Result<Option<Repetitor>> {
        if !self.word().is_empty() && self.ahead(1).kind == EQUALS {
            let control = self.target()?;
            self.advance();
            let start = self.expression(LOOP_KEYWORDS)?;
            let mut phrases: Vec<(Phrase, Expression)> = Vec::new();
            let keywords = [Phrase::To, Phrase::By, Phrase::For].into_iter().zip(LOOP_KEYWORDS);
            while let Some((phrase, _)) =
                keywords.clone().find(|(_, keyword)| self.at_word(&[keyword]))
            {
                if phrases.iter().any(|&(earlier, _)| earlier == phrase) {
                    return Err(self.unexpected(27, 1));
                }
                self.advance();
                phrases.push((phrase, self.expression(LOOP_KEYWORDS)?));
            }
            return Ok(Some(Repetitor::Controlled(control, start, phrases)));
        }
        if !self.at_word(LOOP_TESTS) && self.at_over() {
            return self.over().map(Some);
        }
        if !self.take_word("FOREVER") {
            return Ok(self.optional_expression(LOOP_KEYWORDS)?.map(Repetitor::Count));
        }
        if self.at_end() || self.at_word(LOOP_TESTS) {
            return Ok(Some(Repetitor::Forever));
        }
        Err(error!(25, 16, LOOP_TESTS.join(" "), self.found()).at(self.span()))
    }

    fn loop_test(&mut self) -> Result<Option<(LoopTest, Expression)>> {
        let tests = [LoopTest::While, LoopTest::Until].into_iter().zip(LOOP_TESTS);
        let Some((test, _)) = tests.into_iter().find(|(_, keyword)| self.take_word(keyword)) else {
            return Ok(None);
        };
        Ok(Some((test, self.expression(LOOP_TESTS)?)))
    }
}
