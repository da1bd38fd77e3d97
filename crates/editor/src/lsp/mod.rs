//! The language server. It reads programs and never runs them.

mod capabilities;
mod completion;
mod diagnostics;
mod document;
mod formatting;
mod hover;
mod markup;
mod navigation;
mod outline;
mod positions;
mod protocol;
mod semantic_tokens;
mod server;
mod settings;
mod signature;

use std::io::{self, BufReader, Read, Write};
use std::sync::mpsc;

pub use settings::ServerSettings;

use crate::wire;
use server::Server;

/// Answers a client until it leaves, and tells whether it asked for a shutdown first.
pub fn serve(
    input: impl Read + Send + 'static,
    mut output: impl Write,
    settings: ServerSettings,
) -> io::Result<bool> {
    let (sender, messages) = mpsc::channel();
    std::thread::Builder::new().spawn(move || {
        let mut input = BufReader::new(input);
        std::iter::from_fn(|| wire::read(&mut input)).try_for_each(|message| sender.send(message))
    })?;
    let mut server = Server::new(settings);
    rexx_parser::with_room(|| {
        while !server.has_exited() {
            // Diagnostics are published only when no message is waiting, since the next one may
            // change the text again.
            let waiting = messages.try_recv();
            if waiting.is_err() {
                server.diagnostics().iter().try_for_each(|one| wire::write(&mut output, one))?;
            }
            let Ok(message) = waiting.or_else(|_| messages.recv()) else { break };
            server.receive(message).iter().try_for_each(|reply| wire::write(&mut output, reply))?;
        }
        Ok(server.is_shut_down())
    })
}
