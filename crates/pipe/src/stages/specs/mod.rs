//! The SPECS stage, which builds records from literals and from fields of its input records.

mod conversion;
mod line;

use rexx_mainframe::failure::{CommandResult, invalid};
use rexx_streams::Side;
use rexx_value::{Str, View};

use self::conversion::Conversion;
use self::line::{OutputLine, Placement};
use super::gateways::stop_after;
use crate::arguments::StageOperands;
use crate::port::{PRIMARY, Port, Stage, stage};
use crate::range::Range;

enum FieldSource {
    Part(Range),
    Literal(Str),
    /// The record number. The fields are the first record's number and the increment.
    Number(i64, i64),
}

struct Field {
    source: FieldSource,
    strips: bool,
    conversion: Option<Conversion>,
    placement: Placement,
}

enum SpecsItem {
    Field(Field),
    /// READ moves to the next input record. READSTOP also skips the remaining items if there is
    /// none.
    Read {
        stops: bool,
    },
    Write,
    Select(usize),
    Pad(Vec<u8>),
}

/// Reads one field: its source, any STRIP and conversion, and its place in the output.
fn field(arguments: &mut StageOperands) -> CommandResult<Field> {
    let source = if arguments.has("RECNO NUMBER") {
        let mut after = |keyword| {
            if arguments.has(keyword) { arguments.required_number::<i32>() } else { Ok(1) }
        };
        FieldSource::Number(after("FROM")?.into(), after("BY")?.into())
    } else if let Some(range) = arguments.range()? {
        FieldSource::Part(range)
    } else if !arguments.peek().first().is_some_and(u8::is_ascii_alphabetic) {
        let literal = arguments.required_string()?;
        FieldSource::Literal(arguments.text(&literal)?)
    } else {
        // A word is more likely to be an unimplemented keyword than a delimited string.
        let (before, is_coded) =
            (arguments.rest, arguments.peek().iter().skip(1).all(u8::is_ascii_hexdigit));
        let Some(literal) = arguments
            .string()
            .filter(|_| is_coded && arguments.rest == rexx_runtime::words::split_word(before).1)
        else {
            arguments.rest = before;
            return arguments.unexpected("an input field");
        };
        FieldSource::Literal(arguments.text(&literal)?)
    };
    let (strips, conversion) = (arguments.has("STRIP"), arguments.word_as(Conversion::named));
    Ok(Field { source, strips, conversion, placement: Placement::read(arguments)? })
}

/// Reads one item of the list, which is a keyword item such as READ, or a field.
fn item(arguments: &mut StageOperands) -> CommandResult<SpecsItem> {
    Ok(match arguments.keyword("READ READSTOP WRITE SELECT PAD").as_deref() {
        Some("WRITE") => SpecsItem::Write,
        Some("PAD") => SpecsItem::Pad(arguments.required_character()?),
        Some("SELECT") => match arguments.required_number()? {
            stream if stream < arguments.streams => SpecsItem::Select(stream),
            stream => return invalid(format!("stream {stream} is not defined")),
        },
        Some(read) => SpecsItem::Read { stops: read == "READSTOP" },
        None => SpecsItem::Field(field(arguments)?),
    })
}

/// Makes SPECS, which goes through its list of items once for each set of input records.
pub(super) fn specs(arguments: &mut StageOperands) -> CommandResult<Stage> {
    let (limit, mut items) = (stop_after(arguments, arguments.streams)?, Vec::new());
    while items.is_empty() || !arguments.is_empty() {
        if !arguments.separator()? {
            items.push(item(arguments)?);
        }
    }
    let is_used = |&stream: &usize| {
        let selects =
            |item: &SpecsItem| matches!(item, SpecsItem::Select(selected) if *selected == stream);
        items.iter().any(selects) || stream == PRIMARY && !matches!(items[0], SpecsItem::Select(_))
    };
    let used: Vec<usize> = (0..arguments.streams).filter(is_used).collect();
    let (limit, mut records) = (limit.min(used.len()), vec![None; arguments.streams]);
    stage(async move |port| {
        let mut line = OutputLine::default();
        for cycle in 0.. {
            if !port.is_connected(Side::Write, PRIMARY) {
                break;
            }
            for &stream in &used {
                records[stream] = port.peek(stream).await;
            }
            let has_ended =
                used.iter().filter(|&&stream| records[stream].is_none()).count() >= limit;
            if has_ended || !build(port, &items, &mut records, &mut line, cycle).await? {
                break;
            }
            used.iter()
                .filter(|&&stream| records[stream].is_some())
                .for_each(|&stream| port.consume(stream));
        }
        Ok(())
    })
}

/// Goes through the items once, and returns whether the output was taken.
async fn build(
    port: &Port<'_>,
    items: &[SpecsItem],
    records: &mut [Option<Str>],
    line: &mut OutputLine,
    cycle: i64,
) -> CommandResult<bool> {
    let (mut stream, mut pad) = (PRIMARY, &b" "[..]);
    for item in items {
        match item {
            SpecsItem::Field(field) => {
                field.put(port, records[stream].as_ref(), line, pad, cycle)?
            }
            SpecsItem::Select(selected) => stream = *selected,
            SpecsItem::Pad(character) => pad = character,
            SpecsItem::Write => _ = port.output(PRIMARY, line.take(port.default)?).await,
            SpecsItem::Read { stops } => {
                if records[stream].is_some() {
                    port.consume(stream);
                }
                records[stream] = port.peek(stream).await;
                if *stops && records[stream].is_none() {
                    break;
                }
            }
        }
    }
    let is_written = matches!(items.last(), Some(SpecsItem::Write)) && line.is_empty();
    Ok(is_written || port.output(PRIMARY, line.take(port.default)?).await)
}

impl Field {
    /// Takes the field's data from its source, strips and converts it, and places it in `line`.
    fn put(
        &self,
        port: &Port,
        record: Option<&Str>,
        line: &mut OutputLine,
        pad: &[u8],
        cycle: i64,
    ) -> CommandResult {
        let mut data = match (&self.source, record) {
            (FieldSource::Part(range), Some(record)) => range.part(record)?,
            (FieldSource::Part(_), None) => Str::empty(port.default),
            (FieldSource::Literal(literal), _) => literal.clone(),
            (FieldSource::Number(first, step), _) => {
                port.text(format!("{:>10}", first + cycle * step).as_bytes())?
            }
        };
        if self.strips || self.placement.aligns() && self.conversion.is_none() {
            let start = data.leading(|character| character == b" ");
            data = data.slice(
                start..start.max(data.len() - data.trailing(|character| character == b" ")),
            )?;
        }
        if let Some(conversion) = self.conversion.filter(|_| !data.is_empty()) {
            let converted = conversion.of(data.bytes())?;
            data = port.text(if self.placement.aligns() {
                converted.trim_ascii_start()
            } else {
                &converted
            })?;
        }
        line.put(&data, &self.placement, pad, port.default)
    }
}
