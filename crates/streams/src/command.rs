//! Running a command in the foreground, with its standard streams optionally piped.
//!
//! One polling loop writes the child's input and reads its output and errors. Neither process can
//! therefore block for ever on a full pipe while the other waits for it.

use std::io;
use std::process::{Command, Stdio};
use std::time::Duration;

use rexx_error::{HaltReason, Interrupt};

use crate::jobs::TimedGroup;
use crate::os::{self, Handle, Ready, Signal};
use crate::{Launcher, Standard, Streams};

/// An upper bound on the length of a command on any system. A longer command is refused before it
/// is copied.
const LONGEST_COMMAND: usize = 8 << 20;

/// The most reads that collect what is left in the pipes of a command whose time is up. They are
/// counted because a process that has left the command's group could write for ever.
const LAST_READS: usize = 64;

/// Which of a child's standard streams are pipes. It inherits the others from the interpreter.
#[derive(Debug, Default)]
pub struct Pipes {
    /// The bytes to send to the child's standard input, or `None` to let it inherit ours.
    pub input: Option<Vec<u8>>,
    /// Whether more input will come through [`Child::feed`].
    pub input_stays_open: bool,
    /// Whether the child's standard output is collected.
    pub output: bool,
    /// Whether the child's standard error is collected.
    pub error: bool,
    /// Whether standard error shares the pipe of standard output, which keeps the two in order.
    pub merged: bool,
}

/// What a running command has done.
#[derive(Debug)]
pub enum ChildEvent<'a> {
    /// The command has written these bytes to standard output or standard error.
    Output(Standard, &'a [u8]),
    /// All the input supplied so far has been sent, and the command's input is still open.
    Hungry,
    /// The command's pipes are all closed.
    End,
}

/// The processes of a running command.
enum CommandProcess {
    /// A process in the interpreter's own group, where it can use the terminal.
    Untimed(std::process::Child),
    /// A group of its own, which can be ended as a whole.
    Timed(TimedGroup),
}

impl CommandProcess {
    fn leader(&mut self) -> &mut std::process::Child {
        match self {
            CommandProcess::Untimed(process) => process,
            CommandProcess::Timed(timed) => &mut timed.group.leader,
        }
    }
}

/// A running command.
pub struct Child {
    process: CommandProcess,
    interrupt: Interrupt,
    /// Our ends of the pipes that are still open, in the order of [`Standard::ALL`].
    pipes: [Option<Handle>; 3],
    input: Vec<u8>,
    fed: usize,
    input_stays_open: bool,
    buffer: Vec<u8>,
    was_terminated: bool,
    last_reads_left: usize,
}

impl Streams {
    pub(crate) fn command(&self, launcher: Launcher, text: &[u8]) -> io::Result<Command> {
        if text.len() > LONGEST_COMMAND {
            return Err(io::ErrorKind::ArgumentListTooLong.into());
        }
        self.process.command(launcher, text)
    }

    /// Starts a command. Call [`Streams::take_back`] when it has ended.
    pub fn spawn(&mut self, launcher: Launcher, text: &[u8], pipes: Pipes) -> io::Result<Child> {
        self.spawn_timed(launcher, text, pipes, None)
    }

    /// Like [`Streams::spawn`], but the command and its children are ended after `timeout`.
    pub fn spawn_timed(
        &mut self,
        launcher: Launcher,
        text: &[u8],
        pipes: Pipes,
        timeout: Option<Duration>,
    ) -> io::Result<Child> {
        let mut command = self.command(launcher, text)?;
        let mut ends = [None, None, None];
        if pipes.input.is_some() {
            let (theirs, ours) = os::pipe()?;
            command.stdin(theirs);
            ends[0] = Some(Handle::of(ours).never_block()?);
        }
        if pipes.output {
            let (ours, theirs) = os::pipe()?;
            command
                .stderr(if pipes.merged { theirs.try_clone()?.into() } else { Stdio::inherit() })
                .stdout(theirs);
            ends[1] = Some(Handle::of(ours));
        }
        if pipes.error && !pipes.merged {
            let (ours, theirs) = os::pipe()?;
            command.stderr(theirs);
            ends[2] = Some(Handle::of(ours));
        }
        self.hand_over();
        let (input, interrupt) = (pipes.input.unwrap_or_default(), self.shared.interrupt.clone());
        let process = match timeout {
            Some(timeout) => CommandProcess::Timed(TimedGroup::start(&mut command, timeout)?),
            None => CommandProcess::Untimed(command.spawn()?),
        };
        Ok(Child {
            process,
            interrupt,
            pipes: ends,
            input,
            fed: 0,
            input_stays_open: pipes.input_stays_open,
            buffer: Vec::new(),
            was_terminated: false,
            last_reads_left: LAST_READS,
        })
    }
}

impl Child {
    /// Passes a request to halt on to the child, unless it is Ctrl-C and the child is in our group,
    /// where it gets that anyway.
    fn pass_on_halt(&mut self) {
        let is_apart = matches!(self.process, CommandProcess::Timed(_));
        let reason =
            self.interrupt.reason().filter(|&reason| is_apart || reason != HaltReason::Keyboard);
        if let Some(reason) = reason.filter(|_| !self.was_terminated) {
            self.end_for(reason);
        }
    }

    fn end_for(&mut self, reason: HaltReason) {
        (self.was_terminated, self.pipes) = (true, [None, None, None]);
        match &self.process {
            CommandProcess::Untimed(process) => os::signal_child(process, Signal::for_halt(reason)),
            CommandProcess::Timed(timed) => _ = timed.group.signal(Signal::for_halt(reason)),
        }
    }

    /// Enforces the time limit, if there is one. Returns whether it has passed, and nothing is left
    /// to wait for.
    fn is_out_of_time(&mut self) -> bool {
        match &mut self.process {
            CommandProcess::Untimed(_) => false,
            CommandProcess::Timed(timed) => timed.enforce(),
        }
    }

    /// Closes the child's pipes and asks it to end. The caller must still call [`Child::wait`].
    pub fn terminate(&mut self) {
        self.end_for(HaltReason::Terminated);
    }

    /// Queues more bytes for the child's standard input.
    pub fn feed(&mut self, more: &[u8]) {
        self.input.drain(..std::mem::take(&mut self.fed));
        if self.pipes[0].is_some() {
            self.input.extend_from_slice(more);
        }
    }

    /// Closes the child's standard input once all the queued bytes have been sent.
    pub fn close_input(&mut self) {
        self.input_stays_open = false;
    }

    /// Returns the next piece of the child's output or errors, or `None` once all pipes are closed.
    pub fn next_output(&mut self) -> io::Result<Option<(Standard, &[u8])>> {
        self.close_input();
        Ok(match self.next_event()? {
            ChildEvent::Output(standard, bytes) => Some((standard, bytes)),
            ChildEvent::Hungry | ChildEvent::End => None,
        })
    }

    /// Sends queued input, and waits until the child writes, needs more input or closes its pipes.
    pub fn next_event(&mut self) -> io::Result<ChildEvent<'_>> {
        loop {
            self.pass_on_halt();
            let is_out_of_time = self.is_out_of_time();
            if is_out_of_time {
                let Some(left) = self.last_reads_left.checked_sub(1) else {
                    return Ok(ChildEvent::End);
                };
                self.last_reads_left = left;
            }
            let is_fed = self.fed == self.input.len();
            if is_fed && !self.input_stays_open {
                self.pipes[0] = None;
            }
            let is_hungry = is_fed && self.pipes[0].is_some();
            let wants = [Ready::ToWrite, Ready::ToRead, Ready::ToRead];
            let open = (usize::from(is_hungry)..3)
                .filter_map(|index| Some((index, (self.pipes[index].as_ref()?, wants[index]))));
            let (indexes, waits): (Vec<usize>, Vec<_>) = open.unzip();
            if waits.is_empty() && !is_hungry {
                return Ok(ChildEvent::End);
            }
            let timeout = if is_hungry || is_out_of_time { Duration::ZERO } else { os::PATIENCE };
            let ready = match os::wait_for(&waits, timeout)? {
                Some(ready) => ready,
                None if is_out_of_time => return Ok(ChildEvent::End),
                None if is_hungry => return Ok(ChildEvent::Hungry),
                None => continue,
            };
            let (index, pipe) = (indexes[ready], waits[ready].0);
            if index == 0 {
                match pipe.write(&self.input[self.fed..]) {
                    Ok(count) => self.fed += count,
                    // A child need not read all its input.
                    Err(_) => self.pipes[0] = None,
                }
                continue;
            }
            self.buffer.resize(64 << 10, 0);
            match pipe.read(&mut self.buffer)? {
                Some(0) => self.pipes[index] = None,
                Some(count) => {
                    return Ok(ChildEvent::Output(Standard::ALL[index], &self.buffer[..count]));
                }
                None => {}
            }
        }
    }

    /// Waits for the child to end. Returns its exit code, or minus the number of the fatal signal.
    /// If its time ran out, that is the last signal that it was sent, however it then ended.
    pub fn wait(mut self) -> io::Result<i32> {
        self.pipes = [None, None, None];
        let (end, mut nap) = (os::end_of(self.process.leader()), Duration::from_micros(100));
        loop {
            if let CommandProcess::Timed(timed) = &mut self.process
                && let Some(code) = timed.finish_ending()
            {
                return Ok(code);
            }
            if let Some(status) = self.process.leader().try_wait()? {
                return Ok(os::return_code(status));
            }
            self.pass_on_halt();
            match &end {
                Some(end) => _ = end.wait(Ready::ToRead, os::PATIENCE)?,
                None => std::thread::sleep(nap),
            }
            nap = os::PATIENCE.min(nap * 5 / 4);
        }
    }
}
