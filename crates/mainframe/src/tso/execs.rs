//! Finds and runs the execs that are TSO commands, for `%name`, EXEC and ALTLIB.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use rexx_runtime::RunningProgram;
use rexx_runtime::commands::UNKNOWN_COMMAND;

use super::codes::FAILED;
use crate::execs;
use crate::failure::{CommandResult, fail, invalid, unsupported};
use crate::files::{Allocations, Catalog, DataSet, check_name, find};
use crate::operands::{Keywords, split, unquoted};

/// The libraries that ALTLIB has put before SYSEXEC and SYSPROC, oldest request first. The flag is
/// true for libraries of execs, and false for those of CLISTs.
#[derive(Default)]
pub(crate) struct Libraries(Vec<(bool, Vec<PathBuf>)>);

/// Returns whether the first line mentions REXX, which is how an exec is told from a CLIST in a
/// library that may hold both.
fn has_rexx_comment(path: &Path) -> bool {
    let mut line = Vec::new();
    let read = File::open(path)
        .and_then(|file| BufReader::new(file.take(1024)).read_until(b'\n', &mut line));
    read.is_ok() && rexx_runtime::words::upper(&line).contains("REXX")
}

/// Runs the exec at `path` as a command. Unless `is_exec`, its first line must show that it is
/// Rexx.
fn start(
    program: &mut dyn RunningProgram,
    name: &str,
    path: &Path,
    is_exec: bool,
    argument: &[u8],
) -> CommandResult<i32> {
    if !is_exec && !has_rexx_comment(path) {
        return unsupported(format!("the CLIST {}", path.display()));
    }
    execs::run(program, (name, path), argument, "TSO", |_| FAILED)
}

/// Searches ALTLIB's libraries, SYSEXEC and SYSPROC for a member. Returns its path, and whether it
/// is known to be an exec.
fn member(program: &mut dyn RunningProgram, name: &str) -> CommandResult<Option<(PathBuf, bool)>> {
    if check_name(name, "member").is_err() {
        return Ok(None);
    }
    let mut libraries: Vec<(bool, Vec<PathBuf>)> =
        program.state().part::<Libraries>().0.iter().rev().cloned().collect();
    for (is_exec, dd) in [(true, "SYSEXEC"), (false, "SYSPROC")] {
        libraries.extend(
            Allocations::target(program, dd)?.map(|target| (is_exec, target.paths().to_vec())),
        );
    }
    let catalog = Catalog::new(program.streams());
    let within = |folder: &PathBuf, is_exec: bool| {
        let as_rexx =
            || ["rex", "rexx", "rxu"].iter().find_map(|end| find(folder, &format!("{name}.{end}")));
        find(folder, name).map(|path| (path, is_exec)).or_else(|| Some((as_rexx()?, true)))
    };
    let found = libraries
        .iter()
        .find_map(|(is_exec, folders)| folders.iter().find_map(|folder| within(folder, *is_exec)));
    if let Some((path, _)) = found.as_ref().filter(|(path, _)| path.starts_with(&catalog.root)) {
        catalog.confine(path, name)?;
    }
    Ok(found)
}

/// Finds the exec that a call of `name` runs, in ALTLIB's libraries, SYSEXEC or SYSPROC.
pub(crate) fn routine(program: &mut dyn RunningProgram, name: &str) -> Option<PathBuf> {
    let (path, is_exec) = member(program, name).ok()??;
    (is_exec || has_rexx_comment(&path)).then_some(path)
}

/// Runs the exec that a command names, with or without a leading `%`.
pub(super) fn implicit(
    program: &mut dyn RunningProgram,
    verb: &str,
    argument: &[u8],
) -> CommandResult<i32> {
    let name = verb.strip_prefix('%').unwrap_or(verb);
    match member(program, name)? {
        Some((path, is_exec)) => start(program, name, &path, is_exec, argument),
        None => fail(
            UNKNOWN_COMMAND,
            "there is no such TSO command here, and no such exec in SYSEXEC or SYSPROC",
        ),
    }
}

/// Runs EXECUTIL, which accepts only the settings that are already in effect.
pub(super) fn executil(_: &mut dyn RunningProgram, operands: &[u8]) -> CommandResult<i32> {
    let operands = String::from_utf8_lossy(operands);
    let keywords = Keywords::read(&split(&operands), "TE RT EXECDD= SEARCHDD=")?;
    match keywords.word("SEARCHDD").filter(|choice| choice != "YES") {
        Some(choice) => unsupported(format!("SEARCHDD({choice})")),
        None => Ok(0),
    }
}

/// Runs EXEC, which runs the exec in a named data set with an optional quoted argument.
pub(super) fn explicit(program: &mut dyn RunningProgram, operands: &[u8]) -> CommandResult<i32> {
    let operands = String::from_utf8_lossy(operands);
    let operands = split(&operands);
    let Some((&name, mut rest)) = operands.split_first() else { return invalid("it needs a name") };
    let argument =
        rest.first().filter(|first| first.starts_with('\'')).map(|first| unquoted(first));
    rest = &rest[usize::from(argument.is_some())..];
    let keywords = Keywords::read(rest, "EXec NOList NOPrompt PRompt")?;
    let is_exec = keywords.has("EXEC");
    // A name that is not in quotes has its last qualifier supplied.
    let (stem, member) = name.split_at(name.find('(').unwrap_or(name.len()));
    let last = stem.rsplit('.').next().unwrap_or(stem).to_ascii_uppercase();
    let written = match name.starts_with('\'') || last == "EXEC" || last == "CLIST" {
        true => name.to_owned(),
        false => {
            let dot = if stem.is_empty() { "" } else { "." };
            format!("{stem}{dot}{}{member}", if is_exec { "EXEC" } else { "CLIST" })
        }
    };
    let data_set = DataSet::read(program, &written)?;
    let path = data_set.path(&Catalog::new(program.streams()))?;
    if !path.is_file() {
        return fail(FAILED, format!("{data_set} is not found"));
    }
    let is_exec = is_exec || data_set.name.ends_with(".EXEC");
    start(
        program,
        &data_set.member.unwrap_or_default(),
        &path,
        is_exec,
        argument.unwrap_or_default().as_bytes(),
    )
}

/// Runs ALTLIB, which adds or removes libraries that are searched before SYSEXEC and SYSPROC.
pub(super) fn altlib(program: &mut dyn RunningProgram, operands: &[u8]) -> CommandResult<i32> {
    const KNOWN: &str =
        "ACTivate DEACTivate RESet APPLication= DAtaset|DSname= File|DDname|LIBrary= UNCOnd";
    const NO_LIBRARY: i32 = 20;
    const NONE_ACTIVE: i32 = 4;
    let operands = String::from_utf8_lossy(operands);
    let keywords = Keywords::read(&split(&operands), KNOWN)?;
    if keywords.has("RESET") {
        program.state().part::<Libraries>().0.clear();
        return Ok(0);
    }
    let is_exec = keywords.required("APPLICATION")?.eq_ignore_ascii_case("EXEC");
    if keywords.has("DEACTIVATE") {
        let libraries = &mut program.state().part::<Libraries>().0;
        let newest = libraries.iter().rposition(|(kind, _)| *kind == is_exec);
        return Ok(newest.map(|index| libraries.remove(index)).map_or(NONE_ACTIVE, |_| 0));
    }
    let mut folders = Vec::new();
    for name in keywords.list("DATASET") {
        folders.extend_from_slice(DataSet::read(program, name)?.target(program)?.paths());
    }
    if let Some(name) = keywords.word("FILE")
        && let Some(target) = Allocations::target(program, &name)?
    {
        folders.extend_from_slice(target.paths());
    }
    if folders.is_empty() || !folders.iter().all(|folder| folder.is_dir()) {
        return fail(NO_LIBRARY, "it needs a DATASET or an allocated FILE that is a library");
    }
    program.state().part::<Libraries>().0.push((is_exec, folders));
    Ok(0)
}
