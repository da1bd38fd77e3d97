//! Runs a stage written in Rexx on its own stack, so that it can be suspended in mid-program.
//!
//! The evaluator is recursive and cannot return in the middle of a clause. So each Rexx stage has
//! its own interpreter on a stackful coroutine. When the stage issues a pipeline command such as
//! READTO, the coroutine yields the text of the command. `rexx_stage` carries the command out as
//! ordinary async code, and resumes the coroutine with the return code.
//!
//! All the interpreters share one set of streams and one package state. These are swapped through a
//! [`SharedState`] at each switch, so the interpreter that is running always owns them. Only the
//! OUTTRAP setting is kept separately for each stage.

use std::cell::RefCell;
use std::mem::swap;
use std::ptr::NonNull;
use std::rc::Rc;

use rexx_error::{Error, Result, error};
use rexx_mainframe::outtrap::OutputTrap;
use rexx_runtime::commands::UNKNOWN_COMMAND;
use rexx_runtime::{Exec, PackageState, RunningProgram};
use rexx_shell::console::Console;
use rexx_streams::Streams;
use rexx_streams::os::coroutine::{Coroutine, CoroutineResult, DefaultStack, Yielder};
use rexx_value::{Value, memory};

use super::port::{Job, VariablePool};

/// The size of a stage's stack. Its pages take up memory only once they are touched.
const STACK: usize = 48 << 20;
/// The part of the stack that is set aside for the frames below the interpreter.
const RESERVED: usize = 256 << 10;
const MOST_AT_ONCE: usize = 1000;

/// What a suspended stage is told when it is resumed.
enum Resume {
    /// The stage's command has ended with this return code.
    Reply(i32),
    /// The stage is to run a job on its variables, and then go on waiting.
    Run(Job),
    /// The pipeline is over.
    Abort,
}

/// Why the program has stopped running.
pub(super) enum Stop {
    Command(Vec<u8>),
    End(Result<Option<Value>>),
}

/// What a stage yields: a command, or `None` when it has only finished a job.
type Suspension = Option<Vec<u8>>;

/// Holds the streams and package state while they pass from one interpreter to another.
struct SharedState {
    streams: Streams,
    state: PackageState,
}

/// Swaps the program's streams and package state with those in `world`.
fn exchange(program: &mut dyn RunningProgram, world: &RefCell<SharedState>) {
    let world = &mut *world.borrow_mut();
    swap(program.streams(), &mut world.streams);
    swap(program.state(), &mut world.state);
}

/// The coroutine's side of a stage. It is in [`CurrentStage`] only while that coroutine runs.
struct ActiveStage {
    yielder: NonNull<Yielder<Resume, Suspension>>,
    world: Rc<RefCell<SharedState>>,
    /// The caller's OUTTRAP setting while the stage runs, and the stage's own while it is
    /// suspended.
    trap: Option<OutputTrap>,
    /// How many commands had their output caught when the stage was last resumed.
    catchers: usize,
    /// The stage that was current before this one, if pipelines are nested.
    outer: Option<Box<ActiveStage>>,
}

impl ActiveStage {
    fn enter(mut self: Box<Self>, program: &mut dyn RunningProgram) {
        exchange(program, &self.world);
        let state = program.state();
        swap(state.part(), &mut self.trap);
        self.outer = state.part::<CurrentStage>().0.take();
        self.catchers = state.part::<Console>().catchers();
        state.part::<CurrentStage>().0 = Some(self);
    }

    fn leave(program: &mut dyn RunningProgram) -> Option<Box<ActiveStage>> {
        let state = program.state();
        let mut running = state.part::<CurrentStage>().0.take()?;
        state.part::<CurrentStage>().0 = running.outer.take();
        swap(state.part(), &mut running.trap);
        exchange(program, &running.world);
        Some(running)
    }

    /// Suspends the current stage until it is resumed. Returns `None` if no stage is running.
    #[allow(
        unsafe_code,
        reason = "the evaluator between here and the yielder cannot carry a borrow"
    )]
    fn suspend_current(program: &mut dyn RunningProgram, suspension: Suspension) -> Option<Resume> {
        let running = ActiveStage::leave(program)?;
        // SAFETY: `running` has just come out of `CurrentStage`. Only `enter` puts a value there,
        // and it is called only on that value's own coroutine: when the coroutine starts, and
        // below. The coroutine takes the value out again before it suspends or returns. So this
        // code is running on that coroutine, whose yielder lives until its function returns.
        let resume = unsafe { running.yielder.as_ref() }.suspend(suspension);
        running.enter(program);
        Some(resume)
    }
}

/// The stage whose stack is the current one, if there is one.
#[derive(Default)]
struct CurrentStage(Option<Box<ActiveStage>>);

/// Each stage that exists holds a clone, so the count of references is the count of stages.
#[derive(Default)]
struct StageTokens(Rc<()>);

/// Returns whether a stage is running and may be suspended. It may not be inside a command whose
/// output is caught, because the other stages' output would be caught too.
pub(crate) fn can_suspend(program: &mut dyn RunningProgram) -> bool {
    let state = program.state();
    let catchers =
        state.existing::<CurrentStage>().and_then(|stage| Some(stage.0.as_ref()?.catchers));
    catchers.is_some_and(|catchers| catchers == state.part::<Console>().catchers())
}

/// Hands a command of the running stage to its pipeline, and returns the return code.
pub(crate) fn stage_command(program: &mut dyn RunningProgram, command: &[u8]) -> Result<i32> {
    let mut suspension = Some(memory::copy(command)?);
    while let Some(resume) = ActiveStage::suspend_current(program, suspension.take()) {
        match resume {
            Resume::Reply(code) => return Ok(code),
            Resume::Run(job) => job(program),
            Resume::Abort => return Err(error!(48, 1, "the pipeline has been stopped")),
        }
    }
    Ok(UNKNOWN_COMMAND)
}

/// The pipeline's handle on a stage written in Rexx.
pub(super) struct StageCoroutine {
    coroutine: RefCell<Coroutine<Resume, Suspension, Result<Option<Value>>>>,
    world: Rc<RefCell<SharedState>>,
    /// Counts the stages that exist.
    _token: Rc<()>,
}

impl StageCoroutine {
    pub fn new(
        program: &mut dyn RunningProgram,
        file: Vec<u8>,
        argument: Option<Value>,
    ) -> Result<StageCoroutine> {
        let token = program.state().part::<StageTokens>().0.clone();
        if Rc::strong_count(&token) > MOST_AT_ONCE + 1 {
            return Err(error!(
                11,
                1,
                format!("at most {MOST_AT_ONCE} Rexx stages can run at once")
            ));
        }
        let mut sibling = program.sibling(STACK - RESERVED)?;
        let stack = DefaultStack::new(STACK).map_err(|_| Error::out_of_memory())?;
        let streams = Streams::new(program.interrupt().clone());
        let world = Rc::new(RefCell::new(SharedState { streams, state: PackageState::default() }));
        let shared = world.clone();
        let coroutine = Coroutine::with_stack(stack, move |yielder: &Yielder<_, _>, _| {
            let running = ActiveStage {
                yielder: yielder.into(),
                world: shared,
                trap: None,
                catchers: 0,
                outer: None,
            };
            Box::new(running).enter(&mut *sibling);
            let (file, arguments) = (&file[..], argument.as_slice());
            let exec =
                Exec { file, arguments, environment: STAGE_ENVIRONMENT, shares_variables: false };
            let result = sibling.run_exec(&exec);
            ActiveStage::leave(&mut *sibling);
            result
        });
        Ok(StageCoroutine { coroutine: RefCell::new(coroutine), world, _token: token })
    }

    fn switch(&self, program: &mut dyn RunningProgram, resume: Resume) -> Stop {
        exchange(program, &self.world);
        let stop = self.coroutine.borrow_mut().resume(resume);
        exchange(program, &self.world);
        match stop {
            CoroutineResult::Yield(command) => Stop::Command(command.unwrap_or_default()),
            CoroutineResult::Return(result) => Stop::End(result),
        }
    }

    fn is_waiting(&self) -> bool {
        let coroutine = self.coroutine.borrow();
        coroutine.started() && !coroutine.done()
    }

    /// Starts the program, or gives it the return code of its last command.
    pub fn resume(&self, program: &mut dyn RunningProgram, code: i32) -> Stop {
        self.switch(program, Resume::Reply(code))
    }

    /// Ends the stage. Its stack cannot be unwound, so each of its commands raises an error until
    /// the program ends.
    pub fn abort(&self, program: &mut dyn RunningProgram) {
        while self.is_waiting() {
            self.switch(program, Resume::Abort);
        }
    }
}

impl VariablePool for StageCoroutine {
    fn run(&self, program: &mut dyn RunningProgram, job: Job) {
        if self.is_waiting() {
            self.switch(program, Resume::Run(job));
        }
    }
}

/// The environment in which a stage written in Rexx starts.
pub(crate) const STAGE_ENVIRONMENT: &[u8] = b"PIPE";
