//! The REPL's own commands, `help`, `vars` and `quit`, in their various spellings.

use rexx_editor::markdown;
use rexx_runtime::Function;
use rexx_runtime::Registry;

use crate::assembly::Assembly;

const WIDTH: usize = 78;

const INTRODUCTION: &str = "\
Type Rexx to run it, or an expression to see its value; _ is the last one shown.
A line that starts with a string is a command: 'ls -l'. A block that starts with
a label defines a routine, and ends at its RETURN or a blank line. An IF waits
for an ELSE, or for a blank line. A pasted program runs whole.
Up edits a whole block, and Alt-Enter adds a line to it. Tab completes, Ctrl-R
searches the history, Ctrl-C stops, Ctrl-D leaves.
`vars` lists the variables, and a stem alone, such as `d.`, lists its items.
`help WORD` searches the reference, and `help NAME` explains one of these:";

/// An entry that is for the REPL itself.
pub(crate) enum ReplCommand {
    Help(String),
    Quit,
    Variables,
}

/// Returns the REPL command that an entry holds, or `None` if it is Rexx code. `is_known` says
/// whether a name is one of the user's variables or labels.
pub(crate) fn parse_command(
    assembly: &Assembly,
    entry: &[u8],
    mut is_known: impl FnMut(&str) -> bool,
) -> Option<ReplCommand> {
    let entry = str::from_utf8(entry).ok()?.trim().to_uppercase();
    let (word, rest) = entry.split_at(entry.find([' ', '\t', '(']).unwrap_or(entry.len()));
    let called = rest.trim().strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let operand =
        called.unwrap_or(rest).trim().trim_matches(['\'', '"']).trim_end_matches(['(', ')']);
    let is_name = operand.starts_with(|first: char| first.is_alphabetic() || first == ':')
        && !operand.contains(['\n', ';']);
    match (word, operand) {
        ("EXIT", "") if called.is_some() => Some(ReplCommand::Quit),
        ("QUIT", "") if !is_known(word) => Some(ReplCommand::Quit),
        ("VARS", "") if rest.is_empty() && !is_known(word) => Some(ReplCommand::Variables),
        ("HELP", _) if called.is_some() && is_known(word) => None,
        ("?", "") if !is_known(word) => Some(ReplCommand::Help(overview(assembly))),
        ("HELP", "") => Some(ReplCommand::Help(overview(assembly))),
        ("HELP", words) if is_name => Some(ReplCommand::Help(topic(assembly, words))),
        _ => None,
    }
}

fn overview(Assembly { registry, manual, .. }: &Assembly) -> String {
    let instructions = wrapped(manual.topics().map(|topic| topic.name));
    let family = |family: &rexx_runtime::Family| {
        let names = wrapped(family.functions.iter().map(|function| function.name));
        format!("\n\n{}\n{names}", family.title)
    };
    let families: String = registry.families().map(family).collect();
    format!("{INTRODUCTION}\n\nInstructions\n{instructions}{families}")
}

fn topic(assembly: &Assembly, words: &str) -> String {
    let Assembly { registry, manual, .. } = assembly;
    // `help parse var` is about PARSE.
    let name = words.split(' ').next().unwrap_or(words);
    let function = registry.function(name.as_bytes());
    let instruction =
        if function.is_some() { manual.instruction(name) } else { manual.topic(name) };
    let instruction = instruction.map(|topic| topic.plain());
    let answers: Vec<String> = instruction
        .into_iter()
        .chain(function.map(|function| describe(registry, function)))
        .collect();
    if !answers.is_empty() {
        return answers.join("\n\n");
    }
    match search(assembly, words) {
        lines if lines.is_empty() => {
            format!("Nothing in the reference mentions {words}. `help` lists all the names.")
        }
        lines => format!("Nothing is called {words}. These mention it:\n{}", lines.join("\n")),
    }
}

/// Returns a line for each function and instruction that has all the `words` in its entry, or in
/// the introduction to its family. The closest matches come first.
fn search(Assembly { registry, manual, .. }: &Assembly, words: &str) -> Vec<String> {
    let mut found = Vec::new();
    let mut consider = |name: &'static str, summary: String, entry: &str, introduction: &str| {
        let upper_name = name.to_uppercase();
        let mentions = |text: &&str| {
            let text = text.to_uppercase();
            let has = |word: &str| upper_name.contains(word) || starts_a_word(&text, word);
            words.split_whitespace().all(has)
        };
        if let Some(rank) = [&summary, entry, introduction].iter().position(mentions) {
            found.push((rank, upper_name, name, summary));
        }
    };
    for family in registry.families() {
        for (name, entry) in family.entries() {
            consider(
                name,
                markdown::for_terminal(&entry.summary()),
                entry.0,
                family.introduction(),
            );
        }
    }
    for topic in manual.topics() {
        let form = topic.forms().lines().next().unwrap_or_default();
        consider(topic.name, form.to_owned(), &topic.plain(), "");
    }
    found.sort();
    let width = found.iter().map(|(_, _, name, _)| name.len()).max().unwrap_or(0);
    found.iter().map(|(_, _, name, summary)| format!("  {name:width$}  {summary}")).collect()
}

/// Whether a word of `text` starts with `start`. So LOCK finds LOCKED, but not BLOCK.
fn starts_a_word(text: &str, start: &str) -> bool {
    text.match_indices(start).any(|(at, _)| !text[..at].ends_with(char::is_alphabetic))
}

fn describe(registry: &Registry, function: &Function) -> String {
    format!(
        "{}\n\n{}",
        function.signature(),
        markdown::for_terminal(registry.reference_entry(function).0)
    )
}

fn wrapped<'a>(words: impl Iterator<Item = &'a str>) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        match lines.last_mut().filter(|line| line.len() + word.len() < WIDTH) {
            Some(line) => *line += &format!(" {word}"),
            None => lines.push(format!("  {word}")),
        }
    }
    lines.join("\n")
}
