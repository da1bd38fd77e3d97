//! A whole source: the main program, then ooRexx's `::OPTIONS`, `::REQUIRES` and `::ROUTINE`.

use std::collections::HashSet;

use rexx_error::{Error, Result, Span, printable};

use super::parser::Parser;
use crate::ast::{Name, Program, Routine, Statement, Symbol};
use crate::lexer::{TokenKind, symbol_name};

/// The directives of ooRexx. Any other word after `::` is not taken for a directive, since it may
/// be part of free text after the program.
const DIRECTIVES: [&str; 9] = [
    "ANNOTATE",
    "ATTRIBUTE",
    "CLASS",
    "CONSTANT",
    "METHOD",
    "OPTIONS",
    "REQUIRES",
    "RESOURCE",
    "ROUTINE",
];

/// Makes error 99. The standard has no directives, and ooRexx gives their errors this number.
#[cold]
fn translation_error(message: impl Into<String>, span: Span) -> Error {
    Error::unlisted(99, message.into()).at(span)
}

impl Parser<'_> {
    pub(super) fn program(&mut self) -> Result<Program> {
        let (statements, labels) = self.code()?;
        let mut program = Program { statements, labels, ..Program::default() };
        if !self.at_end() {
            self.directives(&mut program)?;
        }
        Ok(program)
    }

    /// Parses the statements up to the next directive, and returns them with their labels.
    #[inline]
    fn code(&mut self) -> Result<(Vec<Statement>, Vec<Symbol>)> {
        let (mut statements, mut is_reached) = (Vec::with_capacity(2), true);
        while self.skip_ends() && !self.at_directive() {
            statements.push(self.outer_statement(&mut is_reached)?);
        }
        let labels = std::mem::take(&mut self.labels);
        self.note_entries(&labels);
        Ok((statements, labels))
    }

    #[inline]
    pub(super) fn at_directive(&self) -> bool {
        self.at_special(b':')
            && self.ahead(1).kind == TokenKind::Special(b':')
            && DIRECTIVES.iter().any(|name| name.as_bytes() == self.word_ahead(2))
    }

    #[cold]
    fn directives(&mut self, program: &mut Program) -> Result<()> {
        let mut names = HashSet::new();
        while !self.at_end() {
            let start = self.span();
            self.next += 2;
            if self.source.is_interpreted() {
                return Err(translation_error(
                    "INTERPRET data must not contain directives",
                    start.to(self.span()),
                ));
            }
            if self.take_word("REQUIRES") {
                program.requires.extend(self.attempt(&[], Parser::requires)?);
                self.refuse_code("REQUIRES")?;
                continue;
            }
            if self.take_word("OPTIONS") {
                let options = self.attempt(&[], |parser| parser.file_options(program.options))?;
                program.options = options.unwrap_or(program.options);
                program.option_clauses.push(self.since(start));
                self.refuse_code("OPTIONS")?;
                continue;
            }
            let heading = self.attempt(&[], |parser| parser.routine_heading(start, &mut names))?;
            let (span, (statements, labels)) = (self.since(start), self.code()?);
            program.routines.extend(heading.map(|(name, is_public)| Routine {
                span,
                name,
                is_public,
                statements,
                labels,
            }));
        }
        Ok(())
    }

    /// Reports any code that follows a directive which cannot have any.
    fn refuse_code(&mut self, directive: &str) -> Result<()> {
        if self.skip_ends() && !self.at_directive() {
            let message = format!("Only another directive can follow ::{directive}");
            let fault = translation_error(message, self.span());
            self.report(fault.with_hint("put the directives after the main program"))?;
            self.code()?;
        }
        Ok(())
    }

    fn requires(&mut self) -> Result<Symbol> {
        let file = self.directive_name("REQUIRES")?;
        self.refuse_option("REQUIRES", &["LIBRARY", "NAMESPACE"])?;
        self.end_clause().map(|()| file)
    }

    /// Parses a `::ROUTINE` clause, and returns the routine's name and whether it is public. The
    /// name must not be in `names` already, and is added to it.
    fn routine_heading(
        &mut self,
        start: Span,
        names: &mut HashSet<Name>,
    ) -> Result<(Symbol, bool)> {
        if !self.take_word("ROUTINE") {
            let message = format!("The directive ::{} is not supported", printable(self.word()));
            let hint = "Classic Rexx has no classes; the directives are ::OPTIONS, ::REQUIRES and ::ROUTINE";
            return Err(translation_error(message, start.to(self.span())).with_hint(hint));
        }
        let Symbol { name, span } = self.directive_name("ROUTINE")?;
        let name = symbol_name(&name).unwrap_or_else(|| Name::ascii_upper(&name));
        let is_public = !self.take_word("PRIVATE") && self.take_word("PUBLIC");
        self.refuse_option("ROUTINE", &["EXTERNAL"])?;
        self.end_clause()?;
        if !names.insert(name.clone()) {
            return Err(translation_error(
                format!("Duplicate ::ROUTINE \"{}\"", printable(&name)),
                span,
            ));
        }
        self.evidence.note_label(&name);
        Ok((Symbol { name, span }, is_public))
    }

    pub(super) fn directive_name(&mut self, directive: &str) -> Result<Symbol> {
        if !matches!(self.kind(), TokenKind::Symbol | TokenKind::String(_)) {
            let message = format!("String or symbol expected after ::{directive}");
            return Err(Error::unlisted(19, message).at(self.span()));
        }
        self.constant(2)
    }

    pub(super) fn refuse_option(&self, directive: &str, options: &[&str]) -> Result<()> {
        if self.at_word(options) {
            let message =
                format!("The {} option of ::{directive} is not supported", printable(self.word()));
            return Err(translation_error(message, self.span()));
        }
        Ok(())
    }
}
