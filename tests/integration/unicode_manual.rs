//! Every property and encoding that the manual lists exists.

use rexx_unicode::encoding::Encoding;
use rexx_unicode::properties::property;

/// The names in the last column of the table under a heading.
fn listed(page: &str, heading: &str) -> Vec<String> {
    let page = std::fs::read_to_string(crate::common::project(page)).unwrap();
    let section = page.split("## ").find(|section| section.starts_with(heading)).unwrap();
    let cells = section.lines().filter_map(|row| row.strip_suffix('|')?.rsplit('|').next());
    cells.flat_map(|cell| cell.split('`').skip(1).step_by(2)).map(Into::into).collect()
}

#[test]
fn the_listed_properties_have_values() {
    let names = listed("docs/functions/unicode.md", "Properties");
    assert!(names.len() > 80);
    names.iter().for_each(|name| assert!(property(0xE9, name).is_some(), "{name}"));
}

#[test]
fn the_listed_encodings_have_those_names() {
    let names = listed("docs/unicode.md", "Encodings");
    assert!(names.len() > 70);
    names
        .iter()
        .for_each(|name| assert_eq!(Encoding::named(name).map(Encoding::name), Some(&**name)));
}
