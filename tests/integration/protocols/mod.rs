//! The language server and the debug adapter, as an editor talks to them.

mod capabilities;
mod debugger;
mod debugger_conventions;
mod debugger_frames;
mod debugger_stops;
mod language_server;

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use crate::common::{REXX, Sandbox};
use serde_json::Value;

/// A running server, and its messages.
pub struct Connection {
    child: Child,
    received: Receiver<Value>,
    /// Those that have come but have not been asked for.
    waiting: Vec<Value>,
}

impl Connection {
    fn start(sandbox: &Sandbox, arguments: &[&str]) -> Connection {
        let mut child =
            sandbox.command(REXX).args(arguments).stdin(Stdio::piped()).spawn().unwrap();
        let (mut output, (sender, received)) =
            (BufReader::new(child.stdout.take().unwrap()), channel());
        std::thread::spawn(move || {
            let mut header = String::new();
            while output.read_line(&mut header).unwrap() > 0 {
                let length = header.strip_prefix("Content-Length: ").unwrap().trim_end();
                let mut body = vec![0; length.parse::<usize>().unwrap() + 2];
                output.read_exact(&mut body).unwrap();
                _ = sender.send(serde_json::from_slice(&body).unwrap());
                header.clear();
            }
        });
        Connection { child, received, waiting: Vec::new() }
    }

    fn send_bytes(&mut self, bytes: impl AsRef<[u8]>) {
        self.child.stdin.as_mut().unwrap().write_all(bytes.as_ref()).unwrap();
    }

    fn send(&mut self, body: impl ToString) {
        let body = body.to_string();
        self.send_bytes(format!("Content-Length: {}\r\n\r\n{body}", body.len()));
    }

    /// The first message that passes the test.
    #[track_caller]
    fn receive(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(index) = self.waiting.iter().position(&is_wanted) {
                return self.waiting.remove(index);
            }
            match self.received.recv_timeout(Duration::from_secs(60)) {
                Ok(message) => self.waiting.push(message),
                Err(failure) => panic!("{failure}, after {:#?}", self.waiting),
            }
        }
    }

    /// Ends the server's input, waits for it, and gives its exit status.
    fn status(&mut self) -> Option<i32> {
        drop(self.child.stdin.take());
        crate::common::children::status_of(&mut self.child).code()
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

/// One field of each item of a list.
fn each(list: &Value, field: &str) -> Value {
    list.as_array().unwrap().iter().map(|item| item[field].clone()).collect()
}

/// The URI of a file in the sandbox's directory `a b`.
fn spaced_uri(sandbox: &Sandbox, name: &str) -> String {
    let folder = sandbox.path("").display().to_string();
    let folder = folder.replace('\\', "/").replace(':', "%3A");
    format!("file:///{}/a%20b/{name}", folder.trim_matches('/'))
}
