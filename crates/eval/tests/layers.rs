//! The evaluator's modules import one way only.

use std::fs;
use std::path::Path;

/// Each may use those before it.
const LAYERS: [&str; 7] = ["ir", "lower", "state", "semantics", "exec", "specialize", "session"];

#[test]
fn no_module_names_a_later_one() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for (index, layer) in LAYERS[..6].iter().enumerate() {
        let files: Vec<_> =
            fs::read_dir(source.join(layer)).unwrap().map(|file| file.unwrap().path()).collect();
        assert!(files.len() > 1);
        for file in files {
            let text = fs::read_to_string(&file).unwrap();
            assert!(
                !text.contains("crate::{") && !text.contains("super::super"),
                "{file:?} hides what it uses"
            );
            for later in &LAYERS[index + 1..] {
                assert!(!text.contains(&format!("crate::{later}")), "{file:?} uses {later}");
            }
        }
    }
}
