//! Answering the client while the program is stopped.

use rexx_error::{Error, HaltReason, Location, printable};
use rexx_eval::{CallRecord, Context};
use serde_json::{Value, json};

use super::debuggee::{Hook, Pace};
use super::evaluation::{self, Failure};
use super::protocol::{Answer, Request, Scopes, StackTrace, THREAD};
use super::variables::Tree;

pub enum Reason {
    Entry,
    Step,
    Pause,
    Breakpoints(Vec<u64>),
    Exception { id: String, description: String },
}

/// Whether a command lets the program go on.
pub fn resumes(command: &str) -> bool {
    matches!(command, "continue" | "next" | "stepIn" | "stepOut" | "terminate")
}

/// Whether a command is for a stopped program.
pub fn answers(command: &str) -> bool {
    resumes(command)
        || matches!(
            command,
            "stackTrace" | "scopes" | "variables" | "setVariable" | "evaluate" | "exceptionInfo"
        )
}

pub struct Stop<'a, 'b> {
    hook: &'a Hook,
    context: &'a mut Context<'b>,
    reason: Reason,
    tree: Tree,
    /// A SIGNAL, RETURN or EXIT that was typed, and has yet to be carried out.
    transfer: Option<Error>,
}

impl<'a, 'b> Stop<'a, 'b> {
    pub fn new(hook: &'a Hook, context: &'a mut Context<'b>, reason: Reason) -> Stop<'a, 'b> {
        Stop { hook, context, reason, tree: Tree::default(), transfer: None }
    }

    /// Tells the client, and answers it until it lets the program go on.
    pub fn converse(mut self) -> Result<(), Error> {
        let (shared, depth) = (&self.hook.shared, self.context.calls().len());
        self.show_output();
        {
            let mut state = shared.state();
            (state.is_stopped, state.wants_pause) = (true, false);
        }
        shared.client.event("stopped", self.announcement());
        while let Ok(request) = self.hook.questions.recv() {
            if resumes(&request.command) {
                self.hook.pace.set(match &*request.command {
                    "next" => Pace::Step { from: depth, within: depth },
                    "stepIn" => Pace::Step { from: depth, within: usize::MAX },
                    "stepOut" => Pace::Step { from: depth, within: 0 },
                    _ => Pace::Free,
                });
                shared.client.respond(&request, Ok(json!({ "allThreadsContinued": true })));
                break;
            }
            let answer = self.answer(&request);
            shared.client.respond(&request, answer);
        }
        self.transfer.map_or(Ok(()), Err)
    }

    fn show_output(&mut self) {
        self.context.streams().flush();
        self.hook.shared.console.catch_up();
    }

    fn announcement(&self) -> Value {
        let mut body = json!({ "threadId": THREAD, "allThreadsStopped": true });
        body["reason"] = match &self.reason {
            Reason::Entry => "entry",
            Reason::Step => "step",
            Reason::Pause => "pause",
            Reason::Breakpoints(ids) => {
                body["hitBreakpointIds"] = json!(ids);
                "breakpoint"
            }
            Reason::Exception { id, description } => {
                body["text"] = format!("{id}: {description}").into();
                "exception"
            }
        }
        .into();
        body
    }

    fn answer(&mut self, request: &Request) -> Answer {
        match (&*request.command, &self.reason) {
            ("stackTrace", _) => Ok(self.stack(request.read::<Option<_>>()?.unwrap_or_default())),
            ("scopes", _) => {
                let call =
                    evaluation::call_of(self.context, Some(request.read::<Scopes>()?.frame_id))?;
                Ok(self.tree.scopes(self.context, call))
            }
            ("variables", _) => self.tree.children(self.context, &request.read()?),
            ("exceptionInfo", Reason::Exception { id, description }) => {
                Ok(json!({ "exceptionId": id, "description": description, "breakMode": "always" }))
            }
            ("evaluate", _) => {
                let asked = request.read()?;
                self.run(|context, tree| evaluation::evaluate(context, tree, &asked))
            }
            ("setVariable", _) => {
                let asked = request.read()?;
                self.run(|context, tree| evaluation::set(context, tree, &asked))
            }
            _ => Err("The program has not stopped for an error or a condition.".into()),
        }
    }

    /// Runs the user's code, which a pause request can halt.
    fn run(
        &mut self,
        work: impl FnOnce(&mut Context, &mut Tree) -> Result<Value, Failure>,
    ) -> Answer {
        self.hook.shared.state().is_evaluating = true;
        let outcome = work(self.context, &mut self.tree);
        self.hook.shared.state().is_evaluating = false;
        if self.context.interrupt().reason() == Some(HaltReason::Host) {
            self.context.interrupt().take();
        }
        self.show_output();
        match outcome {
            Err(Failure::Transfer(transfer))
                if !matches!(self.reason, Reason::Exception { .. }) =>
            {
                self.transfer = Some(transfer);
                Ok(
                    json!({ "result": "Control goes there when the program goes on.", "variablesReference": 0 }),
                )
            }
            outcome => outcome.map_err(|failure| failure.to_string()),
        }
    }

    /// The calls, innermost first. A frame's id is its depth.
    fn stack(&self, StackTrace { start_frame, levels }: StackTrace) -> Value {
        let calls = self.context.calls().enumerate().rev().skip(start_frame);
        let frames = calls.take(if levels == 0 { usize::MAX } else { levels });
        let frames: Value = frames.map(|(index, call)| self.frame(index + 1, call)).collect();
        json!({ "stackFrames": frames, "totalFrames": self.context.calls().len() })
    }

    fn frame(&self, id: usize, call: &CallRecord) -> Value {
        let name = call
            .name
            .rsplit(|&byte| std::path::is_separator(byte.into()))
            .next()
            .unwrap_or_default();
        let mut frame = json!({ "id": id, "name": printable(name), "line": 0, "column": 0 });
        if let Some(location) = &call.location
            && let Some(file) = self.hook.file(location)
        {
            let (first_line, first_column) = self.hook.shared.state().origin;
            let name = file.path.file_name().unwrap_or_default().to_string_lossy();
            frame["source"] = json!({ "name": name, "path": file.path.to_string_lossy() });
            frame["line"] = (location.line() - 1 + first_line).into();
            frame["column"] = (units_before(location) + first_column).into();
        }
        frame
    }
}

/// How many UTF-16 units come before a place on its line.
fn units_before(location: &Location) -> usize {
    let line = location.source.line_range(location.line());
    let before = line.start..(location.span.start as usize).clamp(line.start, line.end);
    String::from_utf8_lossy(&location.source.text()[before]).encode_utf16().count()
}
