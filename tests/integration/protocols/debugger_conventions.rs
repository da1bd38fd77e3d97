//! The debug adapter follows the conventions that a client announces.

use serde_json::{Value, json};

use super::debugger::Client;
use super::{each, spaced_uri};

#[test]
fn paths_are_uris_for_a_client_that_asks() {
    let mut client = Client::announcing(json!({ "pathFormat": "uri" }), "");
    client.sandbox.write("a b/job.rex", "nop\nsay linein()").write("a b/typed", "text\n");
    let [job, typed] = ["job.rex", "typed"].map(|name| spaced_uri(&client.sandbox, name));
    for (path, is_verified) in [(&*job, true), ("file://elsewhere/job.rex", false)] {
        let asked = json!({ "source": { "path": path }, "breakpoints": [{ "line": 2 }] });
        assert_eq!(client.ask("setBreakpoints", asked)["breakpoints"][0]["verified"], is_verified);
    }
    assert_eq!(
        client.ask("launch", json!({ "program": job, "input": typed, "cwd": "." })),
        json!({})
    );
    client.ask("configurationDone", Value::Null);
    assert_eq!(client.stop(), "breakpoint job.rex:2");
    assert_eq!(client.ask("stackTrace", json!({}))["stackFrames"][0]["source"]["path"], job);
    client.ask("continue", json!({}));
    assert_eq!((client.exit_code(), client.output("stdout")), (json!(0), "text\n".into()));
}

#[test]
fn an_unknown_format_of_paths_is_refused() {
    let refusal = Client::of("").ask("initialize", json!({ "pathFormat": "potato" }));
    assert!(refusal.as_str().unwrap().contains("potato"));
}

#[test]
fn lines_and_columns_start_where_the_client_says() {
    for (first_line, first_column) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
        let conventions =
            json!({ "linesStartAt1": first_line == 1, "columnsStartAt1": first_column == 1 });
        let mut client = Client::announcing(conventions, "nop\n\n  nop");
        let set = client.set_breakpoints("main.rex", json!([{ "line": first_line + 1 }]));
        assert_eq!(set[0]["line"], first_line + 2);
        client.launch(json!({})).stop();
        let frame = &client.ask("stackTrace", json!({}))["stackFrames"][0];
        assert_eq!([&frame["line"], &frame["column"]], [first_line + 2, first_column + 2]);
    }
}

#[test]
fn types_go_only_to_a_client_that_shows_them() {
    for (shows_types, shown) in [(true, json!("BYTES")), (false, Value::Null)] {
        let conventions = json!({ "supportsVariableType": shows_types });
        let mut client = Client::announcing(conventions, "x = 'a'\nnop");
        client.launch(json!({ "stopOnEntry": true })).stop();
        client.go("next");
        let scope = client.scope(1);
        assert_eq!(each(&client.children(&scope), "type"), json!([shown]));
        assert_eq!(client.ask("evaluate", json!({ "expression": "x x" }))["type"], shown);
    }
}
