//! What ALLOCATE, FREE and BPXWDYN share: reason codes, and finding and releasing a DD name.

use rexx_runtime::RunningProgram;

use crate::failure::{CommandFailure, CommandResult, fail, invalid};
use crate::files::{Allocation, Allocations, DataSet, OpenFileKey, OpenFiles};
use crate::operands::{Keywords, split};

/// This and the following constants are reason codes of dynamic allocation, which BPXWDYN returns.
/// TSO's commands return 12 for all of them.
pub(super) const CANNOT_DELETE: i32 = 0x0358_0000;
pub(super) const IN_USE: i32 = 0x0410_0000;
pub(super) const IS_OPEN: i32 = 0x0420_0000;
pub(super) const NOT_ALLOCATED: i32 = 0x0438_0000;
pub(super) const IS_CONCATENATED: i32 = 0x0460_0000;
pub(super) const NOT_CATALOGED: i32 = 0x1708_0002;
pub(super) const DUPLICATE: i32 = 0x4704_0000;
pub(super) const DISPOSITIONS: &str = "KEEP DELETE CATALOG";
/// How a command's data set names are read.
pub(super) type NameParser = fn(&mut dyn RunningProgram, &str) -> CommandResult<DataSet>;

/// Discards a reason code, so that the failure gets TSO's general return code.
pub(super) fn without_reason(failure: CommandFailure) -> CommandFailure {
    if let CommandFailure::Code(_, message) = failure {
        CommandFailure::System(message)
    } else {
        failure
    }
}

/// Returns the allocation of a DD name, and fails if there is none.
pub(super) fn allocated(program: &mut dyn RunningProgram, name: &str) -> CommandResult<Allocation> {
    let allocation = Allocations::find(program, name)?;
    allocation.map_or_else(|| fail(NOT_ALLOCATED, format!("the file {name} is not allocated")), Ok)
}

/// Returns whether PATHDISP, if it is given, asks to delete the file. Its second value, as in
/// `PATHDISP(,DELETE)`, is for a TSO session that ends abnormally, and so deletes nothing here.
pub(super) fn deletes_path(keywords: &Keywords) -> CommandResult<Option<bool>> {
    let Some(written) = keywords.word("PATHDISP") else { return Ok(None) };
    let values = split(&written);
    if values.len() > 2 || values.iter().any(|value| !matches!(*value, "KEEP" | "DELETE")) {
        return invalid(format!("PATHDISP is KEEP or DELETE, not {written}"));
    }
    Ok(Some(written.starts_with("DELETE")))
}

pub(super) fn check_closed(program: &mut dyn RunningProgram, name: &str) -> CommandResult {
    if program.state().part::<OpenFiles>().has(&OpenFileKey::Allocated(name.into())) {
        return fail(IS_OPEN, format!("the file {name} is open; close it with EXECIO's FINIS"));
    }
    Ok(())
}

/// Frees a DD name, and deletes what is allocated to it if that is its disposition.
pub(super) fn release(program: &mut dyn RunningProgram, name: &str) -> CommandResult {
    check_closed(program, name)?;
    let allocation = allocated(program, name)?;
    let allocations = program.state().part::<Allocations>();
    allocations.by_name.remove(name);
    allocations.claimed.insert(name.into());
    allocation.dispose().map_err(|failure| CommandFailure::from(failure).for_file(name))
}
