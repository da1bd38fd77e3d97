//! Measurements by file and line, which can be added up over several processes.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Duration;

use rexx_error::printable;
use rexx_eval::{Session, Site};
use rexx_streams::os;
use serde_json::{Value, json};

/// The most bytes of a line's text that are kept.
const LONGEST_TEXT: usize = 60;

/// The real path of a file, or else the name of the text; and a line's number.
pub(super) type Place = (Vec<u8>, usize);

/// A routine's name, and the place where it starts.
pub(super) type Routine = (String, Place);

/// What has been measured on one line.
#[derive(Default)]
pub(super) struct LineTotal {
    /// The number of times that the line ran.
    pub count: u64,
    pub time: Duration,
    /// The start of its text, safe to print.
    pub text: String,
}

/// The measurements of any number of sessions.
#[derive(Default)]
pub(crate) struct Totals {
    pub(super) lines: BTreeMap<Place, LineTotal>,
    pub(super) calls: BTreeMap<Routine, u64>,
    /// The time spent at the end of each chain of calls, which lists the outermost first.
    pub(super) stacks: BTreeMap<Vec<Routine>, Duration>,
}

impl Totals {
    /// Returns what has been measured in a session.
    pub fn of(session: &mut Session) -> Totals {
        let (measured, mut totals) = (session.measurements(), Totals::default());
        let places = places(&measured.sites);
        let routine =
            |index: usize| Some((measured.sites[index].routine.clone()?, places[index].clone()));
        for (index, site) in measured.sites.iter().enumerate() {
            if let Some(routine) = routine(index) {
                *totals.calls.entry(routine).or_default() += site.count;
                continue;
            }
            let unmeasured = || LineTotal { text: text_of(site), ..LineTotal::default() };
            let line = totals.lines.entry(places[index].clone()).or_insert_with(unmeasured);
            // A line with several clauses has run as often as the busiest of them.
            line.count = line.count.max(site.count);
            line.time += site.time;
        }
        for (stack, time) in &measured.stacks {
            let stack = stack.iter().copied().filter_map(routine).collect();
            *totals.stacks.entry(stack).or_default() += *time;
        }
        totals
    }

    /// Returns the totals in the form that [`Totals::add_json`] reads.
    pub fn to_json(&self) -> Value {
        let lines =
            self.lines.iter().map(|(place, line)| (place, line.count, line.time, &line.text));
        json!([Vec::from_iter(lines), Vec::from_iter(&self.calls), Vec::from_iter(&self.stacks)])
    }

    /// Adds the totals of another session to these.
    pub fn add_json(&mut self, other: Value) -> serde_json::Result<()> {
        type Lines = Vec<(Place, u64, Duration, String)>;
        type Calls = Vec<(Routine, u64)>;
        type Stacks = Vec<(Vec<Routine>, Duration)>;
        let (lines, calls, stacks): (Lines, Calls, Stacks) = serde_json::from_value(other)?;
        for (place, count, time, text) in lines {
            let line = self.lines.entry(place).or_default();
            *line = LineTotal { count: line.count + count, time: line.time + time, text };
        }
        for (routine, count) in calls {
            *self.calls.entry(routine).or_default() += count;
        }
        for (stack, time) in stacks {
            *self.stacks.entry(stack).or_default() += time;
        }
        Ok(())
    }
}

/// Returns the place of each site. Real paths are used, since one file may be reached by several.
fn places(sites: &[Site]) -> Vec<Place> {
    let mut real_paths = BTreeMap::<&Path, PathBuf>::new();
    let mut places = Vec::with_capacity(sites.len());
    for site in sites {
        let file = match site.path.as_deref() {
            Some(path) => {
                let real = || os::real_path(path).unwrap_or_else(|_| path.into());
                real_paths.entry(path).or_insert_with(real).as_os_str().as_encoded_bytes()
            }
            None => site.location.source.name().as_bytes(),
        };
        places.push((file.to_vec(), site.location.line()));
    }
    places
}

fn text_of(site: &Site) -> String {
    let source = &site.location.source;
    let line = source.text()[source.line_range(site.location.line())].trim_ascii();
    let shown = printable(&line[..line.len().min(2 * LONGEST_TEXT)]);
    match shown.floor_char_boundary(LONGEST_TEXT) {
        end if end < shown.len() => format!("{}...", &shown[..end]),
        _ => shown,
    }
}
