//! Where a file's lines or characters start, so that a loop over positions stays linear.

use crate::StreamResult;
use crate::decoding::{Input, Place, Unit};

/// The lines or characters between two remembered places.
const SPACING: u64 = 128;

pub(crate) struct Landmarks {
    unit: Unit,
    scout: Input,
    /// The place after each multiple of [`SPACING`] units.
    places: Vec<Place>,
    /// The last place found, and the units before it.
    recent: (u64, Place),
    /// The size of the file when it was last looked at, and its units if they were counted.
    size: u64,
    total: Option<u64>,
}

impl Landmarks {
    pub fn new(unit: Unit, input: &Input, obey_mark: bool) -> StreamResult<Landmarks> {
        let mut scout = input.scout()?;
        scout.go_to(Place::START);
        scout.begin(obey_mark)?;
        let start = scout.place();
        Ok(Landmarks { unit, scout, places: vec![start], recent: (0, start), size: 0, total: None })
    }

    /// Forgets what a write at `offset` may have moved.
    pub fn forget_from(&mut self, offset: u64) {
        self.places.truncate(self.places.partition_point(|place| place.offset < offset).max(1));
        if self.recent.1.offset >= offset {
            self.recent = (0, self.places[0]);
        }
        self.total = None;
        self.scout.reader.forget();
    }

    /// A file that has grown is taken to have been appended to.
    fn notice_changes(&mut self) -> StreamResult<()> {
        let size = self.scout.reader.size()?;
        if size != self.size {
            self.forget_from(if size > self.size { self.size } else { 0 });
            self.size = size;
        }
        Ok(())
    }

    /// The last place, and the units before it, that is not past what is wanted.
    fn walk(&mut self, is_past: impl Fn(u64, Place) -> bool) -> StreamResult<(u64, Place)> {
        self.notice_changes()?;
        let (mut low, mut high) = (0, self.places.len());
        while high - low > 1 {
            let middle = low.midpoint(high);
            *if is_past(middle as u64 * SPACING, self.places[middle]) {
                &mut high
            } else {
                &mut low
            } = middle;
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

    /// The place after `count` units, if there are so many.
    pub fn place_after(&mut self, count: u64) -> StreamResult<Option<Place>> {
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
