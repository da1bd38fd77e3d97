//! STATE, ERASE, RENAME, TYPE and FINIS.

use std::path::PathBuf;

use rexx_runtime::RunningProgram;

use super::tokens::Tokens;
use crate::console;
use crate::failure::{Done, Failure, fail, invalid};
use crate::files::{Catalog, FileId, Key, Layout, OpenFiles, Reader, Target, disk, layouts};
use crate::words::number;

const NOT_FOUND: i32 = 28;
pub(super) const EXISTS: i32 = 28;
const NOT_OPEN: i32 = 6;

/// A file's path, once EXECIO has finished with it.
pub fn settled(program: &mut dyn RunningProgram, catalog: &Catalog, id: &FileId) -> Done<PathBuf> {
    let path = id.path(catalog)?;
    program.state().part::<OpenFiles>().close(&Key::Path(path.clone())).map(|()| path)
}

/// The identifier in which each `=` stands for that part of `model`.
pub(super) fn like(model: &FileId, [name, kind, mode]: &[String; 3]) -> Done<FileId> {
    let mode = mode.replace('=', &model.mode.to_string());
    FileId::new(&name.replace('=', &model.name), &kind.replace('=', &model.kind), &mode)
}

/// Execs ask in order to know, so that a file is missing needs no message.
pub(super) fn state(program: &mut dyn RunningProgram, operands: &[u8]) -> Done<i32> {
    let id = Tokens::read(operands, "", "")?.file("*")?;
    Ok(if id.matches(&Catalog::new(program.streams()))?.is_empty() { NOT_FOUND } else { 0 })
}

pub(super) fn erase(program: &mut dyn RunningProgram, operands: &[u8]) -> Done<i32> {
    let tokens = Tokens::read(operands, "Type Notype STACK FIFO LIFO", "")?;
    let (id, catalog) = (tokens.file("A")?, Catalog::new(program.streams()));
    if id.name == "*" && id.kind == "*" {
        return invalid("ERASE * * is not allowed");
    }
    disk::permit(program.streams())?;
    for id in id.existing(&catalog)? {
        let path = settled(program, &catalog, &id)?;
        disk::remove(&path).map_err(|failure| Failure::from(failure).of(&id))?;
        layouts::hold(program, &path, Layout::default());
        if tokens.choice("TYPE STACK FIFO LIFO").is_some() {
            tokens.respond(program, &id.listed())?;
        }
    }
    Ok(0)
}

pub(super) fn rename(program: &mut dyn RunningProgram, operands: &[u8]) -> Done<i32> {
    let tokens = Tokens::read(operands, "Type NOType UPdirt NOUPdirt STACK FIFO LIFO", "")?;
    let ([[name, kind, mode], new], []) = tokens.operands.as_chunks() else {
        return invalid("it needs two whole file identifiers");
    };
    let catalog = Catalog::new(program.streams());
    for old in FileId::new(name, kind, mode)?.existing(&catalog)? {
        let id = like(&old, new)?;
        if id.mode != old.mode {
            return invalid("a file cannot be renamed to another disk");
        }
        // Only the mode's number can differ then, and files have none here.
        if id != old {
            let (from, to) = (settled(program, &catalog, &old)?, id.path(&catalog)?);
            if to.exists() {
                return fail(EXISTS, format!("file {id} already exists"));
            }
            let layout = layouts::of(program, &from)?;
            disk::rename(program.streams(), &from, &to).map_err(|failure| failure.of(&old))?;
            layouts::hold(program, &from, Layout::default());
            layouts::hold(program, &to, layout);
        }
        if tokens.choice("TYPE STACK FIFO LIFO").is_some() {
            tokens.respond(program, &id.listed())?;
        }
    }
    Ok(0)
}

pub(super) fn type_file(program: &mut dyn RunningProgram, operands: &[u8]) -> Done<i32> {
    let mut tokens = Tokens::read(operands, "", "")?;
    let bounds = tokens.operands.split_off(tokens.operands.len().min(3));
    let bound = |index: usize, usual: usize| {
        bounds.get(index).filter(|bound| *bound != "*").map_or(Ok(usual), |bound| number(bound))
    };
    let (first, last) = (bound(0, 1)?, bound(1, usize::MAX)?);
    if let Some(extra) = bounds.get(2) {
        return invalid(format!("invalid parameter {extra}"));
    }
    let (catalog, default) = (Catalog::new(program.streams()), program.default_type());
    let path = settled(program, &catalog, &tokens.file("A")?.existing(&catalog)?[0])?;
    let mut reader = Reader::open(program.streams(), &Target::file(path))?;
    console::display(program, "")?;
    for number in 1..=last {
        program.interrupt().check()?;
        let Some(record) = reader.next(program.streams(), default)? else { break };
        if number >= first {
            console::display(program, record.bytes())?;
        }
    }
    console::display(program, "").map(|()| 0)
}

pub(super) fn finis(program: &mut dyn RunningProgram, operands: &[u8]) -> Done<i32> {
    let (catalog, mut code) = (Catalog::new(program.streams()), NOT_OPEN);
    for id in Tokens::read(operands, "", "")?.file("*")?.matches(&catalog)? {
        if let Some(open) = program.state().part::<OpenFiles>().take(&Key::Path(id.path(&catalog)?))
        {
            code = open.close().map(|()| 0)?;
        }
    }
    Ok(code)
}
