//! Stops in the middle of a clause: at a wait for input, and at a condition that has no trap.

use serde_json::json;

use super::debugger::Client;

/// Pauses a program in `clause`, which reads `text`.
fn paused_reading(clause: &str) -> Client {
    let program = format!("signal on halt; n = 1\n{clause}\nsay 'got' text; exit\nhalt: exit 9");
    let mut client = Client::of(&program);
    client.set_breakpoints("main.rex", json!([{ "line": 2 }]));
    client.launch(json!({})).stop();
    client.ask("continue", json!({}));
    assert_eq!(client.go("pause"), "pause main.rex:2");
    client
}

#[test]
fn a_program_can_be_paused_while_it_waits_for_input() {
    for read in ["parse pull text", "parse linein text", "text = linein()", "text = charin(, , 3)"]
    {
        let mut client = paused_reading(read);
        assert_eq!(client.type_in("n + 1"), "2");
        client.ask("continue", json!({}));
        assert_eq!(client.go("pause"), "pause main.rex:2");
        client.type_in("< abc");
        assert_eq!(client.go("next"), "step main.rex:3");
        client.ask("continue", json!({}));
        assert_eq!((client.exit_code(), client.output("stdout")), (json!(0), "got abc\n".into()));
    }
}

#[test]
fn a_pause_loses_none_of_the_input_that_has_come() {
    let mut client = paused_reading("text = translate(charin(, , 5), '/', '0a'x)");
    client.type_in("< ab");
    client.ask("continue", json!({}));
    assert_eq!(client.go("pause"), "pause main.rex:2");
    client.type_in("< cd");
    client.ask("continue", json!({}));
    assert_eq!((client.exit_code(), client.output("stdout")), (json!(0), "got ab/cd\n".into()));
}

#[test]
fn a_program_that_is_paused_in_a_wait_can_be_ended() {
    let mut client = paused_reading("pull text");
    client.ask("terminate", json!({}));
    assert_eq!(client.exit_code(), 9);
    let mut client = paused_reading("pull text");
    client.type_in("exit 5");
    client.ask("continue", json!({}));
    assert_eq!(client.exit_code(), 5);
}

#[test]
fn a_pause_does_not_cut_a_command_short() {
    let mut client = Client::of("'cat'\nsay rc");
    client.launch(json!({ "stopOnEntry": true })).stop();
    client.ask("continue", json!({}));
    client.ask("pause", json!({}));
    std::thread::sleep(std::time::Duration::from_millis(200));
    client.type_in("text");
    client.type_in("^D");
    assert_eq!(client.stop(), "pause main.rex:2");
    assert_eq!((client.type_in("rc"), client.output("stdout")), (json!("0"), "text\n".into()));
}

fn stopping_for(filter: &str, program: &str) -> Client {
    let mut client = Client::of(program);
    client.ask("setExceptionBreakpoints", json!({ "filters": [filter] }));
    client.launch(json!({}));
    client
}

/// Waits for a stop, and gives its place and the condition's description.
#[track_caller]
fn condition(client: &mut Client) -> String {
    let place = client.stop();
    format!("{place} {}", client.ask("exceptionInfo", json!({}))["description"].as_str().unwrap())
}

#[test]
fn novalue_stops_without_a_trap_before_the_value_is_used() {
    let program = "i = 2; say 'rm' dir\ncall f row.i\nupper low\nsay 1234567890 + 0; exit\nf: say arg(1); return";
    let mut client = stopping_for("NOVALUE", program);
    assert_eq!(condition(&mut client), "exception main.rex:1 DIR");
    assert_eq!(
        (client.type_in("unset i"), client.output("stdout")),
        (json!("'UNSET 2'"), "".into())
    );
    for expected in ["exception main.rex:2 ROW.2", "exception main.rex:3 LOW"] {
        client.ask("continue", json!({}));
        assert_eq!(condition(&mut client), expected);
    }
    client.ask("continue", json!({}));
    assert_eq!(client.exit_code(), 0);
    assert_eq!(client.output("stdout"), "rm DIR\nROW.2\n1.23456789E+9\n");
}

#[test]
fn lostdigits_stops_without_a_trap() {
    let program = "n = 1234567891; say unset\nn = n + 1\nif 9876543219 > 1 then nop\nsay n";
    let mut client = stopping_for("LOSTDIGITS", program);
    assert_eq!(condition(&mut client), "exception main.rex:2 1234567891");
    assert_eq!(client.type_in("n"), "1234567891");
    client.ask("continue", json!({}));
    assert_eq!(condition(&mut client), "exception main.rex:3 9876543219");
    client.ask("continue", json!({}));
    assert_eq!(
        (client.exit_code(), client.output("stdout")),
        (json!(0), "UNSET\n1.23456789E+9\n".into())
    );
}

#[test]
fn a_trapped_condition_stops_once() {
    let mut client = stopping_for("NOVALUE", "signal on novalue\nsay unset\nnovalue: exit 4");
    assert_eq!(condition(&mut client), "exception main.rex:2 UNSET");
    client.ask("continue", json!({}));
    assert_eq!(client.exit_code(), 4);
}
