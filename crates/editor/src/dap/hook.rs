//! Deciding, before each clause, whether to stop.

use std::rc::Rc;
use std::sync::Arc;

use rexx_error::{Error, HaltReason, Location, Result, printable};
use rexx_eval::{Context, Debugger};
use rexx_parser::ast::Condition;

use super::breakpoints::{Breakpoint, UNTRAPPED};
use super::debuggee::{Debuggee, RunMode};
use super::evaluation;
use super::source_map::SourceMap;
use super::stop::{StopReason, StoppedProgram};

impl Debuggee {
    /// Returns the source map for the clause that is about to run. An external routine is read
    /// again at each call, so a cached map is used only if the text is unchanged.
    fn current_file(&self, context: &Context, location: &Location) -> Option<Rc<SourceMap>> {
        let source = &location.source;
        let is_same = |known: &Rc<SourceMap>| {
            Arc::ptr_eq(&known.source, source) || known.source.text() == source.text()
        };
        self.file(location).filter(is_same).or_else(|| {
            let path = context.path().filter(|_| !source.is_interpreted())?;
            let source_map = Rc::new(SourceMap::of(source.clone(), path, &self.shared.setup));
            self.files.borrow_mut().insert(source.name().to_owned(), source_map.clone());
            Some(source_map)
        })
    }

    /// Records that a clause was reached. Returns whether that enters its line afresh, as each
    /// iteration of a loop does.
    fn arrives(&self, depth: usize, line: usize, offset: u32) -> bool {
        let mut reached = self.reached.borrow_mut();
        reached.resize(depth + 1, (0, 0));
        let (last_line, last_offset) = std::mem::replace(&mut reached[depth], (line, offset));
        line != last_line || offset <= last_offset
    }

    /// Whether a breakpoint on this line is to stop the program now.
    fn stops_at(&self, context: &mut Context, breakpoint: &Breakpoint) -> bool {
        let holds =
            breakpoint.condition.as_ref().map_or(Ok(true), |test| evaluation::holds(context, test));
        let note = |context: &mut Context, line: &str| {
            context.streams().flush();
            self.shared.console.catch_up();
            self.shared.client.note(line);
        };
        match (holds.map(|holds| holds && breakpoint.hit()), &breakpoint.message) {
            (Ok(true), Some(message)) => {
                let line = evaluation::interpolate(context, message);
                note(context, &line);
                false
            }
            (Ok(stops), _) => stops,
            (Err(reason), _) => {
                note(context, &format!("The breakpoint's condition failed. {reason}"));
                true
            }
        }
    }

    fn check_is_wanted(&self) -> Result<()> {
        match self.shared.state().is_abandoned {
            true => Err(Error::halted(Some(HaltReason::Terminated)).trappable(false)),
            false => Ok(()),
        }
    }

    fn stop_for_filter(&self, context: &mut Context, filter: &str, id: String, description: &[u8]) {
        if self.shared.state().breakpoints.has_filter(filter) && self.check_is_wanted().is_ok() {
            let reason = StopReason::Exception { id, description: printable(description) };
            // Control cannot be sent elsewhere from the middle of a clause.
            let _ = StoppedProgram::new(self, context, reason).converse();
        }
    }
}

impl Debugger for Debuggee {
    fn clause(&self, context: &mut Context, location: &Location) -> Result<()> {
        self.check_is_wanted()?;
        let file = self.current_file(context, location).filter(|file| file.has(location.span));
        let (depth, line) = (context.calls().len(), location.line());
        let arrives = file.is_some() && self.arrives(depth, line, location.span.start);
        let (mut hit, wants_pause) = {
            let state = self.shared.state();
            let here = file
                .as_ref()
                .filter(|_| arrives)
                .map(|file| state.breakpoints.at(&file.real_path, line));
            (here.unwrap_or_default(), state.wants_pause)
        };
        hit.retain(|breakpoint| self.stops_at(context, breakpoint));
        let reason = match self.run_mode.get() {
            // A loop may run wholly inside an INTERPRET.
            _ if wants_pause && (file.is_some() || location.source.is_interpreted()) => {
                StopReason::Pause
            }
            _ if file.is_none() => return Ok(()),
            _ if !hit.is_empty() => StopReason::Breakpoints(hit.iter().map(|one| one.id).collect()),
            RunMode::Entry => StopReason::Entry,
            RunMode::Step { from, within } if depth < from || arrives && depth <= within => {
                StopReason::Step
            }
            _ => return Ok(()),
        };
        StoppedProgram::new(self, context, reason).converse().and_then(|()| self.check_is_wanted())
    }

    fn wants_pause(&self) -> bool {
        self.shared.state().wants_pause
    }

    fn waiting(&self, context: &mut Context) -> Result<()> {
        StoppedProgram::new(self, context, StopReason::Pause).converse()?;
        self.check_is_wanted()
    }

    fn wants_untrapped(&self) -> bool {
        let state = self.shared.state();
        let is_wanted = |condition: &Condition| state.breakpoints.has_filter(condition.name());
        [Condition::NoValue, Condition::LostDigits].iter().any(is_wanted)
    }

    fn condition(&self, context: &mut Context, name: &str, description: &[u8]) {
        self.stop_for_filter(context, name, name.to_owned(), description);
    }

    fn error(&self, context: &mut Context, fault: &Error) {
        let wants_all = self.shared.state().breakpoints.has_filter("SYNTAX");
        let filter = if wants_all || fault.is_trappable() && context.traps_errors() {
            "SYNTAX"
        } else {
            UNTRAPPED
        };
        if fault.halt_reason().is_none() {
            self.stop_for_filter(
                context,
                filter,
                format!("Error {}", fault.code()),
                fault.message(),
            );
        }
    }
}
