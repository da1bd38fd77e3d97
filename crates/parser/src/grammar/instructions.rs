//! Labels, assignments and the instructions that are one clause.

use rexx_error::{Result, Span, error};

use super::parser::{EQUALS, Parser, null_string};
use crate::ast::{
    Condition, Expression, Instruction, ListVerb, Listed, Notice, NumericSetting, Operator,
    ParseSource, Statement, Symbol, Term, TrapKind, Verb,
};
use crate::lexer::TokenKind;

/// CALL ON can trap only this many conditions, from the start of [`Condition::ALL`].
const CALL_CONDITIONS: usize = 4;

impl Parser<'_> {
    pub(super) fn at_label(&self) -> bool {
        matches!(self.kind(), TokenKind::Symbol | TokenKind::String(_))
            && self.ahead(1).kind == TokenKind::Special(b':')
    }

    pub(super) fn label(&mut self) -> Result<Symbol> {
        let label = self.constant(2)?;
        self.evidence.note_label(&label.name);
        self.advance();
        self.labels.push(Symbol { span: self.since(label.span), ..label.clone() });
        Ok(label)
    }

    /// If an assignment starts here, returns the number of tokens between its target and its value,
    /// and the operator of a compound assignment such as `+=`.
    fn assignment_ahead(&self) -> Option<(usize, Option<Operator>)> {
        let (second, third) = (self.ahead(1), self.ahead(2));
        match second.kind {
            _ if self.word().is_empty() => None,
            EQUALS => Some((1, None)),
            TokenKind::Operator(Operator::Compare(_)) => (&self.source.text()[second.span.range()]
                == b"/=")
                .then_some((1, Some(Operator::Divide))),
            TokenKind::Operator(operator) if third.kind == EQUALS => Some((2, Some(operator))),
            _ => None,
        }
    }

    /// Whether the clause that starts here starts with this keyword.
    pub(super) fn at_keyword(&self, keyword: &str) -> bool {
        self.at_word(&[keyword]) && !self.at_label() && self.assignment_ahead().is_none()
    }

    /// Parses the next statement, and returns its error instead of making it an
    /// [`Instruction::Fault`].
    pub(super) fn strict_statement(&mut self) -> Result<Statement> {
        let start = self.span();
        let instruction = if self.at_label() {
            Instruction::Label(self.label()?.name)
        } else if let Some((length, operator)) = self.assignment_ahead() {
            self.assignment(length, operator)?
        } else {
            match self.word() {
                b"DO" => return self.block_statement(Parser::do_statement),
                b"IF" => return self.block_statement(Parser::if_statement),
                b"SELECT" => return self.block_statement(Parser::select_statement),
                _ => self.instruction()?,
            }
        };
        self.evidence.note_clause(self.since(start));
        Ok(Statement { span: self.since(start), instruction })
    }

    fn assignment(&mut self, length: usize, operator: Option<Operator>) -> Result<Instruction> {
        let target = self.target()?;
        self.next += length;
        let Some(operator) = operator else {
            let value = self.optional_expression(&[])?.unwrap_or_else(|| null_string(self.span()));
            return Ok(Instruction::Assign(target, value));
        };
        let term = Term::Chain(
            Box::new(target.clone().into_variable()),
            vec![(operator, self.expression(&[])?)],
        );
        let span = self.since(target.span);
        Ok(Instruction::Assign(target, Expression { span, term }))
    }

    #[inline(never)]
    fn instruction(&mut self) -> Result<Instruction> {
        let rest: fn(&mut Self) -> Result<Instruction> = match self.word() {
            b"ADDRESS" => Parser::address,
            b"ARG" => |parser| parser.short_parse(ParseSource::Arg),
            b"CALL" => Parser::call_instruction,
            b"DROP" => |parser| parser.each(ListVerb::Drop),
            b"EXIT" => |parser| parser.optional_expression(&[]).map(Instruction::Exit),
            b"INTERPRET" => |parser| parser.expression(&[]).map(Instruction::Interpret),
            b"ITERATE" => |parser| parser.loop_name().map(Instruction::Iterate),
            b"LEAVE" => |parser| parser.loop_name().map(Instruction::Leave),
            b"NOP" => |_| Ok(Instruction::Plain(Verb::Nop, None)),
            b"NUMERIC" => Parser::numeric,
            b"OPTIONS" => Parser::options,
            b"PARSE" => Parser::parse_instruction,
            b"PROCEDURE" => Parser::procedure,
            b"PULL" => |parser| parser.short_parse(ParseSource::Pull),
            b"PUSH" => |parser| parser.plain(Verb::Push),
            b"QUEUE" => |parser| parser.plain(Verb::Queue),
            b"RETURN" => |parser| parser.optional_expression(&[]).map(Instruction::Return),
            b"SAY" => |parser| parser.plain(Verb::Say),
            b"SIGNAL" => Parser::signal,
            b"TRACE" => |parser| {
                parser.trace_setting().map(|setting| Instruction::Plain(Verb::Trace, setting))
            },
            b"UPPER"
                if !self.ahead(1).after_blank && self.ahead(1).kind == TokenKind::Special(b'(') =>
            {
                return self.expression(&[]).map(Instruction::Command);
            }
            b"UPPER" => |parser| parser.each(ListVerb::Upper),
            b"USE" if self.word_ahead(1) == b"ARG" => Parser::use_arg,
            b"THEN" => return Err(self.unexpected(8, 1)),
            b"ELSE" => return Err(self.unexpected(8, 2)),
            b"WHEN" => return Err(self.unexpected(9, 1)),
            b"OTHERWISE" => return Err(self.unexpected(9, 2)),
            b"END" => return Err(self.unexpected(10, 1)),
            _ => return self.expression(&[]).map(Instruction::Command),
        };
        self.advance();
        let instruction = rest(self)?;
        self.end_clause().map(|()| instruction)
    }

    fn plain(&mut self, verb: Verb) -> Result<Instruction> {
        self.optional_expression(&[]).map(|operand| Instruction::Plain(verb, operand))
    }

    fn each(&mut self, verb: ListVerb) -> Result<Instruction> {
        self.variable_list().map(|list| Instruction::Each(verb, list))
    }

    /// Consumes the keyword VALUE if it is there, and returns whether an expression follows. VALUE
    /// is implied before a token that cannot start a name.
    pub(super) fn take_value_keyword(&mut self) -> bool {
        let implied = matches!(
            self.kind(),
            TokenKind::Not
                | TokenKind::Special(b'(')
                | TokenKind::Operator(Operator::Add | Operator::Subtract)
        );
        implied || self.ahead(1).kind != TokenKind::End && self.take_word("VALUE")
    }

    fn trace_setting(&mut self) -> Result<Option<Expression>> {
        if self.at_end() {
            return Ok(None);
        }
        if self.take_value_keyword() {
            self.expression(&[])
        } else {
            self.constant(6).map(Symbol::into_literal)
        }
        .map(Some)
    }

    fn call_instruction(&mut self) -> Result<Instruction> {
        if self.at_word(&["ON", "OFF"]) {
            return self.trap(TrapKind::Call);
        }
        if self.take_special(b'(') {
            return Ok(Instruction::CallIndirect(self.reference()?, self.clause_arguments()?));
        }
        let quoted = self.word().is_empty();
        let (routine, arguments) = (self.constant(2)?, self.clause_arguments()?);
        Ok(Instruction::Call(self.call(routine, quoted, arguments)))
    }

    fn signal(&mut self) -> Result<Instruction> {
        if self.at_word(&["ON", "OFF"]) {
            self.trap(TrapKind::Signal)
        } else if self.take_value_keyword() {
            self.expression(&[]).map(Instruction::SignalValue)
        } else {
            self.label_name(4).map(Instruction::Signal)
        }
    }

    /// Parses the label that control is sent to. A token that cannot be one is error 19, with
    /// subcode `minor`.
    fn label_name(&mut self, minor: u16) -> Result<Symbol> {
        self.constant(minor).inspect(|label| self.note_named(&label.name))
    }

    /// The label of a trap whose condition has just been read: by default, the condition's name.
    fn trap_label(&mut self, condition: &str, span: Span) -> Result<Symbol> {
        if self.take_word("NAME") {
            return self.label_name(3);
        }
        let label = Symbol { name: condition.as_bytes().into(), span };
        self.note_named(&label.name);
        Ok(label)
    }

    fn trap(&mut self, kind: TrapKind) -> Result<Instruction> {
        let is_off = self.at_word(&["OFF"]);
        self.advance();
        let span = self.span();
        if kind == TrapKind::Call && self.take_word("EXIT") {
            let label = (!is_off).then(|| self.trap_label("EXIT", span));
            return label.transpose().map(Instruction::ExitTrap);
        }
        let trappable = if kind == TrapKind::Call { CALL_CONDITIONS } else { Condition::ALL.len() };
        let minor = match (kind, is_off) {
            (TrapKind::Call, false) => 1,
            (TrapKind::Call, true) => 2,
            (TrapKind::Signal, false) => 3,
            (TrapKind::Signal, true) => 4,
        };
        let names = Condition::ALL.map(Condition::name);
        let condition = Condition::ALL[self.keyword(&names[..trappable], minor)?];
        if is_off {
            return Ok(Instruction::Trap(condition, None));
        }
        let label = self.trap_label(condition.name(), span)?;
        Ok(Instruction::Trap(condition, Some((kind, label))))
    }

    fn loop_name(&mut self) -> Result<Option<Symbol>> {
        if self.at_end() { Ok(None) } else { self.variable().map(Some) }
    }

    fn numeric(&mut self) -> Result<Instruction> {
        let settings = [NumericSetting::Digits, NumericSetting::Form, NumericSetting::Fuzz];
        let setting = settings[self.keyword(&["DIGITS", "FORM", "FUZZ"], 15)?];
        if setting != NumericSetting::Form || self.at_end() || self.take_value_keyword() {
            return Ok(Instruction::Numeric(setting, self.optional_expression(&[])?));
        }
        let form = Symbol { name: self.word().into(), span: self.span() };
        self.keyword(&["ENGINEERING", "SCIENTIFIC"], 11)?;
        Ok(Instruction::Numeric(setting, Some(form.into_literal())))
    }

    fn options(&mut self) -> Result<Instruction> {
        let start = self.span();
        let options = self.plain(Verb::Options)?;
        let written = &self.upper[self.since(start).range()];
        let mut words = written.split(|byte| !byte.is_ascii_alphanumeric());
        self.evidence.opts_in |= words.any(|word| matches!(word, b"DEFAULTSTRING" | b"COERCIONS"));
        Ok(options)
    }

    fn procedure(&mut self) -> Result<Instruction> {
        let keyword = self.span();
        match self.take_word("EXPOSE") {
            true if self.at_end() => {
                self.notices.push((Notice::EmptyExpose, keyword));
                Ok(Instruction::Procedure(Vec::new()))
            }
            true => self.variable_list().map(Instruction::Procedure),
            false if self.at_end() => Ok(Instruction::Procedure(Vec::new())),
            false => Err(error!(25, 17, self.found()).at(self.span())),
        }
    }

    fn variable_list(&mut self) -> Result<Vec<Listed>> {
        let mut list = Vec::new();
        while list.is_empty() || !self.at_end() {
            let indirect = self.take_special(b'(');
            list.push(Listed {
                variable: if indirect { self.reference()? } else { self.variable()? },
                indirect,
            });
        }
        Ok(list)
    }

    fn use_arg(&mut self) -> Result<Instruction> {
        self.advance();
        let mut targets = Vec::new();
        while targets.is_empty() || self.take_special(b',') {
            targets.push(if self.at_end() || self.at_special(b',') {
                None
            } else {
                Some(self.target()?)
            });
        }
        Ok(Instruction::UseArg(targets))
    }
}
