//! The server's lifecycle and open documents, and the dispatch of each request to its handler.

use std::collections::BTreeMap;
use std::rc::Rc;

use serde_json::{Value, json};

use super::capabilities::{APPLY_FIX, ClientCapabilities, FixForm};
use super::document::{Analysis, Document};
use super::protocol::{
    ChangeParameters, CommandParameters, DocumentParameters, ErrorCode, RequestResult,
    ResponseError, parameters,
};
use super::settings::ServerSettings;
use super::{
    completion, diagnostics, formatting, hover, navigation, outline, semantic_tokens, signature,
};
use crate::wire::Received;

/// The protocol's number for a log message that reports an error.
const LOG_ERROR: u8 = 1;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Lifecycle {
    New,
    Running,
    ShutDown,
}

pub struct Server {
    settings: Rc<ServerSettings>,
    stage: Lifecycle,
    has_exited: bool,
    client: Rc<ClientCapabilities>,
    documents: BTreeMap<String, Document>,
    /// The server's own request, which goes out before its next reply.
    outgoing_request: Option<Value>,
    requests_sent: u64,
}

impl Server {
    pub fn new(settings: ServerSettings) -> Server {
        Server {
            settings: Rc::new(settings),
            stage: Lifecycle::New,
            has_exited: false,
            client: Rc::new(ClientCapabilities::read(&Value::Null)),
            documents: BTreeMap::new(),
            outgoing_request: None,
            requests_sent: 0,
        }
    }

    pub fn has_exited(&self) -> bool {
        self.has_exited
    }

    pub fn is_shut_down(&self) -> bool {
        self.stage == Lifecycle::ShutDown
    }

    /// Acts on a message, and gives what is to be sent back.
    pub fn receive(&mut self, message: Received) -> Vec<Value> {
        let answer = self.answer(message);
        self.outgoing_request.take().into_iter().chain(answer).collect()
    }

    fn answer(&mut self, message: Received) -> Option<Value> {
        let message = match message {
            Ok(message) => message,
            Err(fault) => {
                return Some(reply(&Value::Null, Err(ErrorCode::NotJson.with_message(fault))));
            }
        };
        let invalid = |reason: &str| Err(ErrorCode::InvalidRequest.with_message(reason));
        match (message.get("id"), message["method"].as_str()) {
            (Some(id @ (Value::Number(_) | Value::String(_))), Some(method)) => {
                Some(reply(id, self.request(method, &message["params"])))
            }
            (None, Some(method)) => {
                self.notice(method, &message["params"]).unwrap_or_else(|failure| {
                    let message = format!("{method}: {}", failure.message);
                    Some(notification(
                        "window/logMessage",
                        json!({ "type": LOG_ERROR, "message": message }),
                    ))
                })
            }
            // This is a response. The server's only request is to apply an edit, and the client
            // reports a failure of that itself.
            (Some(_), None) if message.get("result").or(message.get("error")).is_some() => None,
            (Some(id @ (Value::Number(_) | Value::String(_))), None) => {
                Some(reply(id, invalid("the request has no method")))
            }
            _ => Some(reply(&Value::Null, invalid("the message is not a request"))),
        }
    }

    /// The reports on the documents that have changed since the last ones.
    pub fn diagnostics(&mut self) -> Vec<Value> {
        let mut reports = Vec::new();
        for (uri, document) in &mut self.documents {
            if std::mem::take(&mut document.is_unchecked) {
                let found = document.analysis(&self.settings).map_or(json!([]), diagnostics::all);
                let version = document.version.filter(|_| self.client.takes_diagnostic_versions);
                reports.push(published(uri, version, found));
            }
        }
        reports
    }

    fn request(&mut self, method: &str, given: &Value) -> RequestResult {
        let answer: fn(&Analysis, &Value) -> RequestResult =
            match (self.stage, method) {
                (Lifecycle::New, "initialize") => return Ok(self.initialize(given)),
                (Lifecycle::New, _) => {
                    return Err(ErrorCode::NotInitialized
                        .with_message("initialize must be the first request"));
                }
                (Lifecycle::ShutDown, _) | (_, "initialize") => {
                    return Err(ErrorCode::InvalidRequest
                        .with_message(format!("it is too late to {method}")));
                }
                (_, "shutdown") => {
                    self.documents.clear();
                    self.stage = Lifecycle::ShutDown;
                    return Ok(Value::Null);
                }
                (_, "workspace/executeCommand") if self.client.fix_form == FixForm::Command => {
                    return self.apply_fix(given);
                }
                (_, "textDocument/formatting") => {
                    let document = self.document(given)?;
                    return formatting::edits(document.text(), document.analysis(&self.settings)?);
                }
                (_, "textDocument/codeAction") => diagnostics::fixes,
                (_, "textDocument/completion") => completion::complete,
                (_, "textDocument/definition") => navigation::definition,
                (_, "textDocument/documentHighlight") => navigation::highlights,
                (_, "textDocument/documentSymbol") => outline::symbols,
                (_, "textDocument/foldingRange") => outline::folds,
                (_, "textDocument/hover") => hover::hover,
                (_, "textDocument/prepareRename") => navigation::prepare_rename,
                (_, "textDocument/references") => navigation::references,
                (_, "textDocument/rename") => navigation::rename,
                (_, "textDocument/semanticTokens/full") => semantic_tokens::tokens,
                (_, "textDocument/signatureHelp") => signature::help,
                _ => {
                    return Err(
                        ErrorCode::NoSuchMethod.with_message(format!("{method} is not supported"))
                    );
                }
            };
        answer(self.document(given)?.analysis(&self.settings)?, given)
    }

    /// Asks the client to apply the edit that is the argument of a quick fix's command.
    fn apply_fix(&mut self, given: &Value) -> RequestResult {
        let CommandParameters { command, arguments } = parameters(given)?;
        let (APPLY_FIX, [edit @ Value::Object(_)]) = (&*command, &arguments[..]) else {
            let message = format!("the only command is {APPLY_FIX}, which takes one edit");
            return Err(ErrorCode::InvalidParameters.with_message(message));
        };
        let mut request = notification("workspace/applyEdit", json!({ "edit": edit }));
        self.requests_sent += 1;
        request["id"] = self.requests_sent.into();
        self.outgoing_request = Some(request);
        Ok(Value::Null)
    }

    fn document(&self, given: &Value) -> Result<&Document, ResponseError> {
        let uri = parameters::<DocumentParameters>(given)?.text_document.uri;
        self.documents.get(&uri).ok_or_else(|| not_open(&uri))
    }

    fn initialize(&mut self, given: &Value) -> Value {
        self.client = Rc::new(ClientCapabilities::read(&given["capabilities"]));
        self.stage = Lifecycle::Running;
        json!({
            "serverInfo": { "name": "rexx", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": self.client.offer(),
        })
    }

    fn notice(&mut self, method: &str, given: &Value) -> Result<Option<Value>, ResponseError> {
        let about = || parameters::<DocumentParameters>(given).map(|about| about.text_document);
        match method {
            "exit" => self.has_exited = true,
            _ if self.stage != Lifecycle::Running => {}
            "textDocument/didOpen" => {
                let opened = about()?;
                let text =
                    opened.text.ok_or(ErrorCode::InvalidParameters.with_message("no text"))?;
                let document =
                    Document::new(opened.uri.clone(), text, opened.version, self.client.clone());
                self.documents.insert(opened.uri, document);
            }
            "textDocument/didChange" => {
                let (changed, changes) = (about()?, parameters::<ChangeParameters>(given)?);
                let document =
                    self.documents.get_mut(&changed.uri).ok_or(not_open(&changed.uri))?;
                changes.content_changes.into_iter().for_each(|change| document.change(change));
                document.version = changed.version;
            }
            "textDocument/didClose" => {
                let uri = about()?.uri;
                return Ok(self.documents.remove(&uri).map(|_| published(&uri, None, json!([]))));
            }
            // The file may be an external routine that an open document calls, so every analysis is
            // discarded.
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {
                self.documents.values_mut().for_each(Document::forget)
            }
            _ => {}
        }
        Ok(None)
    }
}

fn not_open(uri: &str) -> ResponseError {
    ErrorCode::InvalidParameters.with_message(format!("{uri} is not open"))
}

fn reply(id: &Value, answer: RequestResult) -> Value {
    let mut message = json!({ "jsonrpc": "2.0", "id": id });
    match answer {
        Ok(result) => message["result"] = result,
        Err(ResponseError { code, message: text }) => {
            message["error"] = json!({ "code": code as i32, "message": text })
        }
    }
    message
}

fn notification(method: &str, parameters: Value) -> Value {
    let mut message = json!({ "jsonrpc": "2.0", "method": method });
    message["params"] = parameters;
    message
}

fn published(uri: &str, version: Option<i64>, diagnostics: Value) -> Value {
    let mut report = json!({ "uri": uri });
    report["diagnostics"] = diagnostics;
    version.into_iter().for_each(|version| report["version"] = version.into());
    notification("textDocument/publishDiagnostics", report)
}
