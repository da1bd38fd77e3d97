//! The callbacks that a program which embeds the evaluator can supply.
//!
//! Each callback gets a [`Context`], through which it may run Rexx code that calls it again. A
//! callback should pass on any error from the context, because it may carry an EXIT or a trap.

use std::rc::Rc;

use rexx_error::{Error, Location, Result};
use rexx_parser::Dialect;
use rexx_value::Value;

use super::context::Context;
use super::machine::Machine;

/// The way in which a command ended. As a number it is the value of `.RS`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CommandOutcome {
    /// It raises nothing.
    Success = 0,
    /// It raises ERROR.
    Error = 1,
    /// It raises FAILURE, or ERROR if that is not trapped.
    Failure = -1,
}

/// The answer to a command.
#[derive(Clone, Debug)]
pub struct CommandReply {
    /// The value for RC.
    pub code: Value,
    /// The condition that follows.
    pub outcome: CommandOutcome,
}

/// Supplies external functions and command environments. A method returns `None` for a name that
/// the extension does not handle.
pub trait Extension {
    /// Returns whether it has a function of this name, in any case, which then takes the place of a
    /// built-in one that is not in the standard. Call [`crate::note_registration`] on gaining one.
    fn has_function(&self, _name: &[u8]) -> bool {
        false
    }

    /// Calls a routine that is neither a label nor a `::ROUTINE`. This is tried before the search
    /// for a file.
    fn function(
        &self,
        _context: &mut Context,
        _name: &[u8],
        _arguments: &[Option<Value>],
        _is_function: bool,
    ) -> Result<Option<Option<Value>>> {
        Ok(None)
    }

    /// Returns whether it might run a command for this environment, whose name may be in any case.
    /// Nothing can end such a command, so one that has a TIMEOUT is refused.
    fn may_run_commands(&self, _environment: &[u8]) -> bool {
        false
    }

    /// Runs a command. Extensions are asked before the built-in environments, for every command.
    /// The environment's name may be in any case.
    fn command(
        &self,
        _context: &mut Context,
        _environment: &[u8],
        _text: &[u8],
    ) -> Result<Option<CommandReply>> {
        Ok(None)
    }

    /// Is called just before the main program runs its first clause.
    fn started(&self, _context: &mut Context) -> Result<()> {
        Ok(())
    }

    /// Is called when the main program has ended in any way, while its variables still exist.
    fn finishing(&self, _context: &mut Context) -> Result<()> {
        Ok(())
    }
}

/// Replaces the standard streams for SAY, PULL and tracing.
pub trait Terminal {
    /// Receives a line written by SAY. Returns whether it handled the line.
    fn say(&self, context: &mut Context, line: &[u8]) -> Result<bool>;

    /// Receives a line of trace output. Returns whether it handled the line.
    fn trace(&self, context: &mut Context, line: &[u8]) -> Result<bool>;

    /// Supplies a line for PULL, or for a pause of interactive tracing. If it declines, standard
    /// input is read.
    fn read_line(&self, context: &mut Context, is_pause: bool) -> Result<Option<Value>>;
}

/// Receives a call before each clause, except for clauses that it runs itself with
/// [`Context::evaluate`] or [`Context::interpret`].
pub trait Debugger {
    /// A clause is about to run; THEN, ELSE, END and labels count. An error ends the clause.
    fn clause(&self, context: &mut Context, location: &Location) -> Result<()>;

    /// A condition other than SYNTAX has arisen. NOVALUE and LOSTDIGITS arise only if they are
    /// trapped, or if [`Debugger::wants_untrapped`].
    fn condition(&self, _context: &mut Context, _name: &str, _description: &[u8]) {}

    /// An error is about to leave the clause in which it arose, whether it is trapped or not.
    fn error(&self, _context: &mut Context, _fault: &Error) {}

    /// Returns whether the clause that is beginning should report NOVALUE and LOSTDIGITS even if
    /// they are not trapped.
    fn wants_untrapped(&self) -> bool {
        false
    }

    /// Returns whether a wait for input should be broken off for a call of [`Debugger::waiting`].
    fn wants_pause(&self) -> bool {
        false
    }

    /// A wait for input has been broken off. It goes on afterwards, unless this returns an error.
    fn waiting(&self, _context: &mut Context) -> Result<()> {
        Ok(())
    }
}

impl Machine {
    pub fn extend(&mut self, extension: Rc<dyn Extension>) {
        self.externals.extend(extension);
    }

    pub fn set_terminal(&mut self, terminal: Option<Rc<dyn Terminal>>) {
        self.externals.set_terminal(terminal);
    }

    pub fn attach(&mut self, debugger: Rc<dyn Debugger>) {
        self.observers.attach(debugger);
        self.shared.streams_mut().replace_pause_test(self.observers.pause_test());
        self.update_slow_path_flag();
    }

    pub fn limit_steps(&mut self, steps: u64) {
        self.observers.limit_steps(steps);
        self.update_slow_path_flag();
    }

    pub fn set_dialect(&mut self, dialect: Dialect) {
        self.externals.set_dialect(dialect);
    }
}
