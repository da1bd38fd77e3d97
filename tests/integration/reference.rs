//! The function reference is complete and current, and its examples give what it says they give.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::fs;

use crate::common::examples::examples_in;
use crate::common::{Sandbox, project};
use rexx_runtime::{Family, Function, OverriddenBy, Registry};

const HOW_TO_UPDATE: &str = "UPDATE=1 cargo test --workspace is_current";

const INDEX_INTRODUCTION: &str = "\
# Functions

Every built-in function has an entry, on the page of its family. In the REPL, `help NAME` shows the
same entry, and so does hovering over a call in an editor.

## How to read an entry

- Arguments in brackets may be left out. To skip one and give a later one, leave its place empty,
  as in `substr(s, 2, , '.')`.
- An argument such as `B|L|T` is an option. Only its first letter counts, in either case.
- In an example, `--> text` is a comment that shows a line of the output, and `--! 40` shows the
  error that ends the program.
- An argument of the wrong kind, such as a word where a number is needed, is error 40.

A label in your program always comes before a built-in function of the same name. For a function
that is not in the ANSI standard, its entry says which
[external routines](language.md#external-routines) also come before it.
";

/// The page of a family, relative to `docs/`.
fn page_name(family: &Family) -> String {
    let title = family.title.replace("'s", "").to_lowercase();
    let words = title.split(|next: char| !next.is_alphanumeric()).filter(|word| !word.is_empty());
    format!("functions/{}.md", words.collect::<Vec<_>>().join("-"))
}

fn precedence(function: &Function) -> &'static str {
    match function.overridden_by {
        OverriddenBy::Nothing => "ANSI standard.",
        OverriddenBy::SiblingFile => {
            "Extension. A routine file of this name beside the script replaces it."
        }
        OverriddenBy::AnyExternal => "Extension. Any external routine of this name replaces it.",
    }
}

fn generated_note() -> String {
    format!("<!-- Generated from the declarations and crates/*/reference by: {HOW_TO_UPDATE} -->\n")
}

fn family_page(family: &Family) -> String {
    let mut page =
        format!("{}# {}\n\n{}\n\n", generated_note(), family.title, family.introduction());
    let link =
        |it: &Function| format!("[{}](#{})", it.name, it.name.to_lowercase().replace('$', ""));
    let links: Vec<String> = family.functions.iter().map(link).collect();
    writeln!(page, "{} ·\n[all functions](../functions.md)", links.join(" ·\n")).unwrap();
    for function in family.functions {
        let (signature, entry) = (function.signature(), family.entry(function).unwrap().0);
        let (name, precedence) = (function.name, precedence(function));
        writeln!(page, "\n## {name}\n\n```text\n{signature}\n```\n\n{entry}\n\n*{precedence}*")
            .unwrap();
    }
    page
}

fn index_page() -> String {
    let mut page = generated_note() + INDEX_INTRODUCTION + "\n## Families\n\n";
    let mut rows = BTreeMap::new();
    for family in rexx::registry().families() {
        let file = page_name(family);
        writeln!(page, "- [{}]({file})", family.title).unwrap();
        for function in family.functions {
            let summary = family.entry(function).unwrap().summary().replace('|', "\\|");
            let (name, anchor) = (function.name, function.name.to_lowercase().replace('$', ""));
            rows.insert(
                name.to_uppercase(),
                format!("| [{name}]({file}#{anchor}) | {summary} |\n"),
            );
        }
    }
    page + "\n## Index\n\n| Function | What it does |\n|---|---|\n"
        + &rows.into_values().collect::<String>()
}

#[test]
fn the_function_reference_is_current() {
    let pages = rexx::registry().families().map(|family| (page_name(family), family_page(family)));
    let pages: BTreeMap<_, _> = pages.chain([("functions.md".into(), index_page())]).collect();
    let folder = project("docs/functions");
    if std::env::var_os("UPDATE").is_some() {
        _ = fs::remove_dir_all(&folder);
        fs::create_dir(&folder).unwrap();
        for (name, page) in &pages {
            fs::write(project("docs").join(name), page).unwrap();
        }
    }
    for (name, page) in &pages {
        let stored = fs::read_to_string(project("docs").join(name)).unwrap_or_default();
        assert!(stored == *page, "docs/{name} is out of date: run {HOW_TO_UPDATE}");
    }
    assert_eq!(fs::read_dir(folder).unwrap().count() + 1, pages.len(), "run {HOW_TO_UPDATE}");
}

#[test]
fn every_function_has_an_entry_that_names_its_parameters_and_calls_it() {
    let mut faults = Vec::new();
    for family in rexx::registry().families() {
        let declared: Vec<&str> = family.functions.iter().map(|function| function.name).collect();
        let described: Vec<&str> = family.entries().map(|(name, _)| name).collect();
        assert_eq!(described, declared, "the entries of {}", family.title);
        for (function, (name, entry)) in family.functions.iter().zip(family.entries()) {
            let signature = function.signature();
            let parameters = signature[name.len()..].split(['(', '[', ',', ' ', '|', ']', ')']);
            for parameter in parameters.filter(|part| !matches!(*part, "" | "...")) {
                if !entry.0.contains(&format!("`{parameter}`")) {
                    faults.push(format!("{name} does not describe `{parameter}`"));
                }
            }
            let calls_it = |code: &str| code.to_uppercase().contains(&name.to_uppercase());
            if !examples_in(entry.0).any(|example| calls_it(example.code)) {
                faults.push(format!("{name} has no example that calls it"));
            }
        }
    }
    assert_eq!(faults, [""; 0]);
}

#[test]
fn every_example_in_the_reference_gives_its_output() {
    let mut faults = Vec::new();
    for family in rexx::registry().families() {
        for example in examples_in(family.reference).filter(|example| example.runs_here()) {
            let run = example.run(&Sandbox::new(), &[]);
            let has_right_ending = match example.error() {
                Some(number) => run.errors.contains(&format!("Error {number}")),
                None => run.status == Some(0) && !run.output.is_empty(),
            };
            if run.output != example.output() || !has_right_ending {
                faults.push(format!("{}{run:?}\n", example.code));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn the_list_of_each_optional_packages_functions_is_current() {
    type Register = fn(&mut Registry);
    let packages: [(&str, Register); 5] = [
        ("data", rexx_data::register),
        ("intl", rexx_intl::register),
        ("system", rexx_system::register),
        ("mainframe", rexx_mainframe::register),
        ("pipe", rexx_pipe::register),
    ];
    for (feature, register) in packages {
        let (mut registry, file) = (Registry::default(), format!("src/packages/{feature}.txt"));
        register(&mut registry);
        let names: String = registry.functions().map(|it| format!("{}\n", it.name)).collect();
        if std::env::var_os("UPDATE").is_some() {
            fs::write(project(&file), &names).unwrap();
        }
        let stored = fs::read_to_string(project(&file)).unwrap();
        assert!(stored == names, "{file} is out of date: run {HOW_TO_UPDATE}");
    }
}
