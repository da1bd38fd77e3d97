//! Files and directories. A function that changes them gives 0, or the system's error number.

use std::path::Path;
use std::{fs, io, iter};

use rexx_runtime::files::{closed_path, path, read_lines, release};
use rexx_runtime::matching::Needle;
use rexx_streams::{LONGEST_NAME, os};

use super::file_calls::{file_name, status};
use super::file_tree::file_tree;
use super::transfer::{copy_file, create_shadow, move_file};
use rexx_runtime::prelude::*;

const PATH: &[Parameter] = &[plain("path")];
const TWO_PATHS: &[Parameter] = &[plain("from"), plain("to")];
const MOVE: &[Parameter] = &[plain("from"), plain("to"), letter("KR")];

pub(crate) static FAMILY: Family = Family {
    title: "Files and directories",
    reference: include_str!("../reference/files.md"),
    functions: &[
        extra("FILESPEC", 2, &[letter("DELNP"), main("path")], filespec),
        extra("SysCopyObject", 2, TWO_PATHS, copy_file),
        added("EXISTS", 1, PATH, |call| test(call, Path::exists)),
        added("STATE", 1, PATH, |call| test(call, |path| !path.exists())),
        added("SysCreateShadow", 2, TWO_PATHS, create_shadow),
        extra("SysFileCopy", 2, TWO_PATHS, copy_file),
        extra("SysFileDelete", 1, PATH, |call| remove(call, |path| fs::remove_file(path))),
        extra("SysFileExists", 1, PATH, |call| test(call, Path::exists)),
        extra("SysFileMove", 2, MOVE, move_file),
        extra(
            "SysFileSearch",
            3,
            &[plain("needle"), plain("path"), stem("stem"), plain("options")],
            file_search,
        ),
        extra(
            "SysFileTree",
            2,
            &[plain("pattern"), stem("stem"), plain("options"), plain("target"), plain("new")],
            file_tree,
        ),
        extra("SysIsFile", 1, PATH, |call| test(call, Path::is_file)),
        extra("SysIsFileDirectory", 1, PATH, |call| test(call, Path::is_dir)),
        added("SysIsFileLink", 1, PATH, |call| test(call, Path::is_symlink)),
        extra("SysMkDir", 1, &[plain("path"), count("mode")], make_directory),
        extra("SysMoveObject", 2, MOVE, move_file),
        extra("SysRmDir", 1, PATH, |call| remove(call, |path| fs::remove_dir(path))),
        extra("SysSearchPath", 2, &[plain("variable"), plain("name"), letter("CN")], search_path),
        extra("SysTempFileName", 1, &[main("template"), PAD], temporary_name),
    ],
};

fn test(call: &mut Call, is: fn(&Path) -> bool) -> Result<Value> {
    let path = path(call, 0);
    call.logical(is(&path))
}

fn remove(call: &mut Call, operation: fn(&Path) -> io::Result<()>) -> Result<Value> {
    let removed = closed_path(call, 0)?.and_then(|path| {
        operation(&path)?;
        call.program.streams().note_removed(&path);
        Ok(())
    });
    status(call, removed)
}

fn make_directory(call: &mut Call) -> Result<Value> {
    let mode = call.arguments.size(1).unwrap_or(0o777);
    if mode > 0o7777 {
        return Err(call.must_be(1, "a mode from 0 to 4095"));
    }
    let path = release(call, 0)?;
    status(call, os::make_directory(&path, mode as u32))
}

fn filespec(call: &mut Call) -> Result<Value> {
    let path = call.arguments.string(1);
    let name = os::NAMES.name_start(path.bytes());
    let drive = os::NAMES.drive_length(path.bytes());
    let part = match call.arguments.letter(0) {
        Some(b'D') => 0..drive,
        Some(b'E') => path
            .find_last(b".", path.len())
            .filter(|&dot| dot >= name)
            .map_or(0..0, |dot| dot + 1..path.len()),
        Some(b'N') => name..path.len(),
        Some(b'P') => drive..name,
        _ => 0..name,
    };
    // The system ends a directory at its separator, even if a combining mark follows that.
    Str::new(&path.bytes()[part], path.string_type()).map(Value::from)
}

fn file_search(call: &mut Call) -> Result<Value> {
    let (path, found, options) = (path(call, 1), call.stem(2)?, call.arguments.keyword(3));
    if options.contains(|option| !"CNI ".contains(option)) {
        return Err(call.must_be(3, "some of the letters C, I and N"));
    }
    let (sought, default) = (call.arguments.string(0), call.default);
    let (needle, mut number, mut count) = (Needle::new(sought, !options.contains('C'))?, 0, 0);
    let interrupt = call.program.interrupt().clone();
    let read = read_lines(&path, call, |line| {
        number += 1;
        // A file has no type, so a needle that is Unicode text makes the lines so too.
        let searched = match default {
            StringType::Bytes if sought.string_type().is_unicode() => {
                Str::unaltered(line.bytes(), sought.string_type())?
            }
            _ => line.clone(),
        };
        if needle.is_in(&searched, &interrupt)? {
            let label = if options.contains('N') { format!("{number} ") } else { String::new() };
            let mut labelled = memory::with_capacity(label.len() + line.len())?;
            labelled.extend(label.bytes().chain(line.bytes().iter().copied()));
            count += 1;
            found.set(count, Str::unaltered(&labelled, default)?.into())?;
        }
        Ok(())
    })?;
    found.set_count(count)?;
    call.int(if read.is_ok() { 0 } else { 3 })
}

fn search_path(call: &mut Call) -> Result<Value> {
    call.program.streams().flush_files();
    let (arguments, process) = (call.arguments, &call.program.streams().process);
    let current = (arguments.letter(2) != Some(b'N')).then(|| process.directory());
    let directories = current.into_iter().chain(process.search_path(arguments.bytes(0)));
    let name = os::name(file_name(arguments.bytes(1)));
    let mut paths = directories.map(|directory| process.directory().join(directory).join(&name));
    let found = paths.find(|path| path.is_file()).unwrap_or_default();
    call.text(found.as_os_str().as_encoded_bytes())
}

fn temporary_name(call: &mut Call) -> Result<Value> {
    let template = call.arguments.string(0);
    let filler = call.arguments.optional(1).map_or(&b"?"[..], Str::bytes);
    let random_name = || {
        let mut name = Vec::new();
        for character in template.characters() {
            match character == filler {
                true => name.push(fastrand::u8(b'0'..=b'9')),
                false => name.extend_from_slice(character),
            }
        }
        name
    };
    let process = &call.program.streams().process;
    let is_unused = |name: &Vec<u8>| process.path(name).symlink_metadata().is_err();
    let attempts = if template.len() < LONGEST_NAME { 10_000 } else { 0 };
    let unused = iter::repeat_with(random_name).take(attempts).find(is_unused);
    Str::unaltered(&unused.unwrap_or_default(), template.string_type()).map(Value::from)
}
