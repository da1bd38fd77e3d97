//! Packs ICU4X's data for Gregorian dates into two files, which `src/date_data.rs` includes.
//!
//! As ICU4X ships it, the data has over 2,000 pointers, which the loader would have to relocate
//! every time that the interpreter starts. The packed form has none:
//!
//! - `dates.records` holds each distinct record once, after its length as a little-endian `u16`.
//! - `dates.index` is a trie from `table/locale/attributes` to the offset of a record.

use std::collections::BTreeMap;
use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use icu_datetime::provider::names::{
    DatetimeNamesMonthGregorianV1, DatetimeNamesWeekdayV1, DatetimeNamesYearGregorianV1,
    MonthNames, YearNames,
};
use icu_datetime::provider::semantic_skeletons::DatetimePatternsDateGregorianV1;
use icu_provider::prelude::yoke::Yokeable;
use icu_provider::{DataMarker, DataRequest, IterableDataProvider};
use zerotrie::ZeroTrieSimpleAscii;

/// The data as ICU4X ships it.
struct Shipped;

const _: () = {
    use icu_datetime_data::*;
    mod icu {
        pub use icu_datetime as datetime;
    }
    make_provider!(Shipped);
    impl_datetime_names_month_gregorian_v1!(Shipped, ITER);
    impl_datetime_names_weekday_v1!(Shipped, ITER);
    impl_datetime_names_year_gregorian_v1!(Shipped, ITER);
    impl_datetime_patterns_date_gregorian_v1!(Shipped, ITER);
};

#[derive(Default)]
struct Packer {
    records: Vec<u8>,
    offsets: BTreeMap<Vec<u8>, usize>,
    index: BTreeMap<String, usize>,
}

impl Packer {
    /// Adds the records of every locale in one table.
    fn add<M: DataMarker>(
        &mut self,
        table: &str,
        to_bytes: fn(&<M::DataStruct as Yokeable<'static>>::Output) -> Vec<u8>,
    ) -> Result<(), Box<dyn Error>>
    where
        Shipped: IterableDataProvider<M>,
    {
        for id in IterableDataProvider::<M>::iter_ids(&Shipped)? {
            let request = DataRequest { id: id.as_borrowed(), ..Default::default() };
            let payload = icu_provider::DataProvider::<M>::load(&Shipped, request)?.payload;
            let record = to_bytes(payload.get_static().ok_or("the data is not static")?);
            let offset = *self.offsets.entry(record.clone()).or_insert(self.records.len());
            if offset == self.records.len() {
                self.records.extend(u16::try_from(record.len())?.to_le_bytes());
                self.records.extend(record);
            }
            let key = format!("{table}/{}/{}", id.locale, id.marker_attributes.as_str());
            self.index.insert(key, offset);
        }
        Ok(())
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    let mut packer = Packer::default();
    packer.add::<DatetimeNamesMonthGregorianV1>("months", |months| match months {
        MonthNames::Linear(names) => names.as_bytes().into(),
        MonthNames::Numeric => Vec::new(),
        _ => panic!("the Gregorian calendar has no leap months"),
    })?;
    packer.add::<DatetimeNamesWeekdayV1>("weekdays", |days| days.names.as_bytes().into())?;
    packer.add::<DatetimeNamesYearGregorianV1>("eras", |years| match years {
        YearNames::FixedEras(names) => names.as_bytes().into(),
        _ => panic!("the Gregorian calendar has fixed eras"),
    })?;
    packer.add::<DatetimePatternsDateGregorianV1>("patterns", |patterns| {
        [&patterns.header.to_le_bytes(), patterns.elements.as_bytes()].concat()
    })?;
    let index: ZeroTrieSimpleAscii<Vec<u8>> = packer.index.into_iter().collect();
    let directory = PathBuf::from(env::var_os("OUT_DIR").ok_or("Cargo did not set OUT_DIR")?);
    fs::write(directory.join("dates.index"), index.as_bytes())?;
    Ok(fs::write(directory.join("dates.records"), packer.records)?)
}
