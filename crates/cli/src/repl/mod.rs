//! The interactive prompt (REPL): it reads entries, runs them and shows their results.

mod completion;
mod editor;
mod entries;
mod help;
mod history;
mod keys;
mod margin;
mod prompts;
mod shape;
mod variables;

use std::io::{self, IsTerminal};
use std::sync::Arc;

use rexx_editor::typed;
use rexx_error::{Code, Error, HaltReason, Result, Source};
use rexx_eval::{Ending, Naming, Session, SymbolValue};
use rexx_parser::ast::Name;
use rexx_streams::{Standard, Unit};
use rexx_value::{StringType, Value};

use crate::options::Options;
use crate::{hints, report};
use editor::Editor;
use entries::{EntryReader, ReplEntry};
use help::ReplCommand;
use variables::Variables;

/// The variable that has the last result.
const LAST: &[u8] = b"_";

/// Runs entries until the user leaves.
pub(crate) fn converse(session: &mut Session, options: &Options) -> Result<Ending> {
    let editor = if io::stdin().is_terminal() { Some(Editor::new()?) } else { None };
    if editor.is_some() {
        say(session, &banner(session.default_type()));
    }
    let (mut entries, mut last) = (EntryReader::new(editor), None);
    while let Some(entry) = entries.next(session) {
        match help::parse_command(&options.assembly, &entry.text, |name| is_known(session, name)) {
            Some(ReplCommand::Quit) => break,
            Some(ReplCommand::Help(answer)) => say(session, &answer),
            Some(ReplCommand::Variables) => {
                let listing = Variables::of(session).list_all();
                say(session, &listing);
            }
            None if let Some(listing) = list_stem(session, &entry.text) => say(session, &listing),
            None => match run(session, entry, options) {
                Ok(Ending::Continues) => {}
                Err(fault) if !is_told_to_end(&fault) => {
                    report::error(&with_advice(fault, options))
                }
                ending => return ending,
            },
        }
        keep_result(session, &mut last)?;
    }
    session.call_exit_trap()
}

fn banner(default: StringType) -> String {
    let (version, name) = (env!("CARGO_PKG_VERSION"), default.name());
    let advice = "Type help for help, exit to leave.";
    let unicode = match default {
        StringType::Bytes => {
            "\nFor Unicode, start with rexx -u, or enter: options defaultstring text"
        }
        _ => "",
    };
    format!("Rexx {version}, strings are {name} by default. {advice}{unicode}")
}

/// Lists the items of a stem, if that is all that the entry holds. The variables are released
/// before any other entry runs.
fn list_stem(session: &mut Session, entry: &[u8]) -> Option<String> {
    Variables::of(session).list_stem(entry)
}

fn run(
    session: &mut Session,
    ReplEntry { text, is_pasted }: ReplEntry,
    options: &Options,
) -> Result<Ending> {
    let is_program = is_pasted && shape::is_program(&text);
    let source =
        Arc::new(Source::new("<repl>", typed::parenthesize_call(session.registry(), text)));
    warn_of_foreign_syntax(session, &source, options);
    let outcome = if is_program { session.run_more(&source) } else { session.enter(&source) };
    report::losses(session.streams());
    match outcome? {
        Ending::Exit(result) if is_program => {
            let result = result.map(|result| rexx_error::printable(result.into_str().bytes()));
            if let Some(result) = result.filter(|result| result != "0") {
                say(session, &format!("The program ended with {result}."));
            }
            Ok(Ending::Continues)
        }
        ending => Ok(ending),
    }
}

/// Warns of syntax from other languages. For example, `x != 1` is valid Rexx, and would otherwise
/// silently show the wrong answer.
fn warn_of_foreign_syntax(session: &mut Session, source: &Arc<Source>, options: &Options) {
    let known: Vec<Name> =
        session.known_names().iter().map(|name| name.as_bytes().into()).collect();
    let files = options.setup.files(None);
    for warning in
        rexx_analysis::foreign_syntax_in_entry(source, &known, &options.setup.context(&files))
    {
        report::diagnostic(&warning, source);
    }
}

fn is_known(session: &mut Session, name: &str) -> bool {
    session.known_names().iter().any(|known| known.eq_ignore_ascii_case(name))
}

/// Sets `_` to what was shown, unless the user has put something else there since `last`.
fn keep_result(session: &mut Session, last: &mut Option<Value>) -> Result<()> {
    let Some(shown) = session.take_shown() else { return Ok(()) };
    let mut context = session.context();
    let is_ours = match context.variable(LAST, Naming::Direct)? {
        SymbolValue::Variable(value) => {
            last.clone().is_some_and(|last| last.into_str().same_bytes(&value.into_str()))
        }
        _ => true,
    };
    if is_ours {
        context.set_variable(LAST, Naming::Direct, Some(last.insert(shown).clone()))?;
    }
    Ok(())
}

fn with_advice(fault: Error, options: &Options) -> Error {
    match fault.code() {
        Code { major: 8, minor: 2 } => {
            fault.with_hint("ELSE goes on the line after its IF, before anything else is entered")
        }
        // Other hints depend on which variables are set, and an entry does not show that.
        Code { major: 6..=14 | 35..=37, .. } => hints::with_advice(fault, options),
        _ => fault,
    }
}

/// Whether an error is the HALT of a signal that is meant for the whole process.
fn is_told_to_end(fault: &Error) -> bool {
    matches!(fault.halt_reason(), Some(HaltReason::Terminated | HaltReason::HungUp))
}

fn say(session: &mut Session, text: &str) {
    // A failure is reported when the session ends.
    let _ = session.streams().standard(Standard::Output).write(Unit::Line, text.as_bytes());
    session.streams().flush();
}
