//! Answering the client while the program is stopped.

use rexx_error::{Error, HaltReason, Location, printable};
use rexx_eval::{CallRecord, Context};
use serde_json::{Value, json};

use super::debuggee::{Debuggee, RunMode};
use super::evaluation::{self, EvaluationError};
use super::protocol::{DapRequest, ResponseBody, Scopes, StackTrace, THREAD};
use super::variables::VariableTree;

pub enum StopReason {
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

/// One stop of the program, from the `stopped` event until it resumes.
pub struct StoppedProgram<'a, 'b> {
    debuggee: &'a Debuggee,
    context: &'a mut Context<'b>,
    reason: StopReason,
    tree: VariableTree,
    /// A SIGNAL, RETURN or EXIT that was typed, and has yet to be carried out.
    transfer: Option<Error>,
}

impl<'a, 'b> StoppedProgram<'a, 'b> {
    pub fn new(
        debuggee: &'a Debuggee,
        context: &'a mut Context<'b>,
        reason: StopReason,
    ) -> StoppedProgram<'a, 'b> {
        StoppedProgram { debuggee, context, reason, tree: VariableTree::default(), transfer: None }
    }

    /// Sends the `stopped` event, and answers requests until the client resumes the program.
    pub fn converse(mut self) -> Result<(), Error> {
        let (shared, depth) = (&self.debuggee.shared, self.context.calls().len());
        self.show_output();
        {
            let mut state = shared.state();
            (state.is_stopped, state.wants_pause) = (true, false);
        }
        shared.client.event("stopped", self.announcement());
        while let Ok(request) = self.debuggee.forwarded_requests.recv() {
            if resumes(&request.command) {
                self.debuggee.run_mode.set(match &*request.command {
                    "next" => RunMode::Step { from: depth, within: depth },
                    "stepIn" => RunMode::Step { from: depth, within: usize::MAX },
                    "stepOut" => RunMode::Step { from: depth, within: 0 },
                    _ => RunMode::Free,
                });
                shared.client.respond(&request, Ok(json!({ "allThreadsContinued": true })));
                break;
            }
            let mut answer = self.answer(&request);
            let conventions = shared.state().conventions;
            answer.iter_mut().for_each(|body| conventions.adapt_variables(body));
            shared.client.respond(&request, answer);
        }
        self.transfer.map_or(Ok(()), Err)
    }

    fn show_output(&mut self) {
        self.context.streams().flush();
        self.debuggee.shared.console.catch_up();
    }

    fn announcement(&self) -> Value {
        let mut body = json!({ "threadId": THREAD, "allThreadsStopped": true });
        body["reason"] = match &self.reason {
            StopReason::Entry => "entry",
            StopReason::Step => "step",
            StopReason::Pause => "pause",
            StopReason::Breakpoints(ids) => {
                body["hitBreakpointIds"] = json!(ids);
                "breakpoint"
            }
            StopReason::Exception { id, description } => {
                body["text"] = format!("{id}: {description}").into();
                "exception"
            }
        }
        .into();
        body
    }

    fn answer(&mut self, request: &DapRequest) -> ResponseBody {
        match (&*request.command, &self.reason) {
            ("stackTrace", _) => Ok(self.stack(request.read::<Option<_>>()?.unwrap_or_default())),
            ("scopes", _) => {
                let call =
                    evaluation::call_of(self.context, Some(request.read::<Scopes>()?.frame_id))?;
                Ok(self.tree.scopes(self.context, call))
            }
            ("variables", _) => self.tree.children(self.context, &request.read()?),
            ("exceptionInfo", StopReason::Exception { id, description }) => {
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
        work: impl FnOnce(&mut Context, &mut VariableTree) -> Result<Value, EvaluationError>,
    ) -> ResponseBody {
        self.debuggee.shared.state().is_evaluating = true;
        let outcome = work(self.context, &mut self.tree);
        self.debuggee.shared.state().is_evaluating = false;
        if self.context.interrupt().reason() == Some(HaltReason::Host) {
            self.context.interrupt().take();
        }
        self.show_output();
        match outcome {
            Err(EvaluationError::Transfer(transfer))
                if !matches!(self.reason, StopReason::Exception { .. }) =>
            {
                self.transfer = Some(transfer);
                let result = "This takes effect when the program resumes.";
                Ok(json!({ "result": result, "variablesReference": 0 }))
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
            && let Some(file) = self.debuggee.file(location)
        {
            let conventions = self.debuggee.shared.state().conventions;
            let name = file.path.file_name().unwrap_or_default().to_string_lossy();
            frame["source"] = json!({ "name": name, "path": conventions.name_of(&file.path) });
            frame["line"] = (location.line() - 1 + conventions.first_line()).into();
            frame["column"] = (units_before(location) + conventions.first_column()).into();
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
