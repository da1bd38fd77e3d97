//! Finding a time zone by its name or offset. An unknown zone is always an error.

use std::collections::BTreeMap;

use jiff::fmt::temporal::DateTimeParser;
use jiff::tz::TimeZone;
use rexx_error::printable;
use rexx_runtime::clock::known_local_zone;
use rexx_runtime::prelude::*;

/// The most zones that are remembered. It is more than the database has.
const MOST_ZONES: usize = 1000;

/// No zone has a longer name, and so a huge argument is not copied.
const LONGEST_ZONE: usize = 100;

/// The zones that the program has named. jiff has a cache too, but takes a lock and reads the clock
/// at each use.
#[derive(Default)]
struct NamedZones(BTreeMap<Vec<u8>, TimeZone>);

/// Returns the zone that the argument at `index` names, or `None` if it is omitted.
pub(super) fn zone_argument(call: &mut Call, index: usize) -> Result<Option<TimeZone>> {
    let Some(name) = call.arguments.optional(index) else { return Ok(None) };
    let (name, known) =
        (name.bytes().trim_ascii(), &mut call.program.state().part::<NamedZones>().0);
    if let Some(zone) = known.get(name) {
        return Ok(Some(zone.clone()));
    }
    let Some(zone) = find_zone(name) else {
        let error = call.must_be(index, "a time zone, such as \"Europe/Berlin\" or \"+01:00\"");
        return Err(with_database_hint(error));
    };
    if known.len() >= MOST_ZONES {
        known.clear();
    }
    known.insert(name.to_vec(), zone.clone());
    Ok(Some(zone))
}

/// Returns the zone that TZ names, or else the system's.
pub(super) fn local_zone(call: &mut Call) -> Result<TimeZone> {
    known_local_zone(call.program).ok_or_else(|| {
        let setting = call.program.streams().process.variable(b"TZ").unwrap_or_default();
        let (name, setting) = (call.name(), printable(&setting));
        let message =
            format!("{name} needs the local time, but TZ is not a time zone: \"{setting}\"");
        with_database_hint(Error::unlisted(40, message))
    })
}

/// POSIX rules are not accepted, because `UTC+2` would mean two hours behind UTC.
fn find_zone(name: &[u8]) -> Option<TimeZone> {
    match name {
        _ if name.len() > LONGEST_ZONE => None,
        _ if name.eq_ignore_ascii_case(b"UTC") || name.eq_ignore_ascii_case(b"Z") => {
            Some(TimeZone::UTC)
        }
        [b'+' | b'-', ..] => DateTimeParser::new().parse_time_zone(name).ok(),
        _ => TimeZone::get(str::from_utf8(name).ok()?).ok().filter(|zone| !zone.is_unknown()),
    }
}

fn with_database_hint(error: Error) -> Error {
    match jiff::tz::db().is_definitively_empty() {
        true => error.with_hint("this system has no database of time zones; install tzdata"),
        false => error,
    }
}
