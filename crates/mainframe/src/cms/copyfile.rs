//! The CMS command COPYFILE, which copies, joins and reformats files.

use std::fs::File;
use std::path::{Path, PathBuf};

use rexx_runtime::RunningProgram;
use rexx_streams::{Streams, WriteOptions};

use super::files::{EXISTS, closed_path, like};
use super::tokens::CmsOperands;
use crate::console;
use crate::failure::{CommandResult, fail, invalid, unsupported};
use crate::files::{
    Catalog, FileId, RecordFile, RecordLayout, RecordReader, RecordWriter, disk, layouts,
};
use crate::words::number;

const FLAGS: &str = "REPlace APpend NEWFile NEWDate OLDDate Type NOType PRompt NOPRompt UPcase \
    LOwcase TRUnc NOTRunc";
const WITH_VALUES: &str = "RECfm LRecl FRom FOR";
/// The options that change records. Without any of them, a file is copied byte for byte.
const EDITS: &str = "APPEND UPCASE LOWCASE TRUNC RECFM LRECL FROM FOR";

/// Runs COPYFILE, which copies or joins the input files into the file named last. If only one file
/// is named, it is rewritten in place.
pub(super) fn command(program: &mut dyn RunningProgram, operands: &[u8]) -> CommandResult<i32> {
    let tokens = CmsOperands::read(operands, FLAGS, WITH_VALUES)?;
    let in_place = ["=", "=", "="].map(String::from);
    let (inputs, output) = match tokens.operands.as_chunks() {
        (only @ [_], []) => (only, &in_place),
        ([inputs @ .., output], []) => (inputs, output),
        _ => return invalid("a file identifier is incomplete"),
    };
    let (catalog, mut copies) =
        (Catalog::new(program.streams()), Vec::<(FileId, Vec<FileId>)>::new());
    for (index, [name, kind, mode]) in inputs.iter().enumerate() {
        let pattern = FileId::new(name, kind, mode)?;
        if index > 0 && copies.len() > 1 {
            return unsupported("more inputs after a pattern that makes several files");
        }
        let found = pattern.existing(&catalog)?;
        for input in found.into_iter().take(if pattern.is_pattern() { usize::MAX } else { 1 }) {
            let output = like(&input, output)?;
            match copies.iter_mut().find(|(made, _)| index > 0 || *made == output) {
                Some((_, sources)) => sources.push(input),
                None => copies.push((output, vec![input])),
            }
        }
    }
    disk::permit(program.streams())?;
    for (output, inputs) in copies {
        let to = closed_path(program, &catalog, &output)?;
        let may_exist = tokens.choice("REPLACE APPEND").is_some() || tokens.operands.len() == 3;
        if to.exists() && !may_exist {
            return fail(
                EXISTS,
                format!("file {output} already exists; specify the REPLACE option"),
            );
        }
        let from: Vec<PathBuf> = inputs
            .iter()
            .map(|id| closed_path(program, &catalog, id))
            .collect::<CommandResult<_>>()?;
        let date = from[0].metadata()?.modified()?;
        let is_added_to = tokens.has("APPEND") && to.exists();
        let layout = layout(program, &tokens, if is_added_to { &to } else { &from[0] })?;
        let copied = match &from[..] {
            [only] if tokens.choice(EDITS).is_none() => copy_bytes(program.streams(), only, &to),
            _ => copy_records(program, &tokens, &from, (&to, &layout)),
        };
        copied.map_err(|failure| failure.for_file(&output))?;
        layouts::set_for_run(program, &to, layout.if_fixed());
        if tokens.choice("OLDDATE NEWDATE") == Some("OLDDATE") {
            File::options().append(true).open(&to)?.set_modified(date)?;
        }
        if tokens.has("TYPE") {
            console::display(
                program,
                format!("Copy {} to {}", inputs[0].listed(), output.listed()),
            )?;
        }
    }
    Ok(0)
}

fn copy_bytes(streams: &mut Streams, from: &Path, to: &Path) -> CommandResult {
    streams.flush_file(from)?;
    let replacement = streams.begin_replacing(to, WriteOptions::default())?;
    std::io::copy(&mut File::open(from)?, &mut replacement.file())?;
    Ok(replacement.commit()?)
}

/// Returns the layout that the options ask for, or else that of `model`.
fn layout(
    program: &mut dyn RunningProgram,
    tokens: &CmsOperands,
    model: &Path,
) -> CommandResult<RecordLayout> {
    let (usual, length) =
        (layouts::of(program, model)?, tokens.get("LRECL").map(number).transpose()?);
    match tokens.get("RECFM") {
        Some("F") => match length.or(usual.fixed_length()) {
            Some(length) => Ok(RecordLayout::fixed(length)),
            None => unsupported("RECFM F without LRECL"),
        },
        None if let Some(usual) = usual.fixed_length() => {
            Ok(RecordLayout::fixed(length.unwrap_or(usual)))
        }
        Some("V") | None => Ok(RecordLayout { format: None, length, block: None }),
        Some(other) => invalid(format!("RECFM is F or V, not {other}")),
    }
}

/// Copies files record by record, applying the options that select and change records.
fn copy_records(
    program: &mut dyn RunningProgram,
    tokens: &CmsOperands,
    from: &[PathBuf],
    (to, layout): (&Path, &RecordLayout),
) -> CommandResult {
    let figure = |option: &str| tokens.get(option).map(number).transpose();
    let (first, count, default) =
        (figure("FROM")?.unwrap_or(1), figure("FOR")?, program.default_type());
    // For APPEND the old records are copied first, so that a failure leaves the file as it was.
    let mut writer = RecordWriter::open(program.streams(), &RecordFile::file(to.to_owned()))?;
    if tokens.has("APPEND") && to.exists() {
        let mut old = RecordReader::open(program.streams(), &RecordFile::file(to.to_owned()))?;
        while let Some(record) = old.next(program.streams(), default)? {
            writer.write(program.streams(), record)?;
        }
    }
    for path in from {
        let mut reader = RecordReader::open(program.streams(), &RecordFile::file(path.clone()))?;
        for number in 1..count.map_or(usize::MAX, |count| count.saturating_add(first)) {
            program.interrupt().check()?;
            let Some(record) = reader.next(program.streams(), default)? else { break };
            let record = match tokens.choice("UPCASE LOWCASE") {
                Some("UPCASE") => record.upper()?,
                Some(_) => record.lower()?,
                None => record,
            };
            let record = if tokens.has("TRUNC") {
                crate::files::without_trailing_blanks(&record)?
            } else {
                record
            };
            if number >= first {
                writer.write(program.streams(), layout.fitted(record)?.0)?;
            }
        }
    }
    writer.close()
}
