//! The streams of one interpreter, by name.

use std::ffi::OsString;
use std::io::Write;
use std::path::Path;
use std::rc::{Rc, Weak};
use std::time::{Duration, Instant};

use hashbrown::HashMap;
use rexx_error::{Interrupt, Result};
use rexx_value::memory;

use crate::jobs::Jobs;
use crate::output::{Sink, StreamWriter};
use crate::shared::Shared;
use crate::stream::{NamedFile, Origin};
use crate::{LONGEST_NAME, Process, Queues, Side, Standard, Stream, StreamResult, os};

type Name = Box<[u8]>;

/// The least number of names that failed to open whose state is kept.
const SPARE_NAMES: usize = 1024;

/// Standard output as it was before [`Streams::divert_output`].
pub struct Diversion(Stream);

/// Everything outside the program: streams, queues, the directory and the environment.
pub struct Streams {
    /// The directory and environment.
    pub process: Process,
    /// The queues.
    pub queues: Queues,
    pub(crate) shared: Rc<Shared>,
    pub(crate) jobs: Jobs,
    /// The warnings already given about refused OPTIONS words.
    pub(crate) refusals: Vec<String>,
    /// The standard streams first. Closing a file leaves its slot free for another.
    slots: Vec<Stream>,
    free: Vec<usize>,
    /// A name keeps its stream until that is closed, even if the directory changes.
    by_name: HashMap<Name, usize>,
    by_path: HashMap<OsString, (usize, Vec<Name>)>,
    /// How many names were left when those that opened nothing were last forgotten.
    names_kept: usize,
}

impl Streams {
    /// The process's standard streams. `interrupt` ends any wait.
    pub fn new(interrupt: Interrupt) -> Streams {
        let shared = Rc::new(Shared { interrupt, ..Shared::default() });
        let slots = Standard::ALL
            .map(|standard| Stream::new(Origin::Standard(standard), shared.clone()))
            .into();
        let (process, queues, jobs, refusals, by_name, by_path) = Default::default();
        Streams {
            process,
            queues,
            shared,
            jobs,
            refusals,
            slots,
            free: Vec::new(),
            by_name,
            by_path,
            names_kept: 0,
        }
    }

    /// Refuses commands and changes from now on, even to files that are open.
    pub fn restrict(&mut self) {
        self.flush();
        self.process.restrict();
        self.shared.restricted.set(true);
        self.slots[Standard::ALL.len()..].iter_mut().for_each(|stream| stream.output = None);
    }

    /// Sends standard output or standard error to `sink`.
    pub fn redirect(&mut self, standard: Standard, sink: Box<dyn Write>) {
        self.flush();
        self.slots[standard as usize].attach(StreamWriter::standard(standard, Some(sink)));
    }

    /// Sends standard output to `sink`, with no encoding, until [`Streams::restore_output`].
    pub fn divert_output(&mut self, sink: Box<dyn Write>) -> Diversion {
        let mut diverted = Stream::new(Origin::Standard(Standard::Output), self.shared.clone());
        diverted.output = Some(Rc::new(StreamWriter::standard(Standard::Output, Some(sink))));
        Diversion(self.replace_output(diverted))
    }

    /// Flushes, and undoes the latest diversion.
    pub fn restore_output(&mut self, diversion: Diversion) {
        self.replace_output(diversion.0);
    }

    fn replace_output(&mut self, stream: Stream) -> Stream {
        let old = self.shared.standard_output.replace(stream.output.clone());
        old.iter().for_each(|writer| writer.flush_off_the_list(&self.shared));
        std::mem::replace(&mut self.slots[Standard::Output as usize], stream)
    }

    /// Whether this stream has been redirected or diverted.
    pub fn is_redirected(&self, standard: Standard) -> bool {
        self.slots[standard as usize]
            .output
            .as_ref()
            .is_some_and(|writer| matches!(writer.sink(), Sink::Local))
    }

    /// A standard stream, as the interpreter itself uses it.
    #[inline]
    pub fn standard(&mut self, standard: Standard) -> &mut Stream {
        let is_moved = standard == Standard::Error && self.options().errors_go_to_output;
        &mut self.slots[if is_moved { Standard::Output } else { standard } as usize]
    }

    #[inline]
    fn slot(&self, name: &[u8], side: Side) -> Option<usize> {
        if name.is_empty() {
            return Some(side as usize);
        }
        self.by_name.get(name).copied().or_else(|| self.slot_of_new_name(name))
    }

    fn slot_of_new_name(&self, name: &[u8]) -> Option<usize> {
        let by_path = || {
            self.by_path.get(&os::NAMES.folded(self.process.identity(name))).map(|&(slot, _)| slot)
        };
        Standard::named(name).map(|standard| standard as usize).or_else(by_path)
    }

    /// The stream with this name, if it is in use. A null name is the default for `side`.
    pub fn existing(&mut self, name: &[u8], side: Side) -> Option<&mut Stream> {
        self.slot(name, side).map(|slot| &mut self.slots[slot])
    }

    /// The stream with this name. A null name is the default for `side`.
    #[inline]
    pub fn named(&mut self, name: &[u8], side: Side) -> &mut Stream {
        let known =
            if name.is_empty() { Some(side as usize) } else { self.by_name.get(name).copied() };
        let slot = known.filter(|&slot| self.slots[slot].is_settled());
        let slot = slot.unwrap_or_else(|| self.add(name, known));
        &mut self.slots[slot]
    }

    #[inline(never)]
    fn add(&mut self, name: &[u8], known: Option<usize>) -> usize {
        if let Some(slot) = known {
            match &self.slots[slot].origin {
                // A name that opened nothing means another file in another directory.
                Origin::File(file) if !self.process.is_current(&file.location) => self.vacate(slot),
                _ => return slot,
            }
        }
        if self.by_name.len() >= self.names_kept * 2 + SPARE_NAMES {
            self.forget_unopened();
        }
        let name = &name[..name.len().min(LONGEST_NAME)];
        let slot = Standard::named(name).map(|standard| standard as usize).unwrap_or_else(|| {
            let origin = self.origin_of(name);
            let identity = os::NAMES.folded(origin.identity.clone());
            let slot = match self.by_path.get(&identity) {
                Some(&(slot, _)) => slot,
                None => self.occupy(Stream::new(Origin::File(origin), self.shared.clone())),
            };
            self.by_path.entry(identity).or_insert((slot, Vec::new())).1.push(name.into());
            slot
        });
        self.by_name.insert(name.into(), slot);
        slot
    }

    /// Forgets names that failed to open. A program may try any number, and never closes them.
    fn forget_unopened(&mut self) {
        let slots = self.by_path.values().map(|&(slot, _)| slot);
        let unopened: Vec<usize> = slots.filter(|&slot| !self.slots[slot].is_settled()).collect();
        unopened.into_iter().for_each(|slot| self.vacate(slot));
        self.names_kept = self.by_name.len();
    }

    fn origin_of(&self, name: &[u8]) -> NamedFile {
        NamedFile {
            location: self.process.locate(name).into(),
            identity: self.process.identity(name),
        }
    }

    fn occupy(&mut self, stream: Stream) -> usize {
        let slot = self.free.pop().unwrap_or(self.slots.len());
        if slot == self.slots.len() {
            self.slots.push(stream)
        } else {
            self.slots[slot] = stream
        }
        slot
    }

    /// Binds a name to a stream permanently.
    pub(crate) fn name_stream(&mut self, name: &[u8], stream: Stream) -> Result<()> {
        let slot = self.occupy(stream);
        self.by_name.insert(name.into(), slot);
        if slot.is_multiple_of(memory::HEADROOM_INTERVAL) {
            memory::check_headroom()
        } else {
            Ok(())
        }
    }

    fn vacate(&mut self, slot: usize) {
        let vacant = Stream::new(Origin::File(NamedFile::default()), self.shared.clone());
        if let Origin::File(file) = std::mem::replace(&mut self.slots[slot], vacant).origin {
            let names =
                self.by_path.remove(&os::NAMES.folded(file.identity)).map(|(_, names)| names);
            names.iter().flatten().for_each(|name| _ = self.by_name.remove(name));
        }
        self.free.push(slot);
    }

    /// A stream on a file, with positions of its own, that no name leads to.
    pub fn private(&self, path: &Path) -> Stream {
        let origin = self.origin_of(path.as_os_str().as_encoded_bytes());
        Stream::new(Origin::File(origin), self.shared.clone())
    }

    /// Closes a file or a command's input, or flushes a standard stream. A file that cannot be
    /// flushed stays, to say why.
    pub fn close(&mut self, name: &[u8]) -> StreamResult<()> {
        let Some(slot) = self.slot(name, Side::Write) else { return Ok(()) };
        self.slots[slot].close()?;
        if let Origin::File(_) = self.slots[slot].origin {
            self.vacate(slot);
        }
        Ok(())
    }

    /// Sends all that has been written.
    pub fn flush(&self) {
        self.shared.flush_all();
    }

    /// Sends the waiting output, when the background flusher has asked for that with a nudge.
    pub fn attend(&self) {
        self.flush();
    }

    /// Sends what has been written to files, before something else looks at them.
    pub fn flush_files(&self) {
        self.shared.flush_files();
        self.shared.note_change();
    }

    /// Flushes, and leaves a file on standard input just after what has been read of it.
    pub fn hand_over(&mut self) {
        self.jobs.reap();
        self.flush();
        // If the position cannot be moved, the next reader starts where it would have anyway.
        let _ = self.slots[0].input.as_ref().map(|input| input.reader.lend_position());
    }

    /// After a command: catches up with what it has read of standard input, or done to files.
    pub fn take_back(&mut self) {
        let _ = self.slots[0].input.as_mut().map(|input| input.reader.reclaim_position());
        self.notice_outside_changes();
    }

    /// Drops what is remembered of files, which another process may have changed.
    pub fn notice_outside_changes(&mut self) {
        self.shared.note_change();
        self.slots.iter_mut().for_each(|stream| stream.forget_from(u64::MAX));
    }

    /// Takes the reasons for which output that had been accepted was lost. Output that a HALT
    /// has left waiting for a pipe's reader gets its last chance first.
    pub fn take_losses(&mut self) -> Vec<String> {
        for writer in self.shared.stalled.take().iter().filter_map(Weak::upgrade) {
            writer.finish_stalled(&self.shared);
        }
        self.shared.losses.take().iter().map(ToString::to_string).collect()
    }

    /// Whether a write has found that nobody reads standard output or standard error.
    pub fn is_pipe_closed(&self) -> bool {
        self.shared.pipe_closed.get()
    }

    /// Flushes and waits, for less long if a halt is requested.
    pub fn sleep(&mut self, duration: Duration) {
        self.flush();
        let start = Instant::now();
        while let Some(left) =
            duration.checked_sub(start.elapsed()).filter(|_| !self.shared.interrupt.is_requested())
        {
            std::thread::sleep(left.min(os::PATIENCE));
            self.jobs.reap();
        }
    }
}

impl Drop for Streams {
    fn drop(&mut self) {
        self.end_jobs();
        self.flush();
    }
}
