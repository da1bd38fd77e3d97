//! Running blocks, and choosing among branches.

use rexx_error::{Result, error};
use rexx_parser::ast::TrapKind;

use super::Flow;
use crate::machine::Machine;
use crate::tree::{Action, Branch, Choice, Clause, Expr, Other, Statement, Target};

/// As `?`, but it ends a loop rather than the function.
macro_rules! or_break {
    ($outcome:expr) => {
        match $outcome {
            Ok(value) => value,
            Err(fault) => break Err(fault),
        }
    };
}

impl Machine {
    /// Runs statements. The commonest are done here, each going straight on to the next.
    #[inline(always)]
    pub fn block(&mut self, statements: &[Statement]) -> Result<Flow> {
        'statements: for mut statement in statements {
            let outcome = loop {
                // This test is all that tracing and traps cost when they are off.
                if self.attention {
                    std::hint::cold_path();
                    break self.attended(statement);
                }
                match &statement.action {
                    Action::Calculate(slot, node) => {
                        let value = match self.quickly(node) {
                            Some(whole) => self.int(whole),
                            None => or_break!((node.general)(self, node)),
                        };
                        self.set_simple(*slot, value);
                    }
                    Action::AssignSimple(slot, value) => {
                        let value = or_break!(self.argument(value));
                        self.set_simple(*slot, value);
                    }
                    Action::Assign(target, value) => or_break!(self.assign_to(target, value)),
                    Action::Append(target, chain) => or_break!(self.append(target, chain)),
                    Action::Parse(parse) => or_break!(self.parse(parse)),
                    Action::Call(call) => or_break!(self.subroutine(call)),
                    Action::Choose(choice) => {
                        statement = match (self.branch(choice)?, &choice.otherwise) {
                            (Some(body), _) => body,
                            (None, None) if choice.end.is_none() => continue 'statements,
                            (None, Some((_, body))) if body.len() == 1 => &body[0],
                            _ => break self.otherwise(choice, &statement.clause),
                        };
                        continue;
                    }
                    Action::If(choice) => {
                        let branch = &choice.branches[0];
                        statement = match (self.passes(branch, 1)?, &choice.otherwise) {
                            (true, _) => &branch.body,
                            (false, Some((_, body))) => &body[0],
                            (false, None) => continue 'statements,
                        };
                        continue;
                    }
                    Action::Group(body, end) => break self.group(body, end),
                    Action::Loop(node) => break self.repeat(node, &statement.clause),
                    Action::Return(value) => break self.return_from_routine(value.as_ref()),
                    Action::Leave(inner) => return Ok(self.pass_loops(*inner, Flow::Leave)),
                    Action::Iterate(inner) => return Ok(self.pass_loops(*inner, Flow::Iterate)),
                    _ => break self.execute(statement),
                }
                continue 'statements;
            };
            match outcome {
                Ok(Flow::Next) => {}
                Ok(flow) => return Ok(flow),
                Err(fault) => return Err(fault.in_clause(&statement.clause.location)),
            }
        }
        Ok(Flow::Next)
    }

    #[inline(never)]
    pub fn run_block(&mut self, statements: &[Statement]) -> Result<Flow> {
        self.block(statements)
    }

    /// The statement of the first branch whose test is true.
    #[inline(always)]
    fn branch<'a>(&mut self, choice: &'a Choice) -> Result<Option<&'a Statement>> {
        for branch in &choice.branches {
            if self.passes(branch, choice.minor())? {
                return Ok(Some(&branch.body));
            }
        }
        Ok(None)
    }

    #[inline(always)]
    fn passes(&mut self, branch: &Branch, minor: u16) -> Result<bool> {
        let truth = self.test(&branch.condition, minor);
        truth.map_err(|fault| fault.in_clause(&branch.clause.location))
    }

    /// Runs any statement.
    #[inline(never)]
    fn execute(&mut self, statement: &Statement) -> Result<Flow> {
        match &statement.action {
            Action::Calculate(slot, node) => {
                self.assign_to(&Target::Simple(*slot), &Expr::Binary(node.clone()))?
            }
            Action::AssignSimple(slot, value) => self.assign_to(&Target::Simple(*slot), value)?,
            Action::Assign(target, value) => self.assign_to(target, value)?,
            Action::Append(target, chain) if self.traces_values => {
                self.assign_to(target, &Expr::Join(chain.clone()))?
            }
            Action::Append(target, chain) => self.append(target, chain)?,
            Action::If(choice) | Action::Choose(choice) => {
                return self.choose(choice, &statement.clause);
            }
            Action::Group(body, end) => return self.group(body, end),
            Action::Loop(node) => return self.repeat(node, &statement.clause),
            Action::Call(call) => self.subroutine(call)?,
            Action::Return(value) => return self.return_from_routine(value.as_ref()),
            Action::Parse(parse) => self.parse(parse)?,
            Action::Leave(inner) => return Ok(self.pass_loops(*inner, Flow::Leave)),
            Action::Iterate(inner) => return Ok(self.pass_loops(*inner, Flow::Iterate)),
            Action::Signal(label) => return self.signal(*label, statement.clause.line),
            Action::Say(value) => self.say(value)?,
            Action::Label | Action::Nop => {}
            Action::Other(other) => return self.other(other, &statement.clause),
        }
        Ok(Flow::Next)
    }

    #[inline(never)]
    fn assign_to(&mut self, target: &Target, value: &Expr) -> Result<()> {
        let value = self.result(value)?;
        self.set(target, value)
    }

    #[inline(always)]
    fn pass_loops(&mut self, inner: u32, flow: Flow) -> Flow {
        self.loops_to_pass = inner;
        flow
    }

    /// Runs a statement with all that may come before and after it.
    #[inline(never)]
    fn attended(&mut self, statement: &Statement) -> Result<Flow> {
        let Statement { action, clause } = statement;
        loop {
            let is_traced = match action {
                Action::If(choice) | Action::Choose(choice) if choice.end.is_none() => {
                    return self.choose(choice, clause);
                }
                Action::Label => self.begin_clause(clause, b"AILR")?,
                _ => self.begin_clause(clause, b"AIR")?,
            };
            let flow = match action {
                Action::Choose(_) | Action::Group(..) if self.end_clause(clause, is_traced)? => {
                    continue;
                }
                _ => self.execute(statement),
            }?;
            let pauses = match action {
                Action::Choose(_) | Action::Group(..) | Action::Loop(_) | Action::Call(_) => false,
                Action::Other(other) => match **other {
                    Other::CallIndirect(..) | Other::Trace(_) | Other::Interpret(_) => false,
                    _ => is_traced || std::mem::take(&mut self.tracer.has_traced_command),
                },
                _ => is_traced,
            };
            if !self.end_clause(clause, pauses && flow == Flow::Next)? {
                return Ok(flow);
            }
        }
    }

    /// Starts an attended clause, tracing it under any of these `letters`. Tells whether it did.
    #[inline(never)]
    pub fn begin_clause(&mut self, clause: &Clause, letters: &[u8]) -> Result<bool> {
        while self.clause_times.pop_if(|(depth, _)| *depth >= self.depth).is_some() {}
        if let Some(steps) = &mut self.steps_left {
            *steps = steps
                .checked_sub(1)
                .ok_or_else(|| error!(4, 1, "the limit on steps has been reached"))?;
        }
        self.tracer.line = clause.line;
        self.reconsider();
        Ok(self.settings.trace.is(letters) && self.trace_clause(clause))
    }

    /// Ends an attended clause. Tells whether the user, at a pause, has asked for it again.
    #[inline]
    pub fn end_clause(&mut self, clause: &Clause, pauses: bool) -> Result<bool> {
        self.poll()?;
        if !self.pending.is_empty() {
            self.call_traps(clause.line)?;
        }
        if pauses && self.settings.trace.is_interactive { self.pause(clause) } else { Ok(false) }
    }

    /// A clause that does nothing but be traced and counted.
    #[inline(always)]
    pub fn pass_clause(&mut self, clause: &Clause) -> Result<()> {
        if self.attention {
            self.begin_clause(clause, b"AIR").map_err(|fault| fault.in_clause(&clause.location))?;
        }
        Ok(())
    }

    /// Works out whether clauses need attention.
    pub fn reconsider(&mut self) {
        let (trace, is_paused) = (self.settings.trace, self.tracer.is_paused);
        let calls_traps = self
            .settings
            .traps
            .by_condition
            .iter()
            .flatten()
            .any(|trap| trap.kind == TrapKind::Call);
        self.traces_values = trace.is(b"IR") && !is_paused;
        self.attention = trace.is(b"AILR")
            || trace.is_interactive
            || calls_traps
            || !self.pending.is_empty()
            || !self.clause_times.is_empty()
            || self.steps_left.is_some();
    }

    #[inline(never)]
    fn group(&mut self, body: &[Statement], end: &Clause) -> Result<Flow> {
        match self.block(body)? {
            Flow::Next => self.pass_clause(end).map(|()| Flow::Next),
            flow => Ok(flow),
        }
    }

    /// An attended IF or SELECT.
    #[inline(never)]
    fn choose(&mut self, choice: &Choice, clause: &Clause) -> Result<Flow> {
        for branch in &choice.branches {
            let truth = self.attended_branch(branch, choice.minor());
            if truth.map_err(|fault| fault.in_clause(&branch.clause.location))? {
                return self.chosen(std::slice::from_ref(&branch.body), choice);
            }
        }
        self.otherwise(choice, clause)
    }

    #[inline(never)]
    fn otherwise(&mut self, choice: &Choice, clause: &Clause) -> Result<Flow> {
        match (&choice.otherwise, &choice.end) {
            (Some((keyword, body)), _) => {
                self.pass_clause(keyword).and_then(|()| self.chosen(body, choice))
            }
            (None, None) => Ok(Flow::Next),
            (None, Some(end)) => Err(error!(7, 3, clause.location.line()).in_clause(&end.location)),
        }
    }

    fn chosen(&mut self, body: &[Statement], choice: &Choice) -> Result<Flow> {
        match &choice.end {
            Some(end) => self.group(body, end),
            None => self.run_block(body),
        }
    }

    #[inline(never)]
    fn attended_branch(&mut self, branch: &Branch, minor: u16) -> Result<bool> {
        branch.else_keyword.iter().try_for_each(|keyword| self.pass_clause(keyword))?;
        loop {
            let is_traced = self.begin_clause(&branch.clause, b"AIR")?;
            let truth = self.attended_test(&branch.condition, minor)?.into();
            if !self.end_clause(&branch.clause, is_traced)? {
                return if truth {
                    self.pass_clause(&branch.then_keyword).map(|()| true)
                } else {
                    Ok(false)
                };
            }
        }
    }
}
