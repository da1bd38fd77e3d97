//! The functions for data: sorting, regular expressions, JSON, CSV, digests, URLs and
//! command-line options.

mod command_line;
mod csv;
mod digests;
mod json;
mod regex;
mod sort;
mod unreadable;
mod url;

use rexx_runtime::Family;

static FAMILIES: &[&Family] = &[
    &sort::FAMILY,
    &regex::FAMILY,
    &json::FAMILY,
    &csv::FAMILY,
    &digests::FAMILY,
    &url::FAMILY,
    &command_line::FAMILY,
];

/// Adds the package to a registry.
pub fn register(registry: &mut rexx_runtime::Registry) {
    registry.add_families(FAMILIES);
    registry.set_csv_reader(csv::rows::open);
}
