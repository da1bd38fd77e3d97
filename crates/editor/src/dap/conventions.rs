//! The client's conventions for paths, lines and columns, and the fields that it takes.

use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde_json::Value;

use crate::uri;

#[derive(Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum PathFormat {
    #[default]
    Path,
    Uri,
}

/// The arguments of the `initialize` request.
#[derive(Clone, Copy, Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Conventions {
    lines_start_at1: Option<bool>,
    columns_start_at1: Option<bool>,
    path_format: Option<PathFormat>,
    supports_variable_type: Option<bool>,
}

impl Conventions {
    /// Returns the client's number for the first line: 0 or 1.
    pub fn first_line(self) -> usize {
        self.lines_start_at1.unwrap_or(true).into()
    }

    /// Returns the client's number for the first column: 0 or 1.
    pub fn first_column(self) -> usize {
        self.columns_start_at1.unwrap_or(true).into()
    }

    fn uses_uris(self) -> bool {
        self.path_format == Some(PathFormat::Uri)
    }

    /// Returns the client's name for a file with an absolute path.
    pub fn name_of(self, path: &Path) -> String {
        if self.uses_uris() { uri::of(path) } else { path.to_string_lossy().into_owned() }
    }

    /// Returns the file that the client names. A client that uses URIs may still give a path, since
    /// the user writes the launch settings.
    pub fn path_of(self, name: &Path) -> Result<PathBuf, String> {
        let is_uri = |name: &&str| name.starts_with("file:") || name.contains("://");
        match name.to_str().filter(|name| self.uses_uris() && is_uri(name)) {
            Some(name) => uri::path(name).ok_or(format!("{name} is not a file on this machine.")),
            None => Ok(name.to_owned()),
        }
    }

    /// Removes the types from the body of a response about variables, unless the client takes them.
    pub fn adapt_variables(self, body: &mut Value) {
        if self.supports_variable_type == Some(true) {
            return;
        }
        let remove_type = |row: &mut Value| _ = row.as_object_mut().map(|row| row.remove("type"));
        remove_type(body);
        if let Some(Value::Array(rows)) = body.get_mut("variables") {
            rows.iter_mut().for_each(remove_type);
        }
    }
}
