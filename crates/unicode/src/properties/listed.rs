//! The properties that none of the Unicode crates in use provides, read from the tables beside
//! this file. They are text, so that starting the program has no pointers in them to relocate.

use std::ops::RangeInclusive;

/// A table: after its comments, a line `FIRST LAST value` for each range of code points.
#[derive(Clone, Copy)]
pub(super) struct PropertyTable(&'static str);

pub(super) const AGE: PropertyTable = PropertyTable(include_str!("age.txt"));
pub(super) const BLOCK: PropertyTable = PropertyTable(include_str!("block.txt"));
pub(super) const INDIC_POSITION: PropertyTable = PropertyTable(include_str!("indic_position.txt"));
pub(super) const NUMERIC_VALUE: PropertyTable = PropertyTable(include_str!("numeric_value.txt"));
/// The binary properties whose names start with `Other_`. Its ranges are not in order.
pub(super) const CONTRIBUTORY: PropertyTable = PropertyTable(include_str!("contributory.txt"));

type PropertyRange = (RangeInclusive<u32>, &'static str);

fn row(line: &'static str) -> Option<PropertyRange> {
    let (first, rest) = line.split_once(' ')?;
    let (last, value) = rest.split_once(' ')?;
    Some((u32::from_str_radix(first, 16).ok()?..=u32::from_str_radix(last, 16).ok()?, value))
}

impl PropertyTable {
    pub fn rows(self) -> impl Iterator<Item = PropertyRange> {
        self.0.lines().filter_map(row)
    }

    /// The value for a code point, by binary search over the lines.
    pub fn get(self, code: u32) -> Option<&'static str> {
        let mut lines = self.0;
        while !lines.is_empty() {
            let start = lines[..lines.len() / 2].rfind('\n').map_or(0, |end| end + 1);
            let (line, later) = lines[start..].split_once('\n')?;
            lines = match row(line.trim_end()) {
                Some((range, value)) if range.contains(&code) => return Some(value),
                Some((range, _)) if code < *range.start() => &lines[..start],
                _ => later,
            };
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use icu_properties::CodePointMapData;
    use icu_properties::props::{GeneralCategory, NumericType};

    use super::*;

    #[test]
    fn every_row_is_found() {
        for table in [AGE, BLOCK, INDIC_POSITION, NUMERIC_VALUE] {
            for (range, value) in table.rows() {
                assert_eq!(
                    [*range.start(), *range.end()].map(|it| table.get(it)),
                    [Some(value); 2]
                );
            }
        }
    }

    #[test]
    fn the_tables_cover_the_code_points_that_the_crates_know() {
        let size = |range: RangeInclusive<u32>| range.end() - range.start() + 1;
        let listed = |table: PropertyTable| table.rows().map(|(range, _)| size(range)).sum::<u32>();
        let numbers = CodePointMapData::<NumericType>::new();
        let numbers = numbers.iter_ranges_for_value_complemented(NumericType::None);
        assert_eq!(listed(NUMERIC_VALUE), numbers.map(size).sum());
        let assigned = CodePointMapData::<GeneralCategory>::new();
        let assigned = assigned.iter_ranges_for_value_complemented(GeneralCategory::Unassigned);
        const NONCHARACTERS: u32 = 66;
        assert_eq!(listed(AGE), assigned.map(size).sum::<u32>() + NONCHARACTERS);
    }
}
