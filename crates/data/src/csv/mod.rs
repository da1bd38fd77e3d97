//! CSVIN and CSVOUT, which read and write CSV a record at a time. Their entries in
//! `crates/data/reference/csv.md` describe the format.

mod fault;
mod header;
mod lines;
mod options;
mod reader;
pub(crate) mod rows;
mod separator;
mod write;

use rexx_streams::Side;

use self::fault::CsvFault;
use self::options::CsvOptions;
use self::reader::CsvReader;
use crate::unreadable::{source_name, unreadable};
use rexx_runtime::declaration::STREAM;
use rexx_runtime::prelude::*;

const PARAMETERS: &[Parameter] = &[STREAM, stem("stem"), plain("options")];

pub(crate) static FAMILY: Family = Family {
    title: "CSV",
    reference: include_str!("../../reference/csv.md"),
    functions: &[
        added("CSVIN", 2, PARAMETERS, csvin),
        added("CSVOUT", 2, PARAMETERS, write::csvout),
    ],
};

fn csvin(call: &mut Call) -> Result<Value> {
    let known = ["HEADER", "SEPARATOR", "ENCODING"];
    let options = CsvOptions::of(call, &known, "HEADER, SEPARATOR c and ENCODING name")?;
    let (list, default) = (call.stem(1)?, call.default);
    let interrupt = call.program.interrupt().clone();
    let stream = call.program.streams().named(call.arguments.bytes(0), Side::Read);
    let kept = stream.reader_notes.take().and_then(|notes| notes.downcast::<CsvReader>().ok());
    let mut reader = kept.unwrap_or_default();
    let read = reader.read(stream, &options, default, &interrupt);
    let target = stream.format().map(|format| format.target);
    let stored = read.and_then(|()| Ok(reader.store(&list, &options, target, default)?));
    stream.reader_notes = Some(reader);
    match stored {
        Ok(count) => call.int(count),
        Err(CsvFault::Stream(fault)) => Err(unreadable(call, fault)),
        Err(CsvFault::Data { line, cause }) => {
            Err(fault::invalid_csv(line, &source_name(call), &cause))
        }
    }
}
