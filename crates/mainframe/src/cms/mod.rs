//! The CMS environment.

mod copyfile;
mod files;
mod globalv;
mod listfile;
mod loaded;

use rexx_error::Result;
use rexx_shell::console::Console;

pub use self::files::settled;
pub use self::loaded::program_file;
use crate::command::{Command, subcom};
use crate::failure::{Codes, Done, fail, invalid, unsupported};
use crate::files::FileId;
use crate::words::split_verb;
use crate::words::{keyword_among, look_up, split_word, upper};
use crate::{console, execs};
use rexx_runtime::commands::{UNKNOWN_COMMAND, explain_missing_environment};
use rexx_runtime::{Environment, RunningProgram};

pub const CODES: Codes = Codes { system: 100, invalid: 24 };

const COMMANDS: &[(&str, Command)] = &[
    ("CMDCALL", |program, command| {
        Ok(rexx_runtime::commands::perform(program, &Environment::named(b"CMS"), command)?.code)
    }),
    ("CONWAIT", |program, _| {
        program.streams().flush();
        Ok(0)
    }),
    ("COPYfile", copyfile::command),
    ("CP", control),
    ("ERASE", files::erase),
    ("EXec", |program, operands| {
        let (name, argument) = split_word(operands);
        exec(program, &upper(name), argument)
    }),
    ("EXECDrop", loaded::unload),
    ("EXECLoad", loaded::load),
    ("FINIS", files::finis),
    ("GLOBALV", globalv::command),
    ("Listfile", listfile::command),
    ("Rename", files::rename),
    ("SENTRIES", |program, _| {
        Ok(program.streams().queues.current.count().try_into().unwrap_or(i32::MAX))
    }),
    ("SET", set),
    ("STATE STATEW ESTATE ESTATEW", files::state),
    ("SUBCOM", subcom),
    ("Type", files::type_file),
    ("VMFCLEAR", console::clear),
];

/// What a command needs and we lack, if that can be seen from its words.
pub(crate) fn lack(verb: &str, operands: &[u8]) -> Option<String> {
    let first = upper(split_word(operands).0);
    match verb {
        "CP" => Some("the CP environment".into()),
        "SET" if first != "CMSTYPE" => Some("the CMS command SET".into()),
        _ => look_up(verb, COMMANDS).is_none().then(|| format!("the CMS command {verb}")),
    }
}

pub(crate) fn run(program: &mut dyn RunningProgram, text: &[u8]) -> Result<i32> {
    let (verb, operands) = split_verb(text);
    let code = match look_up(&verb, COMMANDS) {
        Some(command) => command(program, operands),
        None => exec(program, &verb, operands),
    };
    code.or_else(|failure| failure.report(program, &verb, CODES))
}

/// The return code of an exec that ends with this error.
pub fn error_code(number: u8) -> i32 {
    20_000 + i32::from(number)
}

fn exec(program: &mut dyn RunningProgram, name: &str, argument: &[u8]) -> Done<i32> {
    if let Some(path) = program_file(program, name, "EXEC") {
        return execs::run(program, (name, &path), argument, "CMS", error_code);
    }
    // As on CMS, a command that is nothing else is CP's.
    let code =
        rexx_shell::stand_ins::answer(program, b"CP", &[name.as_bytes(), argument].concat())?;
    code.map_or_else(
        || fail(UNKNOWN_COMMAND, "there is no such CMS command here, and no such exec"),
        Ok,
    )
}

/// Gives a command to CP, which only a stand-in can be.
pub fn control(program: &mut dyn RunningProgram, command: &[u8]) -> Done<i32> {
    let code = rexx_shell::stand_ins::answer(program, b"CP", command.trim_ascii_start())?;
    code.map_or_else(
        || fail(UNKNOWN_COMMAND, explain_missing_environment(program.registry(), b"CP")),
        Ok,
    )
}

fn set(program: &mut dyn RunningProgram, operands: &[u8]) -> Done<i32> {
    let operands = upper(operands);
    match operands.split_ascii_whitespace().collect::<Vec<_>>()[..] {
        ["CMSTYPE", state @ ("HT" | "RT")] => {
            program.state().part::<Console>().has_halted_typing = state == "HT"
        }
        _ => return unsupported(format!("SET {}", operands.trim())),
    }
    Ok(0)
}

/// A command's operands in upper case, and the options after its parenthesis.
struct Tokens {
    operands: Vec<String>,
    /// Each in full, with its value if it takes one.
    options: Vec<(String, String)>,
}

impl Tokens {
    fn read(text: &[u8], flags: &str, with_values: &str) -> Done<Tokens> {
        let text = upper(text);
        let (operands, written) = text.split_once('(').unwrap_or((&text, ""));
        let mut words = written.split([' ', '\t', ')']).filter(|word| !word.is_empty());
        let mut options = Vec::new();
        while let Some(word) = words.next() {
            options.push(match (keyword_among(word, flags), keyword_among(word, with_values)) {
                (Some(flag), _) => (flag, String::new()),
                (_, Some(option)) => match words.next() {
                    Some(value) => (option, value.into()),
                    None => return invalid(format!("{option} lacks its value")),
                },
                _ => return unsupported(format!("the option {word}")),
            });
        }
        Ok(Tokens {
            operands: operands.split_ascii_whitespace().map(String::from).collect(),
            options,
        })
    }

    fn get(&self, option: &str) -> Option<&str> {
        self.options.iter().rfind(|(name, _)| name == option).map(|(_, value)| value.as_str())
    }

    fn has(&self, option: &str) -> bool {
        self.get(option).is_some()
    }

    /// The last given of some options that exclude one another.
    fn choice(&self, names: &str) -> Option<&str> {
        self.options
            .iter()
            .rev()
            .map(|(name, _)| name.as_str())
            .find(|name| names.split(' ').any(|n| n == *name))
    }

    /// The one file that the operands name, with the mode that is meant if they give none.
    fn file(&self, usual_mode: &str) -> Done<FileId> {
        match &self.operands[..] {
            [name, kind] => FileId::new(name, kind, usual_mode),
            [name, kind, mode] => FileId::new(name, kind, mode),
            [_, _, _, extra, ..] => invalid(format!("invalid parameter {extra}")),
            _ => invalid("the file identifier is incomplete"),
        }
    }

    /// Stacks or displays a line, as the options ask.
    fn respond(&self, program: &mut dyn RunningProgram, line: &str) -> Done {
        let Some(order) = self.choice("STACK FIFO LIFO") else {
            return console::display(program, line);
        };
        let line = crate::variables::text(program, line)?;
        Ok(program.streams().queues.current.add(line.into(), order == "LIFO")?)
    }
}
