//! Supplies ICU4X with the data for Gregorian dates, from the files that `build.rs` has packed.

use icu_datetime::provider::names::{
    DatetimeNamesMonthGregorianV1, DatetimeNamesWeekdayV1, DatetimeNamesYearGregorianV1,
    MonthNames, WeekdayNames, YearNames,
};
use icu_datetime::provider::packed_pattern::PackedPatterns;
use icu_datetime::provider::semantic_skeletons::{DatetimePatternsDateGregorianV1, marker_attrs};
use icu_decimal::provider::{Baked, DecimalDigitsV1, DecimalSymbolsV1};
use icu_locale_fallback::LocaleFallbacker;
use icu_provider::prelude::*;
use rexx_unicode::Locale;
use zerotrie::ZeroTrieSimpleAscii;
use zerovec::VarZeroVec;

static INDEX: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/dates.index"));
static RECORDS: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/dates.records"));

/// The provider of everything that a formatter of Gregorian dates loads.
pub struct DateData;

/// Whether CLDR has data for the language of `locale`. Every language that it covers has its own
/// names for the days of the week.
pub fn covers(locale: &Locale) -> bool {
    let locale = DatetimeNamesWeekdayV1::make_locale(locale.as_icu().into());
    let id = DataIdentifierBorrowed::for_marker_attributes_and_locale(marker_attrs::WIDE, &locale);
    nearest_record::<DatetimeNamesWeekdayV1>("weekdays", id)
        .is_some_and(|(found, _)| !found.is_unknown())
}

/// The record of a locale, or else of its nearest parent that has one, and whose record it is.
fn nearest_record<M: DataMarker>(
    table: &str,
    id: DataIdentifierBorrowed,
) -> Option<(DataLocale, &'static [u8])> {
    let record_of = |locale: &DataLocale| {
        let key = format!("{table}/{locale}/{}", id.marker_attributes.as_str());
        let offset = ZeroTrieSimpleAscii::from_bytes(INDEX).get(key)?;
        let (length, rest) = RECORDS[offset..].split_first_chunk()?;
        Some((*locale, &rest[..usize::from(u16::from_le_bytes(*length))]))
    };
    record_of(id.locale).or_else(|| {
        let fallbacker = LocaleFallbacker::new().for_config(M::INFO.fallback_config);
        let mut parents = fallbacker.fallback_for(*id.locale);
        loop {
            let found = record_of(parents.get());
            if found.is_some() || parents.get().is_unknown() {
                return found;
            }
            parents.step();
        }
    })
}

/// Answers a request from one table, whose records `unpack` reads.
fn respond<M: DataMarker>(
    table: &str,
    request: DataRequest,
    unpack: fn(&'static [u8]) -> Option<M::DataStruct>,
) -> Result<DataResponse<M>, DataError> {
    let (locale, record) = nearest_record::<M>(table, request.id)
        .ok_or_else(|| DataErrorKind::IdentifierNotFound.with_req(M::INFO, request))?;
    let data = unpack(record).ok_or(DataError::custom("a packed record is malformed"))?;
    let mut metadata = DataResponseMetadata::default();
    metadata.locale = Some(locale);
    Ok(DataResponse { metadata, payload: DataPayload::from_owned(data) })
}

/// Implements `DataProvider` for each marker, with an expression that answers the request.
macro_rules! provide {
    ($($marker:ty: |$request:ident| $response:expr;)*) => {$(
        impl DataProvider<$marker> for DateData {
            fn load(&self, $request: DataRequest) -> Result<DataResponse<$marker>, DataError> {
                $response
            }
        }
    )*};
}

provide! {
    DatetimeNamesMonthGregorianV1: |request| respond("months", request, |record| match record {
        [] => Some(MonthNames::Numeric),
        names => VarZeroVec::parse_bytes(names).ok().map(MonthNames::Linear),
    });
    DatetimeNamesWeekdayV1: |request| respond("weekdays", request, |record| {
        Some(WeekdayNames { names: VarZeroVec::parse_bytes(record).ok()? })
    });
    DatetimeNamesYearGregorianV1: |request| respond("eras", request, |record| {
        VarZeroVec::parse_bytes(record).ok().map(YearNames::FixedEras)
    });
    DatetimePatternsDateGregorianV1: |request| respond("patterns", request, |record| {
        let (header, elements) = record.split_first_chunk()?;
        let elements = VarZeroVec::parse_bytes(elements).ok()?;
        Some(PackedPatterns { header: u32::from_le_bytes(*header), elements })
    });
    DecimalDigitsV1: |request| Baked.load(request);
    DecimalSymbolsV1: |request| Baked.load(request);
}

icu_provider::marker::impl_data_provider_never_marker!(DateData);
