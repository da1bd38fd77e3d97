//! Help is written in Markdown, which not every client can show.

use serde_json::{Value, json};

/// The format in which a client takes one kind of help.
#[derive(Clone, Copy)]
pub enum HelpFormat {
    Markdown,
    PlainText,
    /// The client lists no format, and so takes only a bare string.
    Unlisted,
}

impl HelpFormat {
    /// Chooses from a client's formats, which are in order of preference.
    pub fn first_of<'a>(mut formats: impl Iterator<Item = &'a str>) -> HelpFormat {
        let known = |name: &str| match name {
            "markdown" => Some(HelpFormat::Markdown),
            "plaintext" => Some(HelpFormat::PlainText),
            _ => None,
        };
        formats.find_map(known).unwrap_or(HelpFormat::Unlisted)
    }

    /// Returns the contents of a hover, in which a bare string is read as Markdown.
    pub fn hover(self, markdown: &str) -> Value {
        match self {
            HelpFormat::Markdown => json!({ "kind": "markdown", "value": markdown }),
            HelpFormat::PlainText => {
                json!({ "kind": "plaintext", "value": without_fences(markdown) })
            }
            HelpFormat::Unlisted => markdown.into(),
        }
    }

    /// Returns the documentation of an item or signature, in which a bare string is plain text.
    pub fn documentation(self, markdown: &str) -> Value {
        match self {
            HelpFormat::Markdown => self.hover(markdown),
            HelpFormat::PlainText | HelpFormat::Unlisted => without_fences(markdown).into(),
        }
    }
}

/// A block of code, with a fence that nothing in it can close.
pub fn code(text: &str) -> String {
    let longest = text.split(|next| next != '`').map(str::len).max().unwrap_or_default();
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}rexx\n{text}\n{fence}")
}

fn without_fences(markdown: &str) -> String {
    markdown.lines().filter(|line| !line.starts_with("```")).collect::<Vec<_>>().join("\n")
}
