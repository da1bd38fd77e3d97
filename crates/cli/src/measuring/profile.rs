//! A profile, as tables for people or as folded stacks for a flame graph.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::time::Duration;

use rexx_error::printable;
use rexx_streams::os;

use super::totals::{Place, Routine, Totals};

/// The most rows in each table.
const ROWS: usize = 15;

/// The time of one routine.
#[derive(Default)]
struct RoutineTime {
    /// The time in its own clauses.
    own: Duration,
    /// The time in it and in the routines that it called.
    total: Duration,
}

/// Returns the tables of the routines and lines that took the most time.
pub(super) fn summary(totals: &Totals) -> String {
    let whole: Duration = totals.stacks.values().sum();
    let share = |time: Duration| {
        format!("{:5.1}%", 100.0 * time.div_duration_f64(whole.max(Duration::from_nanos(1))))
    };
    let mut rows = vec![format!("Profile of {:.3} seconds", whole.as_secs_f64()), String::new()];

    rows.push("  Self  Self ms  Total ms       Calls  Routine".into());
    let mut routines = Vec::from_iter(routine_times(totals));
    routines.sort_by_key(|(_, time)| Reverse(time.own));
    rows.extend(routines.iter().take(ROWS).map(|(routine @ (name, place), time)| {
        let (own, total) = (milliseconds(time.own), milliseconds(time.total));
        let calls = totals.calls.get(routine).unwrap_or(&0);
        let (name, place) = (printable(name.as_bytes()), shown(place));
        format!("{} {own:8.1} {total:9.1} {calls:11}  {name} ({place})", share(time.own))
    }));

    rows.extend([String::new(), "  Self  Self ms       Count  Line".into()]);
    let mut lines = Vec::from_iter(totals.lines.iter().filter(|(_, line)| !line.time.is_zero()));
    lines.sort_by_key(|(_, line)| Reverse(line.time));
    rows.extend(lines.iter().take(ROWS).map(|(place, line)| {
        let (own, count) = (milliseconds(line.time), line.count);
        format!("{} {own:8.1} {count:11}  {}: {}", share(line.time), shown(place), line.text)
    }));
    rows.join("\n")
}

fn routine_times(totals: &Totals) -> BTreeMap<&Routine, RoutineTime> {
    let mut times = BTreeMap::<&Routine, RoutineTime>::new();
    for (stack, &time) in &totals.stacks {
        // A recursive routine is in the stack more than once, but its time counts once.
        for routine in BTreeSet::from_iter(stack) {
            times.entry(routine).or_default().total += time;
        }
        if let Some(innermost) = stack.last() {
            times.entry(innermost).or_default().own += time;
        }
    }
    times
}

/// Returns a line for each chain of calls: the routines between semicolons, and the microseconds.
pub(super) fn folded_stacks(totals: &Totals) -> String {
    let mut namesakes = BTreeMap::<&str, usize>::new();
    for routine in BTreeSet::from_iter(totals.stacks.keys().flatten()) {
        *namesakes.entry(&routine.0).or_default() += 1;
    }
    let frame = |(name, place): &Routine| {
        let place = if namesakes[&name[..]] > 1 { format!("@{}", shown(place)) } else { "".into() };
        (printable(name.as_bytes()) + &place).replace([';', ' '], "_")
    };
    let line = |(stack, time): (&Vec<Routine>, &Duration)| {
        let frames = Vec::from_iter(stack.iter().map(frame)).join(";");
        format!("{frames} {}\n", time.as_micros().max(1))
    };
    totals.stacks.iter().map(line).collect()
}

fn milliseconds(time: Duration) -> f64 {
    1000.0 * time.as_secs_f64()
}

/// Returns a place as `file:line`, with a relative path if the file is under the current directory.
fn shown((file, line): &Place) -> String {
    let path = PathBuf::from(os::name(file));
    let here = os::real_path(".".as_ref()).unwrap_or_default();
    let path = path.strip_prefix(here).unwrap_or(&path);
    format!("{}:{line}", printable(path.as_os_str().as_encoded_bytes()))
}
