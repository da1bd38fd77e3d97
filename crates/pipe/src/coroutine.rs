//! A Rexx program on a stack of its own, which is suspended while its command is carried out.
//!
//! It has an interpreter of its own too, but there is one set of streams and one package state. They
//! pass through a [`SharedState`] at each switch, so that whichever side is running has them.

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

/// Its pages are only used once they are touched.
const STACK: usize = 48 << 20;
/// What is used of it before the program starts.
const RESERVED: usize = 256 << 10;
const MOST_AT_ONCE: usize = 1000;

enum Resume {
    /// The return code of its command.
    Reply(i32),
    /// A job on its variables, after which it goes on waiting.
    Run(Job),
    /// The pipeline is over.
    Abort,
}

/// Why the program has stopped running.
pub(super) enum Stop {
    Command(Vec<u8>),
    End(Result<Option<Value>>),
}

type Suspension = Option<Vec<u8>>;

struct SharedState {
    streams: Streams,
    state: PackageState,
}

fn exchange(program: &mut dyn RunningProgram, world: &RefCell<SharedState>) {
    let world = &mut *world.borrow_mut();
    swap(program.streams(), &mut world.streams);
    swap(program.state(), &mut world.state);
}

/// The stage that is running. It is in [`CurrentStage`] only while that stage's stack is the current one.
struct ActiveStage {
    yielder: NonNull<Yielder<Resume, Suspension>>,
    world: Rc<RefCell<SharedState>>,
    /// The other side's, while this side runs; and this side's, while it does not.
    trap: Option<OutputTrap>,
    /// How many commands had their output caught when the stage was last resumed.
    catchers: usize,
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
        // SAFETY: `running` has just come out of `CurrentStage`. Only `enter` puts a value there, and
        // it is called only on that value's own coroutine: when that starts, and below. The coroutine
        // takes the value out again before it suspends or returns. So this code is running on that
        // coroutine, whose yielder lives until its function returns.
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

/// Whether a stage is running and may be suspended. One that is inside a command whose output is
/// caught may not be, because the other stages' output would be caught too.
pub(crate) fn can_suspend(program: &mut dyn RunningProgram) -> bool {
    let state = program.state();
    let catchers =
        state.existing::<CurrentStage>().and_then(|stage| Some(stage.0.as_ref()?.catchers));
    catchers.is_some_and(|catchers| catchers == state.part::<Console>().catchers())
}

/// Hands a command of the running stage to its pipeline, and gives the return code.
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

    /// Makes each of its commands an error until it ends, since its stack cannot be unwound.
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
