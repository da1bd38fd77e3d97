//! Splits a CMS command into its operands and options.

use rexx_runtime::RunningProgram;
use rexx_runtime::words::upper;

use crate::console;
use crate::failure::{CommandResult, invalid, unsupported};
use crate::files::FileId;
use crate::words::keyword_among;

/// A command's operands in upper case, and the options after its parenthesis.
pub(super) struct CmsOperands {
    pub operands: Vec<String>,
    /// The full name of each option, with its value if it takes one.
    options: Vec<(String, String)>,
}

impl CmsOperands {
    /// Parses a command whose options are among `flags`, which take no value, and `with_values`.
    pub fn read(text: &[u8], flags: &str, with_values: &str) -> CommandResult<CmsOperands> {
        let text = upper(text);
        let (operands, written) = text.split_once('(').unwrap_or((&text, ""));
        let mut words = written.split([' ', '\t', ')']).filter(|word| !word.is_empty());
        let mut options = Vec::new();
        while let Some(word) = words.next() {
            options.push(match (keyword_among(word, flags), keyword_among(word, with_values)) {
                (Some(flag), _) => (flag, String::new()),
                (_, Some(option)) => match words.next() {
                    Some(value) => (option, value.into()),
                    None => return invalid(format!("{option} needs a value")),
                },
                _ => return unsupported(format!("the option {word}")),
            });
        }
        Ok(CmsOperands {
            operands: operands.split_ascii_whitespace().map(String::from).collect(),
            options,
        })
    }

    pub fn get(&self, option: &str) -> Option<&str> {
        self.options.iter().rfind(|(name, _)| name == option).map(|(_, value)| value.as_str())
    }

    pub fn has(&self, option: &str) -> bool {
        self.get(option).is_some()
    }

    /// Returns whichever of some mutually exclusive options was given last.
    pub fn choice(&self, names: &str) -> Option<&str> {
        self.options
            .iter()
            .rev()
            .map(|(name, _)| name.as_str())
            .find(|name| names.split(' ').any(|n| n == *name))
    }

    /// Returns the one file that the operands name. Its mode is `usual_mode` if they give none.
    pub fn file(&self, usual_mode: &str) -> CommandResult<FileId> {
        match &self.operands[..] {
            [name, kind] => FileId::new(name, kind, usual_mode),
            [name, kind, mode] => FileId::new(name, kind, mode),
            [_, _, _, extra, ..] => invalid(format!("invalid parameter {extra}")),
            _ => invalid("the file identifier is incomplete"),
        }
    }

    /// Stacks or displays a line, as the options ask.
    pub fn respond(&self, program: &mut dyn RunningProgram, line: &str) -> CommandResult {
        let Some(order) = self.choice("STACK FIFO LIFO") else {
            return console::display(program, line);
        };
        let line = crate::variables::text(program, line)?;
        Ok(program.streams().queues.current.add(line.into(), order == "LIFO")?)
    }
}
