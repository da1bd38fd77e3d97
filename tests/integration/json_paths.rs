//! The index that a JSON document keeps stays right through any series of edits.

use serde_json::{Value, json};

use crate::common::run;

/// A value that is small or large, so that containers cross the sizes at which the index changes.
fn new_value(random: &mut fastrand::Rng) -> Value {
    match random.usize(..7) {
        0 => json!([]),
        1 => json!({ "a": [1, {}], "b\"": "]" }),
        2 => json!("é,".repeat(random.usize(..200))),
        3 => (0..20).map(|key| (format!("k{key}"), json!([key]))).collect(),
        4 => json!([[true], "x".repeat(490)]),
        5 => Value::Null,
        _ => json!(random.u16(..)),
    }
}

/// Makes one edit within an array or object. Returns Rexx that makes the same edit, and then fails
/// unless the container has the right number of entries.
fn edit(random: &mut fastrand::Rng, container: &mut Value, path: &str) -> String {
    let (key, value) = (format!("k{}", random.usize(..24)), new_value(random));
    let item = random.usize(..=container.as_array().map_or(0, Vec::len));
    let (step, old) = match container {
        Value::Array(items) => ((item + 1).to_string(), items.get_mut(item)),
        _ => (format!("'{key}'"), container.get_mut(&key)),
    };
    let inner = format!("{path}, {step}");
    if let Some(old) = old.filter(|old| (old.is_array() || old.is_object()) && random.u8(..4) > 0) {
        return edit(random, old, &inner);
    }
    let put = format!("doc = jsonput({inner}, '{value}')");
    let is_removal = random.u8(..4) == 0;
    let count = match container {
        Value::Array(items) => {
            items.splice(item..items.len().min(item + 1), (!is_removal).then_some(value));
            items.len()
        }
        Value::Object(members) => {
            _ = if is_removal { members.remove(&key) } else { members.insert(key, value) };
            members.len()
        }
        _ => unreachable!("only containers are entered"),
    };
    let clause = if is_removal { format!("doc = jsondrop({inner})") } else { put };
    format!("{clause}; if jsoncount({path}) \\= {count} then exit 1\n")
}

#[test]
fn edits_by_path_agree_with_a_model() {
    for (seed, string_type) in (0..8).zip(["bytes", "text"].into_iter().cycle()) {
        let (mut random, mut model) = (fastrand::Rng::with_seed(seed), json!([{}, [], {}]));
        let mut program = format!("doc = {string_type}('[ {{}} , [ ], {{}} ]')\n");
        program.extend((0..300).map(|_| edit(&mut random, &mut model, "doc")));
        let run = run(program + "say doc");
        assert_eq!(serde_json::from_str::<Value>(run.success()).unwrap(), model, "seed {seed}");
    }
}
