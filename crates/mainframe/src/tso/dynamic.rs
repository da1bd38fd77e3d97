//! The BPXWDYN function, which allocates, frees, concatenates and describes DD names.

use rexx_error::Result;
use rexx_runtime::RunningProgram;
use rexx_runtime::words::check_room_to_read;

use super::allocation::{NOT_ALLOCATED, allocated, release};
use super::{allocate, free};
use crate::failure::{CommandFailure, CommandResult, FailureCodes, fail, invalid, unsupported};
use crate::files::{Allocation, AllocationKind, Allocations, DataSet, FileLocation};
use crate::operands::{Keywords, split, unquoted};
use crate::variables::{set, set_result};

/// The return code for a bad key is this value minus the key's position in the request.
const BAD_KEY: i32 = -20;
/// A system failure gets the reason code for an unusable volume, and a malformed request the code
/// for a bad value.
const CODES: FailureCodes = FailureCodes { system: 0x0218_0000, invalid: 0x035C_0000 };

const INFO: &str =
    "File|DDname= DAtaset|DSname= PATH= INRELNO= INRTDDN= INRTDSN= INRTPATH= INRTLST=";
/// What INRTLST gives for the last allocation.
const IS_LAST: &str = "128";

type Action = fn(&mut dyn RunningProgram, &Keywords) -> CommandResult;

/// Carries out a request, and returns its return code.
pub(crate) fn bpxwdyn(program: &mut dyn RunningProgram, request: &[u8]) -> Result<i32> {
    check_room_to_read(request)?;
    let request = String::from_utf8_lossy(request);
    let mut keys = split(&request);
    let verb = keys.first().map(|verb| verb.to_ascii_uppercase());
    let verb = verb.filter(|verb| matches!(&verb[..], "ALLOC" | "FREE" | "CONCAT" | "INFO"));
    let skipped = usize::from(verb.is_some());
    keys.drain(..skipped);
    let (known, action): (&str, Action) = match verb.as_deref() {
        Some("FREE") => (free::KEYWORDS, |program, keywords| free::free(program, keywords, full)),
        Some("CONCAT") => ("DDLIST=", concatenate),
        Some("INFO") => (INFO, inform),
        _ => (&format!("{} RTDDN= RTDSN= RTVOL=", allocate::KEYWORDS), alloc),
    };
    if matches!(verb.as_deref(), None | Some("ALLOC")) {
        allocate::claim(program, &keys);
    }
    let keywords = match Keywords::indexed(&keys, &format!("MSG= SHORTRC {known}")) {
        Ok(keywords) => keywords,
        Err((index, failure)) => {
            failure.report(program, "BPXWDYN", CODES)?;
            return Ok(BAD_KEY - (skipped + index + 1).min(9979) as i32);
        }
    };
    let (code, message) = match action(program, &keywords) {
        Ok(()) => (0, None),
        Err(failure @ CommandFailure::Unsupported(_)) => {
            (failure.report(program, "BPXWDYN", CODES)?, None)
        }
        Err(failure) => failure.explain(program, CODES).map(|(code, why)| (code, Some(why)))?,
    };
    let code = if keywords.has("SHORTRC") { code >> 16 } else { code };
    let told = tell(program, &keywords.word("MSG").unwrap_or("S99MSG.".into()), message);
    told.map(|()| code).or_else(|failure| failure.report(program, "BPXWDYN", CODES))
}

/// Puts the message, if any, in a stem; or on standard error for WTP or a descriptor.
fn tell(program: &mut dyn RunningProgram, place: &str, message: Option<String>) -> CommandResult {
    if place == "WTP" || place.parse::<u32>().is_ok() {
        message.inspect(|message| program.complain(&format!("BPXWDYN: {message}")));
        return Ok(());
    }
    set(program, format!("{place}0"), if message.is_some() { "1" } else { "0" })?;
    message.map_or(Ok(()), |message| set(program, format!("{place}1"), message))
}

/// Parses a data set name. BPXWDYN never adds the user's prefix.
fn full(_: &mut dyn RunningProgram, name: &str) -> CommandResult<DataSet> {
    DataSet::full(&unquoted(name))
}

/// Carries out ALLOC, and stores the DD name, data set name and volume in any variables named for
/// them.
fn alloc(program: &mut dyn RunningProgram, keywords: &Keywords) -> CommandResult {
    let name = allocate::allocate(program, keywords, full)?;
    let data_set = allocated(program, &name)?.data_sets.first().map(|first| first.name.clone());
    if data_set.is_none() && keywords.has("RTDSN") {
        release(program, &name)?;
        return unsupported("RTDSN for a data set that has no name");
    }
    set_result(program, keywords, "RTDDN", &name)?;
    set_result(program, keywords, "RTDSN", data_set.unwrap_or_default())?;
    set_result(program, keywords, "RTVOL", super::inquiry::VOLUME)
}

/// Carries out CONCAT, which joins the allocations in DDLIST under the first of their names.
fn concatenate(program: &mut dyn RunningProgram, keywords: &Keywords) -> CommandResult {
    let names = keywords.words("DDLIST");
    let parts: Vec<Allocation> =
        names.iter().map(|name| allocated(program, name)).collect::<CommandResult<_>>()?;
    let [first, _, ..] = &parts[..] else { return invalid("DDLIST needs two names or more") };
    if parts.iter().any(|part| matches!(part.target.place, FileLocation::Stream(_))) {
        return unsupported("a concatenation with the terminal");
    }
    let mut whole = first.clone();
    whole.target.place =
        FileLocation::Files(parts.iter().flat_map(|part| part.target.paths()).cloned().collect());
    whole.data_sets = parts.iter().flat_map(|part| part.data_sets.clone()).collect();
    whole.to_delete = parts.iter().flat_map(|part| part.to_delete.clone()).collect();
    // DELETE must also spare a part that is a path, or the file in a `DD_` variable.
    let is_shared = |part: &Allocation| part.kind != AllocationKind::Other;
    let is_given = |name: &String| program.state().part::<Allocations>().by_name.contains_key(name);
    let is_exclusive = !parts.iter().any(is_shared) && names.iter().all(is_given);
    whole.kind = if is_exclusive { AllocationKind::Other } else { AllocationKind::Shared };
    let allocations = &mut program.state().part::<Allocations>().by_name;
    allocations.retain(|name, _| !names.contains(name));
    allocations.insert(names[0].clone(), whole);
    program.state().part::<Allocations>().claimed.extend(names);
    Ok(())
}

/// Carries out INFO, which finds one allocation and stores its DD name, data set name and path.
fn inform(program: &mut dyn RunningProgram, keywords: &Keywords) -> CommandResult {
    // Each data set of a concatenation has a number, and only the first has the DD name.
    let mut entries = Vec::new();
    let mut allocations = Allocations::all(program)?;
    if let Some(name) = keywords.word("FILE") {
        allocations.insert(name.clone(), allocated(program, &name)?);
    }
    for (name, allocation) in &allocations {
        let path = allocation.target.paths().first().filter(|_| allocation.data_sets.is_empty());
        let path = path.map(|path| path.display().to_string()).unwrap_or_default();
        let mut data_sets = allocation.data_sets.iter().map(|data_set| data_set.name.clone());
        entries.push([name.clone(), data_sets.next().unwrap_or_default(), path]);
        entries.extend(data_sets.map(|later| [String::new(), later, String::new()]));
    }
    let selectors = ["FILE", "DATASET", "PATH", "INRELNO"];
    if selectors.iter().filter(|key| keywords.has(key)).count() != 1 {
        return invalid("it needs one of FI, DA, PATH and INRELNO");
    }
    let holder = free::holders(program, keywords, full)?
        .pop()
        .and_then(|(_, names)| names.into_iter().next());
    let data_set = keywords.get("DATASET").map(|name| full(program, name)).transpose()?;
    let index = match (keywords.number("INRELNO")?, keywords.word("FILE").or(holder)) {
        (Some(number), _) => Some(number.wrapping_sub(1)),
        (_, Some(wanted)) => {
            let first =
                entries.iter().position(|[name, ..]| *name == wanted).unwrap_or(entries.len());
            let fits =
                |&index: &usize| data_set.as_ref().is_none_or(|its| its.name == entries[index][1]);
            (first..entries.len()).find(fits)
        }
        _ => None,
    };
    let Some(entry) = index.and_then(|index| entries.get(index)) else {
        return fail(NOT_ALLOCATED, "there is no such allocation");
    };
    set_result(
        program,
        keywords,
        "INRTLST",
        if index == Some(entries.len() - 1) { IS_LAST } else { "0" },
    )?;
    let keys = ["INRTDDN", "INRTDSN", "INRTPATH"];
    keys.iter().zip(entry).try_for_each(|(key, value)| set_result(program, keywords, key, value))
}
