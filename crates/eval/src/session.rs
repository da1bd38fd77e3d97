//! The evaluator as the command and the embedding libraries use it.

use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use rexx_decimal::Numeric;
use rexx_error::{Interrupt, Result, Source};
use rexx_parser::{Completeness, Dialect};
use rexx_runtime::Registry;
use rexx_streams::Streams;
use rexx_value::{StringType, Value};

use crate::exec::{
    self, Context, Debugger, Extension, InitialSettings, LineProgram, LoadedProgram, Machine,
    Start, Terminal,
};
use crate::lower::SourceKind;
use crate::specialize::SPECIALIZER;
use crate::state::{Measurements, Meter, TEXT_ROOM, Trace, Unwind};

/// The way in which a run ended, other than by an error.
#[derive(Debug)]
pub enum Ending {
    /// An entry at the REPL is done, and the session goes on.
    Continues,
    /// The program ended, with this result.
    Exit(Option<Value>),
    /// The reader of the output has closed the pipe.
    ClosedPipe,
}

/// An evaluator whose variables, streams and queues last from one run to the next.
pub struct Session {
    machine: Box<Machine>,
    unicode: bool,
    initial: InitialSettings,
}

impl Session {
    /// Makes a session with these packages. If `unicode`, the default type starts as TEXT.
    pub fn new(registry: &'static Registry, unicode: bool) -> Session {
        let mut machine = Box::new(Machine::new(registry, unicode, Interrupt::default()));
        machine.set_specializer(Some(SPECIALIZER));
        Session { machine, unicode, initial: InitialSettings::default() }
    }

    /// Switches the specializer on or off, for code that has not run yet. That changes only speed.
    pub fn set_specializing(&mut self, is_on: bool) {
        self.machine.set_specializer(is_on.then_some(SPECIALIZER));
    }

    /// The packages that the session has.
    pub fn registry(&self) -> &'static Registry {
        self.machine.shared().registry()
    }

    /// The flag that asks the program to halt.
    pub fn interrupt(&self) -> &Interrupt {
        self.machine.shared().interrupt()
    }

    /// The streams, queues and environment.
    pub fn streams(&mut self) -> &mut Streams {
        self.machine.shared_mut().streams_mut()
    }

    /// The variables, and the rest of what a callback can reach, between runs. Code is to be run
    /// through [`Session::with_context`].
    pub fn context(&mut self) -> Context<'_> {
        Context::new(&mut self.machine)
    }

    /// Does something with the context that may run code, such as calling a label.
    pub fn with_context<T>(&mut self, work: impl FnOnce(&mut Context) -> Result<T>) -> Result<T> {
        self.machine.run_from_host(|machine| work(&mut Context::new(machine)))
    }

    /// The current default type.
    pub fn default_type(&self) -> StringType {
        self.machine.settings().default_type()
    }

    /// Sets the words that ARGV returns: the program's name, then its arguments.
    pub fn set_command_line(&mut self, words: Vec<Vec<u8>>) {
        self.machine.shared_mut().set_command_line(words);
    }

    /// Sets the dialect in which the program and its external routines are written.
    pub fn set_dialect(&mut self, dialect: Dialect) {
        self.machine.set_dialect(dialect);
    }

    /// Sets the trace that each program starts with. An invalid request is error 24.
    pub fn set_trace(&mut self, request: &[u8]) -> Result<()> {
        self.initial.trace = Trace::default().after(request)?;
        self.machine.start_with(&self.initial, None);
        Ok(())
    }

    /// Sets the NUMERIC DIGITS that each program and external routine starts with. An invalid value
    /// is error 26 or 33.
    pub fn set_digits(&mut self, digits: &[u8]) -> Result<()> {
        let (setting, value) =
            (rexx_parser::ast::NumericSetting::Digits, self.context().text(digits)?);
        self.initial.numeric =
            crate::semantics::settings::numeric(&Numeric::default(), setting, Some(value))?;
        self.machine.start_with(&self.initial, None);
        Ok(())
    }

    /// Sets the environment that each program starts in.
    pub fn set_environment(&mut self, name: &[u8]) {
        rexx_runtime::commands::set_start_environment(&mut *self.machine, name);
        self.initial.environment = Some(name.to_vec());
        self.machine.start_with(&self.initial, None);
    }

    /// Ends the program with error 4 after this many more clauses.
    pub fn limit_steps(&mut self, steps: u64) {
        self.machine.limit_steps(steps);
    }

    /// Adds functions and environments, which are asked after those that were added before.
    pub fn extend(&mut self, extension: Rc<dyn Extension>) {
        self.machine.extend(extension);
    }

    /// Sets the [`Terminal`] that replaces the standard streams.
    pub fn set_terminal(&mut self, terminal: Option<Rc<dyn Terminal>>) {
        self.machine.set_terminal(terminal);
    }

    /// Attaches a debugger, which is called before every clause from the next program on.
    pub fn attach(&mut self, debugger: Rc<dyn Debugger>) {
        self.machine.attach(debugger);
    }

    /// Starts to count the clauses and calls of each program that is read from here on. If
    /// `is_timed`, it also measures where their time goes.
    pub fn start_measuring(&mut self, is_timed: bool) {
        self.machine.set_meter(Some(Meter::new(is_timed)));
    }

    /// Returns all that has been measured since [`Session::start_measuring`].
    pub fn measurements(&mut self) -> Measurements {
        self.machine.measurements()
    }

    /// The variables that are set and the labels that are defined.
    pub fn known_names(&mut self) -> Vec<String> {
        let context = self.context();
        let scope = context.scope(None);
        let variables = scope
            .simple
            .into_iter()
            .map(|(name, _)| name)
            .chain(scope.stems.into_iter().map(|(name, _)| name));
        variables
            .chain(context.labels())
            .map(|name| String::from_utf8_lossy(&name).into_owned())
            .collect()
    }

    /// Runs a program with the variables that the session has. `path` is its absolute path, if it
    /// is a file.
    pub fn run(
        &mut self,
        source: Arc<Source>,
        path: Option<PathBuf>,
        arguments: &[Vec<u8>],
    ) -> Result<Ending> {
        let outcome = self.machine.run_from_host(|machine| {
            let program = machine.read_program(source, path, self.unicode, true)?;
            machine.install(&program, &Start::default(), &self.initial);
            machine.give_arguments(arguments)?;
            exec::run_main(machine, &program)
        });
        self.end(outcome.map(Some))
    }

    /// Reads a program for [`Session::start`], in this session or any other on the thread.
    pub fn read(&mut self, source: Arc<Source>, path: Option<PathBuf>) -> Result<LoadedProgram> {
        self.machine
            .run_from_host(|machine| machine.read_program(source, path, self.unicode, false))
    }

    /// Runs a program that has been read, with no variables set.
    pub fn start(&mut self, program: &LoadedProgram, start: &Start) -> Result<Ending> {
        let outcome = self.machine.run_from_host(|machine| {
            machine.forget_variables();
            machine.install(program, start, &self.initial);
            exec::run_main(machine, program)
        });
        self.end(outcome.map(Some))
    }

    /// Runs the `::ROUTINE` or label that has this upper-case name, in place of the program's main
    /// code. The ending holds a value only if the routine gave one to EXIT. A function that ends
    /// the whole program causes error 98.
    pub fn start_routine(&mut self, program: &LoadedProgram, name: &[u8]) -> Result<Ending> {
        let outcome = self.machine.run_from_host(|machine| {
            machine.forget_variables();
            exec::run_single_routine(machine, program, name, &self.initial)
        });
        self.end(outcome.map(Some))
    }

    /// Runs code for each line of an input. PARSE SOURCE and SOURCELINE see the code for each line.
    pub fn run_for_lines(&mut self, program: LineProgram) -> Result<Ending> {
        let outcome = self.machine.run_from_host(|machine| {
            let empty = machine.empty_program(program.each.clone(), self.unicode);
            machine.install(&empty, &Start::default(), &self.initial);
            exec::run_for_lines(machine, program)
        });
        self.end(outcome.map(Some))
    }

    /// Runs an entry typed at the REPL, or defines it if it is a routine.
    pub fn enter(&mut self, source: &Arc<Source>) -> Result<Ending> {
        let outcome =
            self.machine.run_from_host(|machine| exec::enter(machine, source, SourceKind::Entered));
        self.end(outcome)
    }

    /// Like [`Session::enter`], but reads the source as a whole program file and runs it from the
    /// top.
    pub fn run_more(&mut self, source: &Arc<Source>) -> Result<Ending> {
        let outcome =
            self.machine.run_from_host(|machine| exec::enter(machine, source, SourceKind::File));
        self.end(outcome)
    }

    /// The value that the REPL last showed, if it has shown one since this was last asked.
    pub fn take_shown(&mut self) -> Option<Value> {
        self.machine.take_shown()
    }

    /// Calls the routine of a CALL ON EXIT that is still waiting, as when the REPL's input ends.
    pub fn call_exit_trap(&mut self) -> Result<Ending> {
        let outcome = self.machine.run_from_host(exec::finish);
        self.end(outcome.map(|()| Some(None)))
    }

    /// Closes the files that packages hold open, such as data sets. Returns a message for each
    /// loss.
    pub fn close_package_files(&mut self) -> Vec<String> {
        let hooks = self.registry().hooks().iter();
        hooks.flat_map(|hooks| hooks.close_files(&mut *self.machine)).collect()
    }

    /// Closes and releases all that packages hold. Returns a message for each thing that failed.
    pub fn release_packages(&mut self) -> Vec<String> {
        let mut losses = self.close_package_files();
        let hooks = self.registry().hooks().iter();
        losses.extend(hooks.flat_map(|hooks| hooks.release(&mut *self.machine)));
        losses
    }

    /// Flushes the streams and turns `outcome`, which holds the result of a program that has ended,
    /// into an [`Ending`].
    fn end(&mut self, outcome: Result<Option<Option<Value>>>) -> Result<Ending> {
        self.streams().flush();
        let fault = match outcome {
            Ok(ended) => return Ok(ended.map_or(Ending::Continues, Ending::Exit)),
            Err(fault) => fault,
        };
        match fault.destination() {
            None => Err(fault),
            Some(Unwind::ClosedPipe) => Ok(Ending::ClosedPipe),
            Some(&Unwind::Quit(status)) => {
                Ok(Ending::Exit(Some(self.machine.settings().whole(status.into()))))
            }
            Some(_) => Ok(Ending::Exit(None)),
        }
    }

    /// Returns whether the REPL should ask for more after `text`.
    pub fn completeness(text: &[u8]) -> Completeness {
        stacker::maybe_grow(TEXT_ROOM, TEXT_ROOM, || rexx_parser::completeness(text))
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.release_packages();
        // Dropping a deep tree recurses. If the stack has no room for that, the tree is leaked.
        if self.machine.unload().is_err() {
            let registry = self.registry();
            std::mem::forget(std::mem::replace(
                &mut *self.machine,
                Machine::new(registry, false, Interrupt::default()),
            ));
        }
    }
}
