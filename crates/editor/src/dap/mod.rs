//! The debug adapter. The program runs on the caller's thread, and answers questions while it is
//! stopped. Another thread reads the client's requests, and two pass the program's output on.

mod breakpoints;
mod client;
mod console;
mod debuggee;
mod evaluation;
mod hook;
mod places;
mod protocol;
mod requests;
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
use debuggee::Hook;
use requests::Receiver;
use state::Shared;

/// Serves the client on this process's standard input and output, which the program and its
/// commands no longer have. `run` runs the program in a session, reports any error as the command
/// would, and gives the exit status.
pub fn serve(setup: Setup, run: impl FnOnce(&mut Session, &Launch) -> i32) -> io::Result<()> {
    let (input, output) = console::take_conversation()?;
    let client = Arc::new(Client::new(output));
    let console = Arc::new(Console::open(&client)?);
    let shared = Arc::new(Shared::new(client, console, setup));
    let ((launches, launched), (questions, asked)) = (mpsc::channel(), mpsc::channel());
    let receiver = Receiver::new(shared.clone(), launches, questions);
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
            session.attach(Rc::new(Hook::new(shared.clone(), asked, launch.stop_on_entry)));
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
