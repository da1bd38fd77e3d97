//! Reading a whole file into a stem, and writing a stem to a file.

use std::path::Path;

use rexx_streams::{Side, StreamResult, Unit, WriteOptions, is_special_file};

use rexx_runtime::files::{closed_path, path, read_lines, system_outcome};
use rexx_runtime::prelude::*;

pub(super) fn read(call: &mut Call) -> Result<Value> {
    let (path, list, mut count) = (path(call, 0), call.stem(1)?, 0);
    let measures = call.arguments.has(2) || call.arguments.has(3);
    let (mut shortest, mut longest) = (usize::MAX, 0);
    let read = read_lines(&path, call, |line| {
        if measures {
            (shortest, longest) = (shortest.min(line.count()), longest.max(line.count()));
        }
        count += 1;
        list.set(count, line.into())
    })?;
    list.set_count(count)?;
    for (index, length) in [(2, shortest.min(longest)), (3, longest)] {
        let (name, length) = (call.arguments.bytes(index), call.int(length)?);
        if !name.is_empty() && !call.program.assign(name, length)? {
            return Err(call.must_be(index, "the name of a variable"));
        }
    }
    call.logical(read.is_err())
}

pub(super) fn write(call: &mut Call) -> Result<Value> {
    let (path, list) = (closed_path(call, 0)?, call.stem(1)?);
    let count = call.count_of(&list, 1)?;
    let Ok(path) = path else { return call.logical(true) };
    let write_lines = |call: &mut Call, path: &Path| -> StreamResult<()> {
        let mut file = call.program.streams().private(path);
        file.touch(Side::Write)?;
        for number in 1..=count {
            call.program.interrupt().check()?;
            file.write(Unit::Line, list.get(number)?.to_str().bytes())?;
        }
        file.close()
    };
    let written = if is_special_file(&path) {
        write_lines(call, &path)
    } else {
        call.program.streams().begin_replacing(&path, WriteOptions::default()).and_then(|draft| {
            write_lines(call, draft.path())?;
            Ok(call.program.streams().commit_and_report(draft)?)
        })
    };
    call.logical(system_outcome(written)?.is_err())
}
