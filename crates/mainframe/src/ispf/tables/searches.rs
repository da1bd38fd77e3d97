//! The services that sort and search a table.

use rexx_runtime::RunningProgram;

use super::open_tables::{NEGATIVE_ANSWER, table};
use super::rows::{READING, fetch};
use super::table::{SearchArgument, fields};
use crate::compare::Relation;
use crate::failure::{CommandResult, invalid, unsupported};
use crate::ispf::pools;
use crate::ispf::service::named;

fn relation(word: &str) -> CommandResult<Relation> {
    Relation::named(word).map_or_else(|| unsupported(format!("the condition {word}")), Ok)
}

/// Runs TBSORT, which sorts a table by the given fields and moves to its top.
pub(super) fn sort(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    let (name, keywords) = named(operands, "FIELDS=")?;
    keywords.required("FIELDS")?;
    let table = table(program, &name)?;
    table.sort(fields(table, keywords.list("FIELDS"))?)?;
    Ok(0)
}

/// Runs TBSARG, which stores a search for TBSCAN. The search tests each column whose variable is
/// not null, and each variable in ARGLIST.
pub(super) fn argument(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    let (name, keywords) = named(operands, "ARGLIST= NEXT PREVIOUS NAMECOND=")?;
    let (columns, extensions) =
        (table(program, &name)?.columns.clone(), pools::names(keywords.list("ARGLIST"))?);
    let (pairs, mut conditions) = (keywords.words("NAMECOND"), Vec::new());
    for variable in columns.iter().filter(|column| !extensions.contains(column)).chain(&extensions)
    {
        let (value, pair) =
            (pools::value(program, variable)?, pairs.chunks(2).find(|pair| pair[0] == *variable));
        if !value.is_empty() || extensions.contains(variable) {
            let relation = pair
                .and_then(|pair| pair.get(1))
                .map_or(Ok(Relation::Equal), |word| relation(word))?;
            conditions.push((variable.clone(), relation, value));
        }
    }
    let search = Some(SearchArgument { conditions, goes_back: keywords.has("PREVIOUS") });
    let search = search.filter(|search| !search.conditions.is_empty());
    let code = if search.is_some() { 0 } else { NEGATIVE_ANSWER };
    table(program, &name)?.search = search;
    Ok(code)
}

/// Runs TBSCAN, which reads the next row that matches ARGLIST, or else the search that TBSARG
/// stored.
pub(super) fn scan(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    let (name, keywords) = named(operands, &format!("ARGLIST= CONDLIST= NEXT PREVIOUS {READING}"))?;
    let (mut search, words) = (SearchArgument::default(), keywords.words("CONDLIST"));
    for (index, variable) in pools::names(keywords.list("ARGLIST"))?.into_iter().enumerate() {
        let relation = words.get(index).map_or(Ok(Relation::Equal), |word| relation(word))?;
        let value = pools::value(program, &variable)?;
        search.conditions.push((variable, relation, value));
    }
    let table = table(program, &name)?;
    if search.conditions.is_empty() {
        let Some(stored) = table.search.clone() else {
            return invalid("it needs ARGLIST, or TBSARG first");
        };
        search = stored;
    }
    search.goes_back =
        keywords.choice("NEXT PREVIOUS").map_or(search.goes_back, |way| way == "PREVIOUS");
    table.current = table.scan(&search);
    fetch(program, &name, &keywords)
}

/// Makes a search from pairs of a variable's name and a condition. With no pairs, it is the search
/// that TBSARG stored.
pub(super) fn of_pairs(
    program: &mut dyn RunningProgram,
    name: &str,
    pairs: &[&str],
) -> CommandResult<SearchArgument> {
    if pairs.is_empty() {
        let stored = table(program, name)?.search.clone();
        return stored.map_or_else(|| invalid("SCAN needs conditions, or TBSARG first"), Ok);
    }
    let mut search = SearchArgument::default();
    for pair in pairs.chunks(2) {
        let [variable, condition] = *pair else {
            return invalid(format!("{} has no condition", pair[0]));
        };
        let value = pools::value(program, variable)?;
        search.conditions.push((variable.into(), relation(condition)?, value));
    }
    Ok(search)
}
