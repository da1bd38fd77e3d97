//! The program's standard streams, which are pipes to and from the debug console.

use std::fs::File;
use std::io::{self, PipeReader, PipeWriter, Read, Write};
use std::path::Path;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;

use rexx_streams::{Standard, os};

use super::client::Client;

/// Sent down a pipe to learn when all before it has been passed on. No UTF-8 text has it.
const MARKER: &[u8] = b"\xFF\xFEcaught up\xFE\xFF";

/// The process's standard input and output, which no command will inherit.
pub fn take_protocol_streams() -> io::Result<(File, File)> {
    let (reader, writer) = io::pipe()?;
    Ok((
        os::replace_standard(Standard::Input, reader)?,
        os::replace_standard(Standard::Output, writer)?,
    ))
}

pub struct Console {
    /// For standard output and standard error: the pipe, and word of each marker that has passed.
    outputs: Mutex<Vec<(PipeWriter, Receiver<()>)>>,
    /// Takes text for standard input, until that is ended.
    input: Mutex<Option<Sender<String>>>,
}

impl Console {
    pub fn open(client: &Arc<Client>) -> io::Result<Console> {
        let mut outputs = Vec::new();
        for (standard, category) in [(Standard::Output, "stdout"), (Standard::Error, "stderr")] {
            let ((reader, writer), (passed, has_passed)) = (io::pipe()?, channel());
            os::replace_standard(standard, writer.try_clone()?)?;
            let client = client.clone();
            thread::Builder::new()
                .spawn(move || pass_on(reader, &passed, |text| client.output(category, text)))?;
            outputs.push((writer, has_passed));
        }
        let ((reader, mut writer), (input, typed)) = (io::pipe()?, channel::<String>());
        os::replace_standard(Standard::Input, reader)?;
        thread::Builder::new()
            .spawn(move || typed.iter().try_for_each(|text| writer.write_all(text.as_bytes())))?;
        Ok(Console { outputs: Mutex::new(outputs), input: Mutex::new(Some(input)) })
    }

    /// Waits until the client has been sent all that has been written.
    pub fn catch_up(&self) {
        for (pipe, has_passed) in &mut *self.outputs.lock().unwrap_or_else(PoisonError::into_inner)
        {
            // Either fails only if nothing is passed on any more.
            let _ = pipe.write_all(MARKER).map(|()| has_passed.recv());
        }
    }

    /// Gives the program a line, or else the end of its input. Tells whether it could.
    pub fn type_line(&self, line: Option<&str>) -> bool {
        let mut input = self.input.lock().unwrap_or_else(PoisonError::into_inner);
        match line {
            Some(line) => {
                input.as_ref().is_some_and(|input| input.send(format!("{line}\n")).is_ok())
            }
            None => input.take().is_some(),
        }
    }

    /// Makes a file the program's input instead.
    pub fn read_from(&self, path: &Path) -> io::Result<()> {
        os::replace_standard(Standard::Input, File::open(path)?)?;
        self.type_line(None);
        Ok(())
    }
}

fn pass_on(mut pipe: PipeReader, passed: &Sender<()>, show: impl Fn(&str)) {
    let (mut waiting, mut buffer) = (Vec::new(), vec![0; 1 << 16]);
    let show = |bytes: &[u8]| {
        if !bytes.is_empty() {
            show(&String::from_utf8_lossy(bytes));
        }
    };
    loop {
        match pipe.read(&mut buffer) {
            Err(failure) if failure.kind() == io::ErrorKind::Interrupted => {}
            Ok(0) | Err(_) => return,
            Ok(count) => waiting.extend(&buffer[..count]),
        }
        while let Some(start) = waiting.windows(MARKER.len()).position(|window| window == MARKER) {
            show(&waiting[..start]);
            waiting.drain(..start + MARKER.len());
            let _ = passed.send(());
        }
        let whole = waiting.len() - unfinished(&waiting);
        show(&waiting[..whole]);
        waiting.drain(..whole);
    }
}

/// How many bytes at the end may be the start of a marker or of a character.
fn unfinished(bytes: &[u8]) -> usize {
    let is_start = |&length: &usize| {
        let end = &bytes[bytes.len() - length..];
        let is_cut =
            |fault: std::str::Utf8Error| fault.valid_up_to() == 0 && fault.error_len().is_none();
        MARKER.starts_with(end) || str::from_utf8(end).is_err_and(is_cut)
    };
    (1..=bytes.len().min(MARKER.len())).rev().find(is_start).unwrap_or(0)
}
