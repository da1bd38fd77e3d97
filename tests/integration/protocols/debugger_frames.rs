//! Running code in the frame of a caller.

use serde_json::json;

use super::debugger::Client;
use super::each;

const NESTED: &str = "\
n = 'main'; both = 1
call outer 'first'
say n both fresh
exit
outer: procedure expose both
  numeric digits 4; n = 10; gone = 1
  call inner 'second'
  say n fresh list.1 gone
  return
inner: procedure expose both
  numeric digits 12; n = 2
  say n both fresh
  return
twice: procedure; return 2 * arg(1)
";

fn stopped_in_inner() -> Client {
    let mut client = Client::of(NESTED);
    client.set_breakpoints("main.rex", json!([{ "line": 12 }]));
    assert_eq!(client.launch(json!({})).stop(), "breakpoint INNER:12 OUTER:7 main.rex:2");
    client
}

fn rest_of_output(client: &mut Client) -> String {
    client.ask("continue", json!({}));
    assert_eq!(client.exit_code(), 0);
    client.output("stdout")
}

#[test]
fn a_caller_has_its_own_variables_arguments_and_settings() {
    let mut client = stopped_in_inner();
    for (frame, value) in [(1, "'main  9'"), (2, "'10 first 4'"), (3, "'2 second 12'")] {
        assert_eq!(client.type_in_frame(frame, "n arg(1) digits()"), value);
    }
    assert_eq!(client.type_in_frame(2, "twice(n) / 3"), "6.667");
    assert!(client.type_in_frame(1, "n + 1").as_str().unwrap().starts_with("Error 41.1"));
    let arguments = client.ask("scopes", json!({ "frameId": 2 }))["scopes"][1].clone();
    assert_eq!(each(&client.children(&arguments), "value"), json!(["'first'"]));
    assert_eq!(rest_of_output(&mut client), "2 1 FRESH\n10 FRESH LIST.1 1\nmain 1 FRESH\n");
}

#[test]
fn changes_to_the_variables_of_a_caller_last() {
    let mut client = stopped_in_inner();
    client.type_in_frame(2, "fresh = 5; list.1 = 'item'; both = 7; drop gone");
    client.type_in_frame(2, "fresh = fresh + 1");
    assert_eq!(client.type_in_frame(2, "fresh"), "6");
    assert_eq!(client.type_in_frame(1, "fresh"), "FRESH has no value.");
    let scope = client.scope(2);
    let change =
        json!({ "variablesReference": scope["variablesReference"], "name": "N", "value": "n + 1" });
    assert_eq!(client.ask("setVariable", change)["value"], "11");
    client.type_in_frame(1, "n = n'!'");
    assert_eq!(rest_of_output(&mut client), "2 7 FRESH\n11 6 item GONE\nmain! 7 FRESH\n");
}

#[test]
fn a_caller_cannot_send_control_elsewhere() {
    let mut client = stopped_in_inner();
    for text in ["return", "exit 3", "signal twice"] {
        assert_eq!(client.type_in_frame(2, text), "Control cannot be sent elsewhere from here.");
    }
    assert_eq!(rest_of_output(&mut client).lines().count(), 3);
}

#[test]
fn a_caller_in_another_file_has_its_own_labels() {
    let mut client = Client::of(
        "n = 1; call f; say n; exit\nf: procedure; n = 2; call other; say n; return\nwho: return 'main'",
    );
    client.sandbox.write("other.rex", "n = 3\nsay n; return\nwho: return 'other'");
    client.set_breakpoints("other.rex", json!([{ "line": 2 }]));
    client.launch(json!({})).stop();
    for frame in 1..=3 {
        client.type_in_frame(frame, "n = who() n");
    }
    assert_eq!(rest_of_output(&mut client), "other 3\nmain 2\nmain 1\n");
}
