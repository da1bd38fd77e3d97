//! The thread that reads requests. It answers those that need no stopped program.

use std::io::BufRead;
use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

use rexx_error::HaltReason;
use rexx_streams::reason;
use serde::Deserialize;
use serde_json::{Value, json};

use super::protocol::{
    DapRequest, Evaluate, Launch, ResponseBody, SetBreakpoints, SetExceptionBreakpoints, THREAD,
};
use super::source_map::SourceMap;
use super::state::AdapterState;
use super::{breakpoints, stop};
use crate::wire;

/// How long a program that has been abandoned gets to end by itself.
const GRACE: Duration = Duration::from_secs(3);

/// What is typed in the debug console for the end of the input.
const END_OF_INPUT: &str = "^D";

pub struct RequestReader {
    shared: Arc<AdapterState>,
    launches: Sender<Launch>,
    /// Carries requests to the program's thread while it is stopped.
    forwarded_requests: Sender<DapRequest>,
    /// The program, from the launch request until it is started.
    launch: Option<Launch>,
    is_launched: bool,
    is_configured: bool,
}

impl RequestReader {
    pub fn new(
        shared: Arc<AdapterState>,
        launches: Sender<Launch>,
        forwarded_requests: Sender<DapRequest>,
    ) -> RequestReader {
        RequestReader {
            shared,
            launches,
            forwarded_requests,
            launch: None,
            is_launched: false,
            is_configured: false,
        }
    }

    /// Serves until the client leaves, and then sees that the program ends.
    pub fn listen(mut self, mut input: impl BufRead) {
        let mut disconnect = None;
        while disconnect.is_none()
            && let Some(message) = wire::read(&mut input)
        {
            match read_request(message) {
                Ok(request) if request.command == "disconnect" => disconnect = Some(request),
                Ok(request) => self.receive(request),
                Err((request, reason)) => self.shared.client.respond(&request, Err(reason)),
            }
        }
        let RequestReader { shared, launches, forwarded_requests, .. } = self;
        shared.state().is_abandoned = true;
        shared.state().halt(HaltReason::Terminated);
        drop((launches, forwarded_requests));
        let start = Instant::now();
        while !shared.state().has_ended && start.elapsed() < GRACE {
            std::thread::sleep(Duration::from_millis(5));
        }
        disconnect.iter().for_each(|request| shared.client.respond(request, Ok(json!({}))));
        if !shared.state().has_ended {
            std::process::exit(1);
        }
    }

    fn receive(&mut self, request: DapRequest) {
        let (shared, done) = (self.shared.clone(), Ok(json!({})));
        let answer = match &*request.command {
            "initialize" => match request.read::<Option<_>>() {
                Ok(conventions) => {
                    shared.state().conventions = conventions.unwrap_or_default();
                    shared.client.respond(&request, Ok(capabilities()));
                    return shared.client.event("initialized", json!({}));
                }
                Err(reason) => Err(reason),
            },
            "launch" => request.read().and_then(|launch| self.prepare(launch)).and(done),
            "configurationDone" => {
                self.is_configured = true;
                done
            }
            "setBreakpoints" => request.read().map(|SetBreakpoints { source, breakpoints }| {
                let conventions = shared.state().conventions;
                let path = conventions.path_of(&source.path);
                let file = path.and_then(|path| SourceMap::read(&path, &shared.setup));
                shared.state().breakpoints.set(&file, breakpoints, conventions.first_line())
            }),
            "setExceptionBreakpoints" => {
                request.read().map(|SetExceptionBreakpoints { filters }| {
                    shared.state().breakpoints.set_filters(filters)
                })
            }
            "threads" => Ok(json!({ "threads": [{ "id": THREAD, "name": "main" }] })),
            "pause" => {
                shared.client.respond(&request, done);
                let mut state = shared.state();
                state.wants_pause = !state.is_stopped;
                if state.is_evaluating {
                    state.halt(HaltReason::Host);
                }
                return;
            }
            "terminate" => {
                shared.state().halt(HaltReason::Terminated);
                return self.ask(request, done);
            }
            "evaluate" if let Some(line) = self.input_in(&request) => self.type_line(&line),
            command if stop::answers(command) => {
                return self.ask(request, Err("The program is not stopped.".into()));
            }
            command => Err(format!("{command} is not supported.")),
        };
        shared.client.respond(&request, answer);
        if let Some(launch) = self.launch.take_if(|_| self.is_configured) {
            // The send fails only if the program's thread is gone, in which case the process is
            // ending.
            let _ = self.launches.send(launch);
        }
    }

    fn prepare(&mut self, mut launch: Launch) -> Result<(), String> {
        if self.is_launched {
            return Err("A program has been launched already.".into());
        }
        let conventions = self.shared.state().conventions;
        for path in
            [&mut launch.program].into_iter().chain(&mut launch.cwd).chain(&mut launch.input)
        {
            *path = conventions.path_of(path)?;
        }
        let failed =
            |path: &std::path::Path, failure| format!("{}: {}", path.display(), reason(&failure));
        if let Some(directory) = launch.cwd.as_ref().filter(|path| !path.as_os_str().is_empty()) {
            std::env::set_current_dir(directory).map_err(|failure| failed(directory, failure))?;
        }
        launch.program.metadata().map_err(|failure| failed(&launch.program, failure))?;
        if let Some(path) = &launch.input {
            self.shared.console.read_from(path).map_err(|failure| failed(path, failure))?;
        }
        (self.launch, self.is_launched) = (Some(launch), true);
        Ok(())
    }

    /// Passes a request to the program if that is stopped, and otherwise gives this answer.
    fn ask(&self, request: DapRequest, otherwise: ResponseBody) {
        let mut state = self.shared.state();
        if !state.is_stopped {
            drop(state);
            return self.shared.client.respond(&request, otherwise);
        }
        state.is_stopped = !stop::resumes(&request.command);
        // A stopped program is waiting on this channel, so the send succeeds.
        let _ = self.forwarded_requests.send(request);
    }

    /// Returns the line of program input that a request holds, if any. Text typed while the program
    /// runs is input. While it is stopped, only `^D` and text after a `<` are input.
    fn input_in(&self, request: &DapRequest) -> Option<String> {
        let typed = request.read::<Evaluate>().ok().filter(Evaluate::is_typed)?.expression;
        match self.shared.state().is_stopped {
            true if typed != END_OF_INPUT => typed
                .strip_prefix('<')
                .map(|line| line.strip_prefix(' ').unwrap_or(line).to_owned()),
            _ => Some(typed),
        }
    }

    fn type_line(&self, line: &str) -> ResponseBody {
        match self.shared.console.type_line(Some(line).filter(|&line| line != END_OF_INPUT)) {
            true => Ok(json!({ "result": "", "variablesReference": 0 })),
            false => Err("The program does not read from this console.".into()),
        }
    }
}

/// Parses a request. On failure, returns enough of the request to respond to, and the reason.
fn read_request(message: wire::Received) -> Result<DapRequest, (DapRequest, String)> {
    let remains = |message: &Value| DapRequest {
        seq: message["seq"].as_u64().unwrap_or_default(),
        command: message["command"].as_str().unwrap_or_default().to_owned(),
        arguments: Value::Null,
    };
    let message = message.map_err(|reason| (remains(&Value::Null), reason))?;
    DapRequest::deserialize(&message)
        .map_err(|fault| (remains(&message), format!("the message is not a request: {fault}")))
}

fn capabilities() -> Value {
    json!({
        "exceptionBreakpointFilters": breakpoints::filters(),
        "supportsClipboardContext": true,
        "supportsConditionalBreakpoints": true,
        "supportsConfigurationDoneRequest": true,
        "supportsDelayedStackTraceLoading": true,
        "supportsEvaluateForHovers": true,
        "supportsExceptionInfoRequest": true,
        "supportsHitConditionalBreakpoints": true,
        "supportsLogPoints": true,
        "supportsSetVariable": true,
        "supportsTerminateRequest": true,
    })
}
