//! The examples in the function reference.
//!
//! Each fenced `rexx` block is a whole program. A `--> text` comment is a line of its output, and
//! `--! 40.13` is the error that ends it. After `rexx` on the fence, the word `unicode` runs the
//! block as a `.rxu` file, and `unix` keeps it from running on Windows.

use super::{Run, Sandbox};

pub struct Example<'a> {
    pub code: &'a str,
    marks: &'a str,
}

pub fn examples_in(markdown: &str) -> impl Iterator<Item = Example<'_>> {
    markdown.split("\n```rexx").skip(1).map(|block| {
        let (marks, rest) = block.split_once('\n').unwrap();
        Example { code: &rest[..rest.find("\n```").unwrap() + 1], marks }
    })
}

impl Example<'_> {
    pub fn runs_here(&self) -> bool {
        cfg!(unix) || !self.marks.contains("unix")
    }

    pub fn output(&self) -> String {
        let lines = self.code.lines().filter_map(|line| line.split_once("-->"));
        lines.map(|(_, text)| format!("{}\n", text.strip_prefix(' ').unwrap_or(text))).collect()
    }

    pub fn error(&self) -> Option<&str> {
        self.code.split_once("--! ")?.1.split_whitespace().next()
    }

    /// The name under which the program is saved.
    pub fn file(&self) -> &'static str {
        if self.marks.contains("unicode") { "example.rxu" } else { "example.rex" }
    }

    pub fn run(&self, sandbox: &Sandbox, options: &[&str]) -> Run {
        sandbox.write(self.file(), self.code).rexx(&[options, &[self.file()]].concat())
    }
}
