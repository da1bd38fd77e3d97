//! Updates records in place. The changes are held in memory, and the file is rewritten once, when
//! it is closed.

use std::collections::BTreeMap;
use std::fs::File;
use std::io;
use std::io::{BufRead, BufReader, BufWriter, Write};
use std::path::PathBuf;

use rexx_streams::{AtomicWrite, WriteOptions};
use rexx_value::{Str, memory};

use crate::failure::{CommandResult, unsupported};

const UTF8_MARK: &[u8] = b"\xEF\xBB\xBF";

pub(super) struct Edits {
    path: PathBuf,
    /// The new records by their numbers, which may go on past the file's.
    records: BTreeMap<u64, Str>,
    /// The number of records, including those that have been added.
    pub total: u64,
}

impl Edits {
    pub fn new(path: PathBuf) -> CommandResult<Edits> {
        let (mut file, mut total) = (BufReader::new(File::open(&path)?), 0);
        if let [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0, 0, 0xFE, 0xFF, ..] = file.fill_buf()? {
            return unsupported("updating a file in UTF-16 or UTF-32");
        }
        while file.skip_until(b'\n')? > 0 {
            total += 1;
        }
        Ok(Edits { path, records: BTreeMap::new(), total })
    }

    pub fn get(&self, number: u64) -> Option<Str> {
        self.records.get(&number).cloned()
    }

    /// Replaces a record, or adds the one after the last.
    pub fn set(&mut self, number: u64, record: Str) -> CommandResult {
        if (self.records.len() + 1).is_multiple_of(memory::HEADROOM_INTERVAL) {
            memory::check_headroom()?;
        }
        self.records.insert(number, record);
        self.total = self.total.max(number);
        Ok(())
    }

    /// Rewrites the file. Unchanged lines keep their bytes, and a new record takes the line end of
    /// the one it replaces.
    pub fn commit(self) -> io::Result<()> {
        let replacement = AtomicWrite::begin(&self.path, WriteOptions::default())?;
        let (mut old, mut new) =
            (BufReader::new(File::open(&self.path)?), BufWriter::new(replacement.file()));
        let (mut line, mut end) = (Vec::new(), &b"\n"[..]);
        for number in 1.. {
            line.clear();
            if old.read_until(b'\n', &mut line)? == 0 && number > self.total {
                break;
            }
            let has_end = line.ends_with(b"\n");
            if has_end {
                end = if line.ends_with(b"\r\n") { b"\r\n" } else { b"\n" };
            }
            let record = self.records.get(&number).map(Str::bytes);
            if number == 1
                && line.starts_with(UTF8_MARK)
                && record.is_some_and(|record| !record.starts_with(UTF8_MARK))
            {
                new.write_all(UTF8_MARK)?;
            }
            new.write_all(record.unwrap_or(&line))?;
            if record.is_some() || !has_end && number < self.total {
                new.write_all(end)?;
            }
        }
        new.into_inner()?;
        drop(old);
        replacement.commit()
    }
}
