//! The program's standard streams, which are pipes to and from the debug console.

use std::fs::File;
use std::io::{self, PipeReader, PipeWriter, Read, Write};
use std::path::Path;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;

use rexx_streams::{Standard, os};

use super::client::Client;

/// A marker that is written to a pipe to learn when everything before it has been forwarded. It
/// cannot occur in UTF-8 text.
const MARKER: &[u8] = b"\xFF\xFEcaught up\xFE\xFF";

/// Takes over the process's standard input and output for the protocol, so that no command inherits
/// them.
pub fn take_protocol_streams() -> io::Result<(File, File)> {
    let (reader, writer) = io::pipe()?;
    Ok((
        os::replace_standard(Standard::Input, reader)?,
        os::replace_standard(Standard::Output, writer)?,
    ))
}

pub struct Console {
    /// For each of standard output and standard error, the pipe and a channel that reports each
    /// marker that has come through it.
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
            // The write and the wait fail only if the forwarding thread has ended.
            let _ = pipe.write_all(MARKER).map(|()| has_passed.recv());
        }
    }

    /// Sends the program a line of input, or ends its input if `line` is `None`. Returns whether
    /// the input was still open.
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
