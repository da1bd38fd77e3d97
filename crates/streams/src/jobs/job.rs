//! One background command, with the pipes to its input and from its output.
//!
//! Whenever the program waits for the command, the command's output is moved into a backlog in
//! memory. This prevents a deadlock in which the command is blocked on a full pipe while the
//! program waits for it.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::io::{self, Read, Write};
use std::process::Command;
use std::rc::Rc;
use std::time::Duration;

use crate::os::{self, Handle, ProcessGroup, Ready, Signal};

/// The most bytes that a command may have written and the program not read.
const BACKLOG_BYTES: usize = 256 << 20;

/// The capacity of a pipe, in bytes.
const PIPE_BYTES: usize = 64 << 10;

/// A command that runs in the background, in a process group of its own.
pub(crate) struct BackgroundJob {
    /// The start of the command's text, for use in messages.
    pub title: String,
    /// The command's process group, or `None` once all its processes have ended.
    group: RefCell<Option<ProcessGroup>>,
    /// A handle that becomes readable when the group's leader ends, if the system provides one.
    end: RefCell<Option<Handle>>,
    code: Cell<Option<i32>>,
    input: RefCell<Option<Handle>>,
    output: RefCell<Option<Handle>>,
    backlog: RefCell<VecDeque<u8>>,
}

impl BackgroundJob {
    pub fn start(title: String, mut command: Command) -> io::Result<BackgroundJob> {
        let (their_input, input) = os::pipe()?;
        let (output, their_output) = os::pipe()?;
        let (input, output) = (Handle::of(input).never_block()?, Handle::of(output).never_block()?);
        let group = ProcessGroup::start(command.stdin(their_input).stdout(their_output))?;
        Ok(BackgroundJob {
            title,
            end: os::end_of(&group.leader).into(),
            group: Some(group).into(),
            code: None.into(),
            input: Some(input).into(),
            output: Some(output).into(),
            backlog: RefCell::default(),
        })
    }

    /// Returns a job that has already ended with `code`, for a command that could not be started.
    pub fn failed_to_start(code: i32) -> BackgroundJob {
        let (title, group, end, input, output, backlog) = Default::default();
        BackgroundJob { title, group, end, code: Some(code).into(), input, output, backlog }
    }

    /// Returns the return code if the group's leader has ended, and reaps that process.
    pub fn code(&self) -> Option<i32> {
        if self.code.get().is_none() {
            let ending = self.group.borrow_mut().as_mut()?.leader.try_wait();
            // The wait fails if an embedding program ignores SIGCHLD, which discards the status.
            self.code
                .set(ending.map_or(Some(os::NOT_RUNNABLE), |status| status.map(os::return_code)));
            if self.code.get().is_some() {
                self.end.take();
            }
        }
        self.code.get()
    }

    /// Whether any process of the job is running. Once none is, this releases the job's
    /// descriptors.
    pub fn is_running(&self) -> bool {
        if self.code().is_some() && self.group.borrow_mut().take_if(|group| !group.runs()).is_some()
        {
            self.close_input();
            // Output that does not fit in the backlog stays in the pipe.
            while self.take_output().unwrap_or(false) {}
        }
        self.group.borrow().is_some()
    }

    /// Signals all its processes, and returns whether there were any.
    pub fn signal(&self, signal: Signal) -> bool {
        self.is_running() && self.group.borrow().as_ref().is_some_and(|group| group.signal(signal))
    }

    pub fn close_input(&self) {
        self.input.take();
    }

    pub fn close_output(&self) {
        self.output.take();
        self.discard_output();
    }

    pub fn discard_output(&self) {
        self.backlog.take();
    }

    /// Moves one piece of the command's output to the backlog, and returns whether there was any.
    fn take_output(&self) -> io::Result<bool> {
        let (mut output, mut backlog) = (self.output.borrow_mut(), self.backlog.borrow_mut());
        let Some(pipe) = &*output else { return Ok(false) };
        if backlog.len() >= BACKLOG_BYTES {
            return Err(io::ErrorKind::OutOfMemory.into());
        }
        let mut piece = [0; PIPE_BYTES / 4];
        if backlog.capacity() > 0 {
            backlog.try_reserve(piece.len())?;
        }
        match pipe.read(&mut piece)? {
            Some(0) => {
                *output = None;
                backlog.shrink_to_fit();
                Ok(false)
            }
            Some(count) => backlog.write_all(&piece[..count]).map(|()| true),
            None => Ok(false),
        }
    }

    /// Reads output, waiting up to `timeout` for it. Returns `Some(0)` at the end of the output,
    /// and `None` if nothing has arrived yet.
    pub fn read(&self, buffer: &mut [u8], timeout: Duration) -> io::Result<Option<usize>> {
        if self.backlog.borrow().is_empty() && !timeout.is_zero() {
            self.wait(Ready::ToRead, timeout)?;
        }
        if self.backlog.borrow().is_empty() && !self.take_output()? {
            self.discard_output();
            self.code();
            return Ok(self.output.borrow().is_none().then_some(0));
        }
        self.backlog.borrow_mut().read(buffer).map(Some)
    }

    /// Waits until the command writes or ends or, if `awaited` is `ToWrite`, can accept input.
    /// Fails at once with `OutOfMemory` if the backlog is full.
    pub fn wait(&self, awaited: Ready, timeout: Duration) -> io::Result<()> {
        let was_open = self.output.borrow().is_some();
        if self.take_output()? || was_open && self.output.borrow().is_none() {
            return Ok(());
        }
        let handles = [self.output.borrow(), self.end.borrow(), self.input.borrow()];
        let wanted = [Ready::ToRead, Ready::ToRead, Ready::ToWrite];
        let count = if matches!(awaited, Ready::ToWrite) { 3 } else { 2 };
        let waits: Vec<_> = handles
            .iter()
            .zip(wanted)
            .take(count)
            .filter_map(|(handle, ready)| Some((handle.as_ref()?, ready)))
            .collect();
        // Without a handle that signals the command's end, it must be polled often.
        let timeout = if handles[1].is_some() { timeout } else { timeout.min(os::PATIENCE / 10) };
        os::wait_for(&waits, timeout)?;
        drop(handles);
        self.code();
        Ok(())
    }
}

/// A writer to a job's input. A write that times out fails with `Interrupted`.
pub(crate) struct JobInput(pub Rc<BackgroundJob>);

impl Write for JobInput {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self
            .0
            .input
            .borrow()
            .as_ref()
            .map_or_else(|| Err(os::broken_pipe()), |pipe| pipe.write(bytes))?;
        if written > 0 {
            return Ok(written);
        }
        self.0.wait(Ready::ToWrite, os::PATIENCE).and(Err(io::ErrorKind::Interrupted.into()))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
