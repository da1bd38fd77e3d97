//! CSVIN and CSVOUT, which read and write CSV a record at a time. Their entries in
//! `crates/data/reference/csv.md` describe the format.

mod header;
mod lines;
mod reader;
mod separator;
mod write;

use rexx_streams::{Side, StreamFault};
use rexx_unicode::encoding::Encoding;

use self::reader::Reader;
use crate::unreadable::{source_name, unreadable};
use rexx_runtime::declaration::STREAM;
use rexx_runtime::prelude::*;
use rexx_runtime::words::OptionWords;

const PARAMETERS: &[Parameter] = &[STREAM, stem("stem"), plain("options")];

pub(crate) static FAMILY: Family = Family {
    title: "CSV",
    reference: include_str!("../../reference/csv.md"),
    functions: &[
        added("CSVIN", 2, PARAMETERS, csvin),
        added("CSVOUT", 2, PARAMETERS, write::csvout),
    ],
};

/// The most bytes in one record.
const RECORD_LIMIT: usize = 16 << 20;

#[derive(Clone, Copy, Default)]
struct Options {
    separator: Option<u8>,
    encoding: Option<Encoding>,
    has_header: bool,
    is_raw: bool,
    ends_with_lf: bool,
}

impl Options {
    #[inline]
    fn of(call: &Call, known: &[&'static str], listed: &str) -> Result<Options> {
        let (mut words, mut options) = (OptionWords::of(call, 2), Options::default());
        let wrong = |wanted: &str| call.must_be(2, format_args!("options {wanted}"));
        while let Some(keyword) = words.keyword(known) {
            match keyword {
                "HEADER" => options.has_header = true,
                "RAW" => options.is_raw = true,
                "LF" => options.ends_with_lf = true,
                "SEPARATOR" => {
                    let wanted = "with one ASCII character, TAB or SPACE after SEPARATOR";
                    let separator = words.word_or_tab().and_then(separator::named);
                    options.separator = Some(separator.ok_or_else(|| wrong(wanted))?);
                }
                "ENCODING" => {
                    let named = |name| Encoding::named(str::from_utf8(name).ok()?);
                    let encoding = words.word().and_then(named);
                    options.encoding =
                        Some(encoding.ok_or_else(|| wrong("with a known name after ENCODING"))?);
                }
                _ => return Err(wrong(listed)),
            }
        }
        Ok(options)
    }
}

/// The reason why no record was read.
enum Trouble {
    Stream(StreamFault),
    /// The data is wrong or ambiguous at a line.
    Data {
        line: u64,
        cause: String,
    },
}

impl From<StreamFault> for Trouble {
    fn from(fault: StreamFault) -> Trouble {
        Trouble::Stream(fault)
    }
}

impl From<Error> for Trouble {
    fn from(error: Error) -> Trouble {
        Trouble::Stream(error.into())
    }
}

type Reading<T> = std::result::Result<T, Trouble>;

#[cold]
fn bad_line<T>(line: u64, cause: impl Into<String>) -> Reading<T> {
    Err(Trouble::Data { line, cause: cause.into() })
}

fn csvin(call: &mut Call) -> Result<Value> {
    let known = ["HEADER", "SEPARATOR", "ENCODING"];
    let options = Options::of(call, &known, "among HEADER, SEPARATOR c and ENCODING name")?;
    let (list, default) = (call.stem(1)?, call.default);
    let interrupt = call.program.interrupt().clone();
    let stream = call.program.streams().named(call.arguments.bytes(0), Side::Read);
    let kept = stream.reader_notes.take().and_then(|notes| notes.downcast::<Reader>().ok());
    let mut reader = kept.unwrap_or_default();
    let read = reader.read(stream, &options, default, &interrupt);
    let target = stream.format().map(|format| format.target);
    let stored = read.and_then(|()| Ok(reader.store(&list, &options, target, default)?));
    stream.reader_notes = Some(reader);
    match stored {
        Ok(count) => call.int(count),
        Err(Trouble::Stream(fault)) => Err(unreadable(call, fault)),
        Err(Trouble::Data { line, cause }) => {
            let message = format!("Invalid CSV in line {line} of {}: {cause}", source_name(call));
            Err(Error::unlisted(23, message))
        }
    }
}
