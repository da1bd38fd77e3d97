//! Sending to the client, from any thread.

use std::fs::File;
use std::sync::{Mutex, PoisonError};

use serde_json::{Value, json};

use super::protocol::{DapRequest, ResponseBody};
use crate::wire;

pub struct Client {
    /// The stream, and the number of the last message.
    output: Mutex<(File, u64)>,
}

impl Client {
    pub fn new(output: File) -> Client {
        Client { output: Mutex::new((output, 0)) }
    }

    fn send(&self, mut message: Value) {
        let (output, count) = &mut *self.output.lock().unwrap_or_else(PoisonError::into_inner);
        *count += 1;
        message["seq"] = (*count).into();
        // If the client has gone, the end of its requests stops the program.
        let _ = wire::write(output, &message);
    }

    pub fn respond(&self, request: &DapRequest, answer: ResponseBody) {
        let mut message = json!({
            "type": "response",
            "request_seq": request.seq,
            "command": request.command,
            "success": answer.is_ok(),
        });
        match answer {
            Ok(body) => message["body"] = body,
            Err(reason) => (message["message"], message["body"]) = (reason.into(), json!({})),
        }
        self.send(message);
    }

    pub fn event(&self, name: &str, body: Value) {
        self.send(json!({ "type": "event", "event": name, "body": body }));
    }

    pub fn output(&self, category: &str, text: &str) {
        self.event("output", json!({ "category": category, "output": text }));
    }

    /// Shows a line from the debugger itself.
    pub fn note(&self, line: &str) {
        self.output("console", &format!("{line}\n"));
    }
}
