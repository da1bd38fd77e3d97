//! The EXECIO command, which moves records between a file and the stack or variables.

mod codes;
mod naming;
mod request;
mod transfer;

use std::path::PathBuf;

use rexx_error::Result;
use rexx_runtime::RunningProgram;
use rexx_runtime::words::{split_word, upper};
use rexx_streams::Side;

use self::codes::{END_OF_FILE, TSO};
use self::request::{ExecioOperation, ExecioRequest, FileOperand, RecordStore};
use crate::failure::{CommandFailure, CommandResult, invalid};
use crate::files::{FileLocation, OpenFile, OpenFileKey, OpenFiles, RecordFile};
use crate::variables::{NumberedVariables, text};
use crate::{cms, console, variables};

/// Runs EXECIO and returns its return code. If `is_cms`, a malformed command gets CMS's code.
pub(crate) fn run(program: &mut dyn RunningProgram, operands: &[u8], is_cms: bool) -> Result<i32> {
    let request = match ExecioRequest::read(operands) {
        Ok(request) => request,
        Err(failure) if is_cms => return failure.report(program, "EXECIO", cms::CODES),
        Err(CommandFailure::Code(_, why)) => {
            return CommandFailure::Invalid(why).report(program, "EXECIO", TSO);
        }
        Err(failure) => return failure.report(program, "EXECIO", TSO),
    };
    let is_named = matches!(request.file, Some(FileOperand::Named(_)));
    carry_out(program, &request).or_else(|failure| match failure {
        CommandFailure::Code(_, why) if is_named => {
            CommandFailure::Invalid(why).report(program, "EXECIO", TSO)
        }
        failure => failure.report(program, "EXECIO", if is_named { TSO } else { cms::CODES }),
    })
}

/// Names the unimplemented device that a command needs, if its text shows one.
pub(crate) fn unsupported_features(operands: &[u8]) -> Option<String> {
    let device = upper(split_word(split_word(operands).1).0);
    let device = device.split('(').next().unwrap_or_default();
    matches!(device, "CP" | "CARD" | "PUNCH" | "PRINT" | "EMSG").then(|| format!("EXECIO {device}"))
}

/// Carries out a parsed command, and then closes its file or keeps it open for the next one.
fn carry_out(program: &mut dyn RunningProgram, request: &ExecioRequest) -> CommandResult<i32> {
    let stem = match &request.store {
        RecordStore::Stem(start) => Some(NumberedVariables::new(program, start)?),
        RecordStore::Variable(name) => variables::check(program, name).map(|()| None)?,
        RecordStore::Stack => None,
    };
    let Some(file) = &request.file else { return control(program, request, stem) };
    let (key, target, shown) = naming::resolve(program, request, file)?;
    let mut open =
        program.state().part::<OpenFiles>().take(&key).unwrap_or_else(|| OpenFile::new(target));
    open.target.layout = request.layout.clone().or(open.target.layout);
    let is_allocated = matches!(key, OpenFileKey::Allocated(_));
    let writes_whole_file = request.operation == ExecioOperation::Write
        && request.closes
        && request.line.is_none()
        && !open.has_state();
    if writes_whole_file && let Some(path) = unshared_file(program, &open.target.place) {
        open.target = RecordFile { layout: open.target.layout, ..RecordFile::file(path) };
    }
    let code = match request.operation {
        ExecioOperation::Write => write(program, request, stem, &mut open, is_allocated),
        _ => read(program, request, stem, &mut open, is_allocated),
    };
    let mut closed = Ok(());
    if writes_whole_file && code.is_err() && open.has_state() {
        // Closing would put the part that was written in the place of the old content.
        drop(open);
    } else if request.closes {
        if let FileLocation::Stream(name) = &open.target.place {
            closed = program.streams().close(name).map_err(CommandFailure::from);
        }
        closed = closed.and(open.close());
    } else if open.has_state() {
        program.state().part::<OpenFiles>().put(key, open);
    }
    code.and_then(|code| closed.map(|()| code)).map_err(|failure| failure.for_file(shown))
}

/// Returns the path of the ordinary file that a stream's name stands for, unless the program has
/// that stream open. Such a file can be replaced in one step, which a write through the stream
/// cannot do.
fn unshared_file(program: &mut dyn RunningProgram, place: &FileLocation) -> Option<PathBuf> {
    let FileLocation::Stream(name) = place else { return None };
    let stream = program.streams().named(name, Side::Write);
    if name.is_empty()
        || is_standard(name)
        || stream.is_open(Side::Read)
        || stream.is_open(Side::Write)
    {
        return None;
    }
    Some(program.streams().process.path(name)).filter(|path| path.is_file())
}

/// Carries out DISKR and DISKRU, which read records. DISKRU also lets DISKW replace the last one
/// read.
fn read(
    program: &mut dyn RunningProgram,
    request: &ExecioRequest,
    stem: Option<NumberedVariables>,
    open: &mut OpenFile,
    is_allocated: bool,
) -> CommandResult<i32> {
    let default = program.default_type();
    if request.count == Some(0) && request.closes && !request.opens {
        return Ok(stem.map_or(Ok(()), |stem| stem.set_count(program, 0)).map(|()| 0)?);
    }
    if is_allocated && open.is_open(Side::Write) {
        return invalid("the file is open for output; close it with FINIS first");
    }
    if request.operation == ExecioOperation::Update {
        open.take_over(program.streams(), default)?;
        open.is_for_update = true;
    }
    open.reader(program.streams())?;
    let is_there =
        request.line.map_or(Ok(true), |line| open.seek(program.streams(), line, default))?;
    let needs_position = request.search.is_some() || open.is_for_update;
    let before = if needs_position { open.position(program.streams(), default)? } else { 0 };
    let code = transfer::receive(program, request, stem, before, |program| {
        if is_there { open.read(program.streams(), default) } else { Ok(None) }
    })?;
    if open.is_for_update && request.count != Some(0) {
        let last = open.position(program.streams(), default)?;
        open.next_edit = (last > before).then_some(last);
    }
    Ok(if is_there { code } else { END_OF_FILE })
}

/// Carries out DISKW, which adds records, or replaces them at a line number or after DISKRU.
fn write(
    program: &mut dyn RunningProgram,
    request: &ExecioRequest,
    stem: Option<NumberedVariables>,
    open: &mut OpenFile,
    is_allocated: bool,
) -> CommandResult<i32> {
    let default = program.default_type();
    if !is_allocated
        && !matches!(&open.target.place, FileLocation::Stream(name) if is_standard(name))
    {
        program.streams().process.permit("writing to a file")?;
    }
    if request.count == Some(0) && !request.opens && request.line.is_none() {
        return Ok(0);
    }
    if let Some(line) = request.line {
        open.take_over(program.streams(), default)?;
        (open.next_edit, open.is_for_update) = (Some(line), false);
    } else if open.is_for_update {
        if request.count != Some(1) || open.next_edit.is_none() {
            return invalid("after DISKRU, DISKW writes one record, in place of the one just read");
        }
    } else if open.next_edit.is_none() {
        if is_allocated && open.is_open(Side::Read) {
            return invalid("the file is open for input; close it with FINIS first");
        }
        // Opening empties the file, so `*` leaves that to its first record, if it has one.
        if request.count.is_some() || request.opens {
            open.writer(program.streams())?;
        }
    }
    let is_mainframe_file = is_allocated || matches!(request.file, Some(FileOperand::Cms(_)));
    transfer::send(program, request, stem, open, is_mainframe_file)
}

fn is_standard(name: &[u8]) -> bool {
    rexx_streams::Standard::named(name).is_some()
}

/// Carries out EXECIO CP, which stores the response to a CP command. Only a stand-in for CP can
/// answer it.
fn control(
    program: &mut dyn RunningProgram,
    request: &ExecioRequest,
    stem: Option<NumberedVariables>,
) -> CommandResult<i32> {
    let command = match &request.string {
        Some(command) => command.clone(),
        None => program.streams().queues.current.pull().unwrap_or_default().to_str().bytes().into(),
    };
    let (code, response) = console::catch(program, |program| cms::control(program, &command));
    let (code, mut lines) = (code?, console::lines(&response));
    transfer::receive(program, request, stem, 0, |program| {
        Ok(lines.next().map(|line| text(program, line)).transpose()?)
    })?;
    Ok(code)
}
