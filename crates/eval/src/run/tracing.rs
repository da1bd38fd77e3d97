//! TRACE output, and the pauses of interactive tracing.

use std::rc::Rc;

use rexx_error::{Result, error, printable};
use rexx_parser::ast::Operator;
use rexx_streams::{Standard, Unit};
use rexx_value::Value;

use super::{Flow, Transfer};
use crate::machine::Machine;
use crate::tree::{Call, Chain, Clause, Expr, Operand, Target};

/// What tracing remembers beyond the setting.
#[derive(Default)]
pub(crate) struct Tracer {
    /// The line of the attended clause that is running.
    pub line: u32,
    /// Whether what was typed at a pause is running.
    pub is_paused: bool,
    pub has_traced_command: bool,
    /// The line number last shown, which is not repeated.
    shown_line: u32,
    pauses_to_skip: u64,
    clauses_to_hide: u64,
    is_hiding: bool,
    /// Whether a TRACE instruction typed at this pause has ended it.
    has_resumed: bool,
    has_explained: bool,
}

impl Machine {
    fn write_error(&mut self, line: &str) {
        // There is nowhere left to report a failure to write here.
        let _ = self.streams.standard(Standard::Error).write(Unit::Line, line.as_bytes());
    }

    /// Says why a command did not work, as a shell would.
    pub fn complain(&mut self, message: &str) {
        self.write_error(&format!("rexx: {message}"));
    }

    fn trace_numbered(&mut self, number: &str, text: &str) {
        if !self.tracer.is_hiding && !self.tracer.is_paused {
            let width = self.context.program.source.line_count().max(1).ilog10() as usize + 1;
            self.write_error(&format!("{number:>width$} {text}"));
        }
    }

    pub fn trace_line(&mut self, text: &str) {
        self.trace_numbered("", text);
    }

    pub fn trace_text(&mut self, prefix: &str, text: &[u8]) {
        self.trace_line(&format!("{prefix}   \"{}\"", printable(text)));
    }

    #[cold]
    pub fn trace_value(&mut self, prefix: &str, value: &Value) {
        self.trace_text(prefix, value.to_str().bytes());
    }

    /// Shows a clause, and tells whether it did.
    pub fn trace_clause(&mut self, clause: &Clause) -> bool {
        if self.tracer.is_paused {
            return false;
        }
        self.tracer.is_hiding = self.tracer.clauses_to_hide > 0;
        self.tracer.clauses_to_hide -= u64::from(self.tracer.is_hiding);
        let text = &clause.location.source.text()[clause.location.span.range()];
        let lines = text
            .split(|&byte| byte == b'\n')
            .flat_map(|line| line.strip_suffix(b"\r").unwrap_or(line).split(|&byte| byte == b'\r'));
        for (offset, line) in (0..).zip(lines) {
            let number =
                if clause.line == 0 { self.tracer.shown_line } else { clause.line + offset };
            let is_new = !self.tracer.is_hiding
                && std::mem::replace(&mut self.tracer.shown_line, number) != number;
            let line: Vec<String> =
                line.trim_ascii().split(|&byte| byte == b'\t').map(printable).collect();
            let text = format!("{} {}", if offset == 0 { "*-*" } else { "*,*" }, line.join("\t"));
            self.trace_numbered(&if is_new { number.to_string() } else { String::new() }, &text);
        }
        !self.tracer.is_hiding
    }

    #[cold]
    #[inline(never)]
    pub extern "C-unwind" fn traced_result(&mut self, expr: &Expr) -> Result<Value> {
        self.traced_term(">>>", &self.instrumented(expr))
    }

    pub fn traced_term(&mut self, prefix: &str, expr: &Expr) -> Result<Value> {
        if let (">V>", Expr::Compound(compound)) = (prefix, expr) {
            self.trace_value(
                ">C>",
                self.derived_name(&Target::Compound(compound.clone()))?.as_value(),
            );
        }
        let value = self.operand(expr)?;
        self.trace_value(
            if prefix == ">V>" && self.unset_name(expr).is_some() { ">L>" } else { prefix },
            &value,
        );
        Ok(value)
    }

    /// Under TRACE I, a copy of an expression that shows each intermediate result.
    fn instrumented(&self, expr: &Expr) -> Expr {
        if !self.settings.trace.is(b"I") {
            return expr.clone();
        }
        let operand = |operand: &Operand| Operand {
            expr: self.instrumented(&operand.expr),
            span: operand.span,
        };
        let chain = |first: &Operand, rest: &mut dyn Iterator<Item = (Operator, &Operand)>| {
            let rest = rest.map(|(operator, next)| (operator, operand(next))).collect();
            Expr::Chain(Rc::new(Chain { first: operand(first), rest, is_traced: true }))
        };
        Expr::Traced(Rc::new(match expr {
            Expr::Literal(literal) if let Some(pieces) = &literal.folded => {
                return self.instrumented(pieces);
            }
            Expr::Int(_) | Expr::Literal(_) => (">L>", expr.clone()),
            Expr::Variable(_) | Expr::Compound(_) | Expr::Stem(_) | Expr::Reserved(_) => {
                (">V>", expr.clone())
            }
            Expr::Binary(node) => {
                return chain(&node.left, &mut [(node.operator, &node.right)].into_iter());
            }
            Expr::Join(node) | Expr::Chain(node) => {
                return chain(
                    &node.first,
                    &mut node.rest.iter().map(|(operator, next)| (*operator, next)),
                );
            }
            Expr::Prefix(node) => (">P>", Expr::Prefix(Rc::new((node.0, operand(&node.1))))),
            Expr::Call(call) => (">F>", Expr::Call(Rc::new(self.traced_call(call, false)))),
            Expr::Shortcut(node) => {
                (">F>", Expr::Call(Rc::new(self.traced_call(&node.call, false))))
            }
            Expr::Index(node) => {
                let parts =
                    node.1.iter().map(|part| part.as_ref().map(|part| self.instrumented(part)));
                (">O>", Expr::Index(Rc::new((node.0, parts.collect()))))
            }
            Expr::Fail(_) | Expr::Traced(_) => return expr.clone(),
        }))
    }

    /// A copy of a call whose arguments are traced; for CALL, each as a result too.
    #[cold]
    pub fn traced_call(&self, call: &Call, shows_results: bool) -> Call {
        let traced = |argument: &Expr| match argument {
            Expr::Stem(_) => argument.clone(),
            _ if shows_results => Expr::Traced(Rc::new((">>>", self.instrumented(argument)))),
            _ => self.instrumented(argument),
        };
        Call {
            arguments: call
                .arguments
                .iter()
                .map(|argument| argument.as_ref().map(traced))
                .collect(),
            ..call.clone()
        }
    }

    pub fn trace_instruction(&mut self, request: Option<&Expr>) -> Result<()> {
        let request = request.map(|request| self.operand(request)).transpose()?.unwrap_or_default();
        // While the user is stepping, only the user's own TRACE counts.
        if self.settings.trace.is_interactive && !self.tracer.is_paused {
            return Ok(());
        }
        self.tracer.has_resumed = true;
        if request.is_plainly_not_number() || request.number().is_err() {
            return self.set_trace(request.into_str().bytes());
        }
        let count =
            request.whole(self.settings.numeric.digits()).ok_or_else(|| error!(26, 7, request))?;
        (self.tracer.pauses_to_skip, self.tracer.clauses_to_hide) =
            (count.max(0) as u64, count.min(0).unsigned_abs());
        Ok(())
    }

    pub fn set_trace(&mut self, request: &[u8]) -> Result<()> {
        let trace = self.settings.trace.after(request)?;
        if trace != self.settings.trace {
            self.settings_mut().trace = trace;
            self.tracer.is_hiding = false;
            self.reconsider();
        }
        Ok(())
    }

    /// Interprets what the user types. Tells whether that asks for the clause again.
    #[cold]
    pub fn pause(&mut self, clause: &Clause) -> Result<bool> {
        if self.tracer.pauses_to_skip > 0 {
            self.tracer.pauses_to_skip -= 1;
            return Ok(false);
        }
        if !std::mem::replace(&mut self.tracer.has_explained, true) {
            self.trace_line(
                "+++ Interactive trace: Enter goes on, = repeats the clause, TRACE OFF ends. +++",
            );
        }
        (self.tracer.is_paused, self.tracer.has_resumed) = (true, false);
        self.reconsider();
        let outcome = self.converse(clause);
        self.tracer.is_paused = false;
        self.reconsider();
        outcome
    }

    fn converse(&mut self, clause: &Clause) -> Result<bool> {
        while !self.tracer.has_resumed
            && let Some(line) = self.input_line()?
        {
            let flow = match line.bytes().trim_ascii() {
                b"" => break,
                b"=" => return Ok(true),
                text => self.interpret(text, clause.line),
            };
            match flow {
                Ok(Flow::Next) => {}
                Ok(_) => return Err(self.transfer(Transfer::Jump)),
                Err(fault) if fault.is_transfer() || fault.code().major == 4 => return Err(fault),
                Err(fault) => {
                    self.is_fatal = false;
                    self.write_error(&format!(
                        "+++ Error {}: {}",
                        fault.code(),
                        printable(fault.message())
                    ));
                }
            }
        }
        Ok(false)
    }
}
