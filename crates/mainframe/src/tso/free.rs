//! The TSO command FREE, which releases DD names.

use rexx_runtime::RunningProgram;

use super::allocation::{
    CANNOT_DELETE, DISPOSITIONS, IS_CONCATENATED, NOT_ALLOCATED, NameParser, allocated,
    check_closed, deletes_path, release, without_reason,
};
use crate::failure::{CommandResult, fail, invalid, unsupported};
use crate::files::{Allocation, AllocationKind, Allocations, DataSet, disk};
use crate::operands::{Keywords, split, unquoted};

/// The operands of FREE. Those after PATHDISP concern the spool, and have no effect here.
pub(super) const KEYWORDS: &str = "DAtaset|DSname= File|DDname= ALL KEep DELete CATalog PATH= \
    PATHDisp= HOld NOHold SPin= SYsout=";

/// Runs FREE, which releases allocations by DD name, data set or path, or all of them.
pub(super) fn command(program: &mut dyn RunningProgram, operands: &[u8]) -> CommandResult<i32> {
    let operands = String::from_utf8_lossy(operands);
    let keywords = Keywords::read(&split(&operands), KEYWORDS)?;
    free(program, &keywords, DataSet::read).map(|()| 0).map_err(without_reason)
}

/// Frees all that it can, and returns the first failure.
pub(super) fn free(
    program: &mut dyn RunningProgram,
    keywords: &Keywords,
    naming: NameParser,
) -> CommandResult {
    if keywords.choice("FILE DATASET PATH ALL").is_none() {
        return invalid("it needs a FILE, a DATASET, a PATH or ALL");
    }
    let (mut names, mut result) = (keywords.words("FILE"), Ok(()));
    if keywords.has("ALL") {
        names = program.state().part::<Allocations>().by_name.keys().cloned().collect();
    }
    for (written, holders) in holders(program, keywords, naming)? {
        if holders.is_empty() {
            result = result.and(fail(NOT_ALLOCATED, format!("{written} is not allocated")));
        }
        for name in holders {
            if names.contains(&name) || allocated(program, &name)?.data_sets.len() <= 1 {
                names.push(name);
            } else {
                let why =
                    format!("{written} is in a concatenation; use FREE FILE({name}) to free it");
                result = result.and(fail(IS_CONCATENATED, why));
            }
        }
    }
    names.sort();
    names.dedup();
    for name in names {
        result = result.and(free_one(program, &name, keywords));
    }
    result
}

/// Lists each data set or path that a request names, with the DD names that are allocated to it.
pub(super) fn holders(
    program: &mut dyn RunningProgram,
    keywords: &Keywords,
    naming: NameParser,
) -> CommandResult<Vec<(String, Vec<String>)>> {
    let those = |program: &mut dyn RunningProgram, holds: &dyn Fn(&Allocation) -> bool| {
        let allocations = program.state().part::<Allocations>().by_name.iter();
        allocations.filter(|(_, its)| holds(its)).map(|(name, _)| name.clone()).collect()
    };
    let mut found = Vec::new();
    for written in keywords.list("DATASET") {
        let wanted = naming(program, written)?;
        let is_wanted = |given: &DataSet| {
            *given == wanted || wanted.member.is_none() && given.name == wanted.name
        };
        let names = those(program, &|its| its.data_sets.iter().any(is_wanted));
        found.push((format!("the data set {wanted}"), names));
    }
    if let Some(written) = keywords.get("PATH").map(unquoted) {
        let path = program.streams().process.qualified(written.as_bytes());
        let names =
            those(program, &|its| its.data_sets.is_empty() && its.target.paths().contains(&path));
        found.push((format!("the path {written}"), names));
    }
    Ok(found)
}

/// Frees a DD name, with the request's disposition in place of the one that ALLOCATE gave.
fn free_one(program: &mut dyn RunningProgram, name: &str, keywords: &Keywords) -> CommandResult {
    let allocation = allocated(program, name)?;
    let deletes = match allocation.kind {
        AllocationKind::Path => deletes_path(keywords)?,
        _ => keywords.choice(DISPOSITIONS).map(|disposition| disposition == "DELETE"),
    };
    let Some(deletes) = deletes else { return release(program, name) };
    if deletes {
        disk::permit(program.streams())?;
        // A request that fails must not leave the data set to be deleted by a later one.
        check_closed(program, name)?;
        if !program.state().part::<Allocations>().by_name.contains_key(name) {
            return unsupported(format!("DELETE for the file in the variable DD_{name}"));
        }
        if let Some(why) = protection(&allocation) {
            release(program, name)?;
            return fail(
                CANNOT_DELETE,
                format!("the file {name} is freed, but DELETE is not valid for {why}"),
            );
        }
    }
    // A temporary data set that has no name is always deleted.
    let is_named = allocation.kind == AllocationKind::Path || !allocation.data_sets.is_empty();
    if is_named && let Some(stored) = program.state().part::<Allocations>().by_name.get_mut(name) {
        stored.to_delete = if deletes { allocation.target.paths().to_vec() } else { Vec::new() };
    }
    release(program, name)
}

/// Describes the allocation if it is of a kind that FREE may not delete.
fn protection(allocation: &Allocation) -> Option<&'static str> {
    if allocation.data_sets.iter().any(|name| name.member.is_some()) {
        return Some("a member");
    }
    let is_kept = allocation.target.paths().iter().any(|path| !allocation.to_delete.contains(path));
    (allocation.kind == AllocationKind::Shared && is_kept).then_some("a data set allocated SHR")
}
