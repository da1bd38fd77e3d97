//! The stages that reach files, the terminal and the stack, or make records of their own.

use std::path::PathBuf;
use std::rc::{Rc, Weak};

use rexx_error::memory::list;
use rexx_mainframe::failure::{CommandFailure, CommandResult, fail, invalid};
use rexx_mainframe::files::{
    Allocations, Catalog, DataSet, FileId, FileLocation, RecordFile, RecordLayout, RecordReader,
    RecordWriter, layouts,
};
use rexx_mainframe::{cms, console, operands};
use rexx_runtime::words::{check_room_to_read, upper};
use rexx_streams::{Side, Standard};
use rexx_value::{Str, Value};

use super::common::{emitting, passing};
use crate::arguments::StageOperands;
use crate::code;
use crate::port::{PRIMARY, Port, Stage, stage};

/// The files that `<` stages have open.
#[derive(Default)]
struct BeingRead(Vec<std::rc::Weak<[std::path::PathBuf]>>);

/// Reads a file operand: `name type [mode]`, `'data set'`, `DD=name`, an allocated name, or a path,
/// which may be in double quotes. The flag is true for a CMS file identifier.
fn file(arguments: &mut StageOperands) -> CommandResult<(RecordFile, bool)> {
    let is_quoted = arguments.peek().starts_with(b"\"");
    let name = match is_quoted {
        true => arguments.required_string()?,
        false => arguments.required_word("the name of a file")?.to_vec(),
    };
    let written = upper(&name);
    let target = if is_quoted {
        None
    } else if written.starts_with('\'') {
        Some(DataSet::full(&operands::unquoted(&written))?.target(arguments.program)?)
    } else if let Some(dd) = written.strip_prefix("DD=").or_else(|| written.strip_prefix("DDNAME="))
    {
        match Allocations::target(arguments.program, dd)? {
            None => return fail(code::NO_FILE, format!("{dd} is not allocated")),
            target => target,
        }
    } else if !arguments.is_empty() {
        let (kind, mode) = (upper(arguments.word()), upper(arguments.word()));
        let id = FileId::new(&written, &kind, if mode.is_empty() { "*" } else { &mode })?;
        let catalog = Catalog::new(arguments.program.streams());
        let path = cms::closed_path(arguments.program, &catalog, &id)?;
        let layout = layouts::of(arguments.program, &path)?.if_fixed();
        return Ok((RecordFile { layout, ..RecordFile::file(path) }, true));
    } else {
        arguments.program.state().part::<Allocations>().given(&written)?
    };
    let target = target.unwrap_or_else(|| match Standard::named(&name) {
        Some(_) => RecordFile::at(FileLocation::Stream(name)),
        None => RecordFile::file(arguments.program.streams().process.qualified(&name)),
    });
    Ok((target, false))
}

/// An open file and its paths. While the paths are alive, `>>` can see that they are being read.
struct InputFile(RecordReader, Rc<[PathBuf]>);

/// Opens the file that the operands name, and notes that it is being read. A file that `may_lack`
/// lets be missing is then empty.
fn open(arguments: &mut StageOperands, may_lack: bool) -> CommandResult<InputFile> {
    let (mut target, _) = file(arguments)?;
    arguments.program.streams().flush_files();
    if let Some(missing) = target.paths().iter().find(|path| !path.exists()) {
        if !may_lack || target.paths().len() > 1 {
            return fail(code::NO_FILE, format!("the file {} does not exist", missing.display()));
        }
        target.place = FileLocation::Files(Vec::new());
    }
    let (paths, being_read) =
        (Rc::from(target.paths()), &mut arguments.program.state().part::<BeingRead>().0);
    being_read.retain(|paths| paths.strong_count() > 0);
    being_read.push(Rc::downgrade(&paths));
    Ok(InputFile(RecordReader::open(arguments.program.streams(), &target)?, paths))
}

async fn copy_out(port: &Port<'_>, source: InputFile) -> CommandResult {
    let InputFile(mut reader, _paths) = source;
    emitting(port, || reader.next(port.program().streams(), port.default)).await
}

/// Makes `<`, which writes the records of a file to the pipeline.
pub(super) fn read_file(arguments: &mut StageOperands) -> CommandResult<Stage> {
    arguments.must_be_first(true)?;
    let reader = open(arguments, false)?;
    stage(async move |port| copy_out(port, reader).await)
}

/// Makes DISK, which reads a file if it is a first stage, and otherwise appends to one. Unlike
/// `<`, it reads a missing file as an empty one.
pub(super) fn disk(arguments: &mut StageOperands) -> CommandResult<Stage> {
    if !arguments.is_first {
        return write_file(arguments, true);
    }
    let reader = open(arguments, true)?;
    stage(async move |port| copy_out(port, reader).await)
}

/// Makes GETFILES, which writes the contents of the file that each input record names.
pub(super) fn getfiles(_: &mut StageOperands) -> CommandResult<Stage> {
    stage(async |port| {
        while port.is_wanted()
            && let Some(name) = port.peek(PRIMARY).await
        {
            check_room_to_read(name.bytes())?;
            let reader =
                open(&mut StageOperands::new(&mut **port.program(), name.bytes(), true, 1), false)?;
            copy_out(port, reader).await?;
            port.consume(PRIMARY);
        }
        Ok(())
    })
}

/// Makes `>` and `>>`, which replace or append to a file and pass their input on. A file is not
/// replaced if a stage has failed.
pub(super) fn write_file(arguments: &mut StageOperands, appends: bool) -> CommandResult<Stage> {
    arguments.must_be_first(false)?;
    let (mut target, is_cms) = file(arguments)?;
    // Replacing a CMS file also replaces its layout, whereas a data set keeps its own.
    if is_cms && !appends {
        target.layout = RecordLayout::default();
    }
    target.appends |= appends;
    if arguments.keyword("Fixed Variable").as_deref() == Some("FIXED") {
        target.layout = RecordLayout::fixed(arguments.required_number()?);
    }
    if !target.paths().is_empty() {
        rexx_mainframe::files::disk::permit(arguments.program.streams())?;
    }
    stage(async move |port| {
        let mut writer = RecordWriter::open(port.program().streams(), &target)?;
        let mut write = |record: Str| match writer.write(port.program().streams(), record)? {
            true => Ok(()),
            false => invalid("a record is longer than the file's record length"),
        };
        // Records appended to a file that is being read would be read again without end, so they
        // are held until the input ends.
        let is_read = |paths: Rc<[PathBuf]>| target.paths().iter().any(|path| paths.contains(path));
        let waits = target.appends
            && port
                .program()
                .state()
                .part::<BeingRead>()
                .0
                .iter()
                .filter_map(Weak::upgrade)
                .any(is_read);
        let mut held = Vec::new();
        passing(port, |record| match waits {
            true => Ok(list::push(&mut held, record.clone())?),
            false => write(record.clone()),
        })
        .await?;
        held.into_iter().try_for_each(write)?;
        if port.net.has_failed.get() && !target.appends && !target.paths().is_empty() {
            return Err(CommandFailure::Code(
                0,
                "the file is left as it was, since a stage has failed".into(),
            ));
        }
        writer.close()?;
        if is_cms {
            layouts::set_for_run(&mut **port.program(), &target.paths()[0], target.layout.clone());
        }
        Ok(())
    })
}

/// Makes CONSOLE. As a first stage it reads the stack and then the terminal, by default up to an
/// empty line. Elsewhere it displays each record and passes it on.
pub(super) fn console(arguments: &mut StageOperands) -> CommandResult<Stage> {
    if !arguments.is_first {
        return stage(async |port| {
            passing(port, |record| console::display(&mut **port.program(), record.bytes())).await
        });
    }
    let last = match arguments.keyword("EOF NOEOF").as_deref() {
        Some("EOF") => Some(arguments.required_string()?),
        Some(_) => None,
        None => Some(Vec::new()),
    };
    let mut terminal = RecordReader::open(
        arguments.program.streams(),
        &RecordFile::at(FileLocation::Stream(Vec::new())),
    )?;
    stage(async move |port| {
        emitting(port, || {
            let stacked = port.program().streams().queues.current.pull().map(Value::into_str);
            let mut typed = || terminal.next(port.program().streams(), port.default);
            let line = if stacked.is_some() { stacked } else { typed()? };
            Ok(line.filter(|line| Some(line.bytes()) != last.as_deref()))
        })
        .await
    })
}

/// Makes STACK. As a first stage it reads the lines that are on the stack. Elsewhere it stacks each
/// record and passes it on.
pub(super) fn stack(arguments: &mut StageOperands) -> CommandResult<Stage> {
    if arguments.is_first {
        return stage(async |port| {
            // A later stage may put records back, which are not to be read again and again.
            let mut lines = 0..port.program().streams().queues.current.count();
            emitting(port, || {
                let line =
                    lines.next().and_then(|_| port.program().streams().queues.current.pull());
                Ok(line.map(|line| port.text(line.to_str().bytes())).transpose()?)
            })
            .await
        });
    }
    let is_lifo = arguments.keyword("FIFO LIFO").as_deref() == Some("LIFO");
    stage(async move |port| {
        passing(port, |record| {
            Ok(port.program().streams().queues.current.add(record.clone().into(), is_lifo)?)
        })
        .await
    })
}

/// Makes HOLE, which discards the records of all its inputs.
pub(super) fn hole(_: &mut StageOperands) -> CommandResult<Stage> {
    stage(async |port| {
        while let Some((stream, _)) = port.peek_any().await {
            port.consume(stream);
        }
        Ok(())
    })
}

/// Makes LITERAL, which writes its operand as a record and then copies its input.
pub(super) fn literal(arguments: &mut StageOperands) -> CommandResult<Stage> {
    let text = arguments.remainder();
    stage(async move |port| {
        port.output(PRIMARY, port.text(&text)?).await;
        port.short(PRIMARY, PRIMARY).await;
        Ok(())
    })
}

/// Makes STRLITERAL, which writes a delimited string before or after its input. CONDITIONAL writes
/// it only if there is input, and IFEMPTY only if there is none.
pub(super) fn strliteral(arguments: &mut StageOperands) -> CommandResult<Stage> {
    let comes_last = arguments.keyword("PREFACE APPEND").as_deref() == Some("APPEND");
    let condition = arguments.keyword("CONDitional IFEMPTY");
    let text = if arguments.is_empty() { Vec::new() } else { arguments.required_string()? };
    stage(async move |port| {
        let is_due = match condition {
            Some(condition) => port.peek(PRIMARY).await.is_none() == (condition == "IFEMPTY"),
            None => true,
        };
        if comes_last {
            port.short(PRIMARY, PRIMARY).await;
        }
        if is_due && port.is_connected(Side::Write, PRIMARY) {
            port.output(PRIMARY, port.text(&text)?).await;
        }
        port.short(PRIMARY, PRIMARY).await;
        Ok(())
    })
}
