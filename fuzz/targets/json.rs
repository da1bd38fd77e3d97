//! JSON that goes into a stem comes out meaning the same.
#![no_main]

use std::sync::Arc;

use rexx_error::Source;
use rexx_eval::{Ending, Session};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let program = Arc::new(Source::new(
        "fuzz",
        b"call jsonparse arg(1), 'd.'; return jsonbuild('d.')".to_vec(),
    ));
    let rebuilt = Session::new(data.len().is_multiple_of(2)).run(program, None, &[data.to_vec()]);
    if let Ok(original) = serde_json::from_slice::<serde_json::Value>(data) {
        let Ok(Ending::Exit(Some(rebuilt))) = rebuilt else { panic!("{rebuilt:?}") };
        assert_eq!(
            serde_json::from_slice::<serde_json::Value>(rebuilt.into_str().bytes()).unwrap(),
            original
        );
    }
});
