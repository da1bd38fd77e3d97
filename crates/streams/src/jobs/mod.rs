//! Background commands, which SPAWN starts.
//!
//! Each job is a process group, and has a stream named `<SPAWNn>` that writes to its input and
//! reads its output. Jobs that are still running when the program ends are terminated.

mod job;
mod timed_group;

use std::io;
use std::rc::Rc;
use std::time::{Duration, Instant};

use rexx_error::{Error, HaltReason, Result, error, printable};

use crate::os::{self, Ready, Signal};
use crate::stream::StreamOrigin;
use crate::{Launcher, Side, Standard, Stream, StreamResult, Streams, Unit, reason};
pub(crate) use job::{BackgroundJob, JobInput};
pub(crate) use timed_group::TimedGroup;
use timed_group::{ENDING_SIGNALS, GRACE};

/// The most bytes of a command's text that a message shows.
const TITLE_BYTES: usize = 60;

/// The background jobs of one interpreter.
#[derive(Default)]
pub(crate) struct Jobs {
    /// The jobs that may still be running.
    live: Vec<Rc<BackgroundJob>>,
    started: u64,
}

impl Jobs {
    /// Forgets the jobs that have ended.
    pub fn reap(&mut self) {
        self.live.retain(|job| job.is_running());
    }
}

/// A command that [`Streams::start_job`] has started.
pub struct JobHandle(Rc<BackgroundJob>);

impl JobHandle {
    /// Signals the command and its children, and returns whether any was running.
    pub fn signal(&self, signal: Signal) -> bool {
        self.0.signal(signal)
    }

    /// Ends the command and its children with SIGTERM, followed by SIGKILL if they do not end soon.
    /// Returns whether any was running.
    pub fn end(&self) -> bool {
        let was_running = self.0.is_running();
        end_all(std::slice::from_ref(&self.0));
        was_running
    }
}

fn end_all(jobs: &[Rc<BackgroundJob>]) {
    for signal in ENDING_SIGNALS {
        jobs.iter().for_each(|job| _ = job.signal(signal));
        wait_for_all(jobs, |_| {});
    }
}

/// Waits for all the jobs to end, but no longer than the grace period.
fn wait_for_all(jobs: &[Rc<BackgroundJob>], meanwhile: impl Fn(&BackgroundJob)) {
    let start = Instant::now();
    while start.elapsed() < GRACE
        && let Some(job) = jobs.iter().find(|job| job.is_running())
    {
        meanwhile(job);
        if job.wait(Ready::ToRead, os::PATIENCE).is_err() {
            std::thread::sleep(os::PATIENCE);
        }
    }
}

/// Returns error 5, for a job whose unread output has reached the limit.
pub(crate) fn backlog_is_full() -> Error {
    error!(5, 1, "too much of a command's output is unread; the limit is 256 MiB")
}

impl Streams {
    /// Starts a background command, and returns the name of its stream. If it cannot be started,
    /// this says so on standard error, and the job has the return code that a shell would give.
    pub fn start_job(&mut self, launcher: Launcher, text: &[u8]) -> Result<Vec<u8>> {
        self.process.permit("SPAWN")?;
        self.flush();
        self.jobs.reap();
        let title = printable(&text[..text.len().min(TITLE_BYTES)]).to_string();
        let started = self
            .command(launcher, text)
            .and_then(|command| BackgroundJob::start(title.clone(), command));
        let job = Rc::new(started.unwrap_or_else(|failure| {
            let complaint = format!("rexx: cannot run {title}: {}", reason(&failure));
            // The return code also reports the failure.
            let _ = self.standard(Standard::Error).write(Unit::Line, complaint.as_bytes());
            BackgroundJob::failed_to_start(if failure.kind() == io::ErrorKind::NotFound {
                os::NOT_FOUND
            } else {
                os::NOT_RUNNABLE
            })
        }));
        self.jobs.live.push(job.clone());
        self.jobs.started += 1;
        let name = format!("<SPAWN{}>", self.jobs.started);
        self.name_stream(name.as_bytes(), Stream::on_job(job, &name, self.shared.clone()))?;
        Ok(name.into())
    }

    /// The command whose stream has this name.
    pub fn job(&mut self, name: &[u8]) -> Option<JobHandle> {
        match &self.existing(name, Side::Read)?.origin {
            StreamOrigin::Job(job) => Some(JobHandle(job.clone())),
            _ => None,
        }
    }

    /// Closes a stream. Unlike [`Streams::close`], this also closes and discards a job's output.
    pub fn close_wholly(&mut self, name: &[u8]) -> StreamResult<()> {
        if let Some(JobHandle(job)) = self.job(name) {
            job.close_output();
            self.named(name, Side::Read).input = None;
        }
        self.close(name)
    }

    /// Waits for a command and returns its return code, or `None` if the timeout passes first. With
    /// no timeout, the command's input is closed first, since nothing more could be written to it.
    pub fn wait_for_job(
        &mut self,
        JobHandle(job): &JobHandle,
        timeout: Option<Duration>,
    ) -> Result<Option<i32>> {
        self.flush();
        if timeout.is_none() {
            job.close_input();
        }
        let start = Instant::now();
        while job.code().is_none()
            && let Some(left) = timeout.unwrap_or(Duration::MAX).checked_sub(start.elapsed())
        {
            self.shared.interrupt.check()?;
            match job.wait(Ready::ToRead, left.min(os::PATIENCE)) {
                Ok(()) => {}
                Err(_) if timeout.is_some() => std::thread::sleep(left.min(os::PATIENCE)),
                Err(_) => return Err(backlog_is_full()),
            }
        }
        self.jobs.reap();
        self.notice_outside_changes();
        Ok(job.code())
    }

    /// Sends the signal that has halted the program to the commands that run beside it.
    pub fn pass_on_halt(&mut self, reason: HaltReason) {
        self.jobs.live.iter().for_each(|job| _ = job.signal(Signal::for_halt(reason)));
    }

    /// Ends the jobs when the program ends. Each has its input closed and gets a second to finish.
    /// Any that is still running is then terminated, with a notice on standard error.
    pub fn end_jobs(&mut self) {
        let mut jobs = std::mem::take(&mut self.jobs.live);
        if jobs.is_empty() {
            return;
        }
        self.flush();
        jobs.iter().for_each(|job| job.close_input());
        wait_for_all(&jobs, BackgroundJob::discard_output);
        jobs.retain(|job| job.is_running());
        end_all(&jobs);
        for job in jobs {
            let notice = format!("rexx: ended a command that was still running: {}", job.title);
            // If standard error fails, there is nowhere to say so.
            let _ = self.standard(Standard::Error).write(Unit::Line, notice.as_bytes());
        }
    }
}
