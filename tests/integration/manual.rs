//! The manual is current, and its examples give what it says they give.

use std::fs;

use crate::common::{Sandbox, project};

/// Runs a page's examples in one directory, and gives how many there were. A block marked
/// `rexx NAME` is saved as NAME, and in a `console` block each `$` line is run.
fn run_examples(page: &str) -> usize {
    let (sandbox, text, mut count) =
        (Sandbox::new(), fs::read_to_string(project(page)).unwrap(), 0);
    for block in text.split("\n```").skip(1).step_by(2) {
        let (kind, body) = block.split_once('\n').unwrap();
        if let Some(name) = kind.strip_prefix("rexx ") {
            sandbox.write(name, format!("{body}\n"));
        }
        for exchange in format!("\n{body}").split("\n$ ").skip(1).filter(|_| kind == "console") {
            let (command, expected) = exchange.split_once('\n').unwrap_or((exchange, ""));
            assert_eq!(
                sandbox.shell(&format!("exec 2>&1; {command}")).output.trim_end(),
                expected,
                "{page}: {command}"
            );
            count += 1;
        }
    }
    count
}

#[test]
fn the_examples_in_the_manual_run() {
    let in_folder = |folder: &'static str| {
        let names = fs::read_dir(project(folder)).unwrap().map(|entry| entry.unwrap().file_name());
        names.map(move |name| format!("{folder}/{}", name.display()))
    };
    let pages = ["docs", "docs/how-to"].into_iter().flat_map(in_folder);
    let pages = pages.filter(|page| page.ends_with(".md")).chain(["README.md".into()]);
    let count: usize = pages.map(|page| run_examples(&page)).sum();
    assert!(count >= 17, "the manual has lost its examples: {count} are left");
}

#[test]
fn the_readmes_first_script_runs() {
    let run = Sandbox::new().rexx(&[project("examples/hello.rex").to_str().unwrap()]);
    assert_eq!(
        run.success(),
        "Hello, world!\n2 ** 100 is 1267650600228229401496703205376\n0.1 + 0.2 is 0.3\n"
    );
}
