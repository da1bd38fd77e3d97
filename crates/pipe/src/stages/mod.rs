//! The built-in stages. Each has a function that reads its operands and gives the stage.

mod all;
mod change;
mod commands;
mod common;
mod continuation;
mod control;
mod devices;
mod editing;
mod gateways;
mod grouping;
mod ordering;
mod pairing;
mod pick;
mod routing;
mod selecting;
mod specs;
mod variables;

use rexx_mainframe::failure::{CommandResult, fail};
use rexx_mainframe::words::look_up;
use rexx_runtime::Registry;
use rexx_runtime::commands::{COMPUTED, unsupported};
use rexx_runtime::words::{split_word, upper};

use self::common::mapping;
use super::arguments::StageOperands;
use super::port::{PRIMARY, SECONDARY, Stage};
use super::{code, rexx_stage};
use crate::plan::StageMaker;

const ANY: usize = usize::MAX;

/// The names of each stage, its maximum number of streams, and the function that makes it.
const STAGES: &[(&str, (usize, StageMaker))] = &[
    ("<", (1, devices::read_file)),
    (">", (1, |arguments| devices::write_file(arguments, false))),
    (">>", (1, |arguments| devices::write_file(arguments, true))),
    ("APPEND", (1, |arguments| control::adding(arguments, make, false))),
    ("BUFFER", (1, gateways::buffer)),
    ("CHANGE", (2, change::change)),
    ("CHOP TRUNCate", (2, editing::chop)),
    ("CMS COMMAND", (2, |arguments| commands::issuing(arguments, b"CMS"))),
    ("COLLATE", (3, pairing::collate)),
    ("CONSole TERMinal", (1, devices::console)),
    ("COPY", (1, gateways::copy)),
    ("COUNT", (2, grouping::count)),
    ("CP", (2, |arguments| commands::issuing(arguments, b"CP"))),
    ("DEAL", (ANY, gateways::deal)),
    ("DEBLOCK", (1, grouping::deblock)),
    ("DISK DISKFAST FILEFAST", (1, devices::disk)),
    ("DROP", (2, |arguments| selecting::counting(arguments, SECONDARY))),
    ("DUPlicate", (1, grouping::duplicate)),
    ("ELASTIC", (1, gateways::elastic)),
    ("FANIN", (ANY, gateways::fanin)),
    ("FANINANY", (ANY, gateways::faninany)),
    ("FANOUT", (ANY, gateways::fanout)),
    ("FBLOCK", (1, grouping::fblock)),
    ("GATE", (ANY, gateways::gate)),
    ("GATHER", (ANY, gateways::gather)),
    ("GETfiles", (1, devices::getfiles)),
    ("HOLE", (ANY, devices::hole)),
    ("IF", (3, |arguments| control::conditional(arguments, make))),
    ("INSERT", (1, editing::insert)),
    ("JOIN", (1, grouping::join)),
    ("JOINCONT", (1, continuation::joincont)),
    ("JUXTAPOSe", (2, gateways::juxtapose)),
    ("LITERAL", (1, devices::literal)),
    ("LOOKUP", (3, ordering::lookup)),
    ("MERGE", (ANY, ordering::merge)),
    ("NOT", (2, |arguments| control::not(arguments, make))),
    ("OVERlay", (ANY, pairing::overlay)),
    ("PAD", (1, editing::pad)),
    ("PICK", (2, pick::stage)),
    ("PREDSELect", (3, pairing::predselect)),
    ("PREFACE", (1, |arguments| control::adding(arguments, make, true))),
    ("REVERSE", (1, |_| mapping(|_, record| Ok(record.reversed()?)))),
    ("REXX", (ANY, in_rexx)),
    ("REXXVARS", (1, variables::rexxvars)),
    ("SORT", (1, ordering::sort)),
    ("SPACE", (1, editing::space)),
    ("SPECs", (ANY, specs::specs)),
    ("SPLIT", (1, grouping::split)),
    ("STACK", (1, devices::stack)),
    ("STEM", (1, variables::stem)),
    ("STRIP", (1, editing::strip)),
    ("STRLITeral", (1, devices::strliteral)),
    ("SUBCOM", (2, commands::subcom)),
    ("SUBSTRing", (1, editing::substring)),
    ("SYNChronise SYNChronize", (ANY, pairing::synchronise)),
    ("SYSTEM", (1, commands::system)),
    ("TAKE", (2, |arguments| selecting::counting(arguments, PRIMARY))),
    ("TSO", (2, |arguments| commands::issuing(arguments, b"TSO"))),
    ("UNIQue", (2, ordering::unique)),
    ("VAR", (1, variables::var)),
    ("VARDROP", (1, variables::vardrop)),
    ("VARFETCH", (1, variables::varfetch)),
    ("VARLOAD VARSET", (1, variables::varload)),
    ("XLATE TRANSlate", (1, change::xlate)),
];

/// Reads a stage's name and operands, and makes the stage. A name that is not built in is looked
/// for as a Rexx program.
pub(super) fn make(arguments: &mut StageOperands) -> CommandResult<Stage> {
    let written = arguments.required_word("a stage")?;
    let name = upper(written);
    let (most, made) = match look_up(&name, STAGES) {
        Some((most, maker)) => (most, arguments.nested(maker)?),
        _ if selecting::is_selection(&name) => (2, selecting::named(arguments, &name)?.stage()?),
        _ => (ANY, rexx_stage::named(arguments, written, make)?),
    };
    if arguments.streams > most {
        return fail(
            code::TOO_MANY_STREAMS,
            format!("it has {} streams, but supports at most {most}", arguments.streams),
        );
    }
    arguments.end().map(|()| made)
}

/// Makes REXX, which runs the named Rexx program as a stage.
fn in_rexx(arguments: &mut StageOperands) -> CommandResult<Stage> {
    // CMS's form `(name type mode)` is left for the search to refuse by name.
    let name = arguments.required_word("the name of a program")?;
    rexx_stage::named(arguments, name, make)
}

/// Lists the features that the text of a stage needs and that are not implemented.
pub(super) fn unsupported_features(registry: &Registry, mut text: &[u8]) -> Vec<String> {
    loop {
        let (name, rest) = split_word(text);
        let (name, is_computed) = (upper(name), name.contains(&COMPUTED));
        let is_built_in = look_up(&name, STAGES).is_some() || selecting::is_selection(&name);
        match &name[..] {
            "APPEND" | "PREFACE" | "NOT" | "IF" => text = rest,
            "CMS" | "COMMAND" => return unsupported(registry, b"CMS", rest),
            "TSO" => return unsupported(registry, b"TSO", rest),
            "CP" => return vec!["the CP environment".into()],
            _ if is_built_in || is_computed || name.is_empty() => return Vec::new(),
            _ => return vec![format!("the pipeline stage {name}")],
        }
    }
}
