//! SysFileTree, which lists the files that match a pattern.

use std::ffi::OsString;
use std::fs::{self, FileType};
use std::io;
use std::path::{Path, PathBuf};

use rexx_streams::os::{self, AttributeMask, Attributes, NAMES, NameRules};

use super::file_calls::{file_name, status};
use super::wildcards::{Comparison, Wildcards};
use rexx_runtime::clock::{TIMESTAMP, local_time, moment};
use rexx_runtime::prelude::*;

pub(super) fn file_tree(call: &mut Call) -> Result<Value> {
    let (list, options, spec) =
        (call.stem(1)?, call.arguments.keyword(2), file_name(call.arguments.bytes(0)));
    if options.contains(|option| !"BDFHILOST ".contains(option)) {
        return Err(call.must_be(2, "some of the letters B, D, F, H, I, L, O, S and T"));
    }
    let (wanted, changes) = (mask(call, 3)?, mask(call, 4)?);
    if !changes.is_open() {
        call.permit()?;
    }
    let (directory, name) = spec.split_at(NAMES.name_start(spec));
    let (directory, name) =
        if matches!(name, b"." | b"..") { (spec, &b""[..]) } else { (directory, name) };
    let string_type = call.arguments.string(0).string_type();
    let comparison = Comparison { string_type, ignores_case: options.contains('I') };
    let pattern = Wildcards::new(if name.is_empty() { b"*" } else { name }, comparison);
    let only = options.chars().rfind(|option| "BDF".contains(*option));

    call.program.streams().flush_files();
    let (mut count, mut outcome) = (0, Ok(()));
    let mut waiting = directories(call, directory, comparison, &mut outcome)?;
    waiting.reverse();
    while let Some(directory) = waiting.pop() {
        let first_below = waiting.len();
        for (name, kind) in entries(call, &directory, &mut outcome)? {
            let path = directory.join(&name);
            let is_directory = || kind.is_dir() || kind.is_symlink() && path.is_dir();
            // A file may be deleted after the directory is listed and before its metadata is read.
            if pattern.matches(name.as_encoded_bytes())
                && only != Some(if is_directory() { 'F' } else { 'D' })
                && pick(&path, wanted, changes).unwrap_or_else(|failure| {
                    outcome = Err(failure);
                    true
                })
                && let Some(details) = details(call, &path, &options)
            {
                count += 1;
                list.set(
                    count,
                    call.text([details.as_bytes(), path.as_os_str().as_encoded_bytes()].concat())?,
                )?;
            }
            // A link to a directory is not entered, so no loop can form.
            if kind.is_dir() && options.contains('S') {
                memory::list::push(&mut waiting, path)?;
            }
        }
        waiting[first_below..].reverse();
    }
    list.set_count(count)?;
    status(call, outcome)
}

fn mask(call: &Call, index: usize) -> Result<AttributeMask> {
    let written = call.arguments.bytes(index);
    if written.iter().all(|&byte| byte == b'*') {
        return Ok(AttributeMask::default());
    }
    AttributeMask::read(written).ok_or_else(|| call.must_be(index, "up to five of +, - and *"))
}

/// Tells whether a file has the `wanted` attributes, and if so makes the `changes` to them.
fn pick(path: &Path, wanted: AttributeMask, changes: AttributeMask) -> io::Result<bool> {
    if wanted.is_open() && changes.is_open() {
        return Ok(true);
    }
    let old = path.symlink_metadata().ok().map(|file| {
        os::attributes(&file)
            .unwrap_or_else(|| Attributes::implied(path.is_dir(), os::permits(path, 'w')))
    });
    let Some(old) = old.filter(|&old| wanted.matches(old)) else { return Ok(false) };
    let new = changes.applied_to(old);
    if new == old { Ok(true) } else { os::set_attributes(path, new).map(|()| true) }
}

/// The directories that a name with wildcards matches. A part that is the exact name of a directory
/// is not treated as a pattern.
fn directories(
    call: &mut Call,
    name: &[u8],
    comparison: Comparison,
    outcome: &mut io::Result<()>,
) -> Result<Vec<PathBuf>> {
    let process = &call.program.streams().process;
    let before = |offset: usize| NAMES.name_start(&name[..offset]);
    let mut plain = NAMES.first_wildcard(name).map_or(name.len(), before);
    // On the disk, a directory may have an equivalent spelling.
    if comparison.string_type == StringType::Text && !process.qualified(&name[..plain]).is_dir() {
        plain = name[..plain].iter().position(|byte| !byte.is_ascii()).map_or(plain, before);
    }
    let mut found = vec![process.qualified(&name[..plain])];
    for part in
        name[plain..].split(|&byte| NAMES.is_separator(byte)).filter(|part| !part.is_empty())
    {
        let pattern = Wildcards::new(part, comparison);
        for parent in std::mem::take(&mut found) {
            let named = parent.join(os::name(part));
            if named.is_dir() {
                memory::list::push(&mut found, os::real_path(&named).unwrap_or(named))?;
                continue;
            }
            for (name, _) in entries(call, &parent, outcome)? {
                if pattern.matches(name.as_encoded_bytes()) && parent.join(&name).is_dir() {
                    memory::list::push(&mut found, parent.join(name))?;
                }
            }
        }
    }
    Ok(found)
}

/// What a directory holds, in order. A failure to read it is noted in `outcome`.
fn entries(
    call: &Call,
    directory: &Path,
    outcome: &mut io::Result<()>,
) -> Result<Vec<(OsString, FileType)>> {
    let mut entries = Vec::new();
    let mut note = |failure: io::Error| {
        if failure.kind() != io::ErrorKind::NotFound {
            *outcome = Err(failure);
        }
    };
    for entry in fs::read_dir(directory).map_err(&mut note).into_iter().flatten() {
        call.program.interrupt().check()?;
        match entry.and_then(|entry| Ok((entry.file_name(), entry.file_type()?))) {
            Ok(entry) => memory::list::push(&mut entries, entry)?,
            Err(failure) => note(failure),
        }
    }
    match NAMES {
        NameRules::Unix => entries.sort_unstable_by(|(first, _), (second, _)| first.cmp(second)),
        NameRules::Dos => entries.sort_by_cached_key(|(name, _)| NAMES.folded(name.clone())),
    }
    Ok(entries)
}

fn details(call: &mut Call, path: &Path, options: &str) -> Option<String> {
    let pattern = match ['O', 'L', 'T'].into_iter().find(|&option| options.contains(option)) {
        Some('O') => return Some(String::new()),
        Some('L') => TIMESTAMP,
        Some(_) => "%y/%m/%d/%H/%M",
        None => "%_m/%d/%y  %_I:%M%P",
    };
    let metadata = path.symlink_metadata().ok()?;
    let when = local_time(call.program, moment(&metadata, None), pattern);
    let width = if options.contains('H') { 16 } else { 10 };
    Some(format!(
        "{}  {:width$}  {}  ",
        when.trim_end_matches('m'),
        metadata.len(),
        os::file_mode(&metadata)
    ))
}
