//! Dialog variables: the exec's own, the shared pool, the profile, and the system's.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use rexx_runtime::words::upper;
use rexx_runtime::{RunningProgram, clock};
use rexx_value::Builder;

use super::libraries;
use crate::failure::{CommandResult, invalid};
use crate::files::{check_name, rows, without_trailing_blanks};
use crate::operands::{Keywords, list};
use crate::{session, variables};

const NOT_FOUND: i32 = 8;

type Pool = BTreeMap<String, Vec<u8>>;

#[derive(Default)]
pub(super) struct Pools {
    pub shared: Pool,
    application: Option<String>,
    /// The profile pool of each application, loaded on first use.
    profiles: BTreeMap<String, Pool>,
}

/// The shared pool and application name that SELECT sets aside while its command runs.
pub(super) struct SavedPools(Pool, Option<String>);

impl Pools {
    /// Starts an empty shared pool, under a new application if one is named, and returns what it
    /// replaces.
    pub fn enter(&mut self, application: Option<String>) -> SavedPools {
        let outer = SavedPools(std::mem::take(&mut self.shared), self.application.clone());
        self.application = application.or(self.application.take());
        outer
    }

    pub fn leave(&mut self, outer: SavedPools) {
        SavedPools(self.shared, self.application) = outer;
    }

    fn application(&self) -> String {
        self.application.clone().unwrap_or("ISR".into())
    }
}

/// Returns the path of the application's profile, if ISPPROF is allocated.
fn profile_file(program: &mut dyn RunningProgram) -> CommandResult<Option<PathBuf>> {
    let member = format!("{}PROF", program.state().part::<Pools>().application());
    let folders = libraries::folders(program, "ISPPROF")?;
    folders.first().map(|folder| libraries::member_in(program, folder, &member)).transpose()
}

fn read_profile(program: &mut dyn RunningProgram, path: &Path) -> CommandResult<Pool> {
    let stored = if path.exists() { rows::read(program.streams(), path)? } else { Vec::new() };
    let entry =
        |row: rows::Row| <[_; 2]>::try_from(row).ok().map(|[name, value]| (upper(&name), value));
    Ok(stored.into_iter().filter_map(entry).collect())
}

/// Returns the application's profile pool, which is read from its file on first use.
fn profile(program: &mut dyn RunningProgram) -> CommandResult<&mut Pool> {
    let application = program.state().part::<Pools>().application();
    let mut stored = Pool::new();
    if !program.state().part::<Pools>().profiles.contains_key(&application)
        && let Some(path) = profile_file(program)?
    {
        stored = read_profile(program, &path)?;
    }
    Ok(program.state().part::<Pools>().profiles.entry(application).or_insert(stored))
}

/// Stores the profile's variables that have been set or erased. The file is read afresh, because
/// another run may have changed others.
fn save_profile(program: &mut dyn RunningProgram, changed: Vec<String>) -> CommandResult {
    if changed.is_empty() {
        return Ok(());
    }
    let Some(path) = profile_file(program)? else { return Ok(()) };
    let _lock = program.streams().lock_for_update(&path)?;
    let mut stored = read_profile(program, &path)?;
    for name in changed {
        match profile(program)?.get(&name) {
            Some(value) => stored.insert(name, value.clone()),
            None => stored.remove(&name),
        };
    }
    let rows = stored.into_iter().map(|(name, value)| vec![name.into(), value]);
    rows::write(program.streams(), &path, rows)
}

fn system_value(program: &mut dyn RunningProgram, name: &str) -> Option<Vec<u8>> {
    const CLOCK: &[(&str, &str)] = &[
        ("ZDATE", "%y/%m/%d"),
        ("ZDATESTD", "%Y/%m/%d"),
        ("ZJDATE", "%y.%j"),
        ("ZJ4DATE", "%Y.%j"),
        ("ZDAY", "%d"),
        ("ZMONTH", "%m"),
        ("ZYEAR", "%y"),
        ("ZSTDYEAR", "%Y"),
        ("ZTIME", "%H:%M"),
    ];
    let value = match name {
        "Z" => String::new(),
        "ZUSER" => session::user(program),
        "ZPREFIX" => session::prefix(program),
        "ZSYSID" => session::mvsvar(program, "SYSNAME", "")?,
        "ZAPPLID" => program.state().part::<Pools>().application(),
        "ZSCREEN" => "1".into(),
        _ => clock::show(program, SystemTime::now(), crate::words::look_up(name, CLOCK)?),
    };
    Some(value.into())
}

/// Looks a variable up in the shared pool, and then among the system variables.
fn shared(program: &mut dyn RunningProgram, name: &str) -> Option<Vec<u8>> {
    program
        .state()
        .part::<Pools>()
        .shared
        .get(name)
        .cloned()
        .or_else(|| system_value(program, name))
}

/// Looks a variable up in the shared pool, the system variables and then the profile.
fn pooled(program: &mut dyn RunningProgram, name: &str) -> CommandResult<Option<Vec<u8>>> {
    match shared(program, name) {
        None => Ok(profile(program)?.get(name).cloned()),
        found => Ok(found),
    }
}

/// Returns the value of the exec's own variable, without trailing blanks.
fn own(program: &mut dyn RunningProgram, name: &str) -> CommandResult<Option<Vec<u8>>> {
    let value = variables::get(program, name)?.filter(|_| name != "Z");
    Ok(value
        .map(|value| without_trailing_blanks(&value))
        .transpose()?
        .map(|value| value.bytes().into()))
}

/// Returns a variable's value from the first pool that has it, or else the empty string.
pub(super) fn value(program: &mut dyn RunningProgram, name: &str) -> CommandResult<Vec<u8>> {
    match own(program, name)? {
        Some(value) => Ok(value),
        None => Ok(pooled(program, name)?.unwrap_or_default()),
    }
}

/// Splits a variable name from the start of `text`. A period that ends the name is dropped.
pub(super) fn leading_name(text: &[u8]) -> Option<(String, &[u8])> {
    let length = text
        .iter()
        .take_while(|byte| byte.is_ascii_alphanumeric() || b"@#$".contains(byte))
        .count();
    let name = check_name(&upper(&text[..length]), "variable").ok()?;
    Some((name, text[length..].strip_prefix(b".").unwrap_or(&text[length..])))
}

/// Replaces each `&name` with its value, where `mark` is the `&`. Two marks together give one.
pub(super) fn substituted(
    program: &mut dyn RunningProgram,
    mut text: &[u8],
    mark: &[u8],
) -> CommandResult<Vec<u8>> {
    let mut result = Builder::default();
    while let Some(at) = memchr::memmem::find(text, mark) {
        result.push(&text[..at])?;
        text = &text[at + mark.len()..];
        match leading_name(text) {
            Some((name, rest)) => {
                result.push(&value(program, &name)?)?;
                text = rest;
            }
            None => {
                result.push(mark)?;
                text = text.strip_prefix(mark).unwrap_or(text);
            }
        }
    }
    result.push(text)?;
    Ok(result.bytes().to_vec())
}

pub(super) fn names(written: Vec<&str>) -> CommandResult<Vec<String>> {
    written.into_iter().map(|name| check_name(name, "dialog variable")).collect()
}

/// Parses the variable names of a request, and the pool that it chooses.
fn request(operands: &[&str], pools: &str) -> CommandResult<(Vec<String>, String)> {
    let Some((first, rest)) = operands.split_first() else { return invalid("a name is missing") };
    let keywords = Keywords::read(rest, pools)?;
    Ok((names(list(first))?, keywords.choice(pools).unwrap_or("ASIS").to_owned()))
}

/// Runs VGET, which copies variables from the shared pool or the profile into the exec.
pub(super) fn vget(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    let ((names, pool), mut code) = (request(operands, "ASIS SHARED PROFILE SYMDEF")?, 0);
    for name in names {
        let value = match &pool[..] {
            "SHARED" => shared(program, &name),
            "PROFILE" => {
                program.state().part::<Pools>().shared.remove(&name);
                profile(program)?.get(&name).cloned()
            }
            "SYMDEF" => session::mvsvar(program, "SYMDEF", &name)
                .filter(|value| !value.is_empty())
                .map(Into::into),
            _ => pooled(program, &name)?,
        };
        code = if value.is_none() { NOT_FOUND } else { code };
        variables::set(program, name, value.unwrap_or_default())?;
    }
    Ok(code)
}

/// Runs VPUT, which copies variables of the exec into the shared pool or the profile.
pub(super) fn vput(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    let ((names, pool), mut code, mut changed) =
        (request(operands, "ASIS SHARED PROFILE")?, 0, Vec::new());
    for name in names {
        let found = match own(program, &name)? {
            None => pooled(program, &name)?,
            found => found,
        };
        let Some(value) = found else {
            code = NOT_FOUND;
            continue;
        };
        let is_shared = program.state().part::<Pools>().shared.contains_key(&name);
        if pool == "PROFILE"
            || pool == "ASIS" && !is_shared && profile(program)?.contains_key(&name)
        {
            program.state().part::<Pools>().shared.remove(&name);
            profile(program)?.insert(name.clone(), value);
            changed.push(name);
        } else {
            program.state().part::<Pools>().shared.insert(name, value);
        }
    }
    save_profile(program, changed).map(|()| code)
}

/// Runs VERASE, which removes variables from the shared pool, the profile or both.
pub(super) fn verase(program: &mut dyn RunningProgram, operands: &[&str]) -> CommandResult<i32> {
    let ((names, pool), mut code, mut changed) =
        (request(operands, "ASIS SHARED PROFILE BOTH")?, 0, Vec::new());
    for name in names {
        let was_shared =
            pool != "PROFILE" && program.state().part::<Pools>().shared.remove(&name).is_some();
        let goes_on = pool != "SHARED" && !(pool == "ASIS" && was_shared);
        let was_in_profile = goes_on && profile(program)?.remove(&name).is_some();
        changed.extend(was_in_profile.then_some(name));
        code = if was_shared || was_in_profile { code } else { NOT_FOUND };
    }
    save_profile(program, changed).map(|()| code)
}
