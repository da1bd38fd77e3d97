//! The debug adapter. The program runs on the caller's thread, and answers questions while it is
//! stopped. Another thread reads the client's requests, and two pass the program's output on.

mod breakpoints;
mod client;
mod console;
mod conventions;
mod debuggee;
mod evaluation;
mod hook;
mod protocol;
mod requests;
mod source_map;
mod state;
mod stop;
mod variables;

use std::io::{self, BufReader};
use std::rc::Rc;
use std::sync::{Arc, mpsc};

use rexx_eval::Session;
use serde_json::json;

pub use protocol::Launch;

use crate::setup::Setup;
use client::Client;
use console::Console;
use debuggee::Debuggee;
use requests::RequestReader;
use state::AdapterState;

/// Serves the client on this process's standard input and output, which the program and its
/// commands no longer have. `run` runs the program in a session, reports any error as the command
/// would, and gives the exit status.
pub fn serve(setup: Setup, run: impl FnOnce(&mut Session, &Launch) -> i32) -> io::Result<()> {
    let (input, output) = console::take_protocol_streams()?;
    let client = Arc::new(Client::new(output));
    let console = Arc::new(Console::open(&client)?);
    let shared = Arc::new(AdapterState::new(client, console, setup));
    let ((launches, launched), (forwarded_requests, asked)) = (mpsc::channel(), mpsc::channel());
    let receiver = RequestReader::new(shared.clone(), launches, forwarded_requests);
    let listener = std::thread::Builder::new().spawn(|| receiver.listen(BufReader::new(input)))?;
    if let Ok(launch) = launched.recv() {
        let mut session = Session::new(shared.setup.registry, shared.setup.unicode);
        shared.state().interrupt = Some(session.interrupt().clone());
        for (name, value) in &launch.env {
            let value = value.as_deref().map(str::as_bytes);
            if !matches!(session.streams().process.set_variable(name.as_bytes(), value), Ok(true)) {
                shared.client.note(&format!("The environment variable {name:?} cannot be set."));
            }
        }
        if !launch.no_debug {
            session.attach(Rc::new(Debuggee::new(shared.clone(), asked, launch.stop_on_entry)));
        }
        let status = run(&mut session, &launch);
        shared.console.catch_up();
        shared.client.event("exited", json!({ "exitCode": status }));
        shared.client.event("terminated", json!({}));
    }
    drop(launched);
    shared.state().has_ended = true;
    listener.join().map_err(|_| io::Error::other("the requests could not be read"))
}
