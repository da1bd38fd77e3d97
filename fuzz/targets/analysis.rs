//! Any program can be checked, and formatting one that is formatted changes nothing.
#![no_main]

use rexx_analysis::{AnalysisContext, check, format_file};
use rexx_parser::{Dialect, open};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let dialect = Dialect::default();
    let context = AnalysisContext {
        registry: rexx::registry(),
        unicode: false,
        dialect,
        has_more_digits: false,
        externals: &(),
    };
    let Ok(saved) = open("fuzz", data.to_vec(), dialect) else { return };
    for diagnostic in check(&saved, &context) {
        assert!(
            saved.source.text().get(diagnostic.span.range()).is_some(),
            "{}",
            diagnostic.message
        );
    }
    let Ok(formatted) = format_file(&saved, &context) else { return };
    let again = format_file(&open("fuzz", formatted.clone(), dialect).unwrap(), &context);
    assert_eq!(again.unwrap(), formatted);
});
