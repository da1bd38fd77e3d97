//! Any bytes, as a saved file, parse or give an error that has a line.
#![no_main]

use rexx_parser::ProgramReader;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let parsed = rexx_parser::load("fuzz", data.to_vec(), None)
        .and_then(|source| rexx_parser::parse(&source, &mut ProgramReader::new(false)));
    if let Err(fault) = parsed {
        let location = fault.location().expect("an error has a place");
        assert!(location.line() > 0 && location.column() > 0);
    }
    rexx_parser::completeness(data);
    let highlights = rexx_parser::highlights(data);
    assert!(highlights.is_sorted_by(|(first, _), (second, _)| first.end <= second.start));
});
