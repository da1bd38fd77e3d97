//! Where skeletons, messages and tables are: LIBDEF, and the DD names behind it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rexx_runtime::RunningProgram;

use super::service::named;
use crate::failure::{CommandResult, fail, invalid};
use crate::files::{Allocations, Catalog, DataSet, RecordFile, find};

const NOTHING_DONE: i32 = 4;
const NOT_ALLOCATED: i32 = 16;

/// The folders that LIBDEF has put before those of each DD name. Each name has a stack of
/// definitions, with the newest last.
#[derive(Default)]
pub(super) struct LibraryDefinitions(BTreeMap<String, Vec<Vec<PathBuf>>>);

/// Returns the folders, or the file, of a library such as ISPSLIB, in the order of search.
pub(super) fn folders(
    program: &mut dyn RunningProgram,
    library: &str,
) -> CommandResult<Vec<PathBuf>> {
    let defined = program
        .state()
        .part::<LibraryDefinitions>()
        .0
        .get(library)
        .and_then(|stack| stack.last().cloned());
    let mut folders = defined.unwrap_or_default();
    folders
        .extend(Allocations::target(program, library)?.iter().flat_map(RecordFile::paths).cloned());
    Ok(folders)
}

/// Returns the folders of a library, and fails if it has none.
pub(super) fn allocated(
    program: &mut dyn RunningProgram,
    library: &str,
) -> CommandResult<Vec<PathBuf>> {
    let folders = folders(program, library)?;
    if folders.is_empty() {
        fail(NOT_ALLOCATED, format!("{library} is not allocated"))
    } else {
        Ok(folders)
    }
}

/// Returns the path of a member in a folder, whether or not the member exists.
pub(super) fn member_in(
    program: &mut dyn RunningProgram,
    folder: &Path,
    member: &str,
) -> CommandResult<PathBuf> {
    program.streams().flush_files();
    Catalog { root: rexx_streams::os::real_path(folder).unwrap_or_else(|_| folder.to_owned()) }
        .entry(folder, member)
}

/// Returns the path of a member in the first of the folders that has it.
pub(super) fn search(
    program: &mut dyn RunningProgram,
    folders: &[PathBuf],
    member: &str,
) -> CommandResult<Option<PathBuf>> {
    let folder = folders.iter().find(|folder| find(folder, member).is_some());
    folder.map(|folder| member_in(program, folder, member)).transpose()
}

/// Runs LIBDEF, which sets, stacks or removes the libraries that are searched before those of a DD
/// name.
pub(super) fn libdef(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    let (library, keywords) =
        named(operands, "DATASET EXCLDATA LIBRARY EXCLLIBR ID= COND UNCOND STACK STKADD")?;
    let (kind, mut folders) = (keywords.choice("DATASET EXCLDATA LIBRARY EXCLLIBR"), Vec::new());
    for name in keywords.list("ID") {
        let target = match kind {
            Some("LIBRARY" | "EXCLLIBR") => {
                Allocations::target(program, &name.to_ascii_uppercase())?
            }
            Some(_) => Some(DataSet::read(program, name)?.target(program)?),
            None => return invalid("ID needs DATASET or LIBRARY"),
        };
        let Some(target) = target else {
            return fail(NOT_ALLOCATED, format!("{name} is not allocated"));
        };
        folders.extend_from_slice(target.paths());
    }
    let stack = program.state().part::<LibraryDefinitions>().0.entry(library).or_default();
    match (keywords.choice("COND UNCOND STACK STKADD"), stack.last_mut()) {
        (Some("STACK"), _) => stack.push(folders),
        _ if folders.is_empty() => return Ok(stack.pop().map_or(NOTHING_DONE, |_| 0)),
        (Some("COND"), Some(_)) => return Ok(NOTHING_DONE),
        (Some("STKADD"), Some(top)) => _ = top.splice(..0, folders),
        (_, Some(top)) => *top = folders,
        (_, None) => stack.push(folders),
    }
    Ok(0)
}
