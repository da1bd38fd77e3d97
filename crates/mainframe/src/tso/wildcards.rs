//! Names that stand for several data sets or members.

use rexx_runtime::RunningProgram;

use crate::failure::{CommandResult, invalid};
use crate::files::{Catalog, DataSet, fits};

/// Returns the data sets or members that a name matches. A name may have `*` for one qualifier
/// after the first, or `*` and `%` in its member. Any other name stands for itself.
pub(super) fn expand(
    program: &mut dyn RunningProgram,
    written: &str,
) -> CommandResult<Vec<DataSet>> {
    let full = DataSet::qualified(program, written).to_ascii_uppercase();
    if !full.contains(['*', '%']) {
        return Ok(vec![DataSet::full(&full)?]);
    }
    let catalog = Catalog::new(program.streams());
    if let Some((name, pattern)) = full.strip_suffix(')').and_then(|rest| rest.split_once('(')) {
        let library = DataSet::full(name)?;
        let members = DataSet::members(&library.whole_path(&catalog)?).into_iter();
        let named = |member| DataSet { member: Some(member), ..library.clone() };
        return Ok(members.filter(|member| fits(member, pattern)).map(named).collect());
    }
    let qualifiers: Vec<&str> = full.split('.').collect();
    let is_valid = |qualifier: &str| DataSet::full(qualifier).is_ok();
    let others: Vec<&str> = qualifiers.iter().copied().filter(|its| !is_valid(its)).collect();
    // The prefix does not count as a first qualifier.
    if others != ["*"] || written.trim_start_matches([' ', '\'']).starts_with('*') {
        return invalid(format!("in {full}, only one whole qualifier after the first can be *"));
    }
    let names = DataSet::at_level(&catalog, &full).into_iter();
    let names = names.filter(|name| name.split('.').count() == qualifiers.len());
    Ok(names.map(|name| DataSet { name, member: None }).collect())
}
