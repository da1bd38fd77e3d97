//! PARSE and its templates.

use rexx_error::Result;

use super::parser::{EQUALS, Parser, null_string};
use crate::ast::{
    Direction, Expression, Instruction, Operator, Parse, ParseCase, ParseSource, Symbol,
    TemplateItem, Term,
};
use crate::lexer::TokenKind;

const SOURCES: [&str; 7] = ["ARG", "LINEIN", "PULL", "SOURCE", "VALUE", "VAR", "VERSION"];

impl Parser<'_> {
    /// Parses the rest of an ARG or PULL instruction, which is short for PARSE UPPER ARG or PARSE
    /// UPPER PULL.
    pub(super) fn short_parse(&mut self, source: ParseSource) -> Result<Instruction> {
        self.templates(ParseCase { upper: true, ..ParseCase::default() }, source)
    }

    pub(super) fn parse_instruction(&mut self) -> Result<Instruction> {
        let caseless = self.take_word("CASELESS");
        let upper = self.take_word("UPPER");
        let lower = !upper && self.take_word("LOWER");
        let case = ParseCase { upper, lower, caseless: caseless || self.take_word("CASELESS") };
        // EXTERNAL is the mainframe's word for LINEIN.
        let keyword = if self.take_word("EXTERNAL") {
            "LINEIN"
        } else if self.take_word("NUMERIC") {
            "NUMERIC"
        } else {
            SOURCES[self.keyword(&SOURCES, if upper { 13 } else { 12 })?]
        };
        let source = match keyword {
            "ARG" => ParseSource::Arg,
            "LINEIN" => ParseSource::LineIn,
            "NUMERIC" => ParseSource::Numeric,
            "PULL" => ParseSource::Pull,
            "SOURCE" => ParseSource::Source,
            "VERSION" => ParseSource::Version,
            "VAR" => ParseSource::Value(self.variable()?.into_variable()),
            _ => {
                let value = self
                    .optional_expression(&["WITH"])?
                    .unwrap_or_else(|| null_string(self.span()));
                if !self.take_word("WITH") {
                    return Err(self.unexpected(38, 3));
                }
                ParseSource::Value(value)
            }
        };
        self.templates(case, source)
    }

    fn templates(&mut self, case: ParseCase, source: ParseSource) -> Result<Instruction> {
        let mut templates = Vec::new();
        while templates.is_empty() || self.take_special(b',') {
            let mut items = Vec::new();
            while !self.at_end() && !self.at_special(b',') {
                items.push(self.template_item()?);
            }
            templates.push(items);
        }
        Ok(Instruction::Parse(Box::new(Parse { case, source, templates })))
    }

    fn template_item(&mut self) -> Result<TemplateItem> {
        let direction = match self.kind() {
            TokenKind::Symbol if self.at_variable() => {
                return Ok(TemplateItem::Target(Some(self.target()?)));
            }
            TokenKind::Symbol if self.at_word(&["."]) => {
                self.advance();
                return Ok(TemplateItem::Target(None));
            }
            TokenKind::Symbol => {
                return Ok(TemplateItem::Position(Direction::Absolute, self.position(1)?));
            }
            TokenKind::String(_) => {
                let (Symbol { name, span }, suffix) = self.typed_constant(7)?;
                return Ok(TemplateItem::Pattern(Expression {
                    span,
                    term: Term::Literal(name, suffix),
                }));
            }
            TokenKind::Special(b'(') => return self.pattern_variable().map(TemplateItem::Pattern),
            TokenKind::Operator(Operator::Add) => Direction::Forward,
            TokenKind::Operator(Operator::Subtract) => Direction::Backward,
            EQUALS => Direction::Absolute,
            _ => return Err(self.unexpected(38, 1)),
        };
        self.advance();
        let position =
            if self.at_special(b'(') { self.pattern_variable()? } else { self.position(2)? };
        Ok(TemplateItem::Position(direction, position))
    }

    /// Parses a number that gives a position. Any other token is error 38, with subcode `minor`.
    fn position(&mut self, minor: u16) -> Result<Expression> {
        if self.at_variable() || !self.at_number() {
            return Err(self.unexpected(38, minor));
        }
        Ok(self.constant(7)?.into_literal())
    }

    fn pattern_variable(&mut self) -> Result<Expression> {
        self.advance();
        if self.at_variable() {
            Ok(self.reference()?.into_variable())
        } else {
            Err(self.unexpected(19, 7))
        }
    }
}
