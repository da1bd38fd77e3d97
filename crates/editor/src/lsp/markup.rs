//! Help is written in Markdown, which not every client can show.

use serde_json::{Value, json};

/// The places in which a client needs plain text instead of Markdown.
#[derive(Clone, Copy, Default)]
pub struct PlainTextNeeds {
    in_hover: bool,
    in_completion: bool,
}

impl PlainTextNeeds {
    pub fn for_client(capabilities: &Value) -> PlainTextNeeds {
        let lacks = |formats: &Value| {
            formats.as_array().map(|formats| formats.iter().all(|format| format != "markdown"))
        };
        let text = &capabilities["textDocument"];
        // Before clients listed their formats, a hover was Markdown and documentation was not.
        PlainTextNeeds {
            in_hover: lacks(&text["hover"]["contentFormat"]).unwrap_or(false),
            in_completion: lacks(&text["completion"]["completionItem"]["documentationFormat"])
                .unwrap_or(true),
        }
    }

    /// The result of a request, in a form that the client can show.
    pub fn adapted(self, method: &str, mut result: Value) -> Value {
        match (method, &mut result) {
            ("textDocument/hover", Value::Object(hover)) if self.in_hover => {
                let text = without_fences(&hover["contents"]);
                hover["contents"] = json!({ "kind": "plaintext", "value": text });
            }
            ("textDocument/completion", Value::Array(items)) if self.in_completion => {
                for help in items.iter_mut().filter_map(|item| item.get_mut("documentation")) {
                    *help = without_fences(help).into();
                }
            }
            _ => {}
        }
        result
    }
}

pub fn markdown(text: String) -> Value {
    json!({ "kind": "markdown", "value": text })
}

/// A block of code, with a fence that nothing in it can close.
pub fn code(text: &str) -> String {
    let longest = text.split(|next| next != '`').map(str::len).max().unwrap_or_default();
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}rexx\n{text}\n{fence}")
}

fn without_fences(markdown: &Value) -> String {
    let lines = markdown["value"].as_str().unwrap_or_default().lines();
    lines.filter(|line| !line.starts_with("```")).collect::<Vec<_>>().join("\n")
}
