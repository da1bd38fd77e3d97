//! A sparse index of where a file's lines or characters start. Without it each positioning would
//! read from the start of the file, and a loop over positions would take quadratic time.

use crate::StreamResult;
use crate::decoding::{DecodingReader, ReadPosition, Unit};

/// The number of lines or characters between two entries of the index.
const SPACING: u64 = 128;

/// The index for one unit, either lines or characters.
///
/// `places[n]` is the position after `n * SPACING` units, so `places` is sorted and never empty.
/// It grows as lookups read further. A lookup reads on from the nearest entry, or from `recent`.
pub(crate) struct PositionIndex {
    unit: Unit,
    /// A second reader on the file, so that a lookup does not move the stream.
    scout: DecodingReader,
    /// The place after each multiple of [`SPACING`] units.
    places: Vec<ReadPosition>,
    /// The last place found, and the units before it.
    recent: (u64, ReadPosition),
    /// The size of the file when it was last looked at, and its units if they were counted.
    size: u64,
    total: Option<u64>,
}

impl PositionIndex {
    pub fn new(unit: Unit, input: &DecodingReader, obey_mark: bool) -> StreamResult<PositionIndex> {
        let mut scout = input.scout()?;
        scout.go_to(ReadPosition::START);
        scout.begin(obey_mark)?;
        let start = scout.place();
        Ok(PositionIndex {
            unit,
            scout,
            places: vec![start],
            recent: (0, start),
            size: 0,
            total: None,
        })
    }

    /// Discards the positions that a write at `offset` may have changed.
    pub fn forget_from(&mut self, offset: u64) {
        self.places.truncate(self.places.partition_point(|place| place.offset < offset).max(1));
        if self.recent.1.offset >= offset {
            self.recent = (0, self.places[0]);
        }
        self.total = None;
        self.scout.reader.forget();
    }

    /// Discards stale positions if the file's size has changed. A file that has grown is assumed to
    /// have been appended to, so the positions in its old part are kept.
    fn notice_changes(&mut self) -> StreamResult<()> {
        let size = self.scout.reader.size()?;
        if size != self.size {
            self.forget_from(if size > self.size { self.size } else { 0 });
            self.size = size;
        }
        Ok(())
    }

    /// Finds the last position for which `is_past` is false, and the number of units before it. It
    /// searches the index by bisection, and then reads forward, extending the index as it goes.
    fn walk(
        &mut self,
        is_past: impl Fn(u64, ReadPosition) -> bool,
    ) -> StreamResult<(u64, ReadPosition)> {
        self.notice_changes()?;
        let (mut low, mut high) = (0, self.places.len());
        while high - low > 1 {
            let middle = low.midpoint(high);
            if is_past(middle as u64 * SPACING, self.places[middle]) {
                high = middle;
            } else {
                low = middle;
            }
        }
        let (mut count, mut place) = (low as u64 * SPACING, self.places[low]);
        if self.recent.0 > count && !is_past(self.recent.0, self.recent.1) {
            (count, place) = self.recent;
        }
        self.scout.go_to(place);
        let mut scratch = String::new();
        while self.scout.skip(self.unit, &mut scratch)? && !is_past(count + 1, self.scout.place()) {
            (count, place) = (count + 1, self.scout.place());
            if count == self.places.len() as u64 * SPACING {
                self.places.push(place);
                self.scout.reader.check_interrupt()?;
            }
        }
        self.recent = (count, place);
        Ok(self.recent)
    }

    /// Returns the position after `count` units, or `None` if the file has fewer.
    pub fn place_after(&mut self, count: u64) -> StreamResult<Option<ReadPosition>> {
        self.walk(|passed, _| passed > count)
            .map(|(passed, place)| (passed == count).then_some(place))
    }

    /// The number of whole units before `offset`.
    pub fn count_before(&mut self, offset: u64) -> StreamResult<u64> {
        self.walk(|_, place| place.offset > offset).map(|(count, _)| count)
    }

    pub fn total(&mut self) -> StreamResult<u64> {
        self.notice_changes()?;
        let total = self.total.map_or_else(|| self.count_before(u64::MAX), Ok)?;
        Ok(*self.total.insert(total))
    }
}
