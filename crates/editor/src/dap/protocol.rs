//! The parts of the protocol's requests that the adapter reads. Other fields are ignored.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::Deserialize;
use serde_json::Value;

/// The only thread.
pub const THREAD: u32 = 1;

/// The body of a response, or why there is none.
pub type ResponseBody = Result<Value, String>;

#[derive(Deserialize)]
pub struct DapRequest {
    pub seq: u64,
    pub command: String,
    #[serde(default)]
    pub arguments: Value,
}

impl DapRequest {
    /// The arguments, as the type that the command takes.
    pub fn read<'a, T: Deserialize<'a>>(&'a self) -> Result<T, String> {
        T::deserialize(&self.arguments).map_err(|fault| format!("wrong arguments: {fault}"))
    }
}

/// What to run.
#[derive(Clone, Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Launch {
    /// The script.
    pub program: PathBuf,
    /// Its arguments.
    #[serde(default)]
    pub args: Vec<String>,
    pub(super) cwd: Option<PathBuf>,
    /// Environment variables to set, or to remove if they have no value.
    #[serde(default)]
    pub(super) env: BTreeMap<String, Option<String>>,
    /// A file to be its standard input, in place of the debug console.
    pub(super) input: Option<PathBuf>,
    #[serde(default)]
    pub(super) stop_on_entry: bool,
    #[serde(default)]
    pub(super) no_debug: bool,
}

#[derive(Deserialize)]
pub struct SetBreakpoints {
    pub source: SourceFile,
    #[serde(default)]
    pub breakpoints: Vec<SourceBreakpoint>,
}

#[derive(Deserialize)]
pub struct SourceFile {
    pub path: PathBuf,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct SourceBreakpoint {
    pub line: u32,
    pub condition: Option<String>,
    pub hit_condition: Option<String>,
    pub log_message: Option<String>,
}

#[derive(Deserialize)]
pub struct SetExceptionBreakpoints {
    pub filters: Vec<String>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct StackTrace {
    pub start_frame: usize,
    pub levels: usize,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Scopes {
    pub frame_id: usize,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Variables {
    pub variables_reference: usize,
    pub filter: Option<String>,
    pub start: Option<usize>,
    pub count: Option<usize>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct SetVariable {
    pub variables_reference: usize,
    pub name: String,
    pub value: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Evaluate {
    pub expression: String,
    pub frame_id: Option<usize>,
    pub context: Option<String>,
}

impl Evaluate {
    /// Whether it was typed in the debug console.
    pub fn is_typed(&self) -> bool {
        self.context.as_deref() == Some("repl")
    }
}
