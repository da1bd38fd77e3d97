//! The parts of the protocol's messages that the server reads. Other fields are ignored.

use serde::{Deserialize, Serialize};
use serde_json::Value;

/// Why a request failed.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct ResponseError {
    pub code: ErrorCode,
    pub message: String,
}

/// The numbers that JSON-RPC and the protocol give to failures.
#[derive(Clone, Copy, Debug)]
pub enum ErrorCode {
    NotJson = -32700,
    InvalidRequest = -32600,
    NoSuchMethod = -32601,
    InvalidParameters = -32602,
    NotInitialized = -32002,
    RequestFailed = -32803,
}

impl ErrorCode {
    pub fn with_message(self, message: impl ToString) -> ResponseError {
        ResponseError { code: self, message: message.to_string() }
    }
}

/// The result of a request.
pub type RequestResult = Result<Value, ResponseError>;

/// The parameters of a message, as the type that its method takes.
pub fn parameters<'a, T: Deserialize<'a>>(given: &'a Value) -> Result<T, ResponseError> {
    T::deserialize(given).map_err(|fault| ErrorCode::InvalidParameters.with_message(fault))
}

/// A place between two characters. Both numbers count from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Position {
    pub line: u32,
    pub character: u32,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Range {
    pub start: Position,
    pub end: Position,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct DocumentParameters {
    pub text_document: TextDocument,
}

#[derive(Deserialize)]
pub struct TextDocument {
    pub uri: String,
    pub version: Option<i64>,
    pub text: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct ChangeParameters {
    pub content_changes: Vec<Change>,
}

/// New text for a range, or for the whole document.
#[derive(Deserialize)]
pub struct Change {
    pub range: Option<Range>,
    pub text: String,
}

#[derive(Deserialize)]
pub struct PositionParameters {
    pub position: Position,
}

#[derive(Deserialize)]
pub struct CodeActionParameters {
    pub range: Range,
    #[serde(default)]
    pub context: CodeActionContext,
}

#[derive(Default, Deserialize)]
pub struct CodeActionContext {
    /// The kinds of action that are wanted, if not all are.
    pub only: Option<Vec<String>>,
}

#[derive(Deserialize)]
pub struct CommandParameters {
    pub command: String,
    #[serde(default)]
    pub arguments: Vec<Value>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct RenameParameters {
    pub new_name: String,
}
