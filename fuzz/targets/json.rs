//! JSON that goes into a stem comes out meaning the same.
#![no_main]

use rexx_eval::Session;
use serde_json::Value;

const PROGRAM: &str = "call jsonparse arg(1), 'd.'; return jsonbuild('d.')";

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let rebuilt = rexx_fuzz::run(
        &mut Session::new(rexx::registry(), data.len().is_multiple_of(2)),
        PROGRAM,
        &[data],
    );
    if let Ok(original) = serde_json::from_slice::<Value>(data) {
        assert_eq!(serde_json::from_slice::<Value>(&rebuilt.unwrap()).unwrap(), original);
    }
});
