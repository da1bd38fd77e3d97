//! Expressions, by precedence climbing.

use rexx_error::{Result, Span, error};

use super::parser::Parser;
use crate::ast::{Arguments, Call, Expression, Notice, Operator, Prefix, Symbol, Term};
use crate::lexer::{TokenKind, is_constant};

/// The keywords that end an expression outside parentheses.
pub(super) type Stops = &'static [&'static str];

fn precedence(operator: Operator) -> u8 {
    match operator {
        Operator::Or | Operator::Xor => 1,
        Operator::And => 2,
        Operator::Compare(_) => 3,
        Operator::Join | Operator::Blank => 4,
        Operator::Add | Operator::Subtract => 5,
        Operator::Multiply | Operator::Divide | Operator::Quotient | Operator::Remainder => 6,
        Operator::Power => 7,
    }
}

impl Parser<'_> {
    /// An expression that runs to the end of the clause or to one of `stops`.
    pub(super) fn expression(&mut self, stops: Stops) -> Result<Expression> {
        let expression = self.operations(0, stops)?;
        if self.at_end() || self.at_word(stops) { Ok(expression) } else { Err(self.misplaced()) }
    }

    pub(super) fn optional_expression(&mut self, stops: Stops) -> Result<Option<Expression>> {
        if self.at_end() || self.at_word(stops) {
            Ok(None)
        } else {
            self.expression(stops).map(Some)
        }
    }

    #[cold]
    fn misplaced(&self) -> rexx_error::Error {
        match self.kind() {
            TokenKind::Special(b',') => self.unexpected(37, 1),
            TokenKind::Special(b')') => self.unexpected(37, 2),
            _ => self.unexpected(35, 1),
        }
    }

    #[inline(always)]
    fn next_operator(&self, stops: Stops) -> Option<Operator> {
        match self.kind() {
            TokenKind::Operator(operator) => Some(operator),
            TokenKind::Symbol if self.at_word(stops) => None,
            TokenKind::Symbol
            | TokenKind::String(_)
            | TokenKind::Not
            | TokenKind::Special(b'(') => {
                Some(if self.ahead(0).after_blank { Operator::Blank } else { Operator::Join })
            }
            _ => None,
        }
    }

    /// Parses terms that are joined by operators with a precedence higher than `above`.
    #[inline(always)]
    fn operations(&mut self, above: u8, stops: Stops) -> Result<Expression> {
        if self.at_lone_symbol(above, stops) {
            Ok(self.symbol_term())
        } else {
            self.chains(above, stops)
        }
    }

    #[inline(never)]
    fn chains(&mut self, above: u8, stops: Stops) -> Result<Expression> {
        let start = self.span();
        let mut left = self.prefixed(stops)?;
        while let Some(level) =
            self.next_operator(stops).map(precedence).filter(|&level| level > above)
        {
            let mut rest = Vec::with_capacity(2);
            while let Some(operator) =
                self.next_operator(stops).filter(|&next| precedence(next) == level)
            {
                self.next += usize::from(matches!(self.kind(), TokenKind::Operator(_)));
                rest.push((operator, self.operations(level, stops)?));
            }
            left = Expression { span: self.since(start), term: Term::Chain(Box::new(left), rest) };
        }
        Ok(left)
    }

    #[inline(always)]
    fn prefixed(&mut self, stops: Stops) -> Result<Expression> {
        let prefix = match self.kind() {
            TokenKind::Operator(Operator::Add) => Prefix::Plus,
            TokenKind::Operator(Operator::Subtract) => Prefix::Minus,
            TokenKind::Not => Prefix::Not,
            _ => return self.suffixed(stops),
        };
        let start = self.advance();
        let operand = self.nested(|parser| parser.operations(u8::MAX, stops))?;
        Ok(Expression { span: self.since(start), term: Term::Prefix(prefix, Box::new(operand)) })
    }

    /// Parses a term, with any `[index]` and `~name` that follow it.
    #[inline(always)]
    fn suffixed(&mut self, stops: Stops) -> Result<Expression> {
        let start = self.span();
        let term = self.term(stops)?;
        if matches!(self.kind(), TokenKind::Special(b'[') | TokenKind::Not) {
            self.suffixes(start, term)
        } else {
            Ok(term)
        }
    }

    #[inline(never)]
    fn suffixes(&mut self, start: Span, mut subject: Expression) -> Result<Expression> {
        let depth = self.depth;
        while !self.ahead(0).after_blank {
            let term = if self.at_special(b'[') {
                Term::Index(Box::new(subject), self.enclosed_arguments(b']')?)
            } else if matches!(self.kind(), TokenKind::Not)
                && self.written() == b"~"
                && matches!(self.ahead(1).kind, TokenKind::Symbol)
            {
                self.advance();
                let routine = self.constant(2)?;
                let arguments =
                    if self.at_call() { self.enclosed_arguments(b')')? } else { Vec::new() };
                Term::Method(Box::new(subject), self.call(routine, true, arguments))
            } else {
                break;
            };
            self.descend()?;
            subject = Expression { span: self.since(start), term };
        }
        self.depth = depth;
        Ok(subject)
    }

    fn at_call(&self) -> bool {
        self.at_special(b'(') && !self.ahead(0).after_blank
    }

    #[inline(always)]
    fn term(&mut self, stops: Stops) -> Result<Expression> {
        let start = self.span();
        if self.take_special(b'(') {
            let inner = self.nested(|parser| parser.operations(0, &[]))?;
            return self.close(b')', start).map(|()| inner);
        }
        let quoted = match self.kind() {
            TokenKind::String(_) => true,
            TokenKind::Symbol if !self.at_word(stops) => false,
            _ => return Err(self.unexpected(35, 1)),
        };
        if !quoted && !self.is_called() {
            return Ok(self.symbol_term());
        }
        let (symbol, suffix) = self.typed_constant(2)?;
        let term = if self.at_call() {
            let arguments = self.enclosed_arguments(b')')?;
            Term::Call(self.call(symbol, quoted, arguments))
        } else {
            Term::Literal(symbol.name, suffix)
        };
        Ok(Expression { span: self.since(start), term })
    }

    /// Whether a parenthesis follows the next token at once.
    #[inline(always)]
    fn is_called(&self) -> bool {
        let next = self.ahead(1);
        matches!(next.kind, TokenKind::Special(b'(')) && !next.after_blank
    }

    /// Consumes the next token, which must be a symbol, as a whole term.
    #[inline(always)]
    fn symbol_term(&mut self) -> Expression {
        let (word, span) = (self.word(), self.span());
        let term = match word {
            _ if !is_constant(word) => {
                self.evidence.note_read(word, span);
                Term::Variable(self.name())
            }
            [b'.', b'A'..=b'Z', ..] => Term::Reserved(self.name()),
            _ => Term::Literal(self.name(), None),
        };
        self.next += 1;
        Expression { span, term }
    }

    /// Whether the next token is a symbol that forms a whole operand at this precedence. Most
    /// operands do, and building one directly in its final place saves moving it several times.
    #[inline(always)]
    fn at_lone_symbol(&self, above: u8, stops: Stops) -> bool {
        matches!(self.kind(), TokenKind::Symbol)
            && match self.ahead(1).kind {
                TokenKind::End | TokenKind::Special(b')' | b',') => true,
                TokenKind::Operator(operator) => precedence(operator) <= above,
                _ => false,
            }
            && !self.at_word(stops)
    }

    pub(super) fn call(&mut self, routine: Symbol, quoted: bool, arguments: Arguments) -> Call {
        self.evidence.note_call(&routine.name, quoted);
        if !quoted {
            self.note_named(&routine.name);
        }
        if let (b"VALUE", [Some(Expression { span, term: Term::Literal(name, _) }), Some(_)]) =
            (&routine.name[..], &arguments[..])
        {
            self.evidence.note_set(&name.to_ascii_uppercase(), *span);
        }
        Call { routine, quoted, arguments }
    }

    fn close(&mut self, closer: u8, opener: Span) -> Result<()> {
        match self.take_special(closer) {
            true => Ok(()),
            false if self.at_end() => Err(error!(36, 0).at(opener)),
            false => Err(self.misplaced()),
        }
    }

    fn enclosed_arguments(&mut self, closer: u8) -> Result<Arguments> {
        let opener = self.advance();
        let arguments = self.nested(|parser| parser.arguments(closer))?;
        self.close(closer, opener).map(|()| arguments)
    }

    /// The arguments of a CALL instruction.
    pub(super) fn clause_arguments(&mut self) -> Result<Arguments> {
        let (start, is_list) = (self.span(), self.at_argument_list());
        let arguments = if is_list { self.enclosed_arguments(b')') } else { self.arguments(b')') }?;
        if is_list {
            self.notices.push((Notice::CallParentheses, self.since(start)));
        }
        if self.at_end() { Ok(arguments) } else { Err(self.misplaced()) }
    }

    /// Whether the rest of the clause is parentheses with a comma at their top level.
    fn at_argument_list(&self) -> bool {
        if !self.at_special(b'(') {
            return false;
        }
        let (mut depth, mut has_comma) = (0, false);
        for (distance, token) in self.tokens[self.next..].iter().enumerate() {
            match token.kind {
                TokenKind::Special(b'(' | b'[') => depth += 1,
                TokenKind::Special(b')' | b']') if depth == 1 => {
                    return has_comma && self.ahead(distance + 1).kind == TokenKind::End;
                }
                TokenKind::Special(b')' | b']') => depth -= 1,
                TokenKind::Special(b',') => has_comma |= depth == 1,
                TokenKind::End => break,
                _ => {}
            }
        }
        false
    }

    fn arguments(&mut self, closer: u8) -> Result<Arguments> {
        let mut arguments = Vec::new();
        loop {
            let omitted = self.at_end() || self.at_special(b',') || self.at_special(closer);
            arguments.push(if omitted { None } else { Some(self.operations(0, &[])?) });
            if !self.take_special(b',') {
                while arguments.pop_if(|last| last.is_none()).is_some() {}
                return Ok(arguments);
            }
        }
    }
}
