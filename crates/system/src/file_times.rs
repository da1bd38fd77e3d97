//! When files were made, changed and read.

use std::time::SystemTime;

use rexx_streams::os;

use rexx_runtime::clock::{TIMESTAMP, local_time, local_zone, moment};
use rexx_runtime::files::intact_path;
use rexx_runtime::prelude::*;

pub(crate) static FAMILY: Family = Family {
    title: "File times",
    reference: include_str!("../reference/file-times.md"),
    functions: &[
        added("SysGetFileDateTime", 1, &[plain("path"), letter("ACMW")], get),
        added("SysSetFileDateTime", 1, &[plain("path"), plain("date"), plain("time")], set),
    ],
};

fn get(call: &mut Call) -> Result<Value> {
    let Ok(file) = intact_path(call, 0).and_then(|path| path.metadata()) else {
        return call.int(-1);
    };
    let written = local_time(call.program, moment(&file, call.arguments.letter(1)), TIMESTAMP);
    call.text(written)
}

fn set(call: &mut Call) -> Result<Value> {
    call.permit()?;
    let Ok(path) = intact_path(call, 0) else { return call.int(-1) };
    let Ok(file) = path.metadata() else { return call.int(-1) };
    let new = if call.arguments.has(1) || call.arguments.has(2) {
        let old = local_time(call.program, moment(&file, None), TIMESTAMP);
        let (date, time) = old.split_once(' ').unwrap_or_default();
        let part = |index: usize, old: &str| {
            if call.arguments.has(index) { call.arguments.keyword(index) } else { old.into() }
        };
        let written = format!("{} {}", part(1, date), part(2, time));
        in_zone(&written, local_zone(call.program))
    } else {
        Some(SystemTime::now())
    };
    let is_set = new.is_some() && os::set_times(&path, None, new).is_ok();
    call.int(if is_set { 0 } else { -1 })
}

/// The moment that a timestamp stands for in a time zone, or `None` if it is not valid.
fn in_zone(written: &str, zone: jiff::tz::TimeZone) -> Option<SystemTime> {
    // The parser would accept a short year, and read `01` as the year 1.
    if written.bytes().take_while(u8::is_ascii_digit).count() != "YYYY".len() {
        return None;
    }
    let local = jiff::civil::DateTime::strptime(TIMESTAMP, written).ok()?;
    zone.to_timestamp(local).ok()?.try_into().ok()
}
